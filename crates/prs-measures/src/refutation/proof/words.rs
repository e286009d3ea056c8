//! Terms that are read as the binary digits of numbers.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use prs_core::View;
use prs_core::internal::low_mask;

use crate::Error;

/// The bits of a byte.
pub(crate) const BYTE: usize = u8::BITS as usize;

/// The bits of the widest word.
pub(crate) const MOST_WIDTH: usize = u64::BITS as usize;

/// Which binary digit of a word each of its terms is. The term +1 is the digit 1.
///
/// It prints and parses as `big`, `little` or `reversed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordOrder {
    /// The first term is the highest digit.
    Big,
    /// Whole bytes, of which the first is the lowest. The first term of a byte is its highest digit.
    Little,
    /// The first term is the lowest digit, as when a generator is refuted.
    Reversed,
}

impl WordOrder {
    pub(crate) const ALL: [Self; 3] = [Self::Little, Self::Big, Self::Reversed];

    /// The word of the first `width` of 64 `terms`, whose first is the lowest bit.
    #[inline(always)]
    pub(crate) fn read(self, terms: u64, width: usize) -> u64 {
        match self {
            Self::Big => terms.reverse_bits() >> (MOST_WIDTH - width),
            Self::Little => terms.reverse_bits().swap_bytes() & low_mask(width),
            Self::Reversed => terms & low_mask(width),
        }
    }
}

impl fmt::Display for WordOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Big => "big",
            Self::Little => "little",
            Self::Reversed => "reversed",
        })
    }
}

impl FromStr for WordOrder {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let named = Self::ALL
            .into_iter()
            .find(|order| order.to_string() == name);
        named.ok_or_else(|| WordsError::UnknownOrder(name.to_owned()).into())
    }
}

/// The hypothesis of its p-value that a [`Relation`](crate::Relation) or [`Repeats`](crate::Repeats)
/// does not meet.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WordsError {
    /// No bits, or more than 64.
    #[error("the width of a word must be from 1 to {MOST_WIDTH}")]
    Width,
    /// Words that overlap.
    #[error("the step must be at least the width")]
    Step,
    /// Text that names no [`WordOrder`].
    #[error("the order is {0:?}, and not big, little or reversed")]
    UnknownOrder(String),
    /// [`WordOrder::Little`] with a part of a byte.
    #[error("the order little needs a width that is a multiple of {BYTE}")]
    PartOfByte,
    /// An empty sum.
    #[error("a relation needs at least one lag")]
    NoLags,
    /// A last word that is not wholly new.
    #[error("the last lag must be at least a width past every other")]
    LastLag,
    /// A last word that has no effect.
    #[error("the last coefficient must not be 0 modulo 2^width")]
    LastCoefficient,
    /// A condition that no word meets, or every word.
    #[error("the span must be above 0 and below 2^width")]
    Span,
}

/// The words of `width` terms from each position `start` + j·`step`, for j < `terms`.
///
/// ```
/// use prs_measures::Words;
/// // The first half of each of 1000 words of 64 bits.
/// let halves = Words::new(0, 64, 1000, 32)?;
/// assert_eq!(halves.to_string(), "start=0 step=64 terms=1000 width=32");
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Words {
    start: usize,
    step: usize,
    terms: usize,
    width: usize,
}

impl Words {
    /// Positions count in terms of the sequence, from 0.
    ///
    /// # Errors
    /// [`Error::Words`] unless 1 ≤ `width` ≤ 64 and `step` ≥ `width`.
    pub fn new(start: usize, step: usize, terms: usize, width: usize) -> Result<Self, Error> {
        if !(1..=MOST_WIDTH).contains(&width) {
            return Err(WordsError::Width.into());
        }
        if step < width {
            return Err(WordsError::Step.into());
        }
        Ok(Self {
            start,
            step,
            terms,
            width,
        })
    }

    /// The position of the first word.
    pub fn start(self) -> usize {
        self.start
    }

    /// The distance from one word to the next.
    pub fn step(self) -> usize {
        self.step
    }

    /// The number of words.
    pub fn terms(self) -> usize {
        self.terms
    }

    /// The bits of a word.
    pub fn width(self) -> usize {
        self.width
    }

    /// The number of values that a word can have.
    pub(crate) fn modulus(self) -> u128 {
        1 << self.width
    }

    /// Some of them, by their numbers.
    pub(crate) fn part(self, words: Range<usize>) -> Self {
        Self {
            start: self.start + words.start * self.step,
            terms: words.len(),
            ..self
        }
    }

    /// As many, from the first of their progression in the sequence.
    pub(crate) fn rewound(self) -> Self {
        let start = self.start % self.step;
        Self { start, ..self }
    }

    /// The residue of `number` that is nearest to 0.
    pub(crate) fn signed(self, number: u64) -> i64 {
        let unused = MOST_WIDTH - self.width;
        (number << unused).cast_signed() >> unused
    }

    /// The same with all its words that lie within `len` terms, or `most_terms` if that is fewer.
    pub(crate) fn within(self, len: usize, most_terms: usize) -> Self {
        let after_first = len.checked_sub(self.start.saturating_add(self.width));
        let terms = after_first.map_or(0, |rest| rest / self.step + 1);
        Self {
            terms: terms.min(most_terms),
            ..self
        }
    }

    /// The end of the last word when that is moved on by `lag`, or `usize::MAX` if that is more.
    pub(crate) fn needed_len(self, lag: usize) -> usize {
        let Some(steps) = self.terms.checked_sub(1) else {
            return 0;
        };
        let last_start = self.start.saturating_add(steps.saturating_mul(self.step));
        last_start.saturating_add(lag).saturating_add(self.width)
    }

    /// Each word, in the order [`WordOrder::Reversed`].
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub(crate) fn read(self, sequence: View<'_>) -> Result<impl Iterator<Item = u64>, Error> {
        if self.needed_len(0) > sequence.len() {
            return Err(Error::OutsideSequence);
        }
        let terms = move |j: usize| sequence.word_at(self.start + j * self.step);
        Ok((0..self.terms).map(move |j| WordOrder::Reversed.read(terms(j), self.width)))
    }
}

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "start={} step={}", self.start, self.step)?;
        write!(f, " terms={} width={}", self.terms, self.width)
    }
}

/// The plain twin of [`WordOrder::read`].
#[cfg(test)]
pub(crate) fn plain_word(bits: &[bool], order: WordOrder) -> u64 {
    let place = |index: usize| match order {
        WordOrder::Big => bits.len() - 1 - index,
        WordOrder::Little => index / BYTE * BYTE + (BYTE - 1 - index % BYTE),
        WordOrder::Reversed => index,
    };
    let digits = bits.iter().enumerate();
    digits
        .map(|(index, &bit)| u64::from(bit) << place(index))
        .sum()
}
