//! The wave witness: the sum of a window against a cosine.

use std::f64::consts::{LN_2, TAU};
use std::fmt;

use num_complex::Complex64;
use prs_core::View;
use prs_core::internal::{low_mask, ones_of};

use super::tail;
use crate::Error;

/// Angles are whole multiples of 2⁻⁶⁴ of a turn, so that they add without error, modulo one turn.
const TURN: f64 = (1u128 << 64) as f64;

/// A phase keeps this many binary places of a turn. An `f64` of radians holds those safely, so a
/// phase that is printed and read again is the same.
const PHASE_PLACES: u32 = 40;
const PHASE_MASK: u64 = u64::MAX << (u64::BITS - PHASE_PLACES);

/// A term is off by a few hundred ulps at most, from its tables and two products. This is 2¹³ ulps.
const ERROR_PER_TERM: f64 = 1.0 / (1u64 << 40) as f64;

/// The sum Σ over j < `terms` of e(`start` + j)·cos(2π·`frequency`·j + `phase`).
///
/// The frequency and the phase over 2π are binary fractions, and a [`Testimony`](crate::Testimony)
/// pays for each of their places.
///
/// ```
/// use prs_measures::{Sequence, Wave};
/// let sequence: Sequence = "++--++--".parse()?;
/// // The weights are 1, 0, −1, 0, …
/// let sum = Wave::new(0, 8, 0.25, 0.0)?.evaluate(&sequence)?;
/// assert!((sum - 4.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Wave {
    start: usize,
    terms: usize,
    pub(super) turns_per_term: u64,
    pub(super) first_turn: u64,
}

impl Wave {
    /// The wave with a `frequency` in turns a term, and a `phase` in radians. They are rounded to 2⁻⁶⁴
    /// and 2⁻⁴⁰ of a turn.
    ///
    /// # Errors
    /// [`Error::BadWave`] unless 0 ≤ `frequency` < 1 and |`phase`| ≤ 2π.
    pub fn new(start: usize, terms: usize, frequency: f64, phase: f64) -> Result<Self, Error> {
        if !(0.0..1.0).contains(&frequency) || !(-TAU..=TAU).contains(&phase) {
            return Err(Error::BadWave);
        }
        let turns_per_term = (frequency * TURN).round() as u64;
        let grid_point = (phase / TAU * (1u64 << PHASE_PLACES) as f64).round() as i64;
        let first_turn = grid_point.cast_unsigned() << (u64::BITS - PHASE_PLACES);
        Ok(Self::on_grid(start, terms, turns_per_term, first_turn))
    }

    pub(crate) fn on_grid(
        start: usize,
        terms: usize,
        turns_per_term: u64,
        first_turn: u64,
    ) -> Self {
        Self {
            start,
            terms,
            turns_per_term,
            first_turn,
        }
    }

    /// The position of the first term.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The number of terms in the sum.
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// The turns of the cosine from one term to the next: one over its period.
    pub fn frequency(&self) -> f64 {
        self.turns_per_term as f64 / TURN
    }

    /// The angle of the cosine at the first term, in radians from 0 to 2π.
    pub fn phase(&self) -> f64 {
        radians(self.first_turn)
    }

    /// The sum, in time about `terms`/8. It is off by less than t·2⁻⁴⁰ + t²·2⁻⁵⁸ for t terms.
    ///
    /// ```
    /// use prs_measures::{Sequence, Wave};
    /// // At frequency 0 and phase 0 every weight is 1.
    /// assert_eq!(Wave::new(1, 4, 0.0, 0.0)?.evaluate(&"-++-+".parse::<Sequence>()?)?, 2.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate<'a>(&self, sequence: impl Into<View<'a>>) -> Result<f64, Error> {
        let end = self.start.saturating_add(self.terms);
        let window = sequence.into().slice(self.start..end);
        let window = window.map_err(|_| Error::OutsideSequence)?;
        let words = word_sums(window, self.turns_per_term);
        Ok((words.sum::<Complex64>() * unit(self.first_turn)).re)
    }

    /// The least true size of a `sum` as [`evaluate`](Self::evaluate) gives it.
    fn least_size(&self, sum: f64) -> f64 {
        sum.abs() - self.most_error()
    }

    fn most_error(&self) -> f64 {
        let t = self.terms as f64;
        // Each of t/64 additions rounds a real and an imaginary part of size at most t.
        let summing_error = t / 64.0 * t * f64::EPSILON;
        t * ERROR_PER_TERM + summing_error
    }

    /// The same cosine over other terms.
    pub(crate) fn over(&self, start: usize, terms: usize) -> Self {
        Self::on_grid(
            start,
            terms,
            self.turns_per_term,
            self.turn_at(start) & PHASE_MASK,
        )
    }

    /// Its angle at any position, in 2⁻⁶⁴ of a turn.
    pub(crate) fn turn_at(&self, position: usize) -> u64 {
        let distance = (position as u64).wrapping_sub(self.start as u64);
        (self.first_turn).wrapping_add(self.turns_per_term.wrapping_mul(distance))
    }

    /// The a for which a chance ½ + a·w of a 1 gives this `sum` on average, which is 2a·Σ w².
    pub(crate) fn amplitude(&self, sum: f64) -> f64 {
        sum / (2.0 * self.energy().max(0.5))
    }

    /// How far a computed sum is from that of the means of its terms, each given all before it, but for a
    /// chance of e^−`surprise`. This is the bound of Azuma and Hoeffding.
    pub(super) fn radius(&self, surprise: f64) -> f64 {
        (2.0 * self.energy() * (surprise + LN_2)).sqrt() + self.most_error()
    }

    /// Whether a saved sum is within reach. By Cauchy–Schwarz its square is at most t·Σ cos²θ.
    #[cfg(feature = "serde")]
    pub(crate) fn can_have_sum(&self, sum: f64) -> bool {
        self.least_size(sum) <= (self.terms as f64 * self.energy()).sqrt()
    }

    /// The exponent of the tail bound, for a `sum` as [`evaluate`](Self::evaluate) gives it.
    pub(super) fn exponent(&self, sum: f64) -> f64 {
        tail::of_weights(self.least_size(sum), self.energy(), self.terms)
    }

    /// A bound on the sum of the squares of the weights.
    fn energy(&self) -> f64 {
        let t = self.terms as f64;
        // Σ cos²θ = t/2 + ½·Σ cos 2θ. That is a geometric sum, of size at most 1/(2·d) if twice the
        // frequency has the distance d from an integer.
        let doubled = self.turns_per_term.wrapping_mul(2);
        let distance = doubled.min(doubled.wrapping_neg()) as f64 / TURN;
        let oscillating = if 2.0 * distance * t > 1.0 {
            1.0 / (2.0 * distance)
        } else {
            t
        };
        (t + oscillating) / 2.0
    }
}

/// Prints as `start=0 terms=4096 frequency=0.25 phase=0`.
impl fmt::Display for Wave {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "start={} terms={}", self.start, self.terms)?;
        write!(f, " frequency={} phase={}", self.frequency(), self.phase())
    }
}

fn radians(turn: u64) -> f64 {
    turn as f64 / TURN * TAU
}

/// The point of the unit circle at `turn`/2⁶⁴ of a turn.
pub(crate) fn unit(turn: u64) -> Complex64 {
    let (sine, cosine) = libm::sincos(radians(turn));
    Complex64::new(cosine, sine)
}

/// Σ e(j)·exp(2πi·frequency·j) over each word of `window` in turn, a byte at a time.
pub(crate) fn word_sums(window: View<'_>, turns_per_term: u64) -> impl Iterator<Item = Complex64> {
    let at = move |position: usize| unit(turns_per_term.wrapping_mul(position as u64));
    let units: Vec<Complex64> = (0..64).map(at).collect();
    let over_ones = |word: u64| ones_of(word).map(|place| units[place]).sum::<Complex64>();
    let of_bytes: Vec<[Complex64; 256]> = (0..8)
        .map(|place| std::array::from_fn(|byte| over_ones((byte as u64) << (8 * place))))
        .collect();
    let over_ones = move |word: u64| {
        let bytes = of_bytes.iter().zip(word.to_le_bytes());
        let parts = bytes.map(|(sums, byte)| sums[usize::from(byte)]);
        parts.sum::<Complex64>()
    };
    (0..window.len()).step_by(64).map(move |first| {
        let plus = window.word_at(first);
        let minus = !plus & low_mask(window.len() - first);
        at(first) * (over_ones(plus) - over_ones(minus))
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    /// The plain twin's weights.
    fn weights(wave: &Wave) -> impl Iterator<Item = f64> {
        (0..wave.terms()).map(|j| (TAU * wave.frequency() * j as f64 + wave.phase()).cos())
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_sum_and_its_bound_follow_the_definition(
            sequence in mixed(80..900), start in 0..70usize, phase in -TAU..TAU,
            frequency in prop_oneof![0.0..1.0, 0.0..0.003, 0.497..0.503, Just(0.0), Just(0.5)],
        ) {
            let wave = Wave::new(start, sequence.len() - start - 3, frequency, phase)?;
            let signs = sequence.to_signs();
            let plain: f64 = weights(&wave).zip(&signs[start..]).map(|(w, &e)| w * f64::from(e)).sum();
            prop_assert!((wave.evaluate(&sequence)? - plain).abs() < 1e-9);
            let energy: f64 = weights(&wave).map(|weight| weight * weight).sum();
            prop_assert!(wave.exponent(plain) <= plain * plain / (2.0 * energy));
            let read_again = Wave::new(start, wave.terms(), wave.frequency(), wave.phase())?;
            prop_assert_eq!(read_again, wave);
        }
    }
}
