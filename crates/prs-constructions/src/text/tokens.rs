//! Cuts text into numbers, variables, operators and brackets.

use num_bigint::BigInt;

use super::error::MAX_NUMBER_BITS;
use super::{ParseError, ParseErrorKind};

/// Standards print a hexadecimal number in groups of at least so many digits.
const LEAST_GROUP_DIGITS: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(BigInt),
    /// The powers of y and x.
    Variable([usize; 2]),
    Plus,
    Minus,
    Times,
    Over,
    /// LaTeX's `\frac`.
    Fraction,
    Power,
    /// Each bracket is named by the character that closes it.
    Open(char),
    Close(char),
    End,
}

fn superscript(character: char) -> Option<u32> {
    let place = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == character);
    place.map(|digit| digit as u32)
}

/// The hexadecimal number or the command of LaTeX that `text` begins with. Its letters are no variables.
pub(crate) fn leading_word(text: &str) -> Option<&str> {
    if let Some(name) = text.strip_prefix('\\') {
        let letters = name.bytes().take_while(u8::is_ascii_alphabetic).count();
        let symbol = name.chars().next().map_or(0, char::len_utf8);
        return Some(&text[..1 + letters.max(symbol)]);
    }
    let digits_len = |text: &str| text.bytes().take_while(u8::is_ascii_hexdigit).count();
    let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"))?;
    let mut len = 2 + Some(digits_len(digits)).filter(|&len| len > 0)?;
    loop {
        let group = text[len..].trim_start_matches(|c: char| c.is_whitespace() || c == '_');
        // In `0x10 25x` an operator is missing.
        let is_group = digits_len(group) >= LEAST_GROUP_DIGITS
            && !group[digits_len(group)..].starts_with(char::is_alphabetic);
        if !is_group {
            return Some(&text[..len]);
        }
        len = text.len() - group.len() + digits_len(group);
    }
}

/// The token that a command of LaTeX stands for, if it is not only about space or size.
fn latex(command: &str) -> Result<Option<Token>, ParseErrorKind> {
    let name = &command[1..];
    let size = name.strip_suffix(['l', 'r']).unwrap_or(name);
    Ok(match name {
        "cdot" | "times" | "ast" => Some(Token::Times),
        "div" => Some(Token::Over),
        "frac" | "dfrac" | "tfrac" => Some(Token::Fraction),
        "{" => Some(Token::Open('}')),
        "}" => Some(Token::Close('}')),
        "left" | "right" | "quad" | "," | ";" | "!" | " " | "(" | ")" | "[" | "]" => None,
        _ if matches!(size, "big" | "Big" | "bigg" | "Bigg") => None,
        _ => return Err(ParseErrorKind::Character('\\')),
    })
}

fn number(digits: impl Iterator<Item = u32>, radix: u32) -> Result<Token, ParseErrorKind> {
    let mut number = BigInt::ZERO;
    for digit in digits {
        number = number * radix + digit;
        if number.bits() > MAX_NUMBER_BITS {
            return Err(ParseErrorKind::NumberSize);
        }
    }
    Ok(Token::Number(number))
}

/// The token that `text` begins with, unless that is only space, and the characters that it takes.
fn first_token(
    text: &str,
    first: char,
    variables: &str,
) -> Result<(Option<Token>, usize), ParseErrorKind> {
    if let Some(word) = leading_word(text) {
        let token = match first {
            '\\' => latex(word)?,
            _ => Some(number(word.chars().filter_map(|c| c.to_digit(16)), 16)?),
        };
        return Ok((token, word.chars().count()));
    }
    for value in [|digit: char| digit.to_digit(10), superscript] {
        let digits = text.chars().map_while(value);
        if value(first).is_some() {
            return Ok((Some(number(digits.clone(), 10)?), digits.count()));
        }
    }
    let token = match first.to_ascii_lowercase() {
        '+' => Token::Plus,
        '-' | '−' | '–' => Token::Minus,
        '*' if text.starts_with("**") => return Ok((Some(Token::Power), 2)),
        '*' | '·' | '⋅' | '×' => Token::Times,
        '/' | '÷' => Token::Over,
        '^' => Token::Power,
        '(' => Token::Open(')'),
        '{' => Token::Open('}'),
        '[' => Token::Open(']'),
        ')' | '}' | ']' => Token::Close(first),
        'x' if variables.contains('x') => Token::Variable([0, 1]),
        'y' if variables.contains('y') => Token::Variable([1, 0]),
        space if space.is_whitespace() || space == '$' => return Ok((None, 1)),
        _ => return Err(ParseErrorKind::Character(first)),
    };
    Ok((Some(token), 1))
}

/// The tokens with their columns; the last is `End`.
pub(super) fn tokens(text: &str, variables: &str) -> Result<Vec<(usize, Token)>, ParseError> {
    let mut rest = text.chars();
    let mut column = 1;
    let mut tokens = Vec::new();
    while let Some(first) = rest.clone().next() {
        let next = first_token(rest.as_str(), first, variables);
        let (token, len) = next.map_err(|kind| kind.at(column))?;
        tokens.extend(superscript(first).map(|_| (column, Token::Power)));
        tokens.extend(token.map(|token| (column, token)));
        rest.nth(len - 1);
        column += len;
    }
    tokens.push((column, Token::End));
    Ok(tokens)
}
