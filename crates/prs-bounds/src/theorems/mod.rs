//! The theorems, one file each.
//!
//! A file holds all that is particular to its theorem: the statement, the hypotheses, the measures
//! that it needs, both sides, the witnesses, and what it guarantees. The checker and the thresholds
//! see only its [`Definition`]. A certificate also takes the lemma and the bound on N_k from their files.
//! log is the natural logarithm.

pub(crate) mod approximate_entropy;
pub(crate) mod blocks;
pub(crate) mod brandstatter_winterhof;
pub(crate) mod correlation_product;
pub(crate) mod cumulative_sums;
pub(crate) mod even_correlation;
pub(crate) mod example_7_1;
pub(crate) mod expansion;
pub(crate) mod fft;
pub(crate) mod frequency;
pub(crate) mod isik_winterhof;
pub(crate) mod linear_complexity;
pub(crate) mod linear_legendre;
pub(crate) mod maximum_order;
pub(crate) mod non_overlapping_template;
pub(crate) mod normality;
pub(crate) mod overlapping_template;
pub(crate) mod rank;
pub(crate) mod remark;
pub(crate) mod roth;
pub(crate) mod runs;
pub(crate) mod serial;
pub(crate) mod stated;
pub(crate) mod symmetry;
pub(crate) mod theorem_1;
pub(crate) mod theorem_2;
pub(crate) mod theorem_2_sharp;
pub(crate) mod theorem_a;
pub(crate) mod theorem_b;
pub(crate) mod theorem_c;
pub(crate) mod theorem_e;
pub(crate) mod universal;
pub(crate) mod weil;
pub(crate) mod well_distribution;

use num_bigint::BigInt;
use prs_measures::FamilyMeasure;

use crate::draft::Draft;
use crate::sample::Sample;
use crate::{Bound, ConstructionKind, Enclosure, Error, Finding, Measure, Sizes};

/// One theorem, with its order if it has one.
pub(crate) trait Definition {
    /// The id without the order.
    fn id(&self) -> &'static str;

    /// The ℓ that ends the id.
    fn order(&self) -> Option<usize> {
        None
    }

    /// Whether it is about every sequence, and yet left out of [`Theorem::GENERAL`](crate::Theorem::GENERAL).
    fn is_optional(&self) -> bool {
        false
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

    /// What a certificate derives it from.
    fn rests_on(&self, _sizes: &Sizes) -> Option<Premise> {
        None
    }

    /// Its bound in a certificate, whose facts have each measure at its bound. Over one whole period,
    /// entry ℓ − 1 of `complete_sums` bounds the cyclic sum of ℓ factors. Otherwise there are none.
    fn in_certificate(&self, draft: Draft<'_>, _complete_sums: &[BigInt]) -> Result<Bound, Error> {
        self.bound(draft)
    }

    /// The constructions for which it is explicit in p, and so has a least useful prime.
    fn explicit_for(&self) -> &'static [ConstructionKind] {
        &[]
    }
}

/// The bounds on sums of up to so many factors.
#[derive(Clone, Copy)]
pub(crate) enum Premise {
    /// All are needed.
    Sums(usize),
    /// An order whose conditions fail takes the trivial bound.
    Blocks(usize),
}

pub(crate) enum LeftSide {
    Measure(Measure),
    /// An expression in N and the [searched measures](Definition::searched_measures), as in a claim.
    Formula(String),
    /// Computed exactly, in about linear time, once the hypotheses are met.
    Statistic(fn(&Sample<'_>) -> Result<Enclosure, Error>),
    /// One sequence has no such value.
    OfFamily(FamilyMeasure),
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
