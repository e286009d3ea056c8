//! Approximate entropy, section 2.12 of SP 800-22.
//!
//! Let φ(m) = Σ π·ln π over the shares π of the patterns of m bits among the cyclic windows, and
//! ApEn(m) = φ(m) − φ(m + 1). Then χ² = 2n·(ln 2 − ApEn(m)) has 2^m degrees of freedom.

use super::Definition;
use crate::error::check_range;
use crate::passes::patterns::{Patterns, plain_shares};
use crate::plan::{Labels, Plan, require_len};
use crate::special::chi_square_tail;
use crate::{Caveat, Error, Parameters, Statistic};

pub(crate) const DEFINITION: Definition = Definition {
    name: "ApproximateEntropy",
    description: "predictability of the next bit",
    validate,
    labels: Labels::single,
    plan,
};

/// The standard asks for m < log₂ n − 5, so that each pattern is expected this often.
const LEAST_EXPECTED: usize = 64;

/// The terms of χ² are planned for the counts below this, which are nearly all in a short sequence.
const PLANNED_COUNTS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    pattern_len: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { pattern_len: 10 }
    }
}

impl Parameters {
    /// m of ApproximateEntropy, 1 to 23: 10 by default.
    pub fn entropy_len(mut self, len: usize) -> Self {
        self.approximate_entropy.pattern_len = len;
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    let m = parameters.approximate_entropy.pattern_len;
    check_range("pattern length of ApproximateEntropy", m, 1..=23)
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let m = parameters.approximate_entropy.pattern_len;
    require_len(len, m + 1)?;
    let patterns = f64::from(1u32 << m);
    let inflation = mean_of_term(len as f64 / patterns);
    // χ² has the deviation √(2·2^m), so its bias is about 2^(1.5m)/(√8·n) deviations. The standard's
    // rule lets that grow without bound. It is trusted while it is no larger than at the standard's
    // own least length for m = 10, which is 0.18.
    let shift = (inflation - 1.0) * (patterns / 2.0).sqrt();
    let unbiased_len = (2.0 * patterns * patterns.sqrt()).ceil() as usize;
    let standard_len = LEAST_EXPECTED << m;

    let terms = Terms::new();
    let plan = Plan::new(len, move |sample| {
        Ok(vec![statistic(
            &*sample.patterns(m + 1)?,
            m,
            inflation,
            &terms,
        )])
    });
    Ok(plan
        .reading_patterns(m + 1)
        .trusted_from(standard_len.max(unbiased_len))
        .corrected_if(len >= standard_len)
        .limited(Caveat::of_shift(shift))
        .limited(Caveat::of_squares(
            1 << m,
            (len as f64 / patterns).sqrt() / 2.0,
        )))
}

/// The mean of one pattern's part of χ², where the limit law has 1.
///
/// If a pattern occurs c times, and the bits after it have the sum S, its part is
/// S²/c + S⁴/6c³ + S⁶/15c⁵ + S⁸/28c⁷ + …, with the mean 1 + 1/2c + 2/3c² + 7/4c³ + …. Here c is a
/// Poisson count with the mean `expected`. From 64 on, the next term moves χ² by under 0.01
/// deviations for every m.
fn mean_of_term(expected: f64) -> f64 {
    1.0 + 1.0 / (2.0 * expected) + 7.0 / (6.0 * expected.powi(2)) + 19.0 / (4.0 * expected.powi(3))
}

/// χ² is summed as 2·Σ c·ln(2c/c′), with c′ the count of a pattern's prefix, so that no large terms
/// cancel. Its suffix gives the same sum, as both have the same counts around a cycle. This holds the
/// terms by c′ and c.
struct Terms([[f64; PLANNED_COUNTS]; PLANNED_COUNTS]);

impl Terms {
    fn new() -> Self {
        let of_prefix = |prefix: usize| {
            std::array::from_fn(|count| Self::computed(count.min(prefix) as u64, prefix as u64))
        };
        Self(std::array::from_fn(of_prefix))
    }

    fn computed(count: u64, prefix: u64) -> f64 {
        if count == 0 {
            return 0.0;
        }
        let count = count as f64;
        let prefix = prefix as f64;
        2.0 * count * ((2.0 * count - prefix) / prefix).ln_1p()
    }

    fn get(&self, count: u64, prefix: u64) -> f64 {
        if prefix < PLANNED_COUNTS as u64 {
            return self.0[prefix as usize][count as usize];
        }
        Self::computed(count, prefix)
    }
}

/// The verdict takes χ² over its `inflation`.
fn statistic(patterns: &Patterns, m: usize, inflation: f64, terms: &Terms) -> Statistic {
    let sum = patterns.sum_with_shorter(m, |count, prefix| terms.get(count, prefix));
    let value = sum.max(0.0);
    let degrees = 1 << m;
    let counts = vec![patterns.occurring(m), patterns.occurring(m + 1)];
    Statistic::new(value, chi_square_tail(value, degrees), counts)
        .with_chance(chi_square_tail(value / inflation, degrees))
}

/// The plain twin: χ².
#[inline]
pub fn plain(bits: &[bool], m: usize) -> f64 {
    let phi = |pattern_len: usize| -> f64 {
        let shares = plain_shares(bits, pattern_len);
        shares.iter().map(|share| share * share.ln()).sum()
    };
    let entropy = phi(m) - phi(m + 1);
    2.0 * bits.len() as f64 * (2f64.ln() - entropy)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bits of 64 expected windows are two independent Poisson counts with the mean 32.
    #[test]
    fn the_series_for_the_mean_is_good_enough_for_the_longest_patterns() {
        let poisson = |count: f64| (count * 32f64.ln() - 32.0 - libm::lgamma(count + 1.0)).exp();
        let part = |count: f64, all: f64| 2.0 * count * (2.0 * count / all).ln();
        let counts = || (1..150).map(f64::from);
        let mut mean = 0.0;
        for (zeros, ones) in counts().flat_map(|zeros| counts().map(move |ones| (zeros, ones))) {
            let all = zeros + ones;
            mean += poisson(zeros) * poisson(ones) * (part(zeros, all) + part(ones, all));
        }
        let deviations = |error: f64| error.abs() * f64::from(1 << 22).sqrt();
        assert!(deviations(mean_of_term(64.0) - mean) < 0.01);
        assert!(deviations(1.0 - mean) > 16.0);
    }
}
