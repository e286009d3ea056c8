//! The meaning of one value in a text.

use super::base64;
use super::lines::Line;
use crate::io::Format;
use crate::io::value::{Radix, Value, is_minus};

/// How the values of a text are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// Each `0` and `1` is a term.
    Digits,
    /// Each `+` and `-` is a term.
    Symbols,
    /// Each `H` is +1, and each `T` is −1, in either case.
    Tosses,
    /// Each hexadecimal digit is four terms.
    Hex,
    /// Each number is a term, 0 or 1.
    BitNumbers,
    /// Each number is a term, −1 or 1.
    SignNumbers,
    /// Each number gives terms by a width or a threshold.
    Words(Radix),
}

impl Spelling {
    pub(crate) fn format(self) -> Format {
        match self {
            Self::Digits | Self::BitNumbers | Self::Words(Radix::Binary) => Format::Ascii,
            Self::Symbols | Self::Tosses | Self::SignNumbers => Format::Signs,
            Self::Hex | Self::Words(Radix::Hex) => Format::Hex,
            Self::Words(Radix::Decimal | Radix::Octal) => Format::Decimal,
        }
    }
}

/// What a decimal number is worth, decided on its digits so that nothing is rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Number {
    Zero,
    One,
    MinusOne,
    Other,
}

impl Number {
    /// Reads forms such as `1`, `+1.`, `-1.0000000e+00`, `1.0D+00` and `True`.
    pub(crate) fn parse(token: &str) -> Option<Self> {
        match token {
            "1" | "+1" => return Some(Self::One),
            "0" => return Some(Self::Zero),
            "-1" => return Some(Self::MinusOne),
            _ if token.eq_ignore_ascii_case("true") => return Some(Self::One),
            _ if token.eq_ignore_ascii_case("false") => return Some(Self::Zero),
            _ => {}
        }
        let negative = token.strip_prefix(is_minus);
        let unsigned = negative.or(token.strip_prefix('+')).unwrap_or(token);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E', 'd', 'D']) {
            Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
            None => (unsigned, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let mut non_zero = digits().enumerate().filter(|&(_, digit)| digit != b'0');
        let unit_place = whole.len() as i64 - 1 + i64::from(exponent);
        Some(match (non_zero.next(), non_zero.next()) {
            // `01` is two bits or a padded number: nobody can tell.
            _ if whole.len() > 1 => Self::Other,
            (None, _) => Self::Zero,
            (Some((place, b'1')), None) if place as i64 == unit_place => {
                negative.map_or(Self::One, |_| Self::MinusOne)
            }
            _ => Self::Other,
        })
    }
}

pub(crate) fn is_truth_value(token: &str) -> bool {
    token.eq_ignore_ascii_case("true") || token.eq_ignore_ascii_case("false")
}

pub(crate) fn is_tosses(token: &str) -> bool {
    token.bytes().all(|byte| b"HTht".contains(&byte))
}

pub(crate) fn is_hex(token: &str) -> bool {
    let digits = Radix::Hex.unprefixed(token);
    digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Whether a token is 0, 1 or −1.
pub(crate) fn is_term(token: &str) -> bool {
    Number::parse(token).is_some_and(|number| number != Number::Other)
}

/// Whether a token is data in some spelling.
pub(crate) fn is_value(token: &str) -> bool {
    let is_symbols = || token.chars().all(|c| c == '+' || is_minus(c));
    let is_terms = || is_truth_value(token) || is_symbols() || is_tosses(token);
    let radices = [Radix::Decimal, Radix::Hex, Radix::Octal];
    let is_number = |&radix: &Radix| Value::parse(token, radix).is_some();
    let is_other = || radices.iter().any(is_number) || base64::is_value(token);
    !token.is_empty() && (is_hex(token) || is_terms() || is_other())
}

pub(crate) fn has_numeral(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Whether a cell has values and nothing else.
pub(crate) fn holds_values(cell: &str) -> bool {
    let mut fields = Line::new(0, cell).fields().peekable();
    fields.peek().is_some() && fields.all(is_value)
}
