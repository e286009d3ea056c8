//! Rationals as decimal text, exact or rounded in a chosen direction.
//!
//! Each function takes the time of a few divisions of its number.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// Enough for every N_k to be written in full.
const EXACT_PLACES: usize = 64;
const ROUNDED_PLACES: usize = 12;
const SIGNIFICANT_DIGITS: i64 = 6;

/// From 10 to this power on, a number for people has an exponent.
const EXPONENT_FROM: i64 = 10;

/// Below 10 to this power it has one too.
const PLAIN_FROM: i64 = -3;
const MANTISSA_PLACES: usize = 3;

/// Which way a number goes that cannot be written in full. Rounded away from its claim, a bound
/// stays true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    /// Towards −∞.
    Down,
    /// To the nearest, and from a tie away from 0.
    Nearest,
    /// Towards +∞.
    Up,
}

/// `value`·10^`places`. It is not in lowest terms, which would take seconds for a number of 10⁵ digits.
fn shifted(value: &BigRational, places: i64) -> BigRational {
    let [above, below] =
        [places, -places].map(|exponent| BigInt::from(10).pow(exponent.max(0) as u32));
    BigRational::new_raw(value.numer() * above, value.denom() * below)
}

fn with_places(value: &BigRational, places: usize, rounding: Rounding) -> String {
    let scaled = shifted(value, places as i64);
    let units = match rounding {
        Rounding::Down => scaled.floor(),
        Rounding::Nearest => scaled.round(),
        Rounding::Up => scaled.ceil(),
    };
    let digits = format!(
        "{:0>width$}",
        units.numer().abs().to_string(),
        width = places + 1
    );
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if units.is_negative() { "-" } else { "" };
    let fraction = fraction.trim_end_matches('0');
    format!(
        "{sign}{whole}{}{fraction}",
        if fraction.is_empty() { "" } else { "." }
    )
}

fn terminating(value: &BigRational) -> Option<String> {
    if value.is_integer() {
        return Some(value.numer().to_string());
    }
    let divides = (BigInt::from(10).pow(EXACT_PLACES as u32) % value.denom()).is_zero();
    divides.then(|| with_places(value, EXACT_PLACES, Rounding::Nearest))
}

/// A plain decimal: exact if it ends within 64 places, and otherwise rounded to twelve places.
///
/// ```
/// use prs_measures::decimal::{self, Rounding};
/// assert_eq!(decimal::plain(&"2237/8".parse()?, Rounding::Up), "279.625");
/// assert_eq!(decimal::plain(&"2/3".parse()?, Rounding::Down), "0.666666666666");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn plain(value: &BigRational, rounding: Rounding) -> String {
    terminating(value).unwrap_or_else(|| with_places(value, ROUNDED_PLACES, rounding))
}

/// A decimal if it ends, and otherwise a fraction.
///
/// ```
/// use prs_measures::decimal::lossless;
/// assert_eq!([lossless(&"5/2".parse()?), lossless(&"2/3".parse()?)], ["2.5", "2/3"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn lossless(value: &BigRational) -> String {
    terminating(value).unwrap_or_else(|| value.to_string())
}

/// ⌊log₁₀ |value|⌋ of a number that is not 0.
fn exponent(value: &BigRational) -> i64 {
    // Each length in bits is less than 1 above its logarithm, so this is within 0.81 of log₁₀ |value|.
    let doublings = value.numer().bits() as f64 - value.denom().bits() as f64;
    let nearest = (doublings * std::f64::consts::LOG10_2).round() as i64;
    let scaled = shifted(value, -nearest);
    nearest - i64::from(scaled.numer().magnitude() < scaled.denom().magnitude())
}

/// A number for people: six digits, or all of a whole part below 10¹⁰.
///
/// ```
/// use prs_measures::decimal::{self, Rounding};
/// assert_eq!(decimal::short(&"1000/3".parse()?, Rounding::Up), "333.334");
/// assert_eq!(decimal::short(&"1/3000".parse()?, Rounding::Down), "3.333e-4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn short(value: &BigRational, rounding: Rounding) -> String {
    match if value.is_zero() { 0 } else { exponent(value) } {
        exponent @ PLAIN_FROM..EXPONENT_FROM => with_places(
            value,
            (SIGNIFICANT_DIGITS - 1 - exponent).max(0) as usize,
            rounding,
        ),
        exponent => format!(
            "{}e{exponent}",
            with_places(&shifted(value, -exponent), MANTISSA_PLACES, rounding)
        ),
    }
}

/// The ends of an interval for people, rounded outwards.
#[doc(hidden)]
pub fn short_ends(lower: &BigRational, upper: &BigRational) -> [String; 2] {
    [short(lower, Rounding::Down), short(upper, Rounding::Up)]
}

/// An exact value for people: an integer in full, and a fraction [`short`], after a `~` if that
/// leaves digits out.
#[doc(hidden)]
pub fn brief(value: &BigRational) -> String {
    if value.is_integer() {
        return value.to_string();
    }
    let [below, above] = short_ends(value, value);
    let mark = if below == above { "" } else { "~" };
    format!("{mark}{}", short(value, Rounding::Nearest))
}

/// log₁₀ of a positive number. It is finite however large or small that is.
///
/// ```
/// assert_eq!(prs_measures::decimal::log10(&"1/1000".parse()?), Some(-3.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(hidden)]
pub fn log10(value: &BigRational) -> Option<f64> {
    let exponent = value.is_positive().then(|| exponent(value))?;
    Some(exponent as f64 + shifted(value, -exponent).to_f64()?.log10())
}

#[cfg(test)]
mod tests {
    use super::Rounding::{Down, Nearest, Up};
    use super::*;

    fn number(text: &str) -> BigRational {
        text.parse().unwrap()
    }

    #[test]
    fn decimals_are_exact_or_rounded_as_asked() {
        assert_eq!(
            ["379", "2237/8", "-1/16", "0"].map(|text| plain(&number(text), Up)),
            ["379", "279.625", "-0.0625", "0"]
        );
        let thirds = [Down, Nearest, Up].map(|rounding| plain(&number("-2/3"), rounding));
        assert_eq!(
            thirds,
            ["-0.666666666667", "-0.666666666667", "-0.666666666666"]
        );
        assert_eq!(
            [lossless(&number("2/3")), lossless(&number("5/2"))],
            ["2/3", "2.5"]
        );
    }

    #[test]
    fn a_brief_value_is_marked_just_if_it_is_rounded() {
        let values = [
            "12345678901234",
            "559/2",
            "230149/32768",
            "2/3",
            "2469135/2",
        ];
        assert_eq!(
            values.map(|text| brief(&number(text))),
            [
                "12345678901234",
                "279.5",
                "~7.02359",
                "~0.666667",
                "~1234568"
            ]
        );
        assert_eq!(
            short_ends(&number("2/3"), &number("4/3")),
            ["0.666666", "1.33334"]
        );
    }

    #[test]
    fn the_exponent_changes_just_at_each_power_of_ten() {
        for power in -400..400i32 {
            let exact: BigRational = number("10").pow(power);
            let below = &exact * number("999999/1000000");
            assert_eq!(
                [exponent(&below) + 1, exponent(&-exact)],
                [i64::from(power); 2]
            );
        }
    }

    #[test]
    fn short_numbers_keep_their_size() {
        let shown = ["0", "1000/3", "1234567891/2", "1/3000", "10000000000"]
            .map(|text| short(&number(text), Up));
        assert_eq!(shown, ["0", "333.334", "617283946", "3.334e-4", "1e10"]);
        let huge = number("7").pow(1000);
        assert_eq!(
            [short(&huge, Down), short(&huge, Up)],
            ["1.253e845", "1.254e845"]
        );
        assert!((log10(&huge).unwrap() - 1000.0 * 7f64.log10()).abs() < 1e-9);
        assert_eq!(log10(&number("0")), None);
    }
}
