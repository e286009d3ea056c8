//! The parameters of recipes, and how their values are read and written.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use prs_core::Sequence;

use super::{Arguments, RecipeError};
use crate::{CurveFunction, Point, Polynomial, Prime, parse_integer};

/// One parameter of a construction. Stored recipes hold its name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) shape: Shape,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Integer,
    /// Any number of them, with commas between.
    Integers,
    /// `A,B`.
    Pair,
    /// `X,Y`.
    Point,
    Polynomial,
    Function,
    /// Terms. A number that stands for all of them has at least as many binary digits as the
    /// function gives for the parameters before it.
    Terms(fn(Arguments<'_>) -> usize),
    Text,
}

/// One for each [`Shape`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Integer(BigInt),
    Integers(Vec<BigInt>),
    Pair(BigInt, BigInt),
    Point(Point),
    Polynomial(Polynomial),
    Function(CurveFunction),
    Terms(Sequence),
    Text(String),
}

pub(crate) const POLYNOMIAL: Parameter = Parameter::new("polynomial", Shape::Polynomial);
pub(crate) const PRIME: Parameter = Parameter::new("prime", Shape::Integer);
/// Known prime factors of p − 1 or T − 1.
pub(crate) const FACTORS: Parameter = Parameter::new("factors", Shape::Integers);

impl Parameter {
    pub(crate) const fn new(name: &'static str, shape: Shape) -> Self {
        Self { name, shape }
    }

    pub(crate) fn missing(self) -> RecipeError {
        RecipeError::Missing(self.name)
    }

    pub(super) fn parse(self, text: &str) -> Result<Value, RecipeError> {
        let integer = |text: &str| self.read(text, parse_integer);
        let pair = || {
            let (first, second) = text
                .split_once(',')
                .ok_or(RecipeError::NotAPair(self.name))?;
            let [first, second] = [first, second].map(without_outer_parentheses);
            Ok::<_, RecipeError>((integer(first)?, integer(second)?))
        };
        Ok(match self.shape {
            Shape::Integer => Value::Integer(integer(text)?),
            Shape::Integers => {
                Value::Integers(text.split(',').map(integer).collect::<Result<_, _>>()?)
            }
            Shape::Pair => pair().map(|(a, b)| Value::Pair(a, b))?,
            Shape::Point => pair().map(|(x, y)| Value::Point(Point::new(x, y)))?,
            Shape::Polynomial => Value::Polynomial(self.read(text, str::parse)?),
            Shape::Function => Value::Function(self.read(text, str::parse)?),
            Shape::Terms(_) => Value::Terms(self.read(text, str::parse)?),
            Shape::Text => Value::Text(text.to_owned()),
        })
    }

    fn read<T, E: fmt::Display>(
        self,
        text: &str,
        parser: fn(&str) -> Result<T, E>,
    ) -> Result<T, RecipeError> {
        parser(text).map_err(|cause| RecipeError::Unreadable {
            parameter: self.name,
            text: text.to_owned(),
            cause: cause.to_string(),
        })
    }
}

/// One half of `(A,B)`, without the parentheses of the pair.
fn without_outer_parentheses(half: &str) -> &str {
    let mut half = half.trim();
    let mut excess =
        half.matches('(').count().cast_signed() - half.matches(')').count().cast_signed();
    loop {
        let inner = match excess.cmp(&0) {
            Ordering::Greater => half.strip_prefix('('),
            Ordering::Less => half.strip_suffix(')'),
            Ordering::Equal => None,
        };
        match inner {
            Some(inner) => half = inner,
            None => return half,
        }
        excess -= excess.signum();
    }
}

impl Value {
    /// Its numbers, if it is stored as a list.
    pub(super) fn items(&self) -> Option<Vec<String>> {
        let numbers = match self {
            Self::Integers(numbers) => numbers.iter().collect(),
            Self::Pair(a, b) => vec![a, b],
            Self::Point(point) => vec![point.x(), point.y()],
            Self::Integer(_)
            | Self::Polynomial(_)
            | Self::Function(_)
            | Self::Terms(_)
            | Self::Text(_) => {
                return None;
            }
        };
        Some(numbers.into_iter().map(BigInt::to_string).collect())
    }
}

impl From<&Prime> for Value {
    fn from(prime: &Prime) -> Self {
        Self::Integer(prime.value().clone().into())
    }
}

/// The normal form, which parses as the same value.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Integers(_) | Self::Pair(..) => {
                f.write_str(&self.items().unwrap_or_default().join(","))
            }
            Self::Point(point) => point.fmt(f),
            Self::Polynomial(polynomial) => polynomial.fmt(f),
            Self::Function(function) => function.fmt(f),
            Self::Terms(terms) => write!(f, "{terms:b}"),
            Self::Text(text) => text.fmt(f),
        }
    }
}
