//! How unlikely a sum is for independent fair terms, as the x of a bound P(|S| ≥ s) ≤ 2·exp(−x).
//!
//! Each x is rounded down, which is against the claim.

use std::f64::consts::{LN_2, LN_10};

/// Every value below is t times a few operations on numbers below 2⁷, the logarithm of 2¹⁸⁴. So it is
/// off by some ulps of 2⁻⁴⁶ times t, and this is 64 of them.
const ROUNDING_PER_TERM: f64 = 1.0 / (1u64 << 40) as f64;

/// A logarithm of a p-value is rounded up to this many parts of 1.
const SHOWN_PARTS: f64 = 1000.0;

/// Chernoff's t·h(s/t) for a sum of t independent fair signs, with
/// h(q) = ((1 + q)·log(1 + q) + (1 − q)·log(1 − q))/2.
pub(crate) fn of_signs(sum: i64, terms: usize) -> f64 {
    let t = terms as f64;
    let h = if sum.unsigned_abs() == terms as u64 {
        LN_2
    } else {
        let q = sum.unsigned_abs() as f64 / t;
        ((1.0 + q) * libm::log1p(q) + (1.0 - q) * libm::log1p(-q)) / 2.0
    };
    t * (h - ROUNDING_PER_TERM)
}

/// Hoeffding's s²/(2·Σ w²) for a weighted sum of at least `least_sum` in absolute value, whose squared
/// weights total at most `most_energy`.
pub(crate) fn of_weights(least_sum: f64, most_energy: f64, terms: usize) -> f64 {
    let exponent = least_sum.max(0.0).powi(2) / (2.0 * most_energy);
    exponent - terms as f64 * ROUNDING_PER_TERM
}

/// A chance q = hits/(hits + misses). Both q and 1 − q come from integers, so neither rounds to 0.
#[derive(Clone, Copy)]
pub(crate) struct Odds {
    pub(crate) hits: u128,
    pub(crate) misses: u128,
}

/// Chernoff's t·D(c/t‖q) for c hits in t trials, each with a chance from `least` to `most` given the
/// earlier ones. It is 0 for a count that such a chance gives on average.
pub(crate) fn of_hits(count: usize, terms: usize, least: Odds, most: Odds) -> f64 {
    let against_mean = |odds: Odds| {
        let outcomes = odds.hits + odds.misses;
        (count as u128 * outcomes).cmp(&(terms as u128 * odds.hits))
    };
    let odds = if against_mean(most).is_gt() {
        most
    } else if against_mean(least).is_lt() {
        least
    } else {
        return 0.0;
    };
    let t = terms as f64;
    let outcomes = (odds.hits + odds.misses) as f64;
    let of_hits = against(count, t * odds.hits as f64 / outcomes);
    let of_misses = against(terms - count, t * odds.misses as f64 / outcomes);
    of_hits + of_misses - t * ROUNDING_PER_TERM
}

/// Chernoff's μ − k + k·log(k/μ) for k repeats among t words of `width` bits. It is 0 from μ⁻ to μ⁺.
pub(crate) fn of_repeats(count: usize, terms: usize, width: usize) -> f64 {
    // Each μ is a number of pairs over 2^width.
    let pairs = |words: usize| words as u128 * words.saturating_sub(1) as u128 / 2;
    let most_pairs = pairs(terms);
    let least_pairs = pairs(terms - count);
    let scaled_count = (count as u128) << width;
    let pairs = if scaled_count > most_pairs {
        most_pairs
    } else if scaled_count < least_pairs {
        least_pairs
    } else {
        return 0.0;
    };
    let mean = pairs as f64 / (1u128 << width) as f64;
    mean - count as f64 + against(count, mean) - terms as f64 * ROUNDING_PER_TERM
}

/// k·log(k/μ), which is 0 at k = 0.
fn against(count: usize, mean: f64) -> f64 {
    match count {
        0 => 0.0,
        _ => count as f64 * libm::log(count as f64 / mean),
    }
}

/// The natural logarithm of 1/p for p = tail/weight. It is negative where p would exceed 1.
pub(crate) fn surprise(exponent: f64, code_bits: u64) -> f64 {
    // One more bit for the factor 2 of the tail.
    exponent - (code_bits + 1) as f64 * LN_2
}

/// log₁₀ p, rounded up, and at most 0.
pub(crate) fn log10_p(surprise: f64) -> f64 {
    let rounded = (-surprise / LN_10 * SHOWN_PARTS).ceil() / SHOWN_PARTS;
    if rounded < 0.0 { rounded } else { 0.0 }
}

#[cfg(test)]
pub(super) mod tests {
    use prs_core::View;

    use super::*;
    use crate::measure::binomial;

    /// P(exponent ≥ x) ≤ 2·exp(−x) for every x, given the exponent and the chance of each outcome.
    pub(crate) fn assert_bounds(outcomes: impl Iterator<Item = (f64, f64)>) {
        let mut outcomes = Vec::from_iter(outcomes);
        outcomes.sort_by(|left, right| right.0.total_cmp(&left.0));
        let mut tail = 0.0;
        for (exponent, chance) in outcomes {
            tail += chance;
            // Chances below this have lost their digits.
            assert!(tail <= 2.0 * (-exponent).exp() + 1e-300, "{exponent}");
        }
        assert!((tail - 1.0).abs() < 1e-9);
    }

    pub(crate) fn assert_bounds_all_sequences(len: usize, exponent: impl Fn(View<'_>) -> f64) {
        let of_bits = |bits: u64| exponent(View::from_words(&[bits]).slice(..len).unwrap());
        assert_bounds((0..1 << len).map(|bits| (of_bits(bits), 0.5f64.powi(len as i32))));
    }

    #[test]
    fn the_bound_on_hits_is_above_the_binomial_tail_and_within_a_root_of_it() {
        for (terms, hits) in (1..=60usize).flat_map(|terms| [1, 5, 8, 15].map(|hits| (terms, hits)))
        {
            let odds = Odds {
                hits,
                misses: 16 - hits,
            };
            let q = hits as f64 / 16.0;
            let chance = |count: usize| {
                binomial(terms, count)
                    * q.powi(count as i32)
                    * (1.0 - q).powi((terms - count) as i32)
            };
            let exponent = |count: usize| of_hits(count, terms, odds, odds);
            assert_bounds((0..=terms).map(|count| (exponent(count), chance(count))));
            for count in 0..=terms {
                assert!(
                    (-exponent(count)).exp() <= chance(count) * (2.0 * terms as f64).sqrt() * 1.001
                );
            }
        }
    }

    #[test]
    fn the_bound_is_above_the_exact_tail_and_within_a_root_of_it() {
        for terms in 1..=150usize {
            let chance = |plus: usize| binomial(terms, plus) * 0.5f64.powi(terms as i32);
            for plus in terms / 2 + 1..=terms {
                let exact = 2.0 * (plus..=terms).map(chance).sum::<f64>();
                let bound = 2.0 * (-of_signs(2 * plus as i64 - terms as i64, terms)).exp();
                assert!(exact <= bound, "{plus} of {terms}");
                assert!(
                    bound <= exact * (2.0 * terms as f64).sqrt(),
                    "{plus} of {terms}"
                );
            }
        }
    }

    #[test]
    fn rounding_is_against_the_claim() {
        // The series of t·h(q) is t·(q²/2 + q⁴/12 + …).
        let exact = 50.0 + 1e10 * 1e-16 / 12.0;
        let rounded = of_signs(1_000_000, 10_000_000_000);
        assert!(exact - 0.01 < rounded && rounded < exact);
        assert_eq!(log10_p(9.0004 * LN_10), -9.0);
        assert_eq!(log10_p(8.9999 * LN_10), -8.999);
        assert!(log10_p(-3.0).is_sign_positive() && log10_p(1e-9).is_sign_positive());
    }
}
