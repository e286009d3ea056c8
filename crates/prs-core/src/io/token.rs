//! The meaning of one value in a text.

/// How the values of a text are spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Each `0` and `1` is a term.
    Digits,
    /// Each `+` and `-` is a term.
    Symbols,
    /// Each hexadecimal digit is four terms.
    Hex,
    /// Each number is a term, 0 or 1.
    BitNumbers,
    /// Each number is a term, −1 or 1.
    SignNumbers,
}

/// What a decimal number is worth, decided on its digits so that nothing is rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Number {
    Zero,
    One,
    MinusOne,
    Other,
}

impl Number {
    /// Reads forms such as `1`, `+1.`, `-1.0000000e+00` and `1.0D+00`.
    pub(super) fn parse(token: &str) -> Option<Self> {
        match token {
            "1" | "+1" => return Some(Self::One),
            "-1" => return Some(Self::MinusOne),
            _ => {}
        }
        let negative = token.strip_prefix(super::lines::is_minus);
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

/// The digits of a hexadecimal value, without `0x`.
pub(super) fn hex_digits(token: &str) -> &str {
    token
        .strip_prefix("0x")
        .or(token.strip_prefix("0X"))
        .unwrap_or(token)
}
