//! Natural logarithms in fixed point, rounded down and up.

use std::sync::LazyLock;

use num_bigint::BigInt;

/// The binary places after the point.
pub(crate) const PLACES: usize = 128;

/// The terms fall by a factor of 9 or more, so after this many the rest is below one unit.
const TERMS: u32 = 42;

/// Each term is less than 3 units too small, and the rest less than one.
const ERROR: u32 = 3 * TERMS + 1;

static LOG_TWO: LazyLock<BigInt> = LazyLock::new(|| log_of_ratio(&2.into(), &1.into()));

/// Whole numbers just below and just above 2^`PLACES`·ln `number`, which is positive.
pub(crate) fn scaled_logarithm(number: &BigInt) -> [BigInt; 2] {
    let doublings = number.bits() - 1;
    let lower = &*LOG_TWO * doublings + log_of_ratio(number, &(BigInt::from(1) << doublings));
    [lower.clone(), lower + (doublings + 1) * u64::from(ERROR)]
}

/// ln(a/b) = 2·Σ z^(2j+1)/(2j + 1) with z = (a − b)/(a + b), for b ≤ a ≤ 2b. Every step rounds down.
fn log_of_ratio(a: &BigInt, b: &BigInt) -> BigInt {
    let difference = a - b;
    let sum = a + b;
    let mut power = (&difference << (PLACES + 1)) / &sum;
    let mut total = BigInt::ZERO;
    let square = (difference.pow(2) << PLACES) / sum.pow(2);
    for term in 0..TERMS {
        total += &power / (2 * term + 1);
        power = (power * &square) >> PLACES;
    }
    total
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
            let [lower, upper] = scaled_logarithm(&number.into());
            assert!(
                lower <= scaled && scaled < upper && upper - lower < (1 << 14).into(),
                "{number}"
            );
        }
    }
}
