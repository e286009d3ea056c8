//! The theorems, one file each.
//!
//! A file holds all that is particular to its theorem: the statement, the hypotheses, the measures
//! that it needs, both sides, the witnesses, and what it guarantees. The checker and the thresholds
//! see only its [`Definition`]. A certificate also takes the bounds on N_k and ψ² from their files.
//! log is the natural logarithm.

pub(crate) mod approximate_entropy;
pub(crate) mod brandstatter_winterhof;
pub(crate) mod cumulative_sums;
pub(crate) mod example_7_1;
pub(crate) mod frequency;
pub(crate) mod non_overlapping_template;
pub(crate) mod normality;
pub(crate) mod remark;
pub(crate) mod runs;
pub(crate) mod serial;
pub(crate) mod theorem_1;
pub(crate) mod theorem_2;
pub(crate) mod theorem_a;
pub(crate) mod theorem_b;
pub(crate) mod theorem_c;
pub(crate) mod theorem_e;

use crate::draft::Draft;
use crate::sample::Sample;
use crate::setting::Kind;
use crate::{Bound, Enclosure, Error, Finding, Measure, Sizes};

/// One theorem, with its order if it has one.
pub(crate) trait Definition {
    /// The id without the order.
    fn id(&self) -> &'static str;

    /// The ℓ that ends the id.
    fn order(&self) -> Option<usize> {
        None
    }

    /// The statement, the hypotheses and the right side.
    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error>;

    fn left_side(&self, sizes: &Sizes) -> LeftSide;

    /// The measures on the right side that are searched. Lessons stand in for the others.
    fn searched_measures(&self, _sizes: &Sizes) -> Vec<Measure> {
        Vec::new()
    }

    /// What a pass over the sequence tells of the right side. The hypotheses are met.
    fn lessons(&self, _sample: &Sample<'_>) -> Result<Vec<Lesson>, Error> {
        Ok(Vec::new())
    }

    /// What the finding on its left side tells of the right side, if that is a measure.
    fn lessons_of_finding(&self, _: &Sample<'_>, _: &Finding) -> Result<Vec<Lesson>, Error> {
        Ok(Vec::new())
    }

    /// The highest k such that bounds on W and on C₂ to C_k give it in a certificate.
    fn rests_on_order(&self, _sizes: &Sizes) -> Option<usize> {
        None
    }

    /// The kind of construction, if the bound is explicit in p and so has a least useful prime.
    fn explicit_for(&self) -> Option<Kind> {
        None
    }
}

pub(crate) enum LeftSide {
    Measure(Measure),
    /// Computed exactly, in about linear time, once the hypotheses are met.
    Statistic(fn(&Sample<'_>) -> Result<Enclosure, Error>),
}

/// Something about the right side that needs no search.
pub(crate) enum Lesson {
    /// One sum of a measure, which is a lower bound on it. A bound that grows with the measure is
    /// proven as soon as that is large enough.
    Witness { measure: Measure, sum: u64 },
    PsiSquared {
        pattern_len: usize,
        value: Enclosure,
    },
}
