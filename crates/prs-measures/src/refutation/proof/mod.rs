//! The p-value of a witness, however it was found: its [`tail`] over its weight in a [`code`].
//!
//! The [parent module](super) has the proof.

pub(crate) mod allowance;
pub(crate) mod code;
pub(crate) mod relation;
pub(crate) mod repeats;
pub(crate) mod size;
pub(crate) mod tail;
mod trials;
pub(crate) mod wave;
pub(super) mod wording;
pub(crate) mod words;

use std::cmp::Ordering;
use std::fmt;

use prs_core::View;

use crate::{Allowance, Error, Relation, Repeats, Wave, Witness};

/// A sum that can prove a sequence non-random.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyWitness {
    /// Products of terms along a progression.
    Parity(Witness),
    /// Terms against a cosine.
    Wave(Wave),
    /// Sums of multiples of whole words.
    Relation(Relation),
    /// Words that equal an earlier one.
    Repeats(Repeats),
}

impl AnyWitness {
    /// `"parity"`, `"wave"`, `"relation"` or `"repeats"`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Parity(_) => "parity",
            Self::Wave(_) => "wave",
            Self::Relation(_) => "relation",
            Self::Repeats(_) => "repeats",
        }
    }

    /// The length of the shortest sequence that holds all its terms, or `usize::MAX` if that is more.
    pub fn needed_len(&self) -> usize {
        match self {
            Self::Parity(parity) => parity.needed_len(),
            Self::Wave(wave) => wave.start().saturating_add(wave.terms()),
            Self::Relation(relation) => relation.needed_len(),
            Self::Repeats(repeats) => repeats.words().needed_len(0),
        }
    }

    /// The sum on `sequence`, with its p-value. Time as for `evaluate` of its kind.
    ///
    /// ```
    /// use prs_measures::{AnyWitness, Sequence, Witness};
    /// let sequence: Sequence = (0..200).map(|n| n % 7 < 3).collect();
    /// let period = AnyWitness::from(Witness::new(0, 1, 128, vec![0, 7])?);
    /// let testimony = period.testify(&sequence)?;
    /// // The tail is 2·2⁻¹²⁸, and the witness takes 17 bits.
    /// assert_eq!((testimony.sum(), testimony.log10_p()), (128.0, -33.113));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideSequence`], and for repeats [`Error::OutOfMemory`].
    pub fn testify<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Testimony, Error> {
        Ok(match self {
            Self::Parity(parity) => {
                Testimony::of_parity(parity.clone(), parity.evaluate(sequence)?)
            }
            Self::Wave(wave) => Testimony::of_wave(wave.clone(), wave.evaluate(sequence)?),
            Self::Relation(relation) => {
                Testimony::of_relation(relation.clone(), relation.evaluate(sequence)?)
            }
            Self::Repeats(repeats) => {
                Testimony::of_repeats(repeats.clone(), repeats.evaluate(sequence)?)
            }
        })
    }
}

impl From<Witness> for AnyWitness {
    fn from(parity: Witness) -> Self {
        Self::Parity(parity)
    }
}

impl From<Wave> for AnyWitness {
    fn from(wave: Wave) -> Self {
        Self::Wave(wave)
    }
}

impl From<Relation> for AnyWitness {
    fn from(relation: Relation) -> Self {
        Self::Relation(relation)
    }
}

impl From<Repeats> for AnyWitness {
    fn from(repeats: Repeats) -> Self {
        Self::Repeats(repeats)
    }
}

impl fmt::Display for AnyWitness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parity(parity) => parity.fmt(f),
            Self::Wave(wave) => wave.fmt(f),
            Self::Relation(relation) => relation.fmt(f),
            Self::Repeats(repeats) => repeats.fmt(f),
        }
    }
}

/// What one witness says of one sequence: its sum, and a proven p-value.
///
/// For independent fair terms, the chance that *any* witness has p ≤ α, at any length, is at most α.
/// So the p-value holds for the best witness of any search. It prints as a sentence.
///
/// ```
/// use prs_measures::{AnyWitness, Sequence, Witness};
/// let sequence: Sequence = (0..8000u32).map(|n| n % 8 == 3 || n.count_ones() % 2 == 0).collect();
/// let testimony = AnyWitness::from(Witness::new(3, 8, 1000, vec![0])?).testify(&sequence)?;
/// assert!(testimony.log10_p() < -280.0);
/// assert_eq!(testimony.to_string(), "with words of 8 bits, bit 3 is 1 in 1000 of 1000 cases");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Testimony {
    witness: AnyWitness,
    sum: f64,
    /// The natural logarithm of weight/tail.
    pub(crate) surprise: f64,
    allowance: Allowance,
}

impl Testimony {
    pub(crate) fn of_parity(parity: Witness, sum: i64) -> Self {
        let surprise = match parity.terms() {
            0 => 0.0,
            terms => tail::surprise(tail::of_signs(sum, terms), code::parity_bits(&parity)),
        };
        Self::new(parity.into(), sum as f64, surprise)
    }

    pub(crate) fn of_wave(wave: Wave, sum: f64) -> Self {
        let surprise = match wave.terms() {
            0 => 0.0,
            _ => tail::surprise(wave.exponent(sum), code::wave_bits(&wave)),
        };
        Self::new(wave.into(), sum, surprise)
    }

    pub(crate) fn of_relation(relation: Relation, count: usize) -> Self {
        let surprise = match relation.words().terms() {
            0 => 0.0,
            _ => tail::surprise(relation.exponent(count), code::relation_bits(&relation)),
        };
        Self::new(relation.into(), count as f64, surprise)
    }

    pub(crate) fn of_repeats(repeats: Repeats, count: usize) -> Self {
        let surprise = match repeats.words().terms() {
            0 => 0.0,
            _ => tail::surprise(repeats.exponent(count), code::repeats_bits(&repeats)),
        };
        Self::new(repeats.into(), count as f64, surprise)
    }

    fn new(witness: AnyWitness, sum: f64, surprise: f64) -> Self {
        Self {
            witness,
            sum,
            surprise,
            allowance: Allowance::NONE,
        }
    }

    /// The sum that was evaluated.
    pub fn witness(&self) -> &AnyWitness {
        &self.witness
    }

    /// The value of the sum with its sign. But for that of a wave it is a whole number, and exact.
    pub fn sum(&self) -> f64 {
        self.sum
    }

    /// The logarithm of the p-value to base 10, rounded up to three places. It is finite, and at most 0.
    pub fn log10_p(&self) -> f64 {
        tail::log10_p(self.surprise - self.allowance.natural_log())
    }

    /// The testimony with its p-value multiplied by `allowance`.
    ///
    /// ```
    /// use prs_measures::{Allowance, AnyWitness, Sequence, Witness};
    /// let sequence: Sequence = (0..200).map(|n| n % 7 < 3).collect();
    /// let testimony = AnyWitness::from(Witness::new(0, 1, 128, vec![0, 7])?).testify(&sequence)?;
    /// assert_eq!(testimony.allowing(Allowance::of_choice(100)).log10_p(), -31.113);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn allowing(self, allowance: Allowance) -> Self {
        Self {
            allowance: self.allowance.and(allowance),
            ..self
        }
    }

    /// The factor that its p-value has been multiplied by.
    pub fn allowance(&self) -> Allowance {
        self.allowance
    }

    /// Whether p ≤ `alpha`, for an `alpha` below 1.
    pub fn refutes_at(&self, alpha: f64) -> bool {
        self.log10_p() < 0.0 && self.log10_p() <= libm::log10(alpha)
    }

    pub(crate) fn parity(&self) -> Option<&Witness> {
        match &self.witness {
            AnyWitness::Parity(parity) => Some(parity),
            AnyWitness::Wave(_) | AnyWitness::Relation(_) | AnyWitness::Repeats(_) => None,
        }
    }

    /// Whether it reads whole words.
    pub(crate) fn is_of_words(&self) -> bool {
        match self.witness {
            AnyWitness::Parity(_) | AnyWitness::Wave(_) => false,
            AnyWitness::Relation(_) | AnyWitness::Repeats(_) => true,
        }
    }

    /// The x of its tail 2·exp(−x), which leaves out the weight.
    pub(crate) fn exponent(&self) -> f64 {
        self.surprise - tail::surprise(0.0, code::bits(&self.witness))
    }

    /// Its witness, if it has p < 1.
    pub(crate) fn promising(self) -> Option<AnyWitness> {
        (self.surprise > 0.0).then_some(self.witness)
    }

    /// The order with the strongest first.
    pub(crate) fn by_p_value(&self, other: &Self) -> Ordering {
        self.log10_p().total_cmp(&other.log10_p())
    }

    /// The one with the smaller p-value; `self` if they are equal.
    pub(crate) fn stronger(self, other: Self) -> Self {
        if other.surprise > self.surprise {
            other
        } else {
            self
        }
    }
}
