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
pub(crate) use self::tokens::leading_word;

/// A shorter run of hexadecimal digits may be `1e6`, or the letter of a family.
const LEAST_BARE_HEX_DIGITS: usize = 8;

/// Reads a whole number, or an expression for one such as `2^127 - 1` or `(2^61+1)/3`.
///
/// A division must be exact. A hexadecimal number begins with `0x`, and may be in groups as standards
/// print it. LaTeX's brackets, `\cdot` and `\frac` are read, here and in polynomials.
///
/// ```
/// use prs_constructions::parse_integer;
/// assert_eq!(parse_integer("10^5 + 3")?, 100_003.into());
/// assert_eq!(parse_integer("0x0001 86A3")?, parse_integer(r"\frac{2 \cdot 10^{5} + 6}{2}")?);
/// # Ok::<(), prs_constructions::ParseError>(())
/// ```
///
/// # Errors
/// Any [`ParseErrorKind`], with its place.
pub fn parse_integer(text: &str) -> Result<BigInt, ParseError> {
    let digits = text.replace(|c: char| c.is_whitespace() || c == ':', "");
    let may_be_hex = digits.len() >= LEAST_BARE_HEX_DIGITS
        && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    match parse(text, "") {
        Ok(number) => Ok(number.constant().unwrap_or_default()),
        Err(_) if may_be_hex && digits.contains(char::is_alphabetic) => {
            Err(ParseErrorKind::BareHex.at(1))
        }
        Err(error) => Err(error),
    }
}
