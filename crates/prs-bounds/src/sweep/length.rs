//! How many terms are taken at a prime.

use std::fmt;
use std::str::FromStr;

use num_traits::{Signed, ToPrimitive};

use crate::enclosure::Precision;
use crate::formula::{Expression, Name, Values};
use crate::{ArithmeticError, BigInt, Construction, Error, FormulaError, FormulaErrorKind, Prime};

/// A number of terms, which may depend on the prime.
///
/// It converts from a `usize`. It parses from an expression in p, written as in a
/// [`Claim`](crate::Claim), whose value is rounded down.
///
/// ```
/// use prs_bounds::{Prime, sweep::Length};
/// assert_eq!("p/2".parse::<Length>()?.at(&Prime::new(101)?)?, 50);
/// assert_eq!("p^0.75".parse::<Length>()?.at(&Prime::new(10_007)?)?, 1000);
/// # Ok::<(), prs_bounds::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Length(Form);

#[derive(Clone, Debug)]
enum Form {
    Fixed(usize),
    OfPrime {
        text: String,
        expression: Expression,
    },
}

impl Length {
    /// The number, unless it depends on the prime.
    pub fn fixed(&self) -> Option<usize> {
        match self.0 {
            Form::Fixed(len) => Some(len),
            Form::OfPrime { .. } => None,
        }
    }

    /// The number at this prime. One that no `usize` holds becomes 0 or `usize::MAX`.
    ///
    /// # Errors
    /// If the expression is not defined there, or its whole part stays undecided.
    pub fn at(&self, prime: &Prime) -> Result<usize, Error> {
        self.at_number(prime.value().clone().into())
    }

    /// The number for this construction.
    ///
    /// # Errors
    /// As [`at`](Self::at), and if it depends on a prime that the construction does not have.
    pub fn of(&self, construction: &Construction) -> Result<usize, Error> {
        match construction.prime() {
            Some(prime) => self.at(&prime),
            None => self.fixed().ok_or(Error::LengthWithoutPrime),
        }
    }

    pub(super) fn at_number(&self, p: BigInt) -> Result<usize, Error> {
        match &self.0 {
            Form::Fixed(len) => Ok(*len),
            Form::OfPrime { expression, .. } => {
                Ok(whole_part(expression, &[(Name::Prime, p.into())].into())?)
            }
        }
    }
}

fn whole_part(expression: &Expression, values: &Values) -> Result<usize, FormulaError> {
    for precision in Precision::LADDER {
        let floor = expression
            .evaluate(values, precision)?
            .map(|value| value.floor());
        if let Some(whole) = floor.as_ref().and_then(|floor| floor.exact()) {
            let nearest_end = if whole.is_negative() { 0 } else { usize::MAX };
            return Ok(whole.to_usize().unwrap_or(nearest_end));
        }
    }
    Err(FormulaErrorKind::Arithmetic(ArithmeticError::Unsure).at(1))
}

impl From<usize> for Length {
    fn from(len: usize) -> Self {
        Self(Form::Fixed(len))
    }
}

impl FromStr for Length {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self, FormulaError> {
        let expression = Expression::parse(text)?;
        if let Some((_, column)) = expression.names().find(|&(name, _)| name != Name::Prime) {
            return Err(FormulaErrorKind::NotPrime.at(column));
        }
        if expression.names().next().is_none() {
            return whole_part(&expression, &Values::new()).map(Self::from);
        }
        let text = text.split_whitespace().collect();
        Ok(Self(Form::OfPrime { text, expression }))
    }
}

/// Saved shares hold these words.
impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Fixed(len) => len.fmt(f),
            Form::OfPrime { text, .. } => text.fmt(f),
        }
    }
}
