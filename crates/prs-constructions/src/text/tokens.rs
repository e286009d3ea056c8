//! Cuts text into numbers, variables, operators and brackets.

use num_bigint::BigInt;

use super::error::MAX_NUMBER_BITS;
use super::{ParseError, ParseErrorKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Number(BigInt),
    /// The powers of y and x.
    Variable([usize; 2]),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    /// Each bracket is named by the character that closes it.
    Open(char),
    Close(char),
    End,
}

fn superscript(character: char) -> Option<u32> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹"
        .chars()
        .position(|digit| digit == character)
        .map(|digit| digit as u32)
}

/// The tokens with their columns; the last is `End`. `symbols` has the variables, and `/` if it is allowed.
pub(super) fn tokens(text: &str, symbols: &str) -> Result<Vec<(usize, Token)>, ParseError> {
    let mut characters = (1..).zip(text.chars()).peekable();
    let mut tokens = Vec::new();
    while let Some((column, character)) = characters.next() {
        let token = match character.to_ascii_lowercase() {
            '+' => Token::Plus,
            '-' | '−' | '–' => Token::Minus,
            '*' if characters.next_if(|&(_, next)| next == '*').is_some() => Token::Power,
            '*' | '·' | '⋅' | '×' => Token::Times,
            '/' | '÷' if symbols.contains('/') => Token::Over,
            '^' => Token::Power,
            '(' => Token::Open(')'),
            '{' => Token::Open('}'),
            '[' => Token::Open(']'),
            ')' | '}' | ']' => Token::Close(character),
            name if symbols.contains(name) => {
                Token::Variable(if name == 'x' { [0, 1] } else { [1, 0] })
            }
            space if space.is_whitespace() => continue,
            _ => {
                let is_raised = superscript(character).is_some();
                let value = |digit: char| {
                    if is_raised {
                        superscript(digit)
                    } else {
                        digit.to_digit(10)
                    }
                };
                let mut number = BigInt::from(
                    value(character).ok_or(ParseErrorKind::Character(character).at(column))?,
                );
                while let Some(digit) = characters.peek().and_then(|&(_, next)| value(next)) {
                    number = number * 10 + digit;
                    characters.next();
                    if number.bits() > MAX_NUMBER_BITS {
                        return Err(ParseErrorKind::NumberSize.at(column));
                    }
                }
                tokens.extend(is_raised.then_some((column, Token::Power)));
                Token::Number(number)
            }
        };
        tokens.push((column, token));
    }
    tokens.push((text.chars().count() + 1, Token::End));
    Ok(tokens)
}
