//! Why text is no number or polynomial.

use crate::Polynomial;

pub(super) const MAX_NESTING: usize = 64;
pub(super) const MAX_NUMBER_BITS: u64 = 1 << 16;

/// What is wrong with the text of a number or a polynomial, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind} at column {column}")]
#[non_exhaustive]
pub struct ParseError {
    /// The place in characters, from 1. One past the end means that the text stops too soon.
    pub column: usize,
    /// The cause.
    pub kind: ParseErrorKind,
}

/// The cause of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// A character with no meaning here, such as `.`, or in a polynomial in x a `y` or a `/` beside x.
    #[error("unexpected character {0:?}")]
    Character(char),
    /// No number, variable or bracket where one must be.
    #[error("a term is missing")]
    MissingTerm,
    /// A number straight after a factor, as in `x2`.
    #[error("an operator is missing")]
    MissingOperator,
    /// No plain whole number after `^`.
    #[error("the exponent must be a whole number from 0 up")]
    Exponent,
    /// A power of a power, which is read in two ways.
    #[error("a power of a power needs brackets")]
    RepeatedPower,
    /// A bracket with no partner.
    #[error("unmatched bracket")]
    Bracket,
    /// A total degree above [`Polynomial::MAX_DEGREE`].
    #[error("the degree passes the limit of {}", Polynomial::MAX_DEGREE)]
    Degree,
    /// More than 64 open brackets.
    #[error("brackets nest deeper than the limit of {MAX_NESTING}")]
    Nesting,
    /// A number of more than 65536 bits.
    #[error("a number passes the limit of {MAX_NUMBER_BITS} bits")]
    NumberSize,
    /// Products that take more than about a second to multiply out.
    #[error("the expression is too large to multiply out")]
    Expansion,
    /// A divisor that is 0.
    #[error("division by zero")]
    DivisionByZero,
    /// A factor straight after a divisor, as in `1/2x`, which is read in two ways.
    #[error("a product after / needs brackets")]
    AmbiguousDivisor,
    /// A division of whole numbers that is not exact.
    #[error("the division leaves a remainder")]
    Remainder,
    /// A long number with the letters of hexadecimal digits, and no prefix.
    #[error("a hexadecimal number needs 0x before it")]
    BareHex,
}

impl ParseErrorKind {
    pub(super) fn at(self, column: usize) -> ParseError {
        ParseError { column, kind: self }
    }
}
