//! Factors that a proven p-value has to be multiplied by, where the terms were chosen.

use std::f64::consts::{LN_2, LN_10, LOG10_2};

use prs_core::io::Median;

/// The logarithms of the factorials are off by a few ulps of N·log N, and this times N is far more.
const ROUNDING_PER_NUMBER: f64 = 1e-12;

/// A factor, at least 1, that keeps a p-value proven although the terms were chosen by looking at the data.
///
/// See [`Testimony::allowing`](crate::Testimony::allowing) and
/// [`Refuter::allowance`](crate::Refuter::allowance).
///
/// ```
/// use prs_measures::Allowance;
/// assert_eq!(Allowance::of_choice(1000).log10(), 3.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Allowance {
    log10: f64,
}

impl Allowance {
    /// The factor 1.
    pub const NONE: Self = Self { log10: 0.0 };

    /// The allowance for the best of `count` inputs: the factor `count`.
    pub fn of_choice(count: usize) -> Self {
        Self {
            log10: libm::log10(count.max(1) as f64),
        }
    }

    /// For the best of the pairs of `count` ≥ 2 inputs.
    pub(crate) fn of_pairs(count: usize) -> Self {
        Self {
            log10: libm::log10(count as f64 * (count - 1) as f64 / 2.0),
        }
    }

    /// For a choice that a prefix code writes in so many bits.
    pub(crate) fn of_bits(bits: u64) -> Self {
        Self {
            log10: bits as f64 * LOG10_2,
        }
    }

    /// The allowance for terms that say on which side of their own median numbers lie.
    ///
    /// If N independent numbers of one law give K ones, all C(N, K) places of the ones are equally
    /// likely. So no event is more than 2^N/C(N, K) times as likely as for independent fair terms.
    pub fn of_median(median: Median) -> Self {
        let log_factorial = |count: u64| libm::lgamma(count as f64 + 1.0);
        let numbers = median.ones() + median.zeros();
        let log_binomial =
            log_factorial(numbers) - log_factorial(median.ones()) - log_factorial(median.zeros());
        let log_factor = numbers as f64 * (LN_2 + ROUNDING_PER_NUMBER) - log_binomial;
        Self {
            log10: log_factor / LN_10,
        }
    }

    /// The one with this logarithm to base 10, if that is finite and not negative.
    pub fn from_log10(log10: f64) -> Option<Self> {
        (log10.is_finite() && log10 >= 0.0).then_some(Self { log10 })
    }

    /// The logarithm of the factor to base 10.
    pub fn log10(self) -> f64 {
        self.log10
    }

    /// The product of both.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self {
            log10: self.log10 + other.log10,
        }
    }

    /// The level that a p-value has to reach without it, to reach `alpha` with it.
    pub fn level(self, alpha: f64) -> f64 {
        (alpha / libm::exp10(self.log10)).max(f64::MIN_POSITIVE.min(alpha))
    }

    pub(super) fn natural_log(self) -> f64 {
        self.log10 * LN_10
    }
}
