//! Quotients of polynomials as the parser builds them. Nothing is cancelled before a prime is known.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::{ParseErrorKind, Terms};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Fraction {
    pub(crate) numerator: Terms,
    /// `None` stands for 1. It is not zero.
    pub(crate) denominator: Option<Terms>,
}

impl From<Terms> for Fraction {
    fn from(numerator: Terms) -> Self {
        Self {
            numerator,
            denominator: None,
        }
    }
}

/// Each operation is paid for from `allowance`, as in [`Terms::times`].
impl Fraction {
    pub(super) fn negated(mut self) -> Self {
        for coefficient in self.numerator.0.values_mut() {
            *coefficient = -std::mem::take(coefficient);
        }
        self
    }

    pub(super) fn plus(
        mut self,
        mut other: Self,
        allowance: &mut u64,
    ) -> Result<Self, ParseErrorKind> {
        if self.denominator != other.denominator {
            self.numerator = scaled(self.numerator, other.denominator.as_ref(), allowance)?;
            other.numerator = scaled(other.numerator, self.denominator.as_ref(), allowance)?;
            self.denominator = product(self.denominator, other.denominator, allowance)?;
        }
        for (powers, coefficient) in other.numerator.0 {
            self.numerator.add(powers, coefficient)?;
        }
        Ok(self)
    }

    pub(super) fn times(self, other: Self, allowance: &mut u64) -> Result<Self, ParseErrorKind> {
        Ok(Self {
            numerator: self.numerator.times(&other.numerator, allowance)?,
            denominator: product(self.denominator, other.denominator, allowance)?,
        })
    }

    pub(super) fn reciprocal(self) -> Result<Self, ParseErrorKind> {
        if self.numerator.0.is_empty() {
            return Err(ParseErrorKind::DivisionByZero);
        }
        let one = Terms::single([0, 0], BigInt::one());
        Ok(Self {
            denominator: Some(self.numerator).filter(|denominator| *denominator != one),
            numerator: self.denominator.unwrap_or(one),
        })
    }

    pub(super) fn power(
        &self,
        exponent: &BigInt,
        allowance: &mut u64,
    ) -> Result<Self, ParseErrorKind> {
        let numerator = self.numerator.power(exponent, allowance)?;
        let denominator = self
            .denominator
            .as_ref()
            .map(|denominator| denominator.power(exponent, allowance));
        Ok(Self {
            numerator,
            denominator: denominator.transpose()?,
        })
    }
}

fn scaled(
    terms: Terms,
    factor: Option<&Terms>,
    allowance: &mut u64,
) -> Result<Terms, ParseErrorKind> {
    match factor {
        Some(factor) => terms.times(factor, allowance),
        None => Ok(terms),
    }
}

fn product(
    left: Option<Terms>,
    right: Option<Terms>,
    allowance: &mut u64,
) -> Result<Option<Terms>, ParseErrorKind> {
    match left {
        Some(left) => scaled(left, right.as_ref(), allowance).map(Some),
        None => Ok(right),
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.denominator {
            None => self.numerator.fmt(f),
            Some(denominator) => write!(
                f,
                "{}/{}",
                as_factor(&self.numerator),
                as_factor(denominator)
            ),
        }
    }
}

/// In brackets, unless it is a plain number or a power of one variable.
fn as_factor(terms: &Terms) -> String {
    let is_single = |(&[y, x], coefficient): (&[usize; 2], &BigInt)| match [y, x] {
        [0, 0] => coefficient.is_positive(),
        [0, _] | [_, 0] => coefficient.is_one(),
        _ => false,
    };
    if terms.0.len() <= 1 && terms.0.iter().all(is_single) {
        terms.to_string()
    } else {
        format!("({terms})")
    }
}
