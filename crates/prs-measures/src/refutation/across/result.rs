//! The result of a search across streams.

use std::fmt;

use prs_core::Omission;

use super::FamilyFinding;
use crate::Searched;
use crate::refutation::Ruling;

/// What a [`Refuter`](crate::Refuter) found across streams, and where it looked.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct FamilyRefutation {
    pub(crate) alpha: f64,
    pub(crate) streams: usize,
    pub(crate) findings: Vec<FamilyFinding>,
    pub(crate) searched: Vec<Searched>,
    pub(crate) omission: Option<Omission>,
}

impl FamilyRefutation {
    /// Whether the terms of all streams are proven not to be independent and fair, at the level
    /// [`alpha`](Self::alpha). `false` proves nothing.
    pub fn is_refuted(&self) -> bool {
        self.proof().is_some()
    }

    /// The strongest finding, if that refutes the streams.
    pub fn proof(&self) -> Option<&FamilyFinding> {
        let strongest = self.findings.first();
        strongest.filter(|finding| finding.testimony.refutes_at(self.alpha))
    }

    /// What it comes to. There is no verdict if the budget let nothing be tried.
    pub fn ruling(&self) -> Ruling {
        if self.is_refuted() {
            Ruling::Refuted
        } else if self.searched.is_empty() && self.findings.is_empty() {
            Ruling::NoVerdict
        } else {
            Ruling::NotRefuted
        }
    }

    /// The most that the chance of a refutation is for independent fair terms.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// Strongest first: the proofs of a search, or what each given witness shows.
    pub fn findings(&self) -> &[FamilyFinding] {
        &self.findings
    }

    /// What was tried in vain. Each `method` is the kind of a layout.
    pub fn searched(&self) -> &[Searched] {
        &self.searched
    }

    /// Fails a test of a generator if its streams are refuted.
    ///
    /// # Panics
    /// With the flaw and its witness, if it is refuted. Also if the budget let nothing be tried, since
    /// such a test could never fail.
    #[track_caller]
    pub fn assert_not_refuted(&self) {
        if let Some(finding) = self.proof() {
            panic!("{self}\nwitness: {}", finding.witness());
        }
        assert!(
            self.ruling() != Ruling::NoVerdict,
            "nothing was searched: the budget is too small"
        );
    }
}

impl fmt::Display for FamilyRefutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let streams = self.streams;
        let Some(finding) = self.proof() else {
            return write!(
                f,
                "not refuted across {streams} streams, which proves nothing"
            );
        };
        let log10_p = finding.testimony.log10_p();
        write!(
            f,
            "not random across {streams} streams, with p <= 10^{log10_p}: {finding}"
        )?;
        self.omission
            .map_or(Ok(()), |omission| write!(f, "\n{}", omission.legend()))
    }
}
