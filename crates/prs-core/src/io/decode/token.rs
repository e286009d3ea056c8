//! The meaning of one value in a text.

use super::base64;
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
            _ if is_truth_value(token) => {
                return Some(if token.starts_with(['t', 'T']) {
                    Self::One
                } else {
                    Self::Zero
                });
            }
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
                if negative.is_some() {
                    Self::MinusOne
                } else {
                    Self::One
                }
            }
            _ => Self::Other,
        })
    }
}

pub(crate) fn is_truth_value(token: &str) -> bool {
    token.eq_ignore_ascii_case("true") || token.eq_ignore_ascii_case("false")
}

pub(crate) fn is_tosses(token: &str) -> bool {
    token
        .bytes()
        .all(|byte| matches!(byte, b'H' | b'T' | b'h' | b't'))
}

pub(crate) fn is_hex(token: &str) -> bool {
    Radix::Hex
        .unprefixed(token)
        .bytes()
        .all(|byte| byte.is_ascii_hexdigit())
}

/// Whether a token is 0, 1 or −1.
pub(crate) fn is_term(token: &str) -> bool {
    Number::parse(token).is_some_and(|number| number != Number::Other)
}

/// Whether a token is data in some spelling.
pub(crate) fn is_value(token: &str) -> bool {
    let is_symbols = || token.chars().all(|c| c == '+' || is_minus(c));
    let is_number = |radix: Radix| Value::parse(token, radix).is_some();
    !token.is_empty()
        && (is_hex(token)
            || is_truth_value(token)
            || is_symbols()
            || is_tosses(token)
            || [Radix::Decimal, Radix::Hex, Radix::Octal]
                .into_iter()
                .any(is_number)
            || base64::is_value(token))
}

/// The length of the key of a token such as `rnd=17`, with its mark. It is 0 if there is none.
pub(crate) fn key_len(token: &[u8]) -> usize {
    let is_mark = |&byte: &u8| matches!(byte, b'=' | b':');
    let may_have_key = token
        .first()
        .is_some_and(|first| first.is_ascii_alphabetic() || is_mark(first));
    let mark = token.iter().position(is_mark).filter(|_| may_have_key);
    let has_value = |&len: &usize| token.get(len).is_some_and(|first| !is_mark(first));
    mark.map(|mark| mark + 1).filter(has_value).unwrap_or(0)
}

/// `token` without its key.
pub(crate) fn keyless(token: &str) -> &str {
    &token[key_len(token.as_bytes())..]
}

/// What stays the same in a label that has a counter, a time or an address in it.
pub(crate) fn skeleton(label: &[u8]) -> impl Iterator<Item = u8> {
    let is_address = label.iter().any(u8::is_ascii_digit)
        && label
            .iter()
            .all(|byte| byte.is_ascii_hexdigit() || b"x:".contains(byte));
    let changes = move |byte: &u8| byte.is_ascii_digit() || is_address && byte.is_ascii_hexdigit();
    label
        .iter()
        .copied()
        .filter(move |byte| byte.is_ascii() && !changes(byte))
}
