//! Polynomials in x and y as the parser builds them, within limits on size and time.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use prs_core::internal::sort_by;

use super::ParseErrorKind;
use super::error::MAX_NUMBER_BITS;
use crate::Polynomial;

/// Adding one term to a product takes this long, and a nanosecond more for each pair of words.
const TERM_NANOSECONDS: u64 = 150;

/// The non-zero coefficients of a polynomial, by the powers of y and x.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Terms(pub(crate) BTreeMap<[usize; 2], BigInt>);

impl Terms {
    /// Collecting a map would compile a sort for each kind of iterator.
    pub(crate) fn of(terms: impl IntoIterator<Item = ([usize; 2], BigInt)>) -> Self {
        let mut all = Self::default();
        all.0.extend(terms);
        all
    }

    pub(super) fn single(powers: [usize; 2], coefficient: BigInt) -> Self {
        Self::of((!coefficient.is_zero()).then_some((powers, coefficient)))
    }

    /// The number that it is, if it has no variable.
    pub(super) fn constant(&self) -> Option<BigInt> {
        (self.degree() == 0).then(|| self.0.values().sum())
    }

    fn degree(&self) -> usize {
        self.0.keys().map(|[y, x]| y + x).max().unwrap_or(0)
    }

    fn bits(&self) -> u64 {
        self.0.values().map(BigInt::bits).max().unwrap_or(0)
    }

    pub(super) fn add(
        &mut self,
        powers: [usize; 2],
        coefficient: BigInt,
    ) -> Result<(), ParseErrorKind> {
        let sum = self.0.entry(powers).or_default();
        *sum += coefficient;
        if sum.bits() > MAX_NUMBER_BITS {
            return Err(ParseErrorKind::NumberSize);
        }
        if sum.is_zero() {
            self.0.remove(&powers);
        }
        Ok(())
    }

    /// The product, paid for from `allowance`, which is in about nanoseconds.
    pub(super) fn times(&self, other: &Self, allowance: &mut u64) -> Result<Self, ParseErrorKind> {
        if self.degree() + other.degree() > Polynomial::MAX_DEGREE {
            return Err(ParseErrorKind::Degree);
        }
        let each = TERM_NANOSECONDS + (self.bits() / 64 + 1) * (other.bits() / 64 + 1);
        let cost = (self.0.len() as u64 * other.0.len() as u64).saturating_mul(each);
        *allowance = allowance
            .checked_sub(cost)
            .ok_or(ParseErrorKind::Expansion)?;
        let mut product = Self::default();
        for ([y, x], coefficient) in &self.0 {
            for ([other_y, other_x], factor) in &other.0 {
                product.add([y + other_y, x + other_x], coefficient * factor)?;
            }
        }
        Ok(product)
    }

    pub(super) fn power(
        &self,
        exponent: &BigInt,
        allowance: &mut u64,
    ) -> Result<Self, ParseErrorKind> {
        if exponent * self.degree() > Polynomial::MAX_DEGREE.into() {
            return Err(ParseErrorKind::Degree);
        }
        (0..exponent.bits())
            .rev()
            .try_fold(Self::single([0, 0], BigInt::one()), |power, place| {
                let square = power.times(&power, allowance)?;
                if exponent.bit(place) {
                    square.times(self, allowance)
                } else {
                    Ok(square)
                }
            })
    }
}

impl fmt::Display for Terms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms: Vec<(&[usize; 2], &BigInt)> = self.0.iter().collect();
        let by_x_first = |&(&[y, x], _): &(&[usize; 2], _)| [x, y];
        sort_by(&mut terms, |left, right| {
            by_x_first(right).cmp(&by_x_first(left))
        });
        for (index, &(&[y, x], coefficient)) in terms.iter().enumerate() {
            let signs = if index == 0 {
                ["", "-"]
            } else {
                [" + ", " - "]
            };
            f.write_str(signs[usize::from(coefficient.is_negative())])?;
            if x + y == 0 || !coefficient.magnitude().is_one() {
                write!(f, "{}", coefficient.magnitude())?;
            }
            for (name, power) in [("x", x), ("y", y)] {
                match power {
                    0 => {}
                    1 => f.write_str(name)?,
                    _ => write!(f, "{name}^{power}")?,
                }
            }
        }
        f.write_str(if terms.is_empty() { "0" } else { "" })
    }
}
