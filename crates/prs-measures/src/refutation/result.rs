//! The result of a search for a proof.

use std::fmt;

use crate::{Omission, Testimony};

/// What a [`Refuter`](crate::Refuter) found, and where it looked.
///
/// ```
/// use prs_measures::{Sequence, refute};
/// let sequence: Sequence = (0..4096).map(|n| n % 7 < 3).collect();
/// let refutation = refute(&sequence)?;
/// assert!(refutation.is_refuted());
/// assert!(refutation.findings()[0].log10_p() < -1000.0);
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Refutation {
    pub(crate) alpha: f64,
    pub(crate) findings: Vec<Testimony>,
    pub(crate) proof_len: Option<usize>,
    pub(crate) closest: Option<Testimony>,
    pub(crate) terms_read: usize,
    pub(crate) searched: Vec<Searched>,
    pub(crate) is_exhausted: bool,
    pub(crate) omission: Option<Omission>,
}

/// How far one method got without a proof.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Searched {
    /// The name of the method. Several entries may share one.
    pub method: &'static str,
    /// What its last whole pass tried, in words for people.
    pub scope: String,
    /// The length of the prefix within which it did so.
    pub len: usize,
}

impl Refutation {
    /// Whether the terms are proven not to be independent and fair, at the level [`alpha`](Self::alpha).
    /// `false` proves nothing.
    pub fn is_refuted(&self) -> bool {
        !self.findings.is_empty()
    }

    /// The most that the chance of a refutation is for independent fair terms.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The proofs, strongest first: one, or a few of different kinds. None if it is not refuted.
    pub fn findings(&self) -> &[Testimony] {
        &self.findings
    }

    /// The length of the prefix in which the first proof came. The findings may take more terms.
    pub fn proof_len(&self) -> Option<usize> {
        self.proof_len
    }

    /// Without a proof, the strongest sum that was seen, if that has p < 1. More data may settle it.
    pub fn closest(&self) -> Option<&Testimony> {
        self.closest.as_ref()
    }

    /// The length of the longest prefix that was taken from the input.
    pub fn terms_read(&self) -> usize {
        self.terms_read
    }

    /// What the methods tried in vain.
    pub fn searched(&self) -> &[Searched] {
        &self.searched
    }

    /// Whether the methods had nothing left to try on these terms, so that more time would not help.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    /// Fails a test of a generator if it is refuted.
    ///
    /// ```should_panic
    /// use prs_measures::{Sequence, refute};
    /// let sequence: Sequence = (0..4096).map(|n| n % 7 < 3).collect();
    /// refute(&sequence).unwrap().assert_not_refuted();
    /// ```
    ///
    /// # Panics
    /// With the flaw and its witness, if it is refuted. Also if the budget let no method finish a pass,
    /// since such a test could never fail.
    #[track_caller]
    pub fn assert_not_refuted(&self) {
        if let Some(finding) = self.findings.first() {
            panic!("{self}\nwitness: {}", finding.witness());
        }
        assert!(
            !self.searched.is_empty(),
            "nothing was searched: the budget is too small"
        );
    }
}

impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.findings.first() {
            Some(finding) => {
                write!(
                    f,
                    "not random, with p <= 10^{}: {finding}",
                    finding.log10_p()
                )?;
                self.omission
                    .map_or(Ok(()), |omission| write!(f, "\n{}", omission.legend()))
            }
            None => write!(
                f,
                "not refuted in {} bits, which proves nothing",
                self.terms_read
            ),
        }
    }
}
