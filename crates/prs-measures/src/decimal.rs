//! Rationals and p-values as text.

use num_traits::{Signed, ToPrimitive, Zero};
use prs_bounds::{BigInt, BigRational};

/// Enough for every N_k to be written in full.
const EXACT_PLACES: usize = 64;
const ROUNDED_PLACES: usize = 12;
const SIGNIFICANT_DIGITS: i64 = 6;

/// From 10 to this power on, a number for people has an exponent.
const EXPONENT_FROM: i64 = 10;

#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

/// `value`·10^`places`.
fn shifted(value: &BigRational, places: i64) -> BigRational {
    value * BigRational::from_integer(10.into()).pow(places as i32)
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
    let (sign, fraction) = (
        if units.is_negative() { "-" } else { "" },
        fraction.trim_end_matches('0'),
    );
    format!(
        "{sign}{whole}{}{fraction}",
        if fraction.is_empty() { "" } else { "." }
    )
}

fn terminating(value: &BigRational) -> Option<String> {
    let divides = (BigInt::from(10).pow(EXACT_PLACES as u32) % value.denom()).is_zero();
    divides.then(|| with_places(value, EXACT_PLACES, Rounding::Nearest))
}

/// A plain decimal: exact if it ends, and otherwise rounded to twelve places.
pub(crate) fn decimal(value: &BigRational, rounding: Rounding) -> String {
    terminating(value).unwrap_or_else(|| with_places(value, ROUNDED_PLACES, rounding))
}

/// A decimal if it ends, and otherwise a fraction.
pub(crate) fn lossless(value: &BigRational) -> String {
    terminating(value).unwrap_or_else(|| value.to_string())
}

/// ⌊log₁₀ |value|⌋ of a number that is not 0.
fn exponent(value: &BigRational) -> i64 {
    let digits = |number: &BigInt| number.magnitude().to_string().len() as i64;
    let most = digits(value.numer()) - digits(value.denom());
    most - i64::from(shifted(&value.abs(), -most) < BigRational::from_integer(1.into()))
}

/// For people: six digits, or all of a whole part below 10¹⁰.
pub(crate) fn short(value: &BigRational, rounding: Rounding) -> String {
    match if value.is_zero() { 0 } else { exponent(value) } {
        exponent @ -3..EXPONENT_FROM => with_places(
            value,
            (SIGNIFICANT_DIGITS - 1 - exponent).max(0) as usize,
            rounding,
        ),
        exponent => format!(
            "{}e{exponent}",
            with_places(&shifted(value, -exponent), 3, rounding)
        ),
    }
}

/// Finite for every positive number, however large.
pub(crate) fn log10(value: &BigRational) -> Option<f64> {
    let exponent = value.is_positive().then(|| exponent(value))?;
    Some(exponent as f64 + shifted(value, -exponent).to_f64()?.log10())
}

pub(crate) fn p_value(p_value: f64) -> String {
    if p_value >= 1e-4 || p_value == 0.0 {
        format!("{p_value:.6}")
    } else {
        format!("{p_value:.1e}")
    }
}

/// `count` with its noun.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
            ["379", "2237/8", "-1/16", "0"].map(|text| decimal(&number(text), Up)),
            ["379", "279.625", "-0.0625", "0"]
        );
        let thirds = [Down, Nearest, Up].map(|rounding| decimal(&number("-2/3"), rounding));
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
