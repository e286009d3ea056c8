//! Recursive descent over: sum = product {± product}, product = [±] power {[* or /] power},
//! power = atom [^ number], atom = number | variable | (sum) | \frac atom atom.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::error::MAX_NESTING;
use super::tokens::{Token, tokens};
use super::{Fraction, ParseError, ParseErrorKind, Terms};

/// The nanoseconds that multiplying out one text may take, about.
const ALLOWANCE: u64 = 1_000_000_000;

/// Reads a polynomial, with the letters of `variables` allowed.
pub(crate) fn parse(text: &str, variables: &str) -> Result<Terms, ParseError> {
    Ok(parse_with(text, variables, false)?.numerator)
}

/// Reads a rational function of x and y.
pub(crate) fn parse_fraction(text: &str) -> Result<Fraction, ParseError> {
    parse_with(text, "xy", true)
}

fn parse_with(text: &str, variables: &str, is_rational: bool) -> Result<Fraction, ParseError> {
    let mut parser = Parser {
        tokens: tokens(text, variables)?,
        is_rational,
        next: 0,
        allowance: ALLOWANCE,
    };
    let whole = parser.sum(0)?;
    if parser.takes(&Token::End) {
        Ok(whole)
    } else {
        Err(ParseErrorKind::Bracket.at(parser.column()))
    }
}

struct Parser {
    /// Each with its column.
    tokens: Vec<(usize, Token)>,
    /// Whether anything may be divided, and not only a number by one of its divisors.
    is_rational: bool,
    next: usize,
    allowance: u64,
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].1
    }

    fn column(&self) -> usize {
        self.tokens[self.next].0
    }

    fn takes(&mut self, token: &Token) -> bool {
        let is_next = self.peek() == token;
        self.next += usize::from(is_next);
        is_next
    }

    fn sum(&mut self, depth: usize) -> Result<Fraction, ParseError> {
        let mut sum = self.product(depth)?;
        while matches!(self.peek(), Token::Plus | Token::Minus) {
            let column = self.column();
            let is_minus = *self.peek() == Token::Minus;
            self.next += 1;
            // The next term may have a minus of its own, as in `x + -3`.
            if *self.peek() == Token::Plus {
                return Err(ParseErrorKind::MissingTerm.at(self.column()));
            }
            let term = self.product(depth)?;
            let term = if is_minus { term.negated() } else { term };
            sum = sum
                .plus(term, &mut self.allowance)
                .map_err(|kind| kind.at(column))?;
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<Fraction, ParseError> {
        let is_negative = !self.takes(&Token::Plus) && self.takes(&Token::Minus);
        let mut product = self.power(depth)?;
        let mut has_just_divided = false;
        loop {
            let column = self.column();
            let divides = *self.peek() == Token::Over;
            match self.peek() {
                Token::Number(_) => return Err(ParseErrorKind::MissingOperator.at(column)),
                Token::Times | Token::Over => self.next += 1,
                Token::Variable(_) | Token::Open(_) | Token::Fraction if has_just_divided => {
                    return Err(ParseErrorKind::AmbiguousDivisor.at(column));
                }
                Token::Variable(_) | Token::Open(_) | Token::Fraction => {}
                _ => break,
            }
            let operand = self.power(depth)?;
            let result = if divides {
                self.quotient(product, operand)
            } else {
                product.times(operand, &mut self.allowance)
            };
            product = result.map_err(|kind| kind.at(column))?;
            has_just_divided = divides;
        }
        Ok(if is_negative {
            product.negated()
        } else {
            product
        })
    }

    fn quotient(
        &mut self,
        dividend: Fraction,
        divisor: Fraction,
    ) -> Result<Fraction, ParseErrorKind> {
        if self.is_rational {
            return dividend.times(divisor.reciprocal()?, &mut self.allowance);
        }
        let numbers = dividend
            .numerator
            .constant()
            .zip(divisor.numerator.constant());
        let (dividend, divisor) = numbers.ok_or(ParseErrorKind::Character('/'))?;
        if divisor.is_zero() {
            return Err(ParseErrorKind::DivisionByZero);
        }
        match dividend.div_rem(&divisor) {
            (quotient, remainder) if remainder.is_zero() => {
                Ok(Terms::single([0, 0], quotient).into())
            }
            _ => Err(ParseErrorKind::Remainder),
        }
    }

    fn power(&mut self, depth: usize) -> Result<Fraction, ParseError> {
        let base = self.atom(depth)?;
        if !self.takes(&Token::Power) {
            return Ok(base);
        }
        let column = self.column();
        let rest = &self.tokens[self.next..];
        let (exponent, taken) = match rest {
            [(_, Token::Number(exponent)), ..] => (exponent, 1),
            [
                (_, Token::Open(open)),
                (_, Token::Number(exponent)),
                (_, Token::Close(close)),
                ..,
            ] if open == close => (exponent, 3),
            _ => return Err(ParseErrorKind::Exponent.at(column)),
        };
        self.next += taken;
        if *self.peek() == Token::Power {
            return Err(ParseErrorKind::RepeatedPower.at(self.column()));
        }
        base.power(exponent, &mut self.allowance)
            .map_err(|kind| kind.at(column))
    }

    fn atom(&mut self, depth: usize) -> Result<Fraction, ParseError> {
        let (column, token) = self.tokens[self.next].clone();
        self.next += 1;
        match token {
            Token::Number(number) => Ok(Terms::single([0, 0], number).into()),
            Token::Variable(powers) => Ok(Terms::single(powers, BigInt::one()).into()),
            Token::Open(_) | Token::Fraction if depth == MAX_NESTING => {
                Err(ParseErrorKind::Nesting.at(column))
            }
            Token::Open(close) => {
                let inside = self.sum(depth + 1)?;
                if self.takes(&Token::Close(close)) {
                    Ok(inside)
                } else {
                    Err(ParseErrorKind::Bracket.at(column))
                }
            }
            Token::Fraction => {
                let dividend = self.atom(depth + 1)?;
                let divisor = self.atom(depth + 1)?;
                self.quotient(dividend, divisor)
                    .map_err(|kind| kind.at(column))
            }
            Token::Over if !self.is_rational => Err(ParseErrorKind::Character('/').at(column)),
            _ => Err(ParseErrorKind::MissingTerm.at(column)),
        }
    }
}
