//! The logarithm and the exponential in fixed point, rounded down and up.
//!
//! A *unit* is 2^−`places`, and `places` is at least [`PLACES`].

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::Zero;

/// The binary places after the point, unless more are asked for.
pub(super) const PLACES: usize = 128;

static LOG_TWO: LazyLock<BigInt> = LazyLock::new(|| log_of_ratio(&2.into(), &1.into(), PLACES));

/// The terms of the series of the logarithm fall by a factor of 9 or more, so after this many the rest is
/// below one unit.
fn logarithm_terms(places: usize) -> usize {
    places / 3
}

/// Whole numbers just below and just above ln `number` in units, for a positive number.
pub(super) fn scaled_logarithm(number: &BigInt, places: usize) -> [BigInt; 2] {
    let log_two = match places {
        PLACES => LOG_TWO.clone(),
        _ => log_of_ratio(&2.into(), &1.into(), places),
    };
    let doublings = number.bits() - 1;
    let lower = log_two * doublings + log_of_ratio(number, &(BigInt::from(1) << doublings), places);
    // Each term is less than 3 units too small, and the rest less than one.
    let error_of_each = 3 * logarithm_terms(places) as u64 + 1;
    [lower.clone(), lower + (doublings + 1) * error_of_each]
}

/// ln(a/b) = 2·Σ z^(2j+1)/(2j + 1) with z = (a − b)/(a + b), for b ≤ a ≤ 2b. Every step rounds down.
fn log_of_ratio(a: &BigInt, b: &BigInt, places: usize) -> BigInt {
    let difference = a - b;
    let sum = a + b;
    let mut power = (&difference << (places + 1)) / &sum;
    let mut total = BigInt::ZERO;
    let square = (difference.pow(2) << places) / sum.pow(2);
    for term in 0..logarithm_terms(places) {
        total += &power / (2 * term + 1);
        power = (power * &square) >> places;
    }
    total
}

/// Whole numbers just below and just above exp z = Σ zʲ/j!, for z from 0 to 1. All are in units.
pub(super) fn scaled_exponential(z: &BigInt, places: usize) -> [BigInt; 2] {
    let mut term = BigInt::from(1) << places;
    let mut terms = 0u64;
    let mut lower = BigInt::ZERO;
    while !term.is_zero() {
        lower += &term;
        terms += 1;
        term = ((term * z) >> places) / terms;
    }
    // Each term is less than 2 units too small. So is the first that is left out, and those after it
    // fall by half or more.
    let error = 2 * terms + 4;
    [lower.clone(), lower + error]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// ⌊10⁶⁰·ln n⌋ by Python's `decimal` at 100 digits.
    #[test]
    fn logarithms_are_enclosed_tightly() {
        let known = [
            (1u128, "0"),
            (
                2,
                "693147180559945309417232121458176568075500134360255254120680",
            ),
            (
                3,
                "1098612288668109691395245236922525704647490557822749451734694",
            ),
            (
                100_003,
                "11512955464520237419887462133300324162209211415799103204835340",
            ),
            (
                u128::MAX,
                "88722839111672999605405711546646600713661078462235616808677119",
            ),
        ];
        for (number, digits) in known {
            let scaled = (digits.parse::<BigInt>().unwrap() << PLACES) / BigInt::from(10).pow(60);
            let [lower, upper] = scaled_logarithm(&number.into(), PLACES);
            assert!(
                lower <= scaled && scaled < upper && upper - lower < (1 << 14).into(),
                "{number}"
            );
        }
    }
}
