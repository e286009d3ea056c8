//! The letters in the recipe of a family, and their values for one member.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Signed;

use super::parameter::Shape;
use super::{Arguments, Recipe};
use crate::text::leading_word;

/// A value for each of some letters, which [`Recipe::replacing`] puts in their places.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Letters(Vec<(char, Replacement)>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Replacement {
    Number(BigInt),
    Text(String),
}

impl Letters {
    /// No letter has a value.
    pub fn new() -> Self {
        Self::default()
    }

    /// `letter` stands for a number. In a pattern or a state it is written in binary.
    pub fn number(self, letter: char, number: impl Into<BigInt>) -> Self {
        self.with(letter, Replacement::Number(number.into()))
    }

    /// `letter` stands for an expression, or for some terms.
    pub fn text(self, letter: char, text: impl Into<String>) -> Self {
        self.with(letter, Replacement::Text(text.into()))
    }

    fn with(mut self, letter: char, value: Replacement) -> Self {
        self.0.retain(|(own, _)| *own != letter);
        self.0.push((letter, value));
        self
    }

    /// Whether `letter` has a value.
    pub fn has(&self, letter: char) -> bool {
        self.get(letter).is_some()
    }

    fn get(&self, letter: char) -> Option<&Replacement> {
        let found = self.0.iter().find(|(own, _)| *own == letter);
        found.map(|(_, value)| value)
    }

    /// A number or a polynomial, with each value in parentheses.
    ///
    /// ```
    /// let letters = prs_constructions::Letters::new().number('i', -3);
    /// assert_eq!(letters.in_formula("x^2 + 2i"), "x^2 + 2(-3)");
    /// ```
    pub fn in_formula(&self, text: &str) -> String {
        self.replace(text, |value| format!("({value})"))
    }

    /// A string of terms. A number has at least `digits` if it stands alone.
    fn in_pattern(&self, text: &str, digits: usize) -> String {
        let digits = if text.trim().len() == 1 { digits } else { 0 };
        self.replace(text, |value| match value {
            // A minus sign would be read as a term.
            Replacement::Number(number) if number.is_negative() => format!("({number})"),
            Replacement::Number(number) => {
                let binary = number.to_str_radix(2);
                "0".repeat(digits.saturating_sub(binary.len())) + &binary
            }
            Replacement::Text(text) => text.clone(),
        })
    }

    fn replace(&self, text: &str, spell: impl Fn(&Replacement) -> String) -> String {
        let spelled = |piece: &str| {
            let value = piece.parse().ok().and_then(|letter| self.get(letter));
            value.map_or(piece.to_owned(), &spell)
        };
        pieces(text).map(spelled).collect()
    }
}

/// The characters of `text`, but each number such as `0xab` and each command such as `\cdot` whole.
fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    let mut follows_digit = false;
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        // `10xa` is a product.
        let word = leading_word(text).filter(|_| !follows_digit || first != '0');
        let piece;
        (piece, text) = text.split_at(word.map_or(first.len_utf8(), str::len));
        follows_digit = first.is_ascii_digit();
        Some(piece)
    })
}

impl Recipe {
    /// Whether `letter` stands in any of its values.
    pub fn has_letter(&self, letter: char) -> bool {
        let formulas = self
            .given()
            .filter(|(parameter, _)| !matches!(parameter.shape, Shape::Switch));
        let mut all = formulas.flat_map(|(_, given)| pieces(&given.text));
        all.any(|piece| piece.chars().eq([letter]))
    }

    /// The member of a family in which the letters have these values.
    ///
    /// ```
    /// use prs_constructions::{Letters, Recipe};
    /// let family: Recipe = "legendre; polynomial = x^31 + i; prime = 100003".parse()?;
    /// let member = family.replacing(&Letters::new().number('i', 20)).build()?;
    /// assert_eq!(member.to_string(), "Legendre sequence of x^31 + 20 mod 100003");
    /// # Ok::<(), prs_constructions::RecipeError>(())
    /// ```
    pub fn replacing(&self, letters: &Letters) -> Self {
        let mut member = Self::of(self.blueprint, []);
        for (parameter, given) in self.given() {
            let text = match parameter.shape {
                Shape::Terms(digits) => {
                    letters.in_pattern(&given.text, digits(Arguments::new(&member, None)))
                }
                Shape::Switch => given.text.clone(),
                _ => letters.in_formula(&given.text),
            };
            if text == given.text {
                // A large power takes long to parse.
                member.given.insert(parameter.name, given.clone());
            } else {
                member.set(parameter, text);
            }
        }
        member
    }
}

impl fmt::Display for Replacement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// Prints as `i = 3, j = 5`.
impl fmt::Display for Letters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each = self
            .0
            .iter()
            .map(|(letter, value)| format!("{letter} = {value}"));
        f.write_str(&Vec::from_iter(each).join(", "))
    }
}
