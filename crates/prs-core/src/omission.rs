//! Bits of each word that are left out.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::internal::{low_mask, ones_of};
use crate::{Error, Sequence, View};

/// Bits to leave out of each word, so that a search can go on past a known flaw.
///
/// Bits count from 0 in the order of the sequence; a [`Numbering`](crate::Numbering) takes them by weight. It prints and parses as the bits, a
/// slash and the size of a word: `0..2,7/64`. A range has both of its ends.
///
/// ```
/// use prs_core::{Omission, Sequence};
/// let sequence: Sequence = "+++- +-+- ++".parse()?;
/// assert_eq!(Omission::new(4, [0, 3])?.apply(&sequence).to_string(), "++-++");
/// assert_eq!("0,3/4".parse(), Omission::new(4, [0, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Omission {
    word_bits: usize,
    omitted: u64,
}

impl Omission {
    /// Leaves out the given `bits` of each word of `word_bits`.
    ///
    /// # Errors
    /// [`Error::BadOmission`] unless a word has 2 to 64 bits, of which `bits` are some and not all.
    pub fn new(word_bits: usize, bits: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        if word_bits > u64::BITS as usize {
            return Err(Error::BadOmission);
        }
        let mut omitted = 0;
        for bit in bits {
            if bit >= word_bits {
                return Err(Error::BadOmission);
            }
            omitted |= 1 << bit;
        }
        if omitted == 0 || omitted == low_mask(word_bits) {
            return Err(Error::BadOmission);
        }
        Ok(Self { word_bits, omitted })
    }

    /// The bits of a word before.
    pub fn word_bits(self) -> usize {
        self.word_bits
    }

    /// The bits of a word after.
    pub fn kept_bits(self) -> usize {
        self.word_bits - self.omitted.count_ones() as usize
    }

    /// The terms that are not left out, in linear time. The last word may be incomplete.
    pub fn apply<'a>(self, sequence: impl Into<View<'a>>) -> Sequence {
        let sequence = sequence.into();
        let runs = self.kept_runs();
        let mut kept = Sequence::with_capacity(sequence.len());
        for first in (0..sequence.len()).step_by(self.word_bits) {
            let word = sequence.word_at(first);
            let there = sequence.len() - first;
            for run in runs.iter().filter(|run| run.start < there) {
                let count = run.end.min(there) - run.start;
                kept.push_word(word >> run.start & low_mask(count), count);
            }
        }
        kept
    }

    /// A sentence that tells how to read a finding on what is left.
    ///
    /// ```
    /// assert_eq!(
    ///     prs_core::Omission::new(64, 0..3)?.legend(),
    ///     "Each word of 64 has lost its bits 0..2, so bits 0..60 of a word of 61 were bits 3..63."
    /// );
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn legend(self) -> String {
        let (width, kept) = (self.word_bits, self.kept_bits());
        let lost = listed(&runs_of(self.omitted));
        let now = listed(&runs_of(low_mask(kept)));
        let before = listed(&self.kept_runs());
        format!(
            "Each word of {width} has lost its bits {lost}, so bits {now} of a word of {kept} were bits {before}."
        )
    }

    /// With each bit moved by a permutation of the word.
    pub(crate) fn rearranged(self, place: impl Fn(usize) -> usize) -> Self {
        let omitted = ones_of(self.omitted).fold(0, |omitted, bit| omitted | 1 << place(bit));
        Self { omitted, ..self }
    }

    /// Where the kept bit at `place` stood in its word.
    pub(crate) fn place_before(self, place: usize) -> usize {
        let mut kept = self.kept_runs().into_iter().flatten();
        kept.nth(place).unwrap_or(place)
    }

    fn kept_runs(self) -> Vec<Range<usize>> {
        runs_of(!self.omitted & low_mask(self.word_bits))
    }
}

fn runs_of(bits: u64) -> Vec<Range<usize>> {
    let firsts = ones_of(bits & !(bits << 1));
    let lasts = ones_of(bits & !(bits >> 1));
    firsts
        .zip(lasts)
        .map(|(first, last)| first..last + 1)
        .collect()
}

fn listed(runs: &[Range<usize>]) -> String {
    let spelled = |run: &Range<usize>| match run.len() {
        1 => run.start.to_string(),
        _ => format!("{}..{}", run.start, run.end - 1),
    };
    Vec::from_iter(runs.iter().map(spelled)).join(",")
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", listed(&runs_of(self.omitted)), self.word_bits)
    }
}

impl FromStr for Omission {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |text: &str| text.trim().parse::<usize>().ok();
        let range = |item: &str| {
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            Some(number(first)?..=number(last)?).filter(|range| !range.is_empty())
        };
        let parts = || {
            let (bits, size) = text.split_once('/')?;
            let ranges: Vec<_> = bits.split(',').map(range).collect::<Option<_>>()?;
            Some((number(size)?, ranges))
        };
        let (word_bits, ranges) = parts().ok_or(Error::BadOmission)?;
        Self::new(word_bits, ranges.into_iter().flatten())
    }
}
