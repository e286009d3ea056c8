//! The result of a diagnosis.

use std::fmt;

use prs_core::{Numbering, View};

use super::{Flaw, Profile};
use crate::refutation::{Hearing, Ruling, Size};
use crate::{AnyWitness, Refutation, Testimony, Witness};

/// What [`Refuter::diagnose`](crate::Refuter::diagnose) found: its [answer](Self::ruling), and the flaws.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Diagnosis {
    pub(crate) refutation: Refutation,
    pub(crate) flaws: Vec<Flaw>,
    pub(crate) ruled_out: RuledOut,
    pub(crate) bias: Profile,
    pub(crate) tolerance: Option<f64>,
    pub(crate) has_looked_past: bool,
}

/// Bounds on the bias, and on the correlation at lag 1, of all terms that were read.
///
/// They assume nothing of the source, and are wrong with a chance of at most α. They are on averages, and
/// do not rule out a flaw of one bit of a word, or of a short stretch.
#[derive(Clone, Debug, PartialEq)]
pub struct RuledOut {
    pub(crate) alpha: f64,
    pub(crate) sums: [Testimony; 2],
}

impl RuledOut {
    pub(super) fn of(sequence: View<'_>, alpha: f64) -> Self {
        let sum = |lags: &[usize]| {
            let whole = AnyWitness::from(Witness::along(lags, 1, sequence.len()));
            whole.testify(sequence).expect("it has the trials that fit")
        };
        Self {
            alpha,
            sums: [sum(&[0]), sum(&[0, 1])],
        }
    }

    /// The share of ones.
    pub fn ones(&self) -> Size {
        self.sums[0].size_of_sum(self.sums[0].sum(), self.alpha)
    }

    /// The share of neighbours that are equal.
    pub fn equal_neighbours(&self) -> Size {
        self.sums[1].size_of_sum(self.sums[1].sum(), self.alpha)
    }

    /// The chance of a 1 is no further than this from ½.
    pub fn bias(&self) -> f64 {
        self.ones().most_deviation()
    }

    /// The mean of e(n)·e(n + 1) is no further than this from 0.
    pub fn correlation(&self) -> f64 {
        2.0 * self.equal_neighbours().most_deviation()
    }

    /// Whether the chances of a 1 and of equal neighbours are both within `tolerance` of ½.
    pub fn is_within(&self, tolerance: f64) -> bool {
        let sizes = [self.ones(), self.equal_neighbours()];
        sizes.iter().all(|size| size.most_deviation() <= tolerance)
    }
}

impl Diagnosis {
    /// The answer, which allows for the [tolerance](crate::Refuter::tolerance).
    pub fn ruling(&self) -> Ruling {
        Hearing::ruling(self)
    }

    /// The search. Its findings are the proofs of the flaws, one for each.
    pub fn refutation(&self) -> &Refutation {
        &self.refutation
    }

    /// The distinct flaws, with the most evident first. None if it is not refuted.
    pub fn flaws(&self) -> &[Flaw] {
        &self.flaws
    }

    /// How large the bias and the correlation at lag 1 can be.
    pub fn ruled_out(&self) -> &RuledOut {
        &self.ruled_out
    }

    /// The share of ones along the input.
    pub fn ones_along_input(&self) -> &Profile {
        &self.bias
    }

    /// The [tolerance](crate::Refuter::tolerance) that was set, if any.
    pub fn tolerance(&self) -> Option<f64> {
        self.tolerance
    }

    /// Whether all its flaws were set aside, and a search of what was left found no more. That proves
    /// nothing, like any search in vain.
    pub fn has_looked_past(&self) -> bool {
        self.has_looked_past
    }
}

impl Hearing for Diagnosis {
    fn alpha(&self) -> f64 {
        self.refutation.alpha
    }

    fn findings(&self) -> &[Testimony] {
        &self.refutation.findings
    }

    fn is_complete(&self) -> bool {
        true
    }

    fn ruling(&self) -> Ruling {
        let Some(tolerance) = self.tolerance else {
            return self.refutation.ruling();
        };
        let is_even = self.ruled_out.is_within(tolerance);
        let are_small = self.flaws.iter().all(|flaw| flaw.is_within(tolerance));
        match self.refutation.ruling() {
            Ruling::Refuted if is_even && are_small && self.has_looked_past => Ruling::Tolerated,
            Ruling::NotRefuted if !is_even => Ruling::NoVerdict,
            other => other,
        }
    }
}

/// A line for the answer, and one for each flaw with its size.
impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} in {} bits",
            self.ruling(),
            self.refutation.terms_read
        )?;
        let omission = self.refutation.omission;
        let numbering = omission
            .into_iter()
            .fold(Numbering::AS_READ, Numbering::without);
        for flaw in &self.flaws {
            let sentence = flaw.measured().explain(numbering);
            write!(f, "\n{sentence}; size {}", flaw.size())?;
        }
        if self.flaws.is_empty() {
            let ones = self.ruled_out.ones();
            let equal = self.ruled_out.equal_neighbours();
            write!(f, "\nones: {ones}; equal neighbours: {equal}")?;
        }
        Ok(())
    }
}
