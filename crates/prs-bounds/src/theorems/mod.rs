//! A page for each theorem: its statement, its hypotheses, its source and its proof.
//!
//! These modules hold no items to call. [`Theorem`](crate::Theorem) names each statement, and
//! [`check`](crate::check), [`Facts`](crate::Facts) and [`certify`](crate::certify) evaluate them. "The
//! paper" is Mérai, Rivat and Sárközy, [*The measures of pseudorandomness and the NIST
//! tests*](https://doi.org/10.1007/978-3-319-76620-1_12) (2018).
//!
//! | about | pages |
//! |---|---|
//! | measures and tests, in the paper | [`theorem_1`], [`theorem_2`], [`normality`], [`brandstatter_winterhof`], [`example_7_1`], and the false [`remark`] |
//! | constructions, in the paper | [`theorem_a`], [`theorem_b`], [`theorem_c`], [`theorem_e`] |
//! | constructions, with small constants | [`weil`], [`linear_legendre`], [`fft`] |
//! | further NIST tests | [`frequency`], [`cumulative_sums`], [`runs`], [`serial`], [`approximate_entropy`], [`non_overlapping_template`], [`universal`], and on [`blocks`]: [`theorem_2_sharp`], [`rank`], [`overlapping_template`], [`linear_complexity`] |
//! | one measure by another | [`even_correlation`], [`well_distribution`], [`roth`], [`symmetry`], [`expansion`], [`isik_winterhof`], [`maximum_order`], [`correlation_product`] |
//!
//! # Notation
//!
//! | sign | meaning |
//! |---|---|
//! | N | the length |
//! | W, C_k, Q_k, N_k, L, S, E, M, Φ_k | the [measures](prs_measures) |
//! | M, t | in a NIST test, the length and the number of its blocks |
//! | X₁, X₂, X₃ | the χ² of BlockFrequency, LongestRun and LinearComplexity |
//! | S_N, z | the sum of all terms, and the largest size of a running sum from either end |
//! | p, k, ℓ, T | of a construction: the prime, the degree of f, the order of a correlation, and that of the point G |
//! | C(n, r), log | a binomial coefficient, and the natural logarithm |
//!
//! Some right sides need correlations of high orders, which no search could finish. Any one sum is a lower
//! bound on a measure, so the sums that a proof uses decide its theorem. For blocks and patterns of up to
//! 20 terms they all come from one Walsh–Hadamard transform of the counts of patterns.
//!
//! # A limit for every test
//!
//! A test that rejects a true share α > 0 of all sequences rejects one with Q_k < x_k = √(2N·((k + 1)·log
//! N + log(4/α))) for all k at once. So upper bounds on W, C_k and Q_k force a pass only if one of them is
//! below its x_k. For N = 10⁶ and α = 0.01, x₁ = 8200.3 and x₂ = 9740.4. They need not be below typical
//! values: at N = 100003, W ≤ 814 forces a pass of Frequency, and W is typically 352 to 791.
//!
//! **Proof.** There are at most N^(k+1)/k! choices of the k places and the step. Each next product has a
//! new last factor, so their sums are a fair walk of at most N steps. By Hoeffding's maximal inequality
//! that reaches ±x_k with a chance of at most 2·exp(−x_k²/2N). In all that is Σ α/(2·k!) < α. ∎

pub mod approximate_entropy;
pub mod blocks;
pub mod brandstatter_winterhof;
pub mod correlation_product;
pub mod cumulative_sums;
pub mod even_correlation;
pub mod example_7_1;
pub mod expansion;
pub mod fft;
pub mod frequency;
pub mod isik_winterhof;
pub mod linear_complexity;
pub mod linear_legendre;
pub mod maximum_order;
pub mod non_overlapping_template;
pub mod normality;
pub mod overlapping_template;
pub mod rank;
pub mod remark;
pub mod roth;
pub mod runs;
pub mod serial;
pub(crate) mod stated;
pub mod symmetry;
pub mod theorem_1;
pub mod theorem_2;
pub mod theorem_2_sharp;
pub mod theorem_a;
pub mod theorem_b;
pub mod theorem_c;
pub mod theorem_e;
pub mod universal;
pub mod weil;
pub mod well_distribution;

use num_bigint::BigInt;
use prs_measures::FamilyMeasure;

use crate::draft::Draft;
use crate::sample::Sample;
use crate::{Bound, ConstructionKind, Enclosure, Error, Finding, Measure, Sizes};

/// One theorem, with its order if it has one. Its file holds all that is particular to it: the hypotheses,
/// the measures that it needs, both sides, the witnesses, and what it guarantees.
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
