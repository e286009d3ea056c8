//! Cuts text into numbers, words, operators and brackets.

use num_bigint::BigInt;

use super::{FormulaError, FormulaErrorKind};
use crate::{ArithmeticError, BigRational, Enclosure, Relation};

/// A decimal digit has more than 3 bits, so more digits than this are past the limit.
const MAX_DIGITS: usize = Enclosure::MAX_BITS as usize / 3;

/// An error quotes at most this much of a word.
const MAX_WORD_LEN: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(BigRational),
    Word(String),
    /// One of `+ - * / ^ ( ) ,`.
    Symbol(char),
    Relation(Relation),
    End,
}

/// The tokens with their columns; the last is `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token)>, FormulaError> {
    let mut scanner = Scanner {
        characters: text.chars().map(as_typed).collect(),
        next: 0,
    };
    let mut tokens = Vec::new();
    loop {
        scanner.run(char::is_whitespace);
        let column = scanner.next + 1;
        let token = scanner.token().map_err(|kind| kind.at(column))?;
        let is_last = token == Token::End;
        tokens.push((column, token));
        if is_last {
            return Ok(tokens);
        }
    }
}

/// What a keyboard has for a character that is pasted from a paper.
fn as_typed(character: char) -> char {
    match character {
        '−' | '–' => '-',
        '·' | '⋅' | '×' => '*',
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        other => other,
    }
}

struct Scanner {
    characters: Vec<char>,
    next: usize,
}

impl Scanner {
    fn peek(&self, ahead: usize) -> Option<char> {
        self.characters.get(self.next + ahead).copied()
    }

    fn takes(&mut self, character: char) -> bool {
        let is_next = self.peek(0) == Some(character);
        self.next += usize::from(is_next);
        is_next
    }

    fn run(&mut self, belongs: fn(char) -> bool) -> String {
        let rest = self.characters[self.next..].iter();
        let run: String = rest.take_while(|&&character| belongs(character)).collect();
        self.next += run.chars().count();
        run
    }

    fn digits(&mut self) -> String {
        self.run(|character| character.is_ascii_digit())
    }

    fn has_digit(&self, ahead: usize) -> bool {
        self.peek(ahead)
            .is_some_and(|character| character.is_ascii_digit())
    }

    fn token(&mut self) -> Result<Token, FormulaErrorKind> {
        let Some(first) = self.peek(0) else {
            return Ok(Token::End);
        };
        if self.has_digit(0) || first == '.' && self.has_digit(1) {
            return self.number().map(Token::Number);
        }
        if first.is_ascii_alphabetic() {
            let mut word =
                self.run(|character| character.is_ascii_alphanumeric() || character == '_');
            if word.len() > MAX_WORD_LEN {
                word.replace_range(MAX_WORD_LEN.., "…");
            }
            return Ok(Token::Word(word));
        }
        self.next += 1;
        Ok(match first {
            '<' if self.takes('=') => Token::Relation(Relation::AtMost),
            '>' if self.takes('=') => Token::Relation(Relation::AtLeast),
            '≤' | '⩽' => Token::Relation(Relation::AtMost),
            '≥' | '⩾' => Token::Relation(Relation::AtLeast),
            '<' => Token::Relation(Relation::Below),
            '>' => Token::Relation(Relation::Above),
            '=' => return Err(FormulaErrorKind::Relation),
            '*' if self.takes('*') => Token::Symbol('^'),
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | ',' => Token::Symbol(first),
            other => return Err(FormulaErrorKind::Character(other)),
        })
    }

    /// A decimal such as `12`, `0.75` or `2e4`, exactly.
    fn number(&mut self) -> Result<BigRational, FormulaErrorKind> {
        let too_large = FormulaErrorKind::Arithmetic(ArithmeticError::TooLarge);
        let whole = self.digits();
        let fraction = if self.takes('.') {
            self.digits()
        } else {
            String::new()
        };
        let exponent: i32 = self.exponent()?.parse().map_err(|_| too_large.clone())?;
        if whole.len() + fraction.len() + exponent.unsigned_abs() as usize > MAX_DIGITS {
            return Err(too_large);
        }
        let digits: BigInt = (whole + &fraction).parse().map_err(|_| too_large)?;
        let ten = BigRational::from_integer(10.into());
        Ok(ten.pow(exponent - fraction.len() as i32) * digits)
    }

    /// The power of ten that ends a number, with its sign.
    fn exponent(&mut self) -> Result<String, FormulaErrorKind> {
        let letter = self.peek(0).filter(|letter| matches!(letter, 'e' | 'E'));
        let sign = self.peek(1).filter(|sign| matches!(sign, '+' | '-'));
        let before_digits = 1 + usize::from(sign.is_some());
        if letter.is_none() || !self.has_digit(before_digits) {
            return Ok("0".to_owned());
        }
        if letter == Some('E') && sign.is_some() {
            return Err(FormulaErrorKind::AmbiguousExponent);
        }
        self.next += before_digits;
        Ok(String::from_iter(sign) + &self.digits())
    }
}
