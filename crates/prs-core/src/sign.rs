//! One term, +1 or −1.

use std::fmt;
use std::ops::{Mul, Neg};

use crate::Error;

/// One term of a sequence.
///
/// ```
/// use prs_core::Sign;
/// assert_eq!(Sign::Minus * Sign::Minus, Sign::from(true));
/// assert_eq!(Sign::Minus.value(), -1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// −1, the bit 0.
    Minus,
    /// +1, the bit 1.
    Plus,
}

impl Sign {
    /// −1 or +1.
    #[inline]
    pub const fn value(self) -> i8 {
        2 * self as i8 - 1
    }

    /// Whether this is +1.
    #[inline]
    pub const fn is_plus(self) -> bool {
        matches!(self, Self::Plus)
    }

    pub(crate) const fn as_static(self) -> &'static Self {
        match self {
            Self::Minus => &Self::Minus,
            Self::Plus => &Self::Plus,
        }
    }
}

impl From<bool> for Sign {
    #[inline]
    fn from(bit: bool) -> Self {
        if bit { Self::Plus } else { Self::Minus }
    }
}

impl From<Sign> for bool {
    #[inline]
    fn from(sign: Sign) -> Self {
        sign.is_plus()
    }
}

/// From −1 or +1. A 0, as of a Legendre symbol, is refused: which sign it gets is the caller's choice.
///
/// ```
/// use prs_core::Sign;
/// assert_eq!(Sign::try_from(-1i8), Ok(Sign::Minus));
/// assert!(Sign::try_from(0i8).is_err());
/// ```
impl TryFrom<i8> for Sign {
    type Error = Error;

    fn try_from(value: i8) -> Result<Self, Error> {
        match value {
            -1 => Ok(Self::Minus),
            1 => Ok(Self::Plus),
            _ => Err(Error::NotASign(value)),
        }
    }
}

impl From<Sign> for i8 {
    #[inline]
    fn from(sign: Sign) -> Self {
        sign.value()
    }
}

impl Neg for Sign {
    type Output = Self;
    fn neg(self) -> Self {
        Self::from(!self.is_plus())
    }
}

impl Mul for Sign {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self::from(self == other)
    }
}

impl fmt::Display for Sign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_plus() { "+" } else { "-" })
    }
}
