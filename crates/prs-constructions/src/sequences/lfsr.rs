//! The output of a linear feedback shift register. It is not in the paper.
//!
//! For the characteristic polynomial x^L + Σ x^tap modulo 2, s(n + L) = Σ s(n + tap). Here a
//! polynomial modulo 2 is held as the bits of a number.

use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use prs_core::internal::{bit, low_mask, sequence_of, word_at};
use prs_core::{Cancel, Sequence, View};

use super::{Blueprint, Formula};
use crate::generate::batches::{Arithmetic, Window};
use crate::recipe::parameter::{POLYNOMIAL, Parameter, Shape, Value};
use crate::{Construction, Definition, Error, Polynomial, Recipe};

/// A longer recurrence is shown without its middle.
const MOST_SHOWN_TAPS: usize = 16;

impl Construction {
    /// The bits with this characteristic polynomial modulo 2 that begin with `state`. For
    /// x⁸⁹ + x³⁸ + 1 they have s(n + 89) = s(n + 38) + s(n). A window costs k²·log n to reach.
    ///
    /// ```
    /// use prs_constructions::{Construction, Sequence};
    /// let register = Construction::lfsr("x^3 + x + 1".parse()?, &"100".parse::<Sequence>()?)?;
    /// assert_eq!(format!("{:b}", register.window(0, 10)?), "1001011100");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Degree`] and [`Error::StateLength`].
    pub fn lfsr<'a>(polynomial: Polynomial, state: impl Into<View<'a>>) -> Result<Self, Error> {
        let state = state.into().to_sequence();
        match cells(&polynomial) {
            0 => Err(Error::Degree(0)),
            degree if degree != state.len() => Err(Error::StateLength {
                degree,
                found: state.len(),
            }),
            _ => Ok(Self::of(Definition::Lfsr { polynomial, state })),
        }
    }

    /// The [`lfsr`](Self::lfsr), at the same cost, whose polynomial is meant as in PRBS and GPS documents,
    /// where xᵏ is a delay by k terms. For x⁷ + x⁶ + 1 it has s(n) = s(n − 6) + s(n − 7). The characteristic
    /// polynomial is the reciprocal of this one.
    ///
    /// ```
    /// use prs_constructions::{Construction, Sequence};
    /// let prbs7 = Construction::lfsr_with_feedback("x^7 + x^6 + 1".parse()?, &"1111111".parse::<Sequence>()?)?;
    /// assert_eq!(format!("{:b}", prbs7.window(0, 21)?), "111111100000010000011");
    /// assert_eq!(prbs7.recurrence().unwrap(), "s(n) = s(n-6) + s(n-7)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoConstantTerm`], and those of `lfsr`.
    pub fn lfsr_with_feedback<'a>(
        polynomial: Polynomial,
        state: impl Into<View<'a>>,
    ) -> Result<Self, Error> {
        if odd_powers(&polynomial).first() != Some(&0) {
            return Err(Error::NoConstantTerm);
        }
        let mut coefficients = polynomial.coefficients()[..=cells(&polynomial)].to_vec();
        coefficients.reverse();
        Self::lfsr(Polynomial::of(coefficients), state)
    }
}

/// A number that stands for the state fills the register.
const STATE: Parameter = Parameter::new(
    "state",
    Shape::Terms(|given| {
        given
            .polynomial()
            .map_or(0, |polynomial| cells(&polynomial))
    }),
);

/// Whether the polynomial is that of the feedback.
const FEEDBACK: Parameter = Parameter::new("feedback", Shape::Switch);

pub(crate) const BLUEPRINT: Blueprint = Blueprint {
    kind: "lfsr",
    title: "LFSR sequence of {polynomial}",
    parameters: &[POLYNOMIAL, STATE, FEEDBACK],
    needed: 1,
    build: |given| {
        let polynomial = given.polynomial()?;
        let all_ones = || std::iter::repeat_n(true, cells(&polynomial)).collect();
        let state = given.terms(STATE)?.unwrap_or_else(all_ones);
        Ok(match given.is_on(FEEDBACK)? {
            true => Construction::lfsr_with_feedback(polynomial, &state)?,
            false => Construction::lfsr(polynomial, &state)?,
        })
    },
};

pub(crate) struct Lfsr<'a> {
    pub(crate) polynomial: &'a Polynomial,
    pub(crate) state: &'a Sequence,
}

impl Formula for Lfsr<'_> {
    fn recipe(&self) -> Recipe {
        Recipe::of(
            &BLUEPRINT,
            [self.polynomial.into(), Value::Terms(self.state.clone())],
        )
    }

    fn first_index(&self) -> u64 {
        0
    }

    fn recurrence(&self) -> Option<String> {
        let mut taps = odd_powers(self.polynomial);
        let degree = taps.pop()?;
        let earlier = taps
            .iter()
            .rev()
            .map(|tap| format!("s(n-{})", degree - tap));
        let mut terms: Vec<String> = earlier.collect();
        if terms.len() > MOST_SHOWN_TAPS {
            terms.splice(MOST_SHOWN_TAPS - 2..terms.len() - 1, ["…".to_owned()]);
        }
        let sum = if terms.is_empty() {
            "0".to_owned()
        } else {
            terms.join(" + ")
        };
        Some(format!("s(n) = {sum}"))
    }

    fn terms(&self, window: Window<'_>, _: Arithmetic) -> Sequence {
        let mut taps = odd_powers(self.polynomial);
        taps.pop();
        terms_of(&taps, self.state, window)
    }
}

impl fmt::Display for Lfsr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "LFSR sequence of {} from {:b}",
            self.polynomial, self.state
        )
    }
}

/// The degree modulo 2.
fn cells(polynomial: &Polynomial) -> usize {
    odd_powers(polynomial).pop().unwrap_or(0)
}

fn odd_powers(polynomial: &Polynomial) -> Vec<usize> {
    let coefficients = polynomial.coefficients();
    (0..coefficients.len())
        .filter(|&power| coefficients[power].is_odd())
        .collect()
}

/// The window of s(n + L) = Σ s(n + tap), where `state` is the first L terms.
fn terms_of(
    taps: &[usize],
    state: &Sequence,
    Window { start, len, cancel }: Window<'_>,
) -> Sequence {
    // With xⁿ ≡ Σ xʲ modulo the characteristic polynomial, s(n + i) = Σ s(j + i).
    let degree = state.len();
    let first_terms = extend(taps, state, 2 * state.len(), cancel);
    let power = power_of_x(taps, degree, start);
    let term = |index: usize| {
        let is_one = |&j: &usize| power.bit(j as u64) && bit(first_terms.as_words(), j + index);
        (0..degree).filter(is_one).count() % 2 == 1
    };
    extend(taps, &(0..degree).map(term).collect(), len, cancel)
}

/// x^`exponent` modulo the characteristic polynomial, by squaring, which doubles every exponent.
fn power_of_x(taps: &[usize], degree: usize, exponent: &BigUint) -> BigUint {
    let modulus: BigUint = taps
        .iter()
        .chain([&degree])
        .map(|&tap| BigUint::one() << tap)
        .sum();
    (0..exponent.bits())
        .rev()
        .fold(BigUint::one(), |power, place| {
            let mut square = BigUint::ZERO;
            for index in (0..power.bits()).rev().filter(|&index| power.bit(index)) {
                square.set_bit(2 * index + u64::from(exponent.bit(place)), true);
            }
            while let Some(excess) = square.bits().checked_sub(modulus.bits()) {
                square ^= &modulus << excess;
            }
            square
        })
}

/// Squaring a polynomial modulo 2 doubles its exponents, so the recurrence also holds with all
/// distances times a power of two. That gives up to 64 terms in a step.
fn extend(taps: &[usize], state: &Sequence, len: usize, cancel: &Cancel) -> Sequence {
    let degree = state.len();
    let mut known = state.len();
    let mut words = state.as_words().to_vec();
    words.resize(len.max(degree) / 64 + 2, 0);
    while known < len && !cancel.is_cancelled() {
        let stride = 1 << (known / degree).ilog2().min(u64::BITS.ilog2());
        let earlier = |tap: &usize| word_at(&words, known - (degree - tap) * stride);
        let next = taps.iter().map(earlier).fold(0, |sum, word| sum ^ word) & low_mask(stride);
        words[known / 64] |= next << (known % 64);
        words[known / 64 + 1] |= next >> 1 >> (63 - known % 64);
        known += stride;
    }
    sequence_of(words, len)
}
