use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::logarithm::{PLACES, scaled_logarithm};
use crate::{Error, Finding};

/// A real number that is proven to lie between two rationals.
///
/// The ends are equal for an exact value. They are about 2⁻¹²⁰ apart, relatively, for a root or a
/// logarithm, and far apart for a measure that was cut short or not searched. Whole numbers and
/// rationals convert into it.
///
/// ```
/// use prs_bounds::Enclosure;
/// assert_eq!(Enclosure::from(379).to_string(), "379");
/// assert_eq!(Enclosure::between(1, 5)?.to_string(), "1..5");
/// # Ok::<(), prs_bounds::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Enclosure {
    pub(crate) lower: BigRational,
    pub(crate) upper: BigRational,
}

impl Enclosure {
    /// From the lower end of `least` to the upper end of `most`.
    ///
    /// # Errors
    /// [`Error::ReversedEnclosure`].
    pub fn between(least: impl Into<Self>, most: impl Into<Self>) -> Result<Self, Error> {
        let (lower, upper) = (least.into().lower, most.into().upper);
        if lower <= upper {
            Ok(Self { lower, upper })
        } else {
            Err(Error::ReversedEnclosure)
        }
    }

    /// The number is at least this.
    pub fn lower(&self) -> &BigRational {
        &self.lower
    }

    /// The number is at most this.
    pub fn upper(&self) -> &BigRational {
        &self.upper
    }

    /// The number itself, if both ends are equal.
    pub fn exact(&self) -> Option<&BigRational> {
        (self.lower == self.upper).then_some(&self.lower)
    }

    /// Both ends to the nearest `f64`, for display. They are infinite past 10³⁰⁸.
    pub fn to_f64(&self) -> [f64; 2] {
        [&self.lower, &self.upper].map(approximate)
    }

    /// As [`between`](Self::between), for ends that are known to be in order.
    pub(crate) fn up_to(self, most: impl Into<Self>) -> Self {
        Self {
            lower: self.lower,
            upper: most.into().upper,
        }
    }

    pub(crate) fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        BigRational::new(numerator.into(), denominator.into()).into()
    }

    /// The two ends are multiples of 2^−`PLACES`.
    pub(crate) fn scaled([lower, upper]: [BigInt; 2]) -> Self {
        let unscaled = |end: BigInt| BigRational::new(end, BigInt::from(1) << PLACES);
        Self {
            lower: unscaled(lower),
            upper: unscaled(upper),
        }
    }

    /// The square root of a positive number.
    pub(crate) fn root(number: &BigInt) -> Self {
        let floor = (number << (2 * PLACES)).sqrt();
        Self::scaled([floor.clone(), floor + 1])
    }

    /// The natural logarithm of a positive number.
    pub(crate) fn log(number: &BigInt) -> Self {
        Self::scaled(scaled_logarithm(number))
    }

    pub(crate) fn plus(&self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self {
            lower: &self.lower + other.lower,
            upper: &self.upper + other.upper,
        }
    }

    pub(crate) fn minus(&self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self {
            lower: &self.lower - other.upper,
            upper: &self.upper - other.lower,
        }
    }

    /// Neither factor is negative.
    pub(crate) fn times(&self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self {
            lower: &self.lower * other.lower,
            upper: &self.upper * other.upper,
        }
    }

    /// The dividend is not negative, and the divisor is positive.
    pub(crate) fn over(&self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self {
            lower: &self.lower / other.upper,
            upper: &self.upper / other.lower,
        }
    }

    /// The base is not negative.
    pub(crate) fn power(&self, exponent: usize) -> Self {
        Self {
            lower: self.lower.pow(exponent as i32),
            upper: self.upper.pow(exponent as i32),
        }
    }

    pub(crate) fn greater(self, other: Self) -> Self {
        Self {
            lower: self.lower.max(other.lower),
            upper: self.upper.max(other.upper),
        }
    }

    pub(crate) fn lesser(self, other: Self) -> Self {
        Self {
            lower: self.lower.min(other.lower),
            upper: self.upper.min(other.upper),
        }
    }
}

pub(crate) fn approximate(number: &BigRational) -> f64 {
    number.to_f64().unwrap_or(f64::INFINITY)
}

impl From<BigRational> for Enclosure {
    fn from(value: BigRational) -> Self {
        Self {
            lower: value.clone(),
            upper: value,
        }
    }
}

impl From<&Self> for Enclosure {
    fn from(enclosure: &Self) -> Self {
        enclosure.clone()
    }
}

impl From<&Finding> for Enclosure {
    fn from(finding: &Finding) -> Self {
        Self {
            lower: finding.lower.clone(),
            upper: finding.upper.clone(),
        }
    }
}

impl From<&BigInt> for Enclosure {
    fn from(value: &BigInt) -> Self {
        value.clone().into()
    }
}

macro_rules! from_whole_numbers {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Enclosure {
            fn from(value: $kind) -> Self {
                BigRational::from_integer(value.into()).into()
            }
        }
    )*};
}
from_whole_numbers!(i32, i64, i128, u32, u64, u128, usize, BigInt, BigUint);

/// An exact value prints as a fraction, and anything else as its ends in floating point.
impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.exact(), self.to_f64()) {
            (Some(value), _) => value.fmt(f),
            (None, [lower, upper]) if lower == upper => lower.fmt(f),
            (None, [lower, upper]) => write!(f, "{lower}..{upper}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(least: i32, most: i32) -> Enclosure {
        Enclosure::between(least, most).unwrap()
    }

    #[test]
    fn arithmetic_rounds_outwards() {
        let (left, right) = (between(6, 12), between(2, 3));
        let results = [
            left.plus(&right),
            left.minus(&right),
            left.times(&right),
            left.over(&right),
            right.power(3),
        ];
        assert_eq!(
            results,
            [
                between(8, 15),
                between(3, 10),
                between(12, 36),
                between(2, 6),
                between(8, 27)
            ]
        );
        assert_eq!(
            [
                left.clone().greater(between(7, 8)),
                left.lesser(between(7, 8))
            ],
            [between(7, 12), between(6, 8)]
        );
    }

    #[test]
    fn roots_are_enclosed_tightly() {
        for number in [2u128, 4, 100_003, u128::MAX] {
            let (square, number) = (
                Enclosure::root(&number.into()).power(2),
                BigRational::from_integer(number.into()),
            );
            assert!(square.lower <= number && number < square.upper);
            assert!(approximate(&((square.upper - square.lower) / number)) < 1e-37);
        }
    }
}
