//! Polynomials with integer coefficients, and what the theorems ask of them modulo a prime.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use crate::field::with_field;
use crate::ring::Ring;
use crate::seeded::Seeded;
use crate::text::{Terms, parse};
use crate::{Answer, Doubt, Error, ParseError, Prime};

/// A product and a sum modulo a large prime of w words take about 200 + 6·w² nanoseconds.
const STEP_NANOSECONDS: u64 = 200;
const WORD_PAIR_NANOSECONDS: u64 = 6;

/// The same modulo a prime of one word.
const SMALL_STEP_NANOSECONDS: u64 = 4;

/// A question that would take longer than this is not begun.
const MAX_NANOSECONDS: u64 = 3_000_000_000;

fn step_nanoseconds(bits: u64) -> u64 {
    match bits.div_ceil(64) {
        1 => SMALL_STEP_NANOSECONDS,
        words => STEP_NANOSECONDS + WORD_PAIR_NANOSECONDS * words.pow(2),
    }
}

/// A polynomial in x with integer coefficients. Each question reduces it modulo a prime.
///
/// It parses from text as in a paper: `x^31+1`, `x*(x^2+1)(x^2+4)`, `3x² − 7`, `x**3`, `x^{10}`.
/// [`ParseErrorKind`](crate::ParseErrorKind) lists the limits.
///
/// ```
/// use prs_constructions::{Answer, Polynomial, Prime};
/// let f: Polynomial = "x(x^2 + 1)".parse()?;
/// assert_eq!(f.to_string(), "x^3 + x");
/// assert_eq!(f.has_zero_as_only_root(&Prime::new(7)?), Answer::Yes);
/// assert_eq!(f.has_distinct_linear_factors(&Prime::new(5)?), Answer::Yes);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial {
    coefficients: Vec<BigInt>,
}

impl Polynomial {
    /// The greatest degree.
    pub const MAX_DEGREE: usize = 1000;

    /// The polynomial with these coefficients, from the constant term up.
    ///
    /// # Errors
    /// [`Error::Degree`].
    pub fn new(coefficients: impl IntoIterator<Item = impl Into<BigInt>>) -> Result<Self, Error> {
        let polynomial = Self::of(coefficients.into_iter().map(Into::into).collect());
        match polynomial.coefficients.len().saturating_sub(1) {
            ..=Self::MAX_DEGREE => Ok(polynomial),
            degree => Err(Error::Degree(degree)),
        }
    }

    pub(crate) fn of(mut coefficients: Vec<BigInt>) -> Self {
        coefficients.truncate(
            coefficients
                .iter()
                .rposition(|coefficient| !coefficient.is_zero())
                .map_or(0, |degree| degree + 1),
        );
        Self { coefficients }
    }

    /// A monic polynomial that is squarefree modulo `prime`. A seed gives the same in every release.
    /// Time k².
    ///
    /// ```
    /// use prs_constructions::{Answer, Polynomial, Prime};
    /// let p = Prime::new(100_003)?;
    /// assert_eq!(Polynomial::draw_squarefree(&p, 5, 1)?.is_squarefree(&p), Answer::Yes);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Degree`].
    pub fn draw_squarefree(prime: &Prime, degree: usize, seed: u64) -> Result<Self, Error> {
        if !(1..=Self::MAX_DEGREE).contains(&degree) {
            return Err(Error::Degree(degree));
        }
        // At least half of all monic polynomials are squarefree.
        let mut seeded = Seeded(seed);
        let draw = || {
            Self::of(
                (0..degree)
                    .map(|_| seeded.below(prime.value()).into())
                    .chain([BigInt::one()])
                    .collect(),
            )
        };
        std::iter::repeat_with(draw)
            .find(|drawn| drawn.is_squarefree(prime) == Answer::Yes)
            .ok_or(Error::NotFound)
    }

    /// The coefficients from the constant term up, with no leading zero.
    pub fn coefficients(&self) -> &[BigInt] {
        &self.coefficients
    }

    /// The degree modulo `prime`; `None` if every coefficient vanishes.
    /// Time k.
    ///
    /// ```
    /// use prs_constructions::{Polynomial, Prime};
    /// assert_eq!("7x^2 + x".parse::<Polynomial>()?.degree(&Prime::new(7)?), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn degree(&self, prime: &Prime) -> Option<usize> {
        self.residues(prime).len().checked_sub(1)
    }

    /// Whether it has no multiple zero in the algebraic closure. Zero has. Time k².
    ///
    /// ```
    /// use prs_constructions::{Answer, Polynomial, Prime};
    /// let f: Polynomial = "x^2 + 5".parse()?;
    /// assert_eq!(f.is_squarefree(&Prime::new(7)?), Answer::Yes);
    /// assert_eq!(f.is_squarefree(&Prime::new(5)?), Answer::No);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_squarefree(&self, prime: &Prime) -> Answer {
        let is_squarefree = with_field!(prime, field => {
            let ring = Ring(field);
            ring.is_squarefree(&ring.polynomial(&self.residues(prime)))
        });
        is_squarefree.into()
    }

    /// Whether it is a constant times (x + a₁)⋯(x + a_k) with distinct aᵢ. Time k²·log p.
    ///
    /// ```
    /// use prs_constructions::{Answer, Polynomial, Prime};
    /// let f: Polynomial = "x^2 + 1".parse()?;
    /// assert_eq!(f.has_distinct_linear_factors(&Prime::new(5)?), Answer::Yes);
    /// assert_eq!(f.has_distinct_linear_factors(&Prime::new(7)?), Answer::No);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn has_distinct_linear_factors(&self, prime: &Prime) -> Answer {
        self.degree(prime)
            .map_or(Answer::No, |degree| self.has_root_count(prime, degree))
    }

    /// Whether 0 is a root and no other residue is. Time k²·log p.
    ///
    /// ```
    /// use prs_constructions::{Answer, Polynomial, Prime};
    /// let f: Polynomial = "x^3 + x".parse()?;
    /// assert_eq!(f.has_zero_as_only_root(&Prime::new(7)?), Answer::Yes);
    /// assert_eq!(f.has_zero_as_only_root(&Prime::new(5)?), Answer::No);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn has_zero_as_only_root(&self, prime: &Prime) -> Answer {
        if self.residues(prime).first().is_some_and(BigUint::is_zero) {
            self.has_root_count(prime, 1)
        } else {
            Answer::No
        }
    }

    /// Whether it has a degree k ≥ 1 and no factor of a smaller one. Time k²·(k + log p). Where that
    /// would be many seconds, the answer is unknown.
    ///
    /// ```
    /// use prs_constructions::{Answer, Polynomial, Prime};
    /// let f: Polynomial = "x^2 + 1".parse()?;
    /// assert_eq!(f.is_irreducible(&Prime::new(7)?), Answer::Yes);
    /// assert_eq!(f.is_irreducible(&Prime::new(13)?), Answer::No);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_irreducible(&self, prime: &Prime) -> Answer {
        let residues = self.residues(prime);
        let degree = match residues.len() {
            0 | 1 => return Answer::No,
            len => len as u64 - 1,
        };
        let bits = prime.value().bits();
        if degree.pow(2) * (3 * degree + bits) * step_nanoseconds(bits) > MAX_NANOSECONDS {
            return Answer::Unknown(Doubt::TooCostly);
        }
        with_field!(prime, field => Ring(field).is_irreducible(&Ring(field).polynomial(&residues)))
            .into()
    }

    /// The monic c·f(x + d) that has no term x^(k−1), with coefficients from 0 to p − 1. Two polynomials
    /// are *translates*, f(x + d) = c·g(x), just if theirs are equal. `None` unless 0 < k < p. Time k².
    ///
    /// ```
    /// use prs_constructions::{Polynomial, Prime};
    /// let f: Polynomial = "3(x + 5)^2 + 6".parse()?;
    /// assert_eq!(f.centred(&Prime::new(101)?), Some("x^2 + 2".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn centred(&self, prime: &Prime) -> Option<Self> {
        let p = prime.value();
        let residues = self.residues(prime);
        let degree = residues.len().checked_sub(1);
        let degree = degree.filter(|&k| k > 0 && *p > k.into())?;
        let scale = residues[degree].modinv(p)?;
        let mut monic: Vec<BigUint> = residues
            .iter()
            .map(|residue| residue * &scale % p)
            .collect();
        // f(x + d) has the term (a + k·d)·x^(k−1) where f has a·x^(k−1).
        let shift = (p - &monic[degree - 1]) * BigUint::from(degree).modinv(p)? % p;
        // Each pass of Horner's rule settles one more coefficient.
        for settled in 0..degree {
            for power in (settled..degree).rev() {
                monic[power] = (&monic[power] + &monic[power + 1] * &shift) % p;
            }
        }
        Some(Self::of(monic.into_iter().map(BigInt::from).collect()))
    }

    fn has_root_count(&self, prime: &Prime, count: usize) -> Answer {
        let residues = self.residues(prime);
        let bits = prime.value().bits();
        let nanoseconds = (residues.len() as u64).pow(2) * bits * step_nanoseconds(bits);
        if bits > 64 && nanoseconds > MAX_NANOSECONDS {
            return Answer::Unknown(Doubt::TooCostly);
        }
        (with_field!(prime, field => Ring(field).root_count(&Ring(field).polynomial(&residues)))
            == count)
            .into()
    }

    /// The coefficients modulo `prime`, with no leading zero.
    pub(crate) fn residues(&self, prime: &Prime) -> Vec<BigUint> {
        let reduced = Self::of(
            self.coefficients
                .iter()
                .map(|coefficient| prime.reduce(coefficient).into())
                .collect(),
        );
        reduced
            .coefficients
            .into_iter()
            .map(|coefficient| coefficient.into_parts().1)
            .collect()
    }

    /// The coefficient of y^`power` among `terms`.
    pub(crate) fn beside_y(terms: &Terms, power: usize) -> Self {
        let mut coefficients = Vec::new();
        for (&[_, x_power], coefficient) in terms.0.range([power, 0]..[power + 1, 0]) {
            coefficients.resize(x_power, BigInt::ZERO);
            coefficients.push(coefficient.clone());
        }
        Self::of(coefficients)
    }

    pub(crate) fn terms(&self, y_power: usize) -> Terms {
        let terms = self
            .coefficients
            .iter()
            .enumerate()
            .filter(|(_, coefficient)| !coefficient.is_zero());
        Terms::of(terms.map(|(x_power, coefficient)| ([y_power, x_power], coefficient.clone())))
    }
}

impl FromStr for Polynomial {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Ok(Self::beside_y(&parse(text, "x")?, 0))
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms(0).fmt(f)
    }
}
