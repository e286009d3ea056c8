//! Numbers and polynomials as people type them.

mod error;
mod fraction;
mod parser;
mod terms;
mod tokens;

use num_bigint::BigInt;

pub use self::error::{ParseError, ParseErrorKind};
pub(crate) use self::fraction::Fraction;
pub(crate) use self::parser::{parse, parse_fraction};
pub(crate) use self::terms::Terms;

/// Reads a whole number, or an expression for one such as `2^127 - 1` or `10^5+3`.
///
/// ```
/// assert_eq!(prs_constructions::parse_integer("10^5 + 3")?, 100_003.into());
/// # Ok::<(), prs_constructions::ParseError>(())
/// ```
///
/// # Errors
/// Any [`ParseErrorKind`], with its place.
pub fn parse_integer(text: &str) -> Result<BigInt, ParseError> {
    Ok(parse(text, "")?.0.into_values().next().unwrap_or_default())
}
