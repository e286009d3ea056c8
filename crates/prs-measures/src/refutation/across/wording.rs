//! A [`FamilyFinding`] as a sentence about streams, words and bits.

use std::fmt;

use prs_core::Numbering;

use super::{FamilyFinding, Layout, Place};
use crate::refutation::proof::wording::{Cases, WORD_SIZES, list, origin};
use crate::refutation::proof::words::BYTE;
use crate::{AnyWitness, Witness};

impl FamilyFinding {
    /// The sentence, with `name` of its number for each stream.
    ///
    /// ```
    /// use prs_measures::{FamilyWitness, Layout, Sequence, Witness};
    /// let stream: Sequence = (0..3200).map(|n| n % 7 < 3).collect();
    /// let shared = FamilyWitness::new(Layout::Xor { members: (0, 1) }, Witness::new(4, 32, 100, vec![0])?);
    /// assert_eq!(
    ///     shared.testify([&stream, &stream])?.explain(|seed| format!("{seed}.bin")),
    ///     "with words of 32 bits, bit 4 of each word is equal in 0.bin and 1.bin, in 100 of 100 cases"
    /// );
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    pub fn explain(&self, name: impl Fn(usize) -> String) -> String {
        self.sentence(name, Numbering::AS_READ, Cases::Counted)
    }

    /// The finding as a sentence for a report, as [`Testimony::explain`](crate::Testimony::explain) has it.
    pub fn explain_with(&self, name: impl Fn(usize) -> String, numbering: Numbering) -> String {
        self.sentence(name, numbering, Cases::InPercent)
    }

    fn sentence(
        &self,
        name: impl Fn(usize) -> String,
        numbering: Numbering,
        cases: Cases,
    ) -> String {
        let testimony = self
            .testimony
            .sentence(self.layout.numbering(numbering), cases);
        let setting = match self.layout {
            Layout::Joined => "with the streams one after another".to_owned(),
            Layout::Interleaved { width: 1 } => {
                "with the streams interleaved bit by bit".to_owned()
            }
            Layout::Interleaved { width } => {
                format!("with the streams interleaved by {width}-bit words")
            }
            Layout::Xor { members } => {
                let both = format!("{} and {}", name(members.0), name(members.1));
                return match self.testimony.parity().filter(|sum| sum.lags().len() == 1) {
                    Some(lane) => shared_bit(lane, self.testimony.sum(), &both, numbering, cases),
                    None => format!("in the XOR of {both}, {testimony}"),
                };
            }
        };
        if self.places.is_empty() {
            return format!("{setting}, {testimony}");
        }
        let places = self
            .places
            .iter()
            .map(|&place| self.spelled(place, &name, numbering));
        format!("{setting}, {testimony}; one case has {}", list(places))
    }

    fn spelled(
        &self,
        Place { member, position }: Place,
        name: impl Fn(usize) -> String,
        numbering: Numbering,
    ) -> String {
        let (step, is_word) = match self.testimony.witness() {
            AnyWitness::Parity(parity) => (parity.step(), false),
            AnyWitness::Wave(_) => (1, false),
            AnyWitness::Relation(relation) => (relation.words().width(), true),
            AnyWitness::Repeats(repeats) => (repeats.words().width(), true),
        };
        let size = match self.layout {
            Layout::Interleaved { width } if !is_word => width,
            Layout::Interleaved { .. } | Layout::Joined | Layout::Xor { .. } => step,
        };
        let (word, bit) = (position / size, position % size);
        let within = match (WORD_SIZES.contains(&size), is_word) {
            (true, true) if bit == 0 => format!("word {word}"),
            (_, true) => format!("the word at bit {position}"),
            (true, false) => format!("bit {} of word {word}", numbering.name(bit, size)),
            (false, false) => format!("bit {position}"),
        };
        format!("{within} of {}", name(member))
    }
}

impl Layout {
    /// The names of bits in the sequence that the layout makes of streams with this `numbering`.
    pub fn numbering(self, numbering: Numbering) -> Numbering {
        match self {
            Self::Interleaved { width } if !width.is_multiple_of(BYTE) => Numbering::AS_READ,
            Self::Interleaved { .. } | Self::Joined | Self::Xor { .. } => numbering,
        }
    }
}

/// One lane of the XOR of `both` streams. It is −1 where they are equal.
fn shared_bit(lane: &Witness, sum: f64, both: &str, numbering: Numbering, cases: Cases) -> String {
    let first = lane.start().saturating_add(lane.lags()[0]);
    let (subject, origin) = match lane.step() {
        1 => ("each bit".to_owned(), origin(first, "bit")),
        size => (
            format!(
                "with words of {} bits, bit {} of each word",
                numbering.word_bits(size),
                numbering.name(first % size, size)
            ),
            origin(first / size, "word"),
        ),
    };
    let claim = if sum <= 0.0 { "equal" } else { "different" };
    let count = cases.phrase(sum, lane.terms(), "cases");
    format!("{subject} is {claim} in {both}, {count}{origin}")
}

/// Streams count from 0.
impl fmt::Display for FamilyFinding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.explain(|member| format!("stream {member}")))
    }
}
