//! What a measure is for a random sequence, if it is the greatest range of many walks.

use std::f64::consts::SQRT_2;

use num_bigint::BigInt;

use crate::measure::binomial;
use crate::{BigRational, FamilyMeasure, Measure};

/// Approximate quantiles of a measure over all sequences of one length.
///
/// W, C_k and Φ_k are the largest range among many walks. The range R of one walk of n steps has
/// P(R > x√n) ≈ 8·Σ_{j≥1} (−1)^(j−1)·j·(1 − Φ(jx)) (W. Feller, *The asymptotic distribution of the
/// range of sums of independent random variables*, Ann. Math. Statist. 22, 1951). The walks are
/// taken as independent, with a weight for W that is fitted to simulations. So this is a guide for the eye and no test of significance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Typical {
    /// About 5% of sequences are below this.
    pub low: usize,
    /// The median.
    pub median: usize,
    /// About 5% of sequences are above this.
    pub high: usize,
}

impl Typical {
    /// Whether `value` is half as much again as [`high`](Self::high), which chance all but never gives.
    ///
    /// ```
    /// use prs_measures::{BigRational, Measure};
    /// let typical = Measure::Correlation(2).typical(100_000).unwrap();
    /// assert!(typical.is_far_below(&BigRational::from_integer(3000.into())));
    /// ```
    pub fn is_far_below(&self, value: &BigRational) -> bool {
        *value > BigRational::from_integer(BigInt::from(self.high) * 3 / 2)
    }
}

/// A group of independent walks of equal length.
pub(crate) struct Walks {
    pub(crate) steps: f64,
    pub(crate) count: f64,
}

impl Walks {
    /// Those of Φ_k for so many members, which for one are those of C_k: a walk for each set of k factors
    /// whose least shift is 0. With the greatest shift d it has N − d steps, and nearly equal d are a group.
    pub(crate) fn of_correlation(order: usize, members: usize, len: usize) -> Option<Vec<Self>> {
        if !(1..=MAX_ORDER).contains(&order) || len < LEAST_STEPS * order || members == 0 {
            return None;
        }
        if order == 1 {
            let (steps, count) = (len as f64, members as f64);
            return Some(vec![Self { steps, count }]);
        }
        let sets_below = |lag: usize| match lag.checked_sub(1) {
            None => 0.0,
            Some(later_shifts) => {
                let later_factors = members.saturating_mul(later_shifts);
                let with = |unshifted: usize| {
                    binomial(members, unshifted) * binomial(later_factors, order - unshifted)
                };
                (1..=order.min(members)).map(with).sum()
            }
        };
        let width = len.div_ceil(MAX_GROUPS);
        let group = |lag: usize| Self {
            steps: (len - lag - width / 2) as f64,
            count: sets_below(lag + width) - sets_below(lag),
        };
        let groups = (0..=len - width).step_by(width).map(group);
        sets_below(len).is_finite().then(|| groups.collect())
    }
}

/// Higher orders have too many walks for an `f64`.
const MAX_ORDER: usize = 32;

/// Walks of nearly the same length are taken together in at most this many groups.
pub(crate) const MAX_GROUPS: usize = 400;

/// Shorter walks are too far from Feller's limit law.
pub(crate) const LEAST_STEPS: usize = 64;

/// A range below this many √n is all but impossible. From there on, the terms of the series after
/// the 16th are below 10⁻¹⁴.
const LEAST_RATIO: f64 = 0.5;
const MAX_SERIES_TERMS: i32 = 16;

/// The least probability that is taken for a range, so that its logarithm stays finite.
const LEAST_PROBABILITY: f64 = 1e-9;

impl Measure {
    /// The [typical values](Typical) of W, or of C_k with k ≤ 32 and N ≥ 64·k. `None` for anything
    /// else. It takes under a millisecond.
    ///
    /// ```
    /// use prs_measures::Measure;
    /// let typical = Measure::Correlation(2).typical(100_000).unwrap();
    /// assert!(typical.low < 1321 && 1321 < typical.high);
    /// ```
    pub fn typical(self, len: usize) -> Option<Typical> {
        Some(of_walks(&self.definition().walks(len)?, len))
    }
}

impl FamilyMeasure {
    /// The [typical values](Typical) of Φ_k over all families of so many `members` of `len` terms, with
    /// k ≤ 32 and N ≥ 64·k. `None` for anything else.
    ///
    /// ```
    /// use prs_measures::FamilyMeasure;
    /// let typical = FamilyMeasure::CrossCorrelation(2).typical(20, 100_003).unwrap();
    /// assert!(typical.low < 1806 && 1806 < typical.high);
    /// ```
    pub fn typical(self, members: usize, len: usize) -> Option<Typical> {
        let Self::CrossCorrelation(order) = self else {
            return None;
        };
        Some(of_walks(&Walks::of_correlation(order, members, len)?, len))
    }
}

fn of_walks(walks: &[Walks], len: usize) -> Typical {
    Typical {
        low: quantile(walks, 0.05, len),
        median: quantile(walks, 0.5, len),
        high: quantile(walks, 0.95, len),
    }
}

/// The least range up to `most` within which all walks stay with the probability `level`.
fn quantile(walks: &[Walks], level: f64, most: usize) -> usize {
    // No term is positive, so the sum can stop as soon as it is too low.
    let is_too_low = |range: usize| {
        let mut log_all_within = 0.0;
        walks.iter().any(|group| {
            log_all_within += group.count * log_at_most(range, group.steps);
            log_all_within < level.ln()
        })
    };
    let mut low = 0;
    let mut high = most;
    while low < high {
        let middle = low.midpoint(high);
        if is_too_low(middle) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

/// ln P(R ≤ `range`) for a walk of `steps` steps.
fn log_at_most(range: usize, steps: f64) -> f64 {
    // Half a step for the quantile, and half for each end of the discrete walk.
    let drift = (range as f64 + 1.5) / steps;
    if drift >= 1.0 {
        return 0.0;
    }
    // The binomial exponent in place of x²/2, which is too small far out in the tail.
    let entropy = (1.0 + drift) * drift.ln_1p() + (1.0 - drift) * (-drift).ln_1p();
    let x = (steps * entropy).sqrt();
    let above = if x < LEAST_RATIO { 1.0 } else { feller_tail(x) };
    (-above.min(1.0 - LEAST_PROBABILITY)).ln_1p()
}

/// P(R > x√n) in the limit.
fn feller_tail(x: f64) -> f64 {
    let mut sum = 0.0;
    for j in 1..=MAX_SERIES_TERMS {
        let signed = f64::from(if j % 2 == 1 { j } else { -j });
        let term = 4.0 * signed * libm::erfc(f64::from(j) * x / SQRT_2);
        if sum + term == sum {
            break;
        }
        sum += term;
    }
    sum
}
