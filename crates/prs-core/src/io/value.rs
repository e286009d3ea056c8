//! One number, from an array or from text.

/// The most bits that one number may have.
pub const MAX_WORD_BITS: usize = 4096;

/// The most binary places that a number in [0, 1) may give, which an `f64` has from ½ on.
pub const MAX_FRACTION_BITS: usize = f64::MANTISSA_DIGITS as usize;

/// Up to here an `f64` holds every whole number.
pub(crate) const LARGEST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// Text of this length holds the widest word in binary, with its prefix and separators.
pub(crate) const MAX_NUMBER_BYTES: usize = 2 * MAX_WORD_BITS;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    /// Below 2⁶⁴ in magnitude.
    Integer(i128),
    /// Any larger integer.
    Wide {
        is_negative: bool,
        /// Lowest first, and the last is not zero.
        limbs: Vec<u64>,
    },
    Real(f64),
    /// A number such as `1.8312e9`, whose last whole digits are not written.
    Rounded(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radix {
    Binary = 2,
    Octal = 8,
    Decimal = 10,
    Hex = 16,
}

impl Radix {
    /// The whole bits of a digit.
    pub(crate) fn digit_bits(self) -> usize {
        (self as usize).ilog2() as usize
    }

    pub(crate) fn unprefixed(self, token: &str) -> &str {
        let prefixes: &[&str] = match self {
            Self::Binary => &["0b", "0B"],
            Self::Octal => &["0o", "0O"],
            Self::Decimal => &[],
            Self::Hex => &["0x", "0X"],
        };
        let bare = prefixes.iter().find_map(|start| token.strip_prefix(start));
        bare.unwrap_or(token)
    }
}

impl Value {
    /// An integer in `radix` with or without a sign, or in decimal any finite number.
    pub(crate) fn parse(token: &str, radix: Radix) -> Option<Self> {
        let negative = token.strip_prefix(is_minus);
        let unsigned = negative.or(token.strip_prefix('+')).unwrap_or(token);
        let digits = radix.unprefixed(unsigned);
        let is_digit = |byte: u8| char::from(byte).is_digit(radix as u32);
        if digits.is_empty() || token.len() > MAX_NUMBER_BYTES {
            None
        } else if digits.bytes().all(is_digit) {
            Some(Self::integer(negative.is_some(), digits, radix as u32))
        } else if radix == Radix::Decimal {
            Self::real(negative.is_some(), unsigned)
        } else {
            None
        }
    }

    fn integer(is_negative: bool, digits: &str, radix: u32) -> Self {
        if let Ok(magnitude) = u64::from_str_radix(digits, radix).map(i128::from) {
            return Self::Integer(if is_negative { -magnitude } else { magnitude });
        }
        let mut limbs = Vec::new();
        for digit in digits.chars().filter_map(|digit| digit.to_digit(radix)) {
            let mut carry = u128::from(digit);
            for limb in &mut limbs {
                let product = u128::from(*limb) * u128::from(radix) + carry;
                *limb = product as u64;
                carry = product >> 64;
            }
            limbs.extend((carry > 0).then_some(carry as u64));
        }
        Self::Wide { is_negative, limbs }
    }

    fn real(is_negative: bool, unsigned: &str) -> Option<Self> {
        if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        let sign = if is_negative { -1.0 } else { 1.0 };
        let parse = |text: &str| Some(sign * text.parse::<f64>().ok().filter(|x| x.is_finite())?);
        if !unsigned.bytes().any(|byte| byte.is_ascii_alphabetic()) {
            return parse(unsigned).map(Self::Real);
        }
        // Fortran writes its exponents with D.
        let text = unsigned.replace(['d', 'D', 'E'], "e");
        let value = parse(&text)?;
        let is_rounded = text.split_once('e').is_some_and(|(mantissa, power)| {
            let decimals = mantissa.split_once('.').map_or(0, |(_, after)| after.len());
            power.parse::<usize>().is_ok_and(|power| power > decimals)
        });
        Some(if is_rounded {
            Self::Rounded(value)
        } else {
            Self::Real(value)
        })
    }

    /// The nearest `f64`, which is infinite past 2¹⁰²⁴.
    #[inline]
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            // The conversion from 64 bits is in line, and that from 128 is a call.
            Self::Integer(value) => {
                let magnitude = value.unsigned_abs() as u64 as f64;
                if *value < 0 { -magnitude } else { magnitude }
            }
            Self::Real(value) | Self::Rounded(value) => *value,
            Self::Wide { is_negative, limbs } => {
                let append = |high: f64, &limb: &u64| high * 2_f64.powi(64) + limb as f64;
                let magnitude = limbs.iter().rev().fold(0.0, append);
                if *is_negative { -magnitude } else { magnitude }
            }
        }
    }

    /// The same number as an integer, if all its digits are known and it is one.
    #[inline]
    pub(crate) fn into_whole(self) -> Option<Self> {
        match self {
            Self::Integer(_) | Self::Wide { .. } => Some(self),
            Self::Real(value) if value.fract() == 0.0 && value.abs() <= LARGEST_EXACT => {
                Some(Self::Integer((value as i64).into()))
            }
            Self::Real(_) | Self::Rounded(_) => None,
        }
    }

    /// The bits of an integer in two's complement, if it is one.
    pub(crate) fn complement(&self) -> Option<Complement> {
        let (is_negative, mut limbs) = match self.clone().into_whole()? {
            Self::Integer(value) => (value < 0, vec![value.unsigned_abs() as u64]),
            Self::Wide { is_negative, limbs } => (is_negative, limbs),
            Self::Real(_) | Self::Rounded(_) => return None,
        };
        // The bits of −m are those of m − 1, inverted.
        let mut borrows = is_negative;
        for limb in &mut limbs {
            (*limb, borrows) = limb.overflowing_sub(borrows.into());
        }
        Some(Complement { is_negative, limbs })
    }
}

/// An integer as an endless string of bits.
pub(crate) struct Complement {
    pub(crate) is_negative: bool,
    /// Where its bits differ from its sign, lowest first.
    limbs: Vec<u64>,
}

impl Complement {
    /// The bits below the endless run of its sign.
    pub(crate) fn significant_bits(&self) -> usize {
        let top = self.limbs.iter().rposition(|&limb| limb != 0);
        top.map_or(0, |top| {
            64 * (top + 1) - self.limbs[top].leading_zeros() as usize
        })
    }

    pub(crate) fn low_bits(&self) -> u128 {
        u128::from(self.limb(1)) << 64 | u128::from(self.limb(0))
    }

    pub(crate) fn limb(&self, index: usize) -> u64 {
        let limb = self.limbs.get(index).copied().unwrap_or(0);
        if self.is_negative { !limb } else { limb }
    }
}

/// Whether a character is a minus sign, or a dash that a word processor put for one.
pub(crate) fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '–')
}

/// `value` in its shortest form that reads back the same.
pub(crate) fn short_decimal(value: f64) -> String {
    if value == 0.0 || (1e-6..1e16).contains(&value.abs()) {
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}
