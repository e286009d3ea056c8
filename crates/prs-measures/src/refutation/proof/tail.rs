//! How unlikely a sum is for independent fair terms, as the x of a bound P(|S| ≥ s) ≤ 2·exp(−x).
//!
//! Each x is rounded down, which is against the claim.

use std::f64::consts::{LN_2, LN_10};

/// Every value below is a few operations on numbers of size at most 1, times t. So it is off by some
/// ulps of 2⁻⁵³ times t, and this is a thousand times more.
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
mod tests {
    use super::*;
    use crate::measure::binomial;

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
