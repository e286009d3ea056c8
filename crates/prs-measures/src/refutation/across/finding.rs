//! A witness on a layout, and what it shows.

use std::collections::HashMap;
use std::fmt;

use prs_core::View;

use super::layout::{Layout, Streams};
use crate::{AnyWitness, Error, Repeats, Testimony, WordOrder};

/// The terms of one case that a finding names. Of a longer sum it names the first and the last.
const MOST_PLACES: usize = 6;

/// A sum that can prove that several streams are not independent and fair.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FamilyWitness {
    /// How the streams make one sequence.
    pub layout: Layout,
    /// The sum on that sequence.
    pub witness: AnyWitness,
}

impl FamilyWitness {
    /// `witness` on the sequence that `layout` makes.
    pub fn new(layout: Layout, witness: impl Into<AnyWitness>) -> Self {
        Self {
            layout,
            witness: witness.into(),
        }
    }

    /// The sum on `streams`, with a p-value that allows for every layout and every witness. It takes
    /// linear time.
    ///
    /// ```
    /// use prs_measures::{FamilyWitness, Layout, Sequence, Witness};
    /// let stream: Sequence = (0..200).map(|n| n % 7 < 3).collect();
    /// let equal = FamilyWitness::new(Layout::Xor { members: (0, 1) }, Witness::new(0, 1, 128, vec![0])?);
    /// let finding = equal.testify([&stream, &stream])?;
    /// assert_eq!(finding.to_string(), "each bit is equal in stream 0 and stream 1, in 128 of 128 cases");
    /// assert_eq!(finding.testimony().log10_p(), -34.442);
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Layout::apply`] and [`AnyWitness::testify`].
    pub fn testify<'a>(
        &self,
        streams: impl IntoIterator<Item = impl Into<View<'a>>>,
    ) -> Result<FamilyFinding, Error> {
        self.testify_on(&Streams::new(streams)?)
    }

    pub(super) fn testify_on(&self, streams: &Streams<'_>) -> Result<FamilyFinding, Error> {
        self.layout.validate(streams.count())?;
        let sequence = streams.laid_out(self.layout, self.witness.needed_len());
        let testimony = self.witness.testify(&sequence)?;
        Ok(FamilyFinding {
            layout: self.layout,
            testimony: testimony.allowing(self.layout.allowance(streams.count())),
            places: streams.places(self.layout, &example(&self.witness, sequence.view())),
        })
    }
}

/// Prints as `xor members=4;11 start=4 step=32 terms=8192`.
impl fmt::Display for FamilyWitness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.layout, self.witness)
    }
}

/// A term of one of several streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Place {
    /// The stream, from 0.
    pub member: usize,
    /// The position in it, from 0.
    pub position: usize,
}

/// What a [`FamilyWitness`] shows. It prints as a sentence that names streams, words and bits.
#[derive(Clone, Debug, PartialEq)]
pub struct FamilyFinding {
    pub(crate) layout: Layout,
    pub(crate) testimony: Testimony,
    pub(crate) places: Vec<Place>,
}

impl FamilyFinding {
    /// How the streams make the sequence of the testimony.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The sum on that sequence. Its p-value has the factor for the layout in it.
    pub fn testimony(&self) -> &Testimony {
        &self.testimony
    }

    /// What to evaluate, to check it again or on other streams.
    pub fn witness(&self) -> FamilyWitness {
        FamilyWitness::new(self.layout, self.testimony.witness().clone())
    }

    /// The terms of one case of the sum, or the starts of its words. Of more than six, the first and the last.
    pub fn places(&self) -> &[Place] {
        &self.places
    }
}

/// The rising positions of one case. The middle one is taken, as the ends of a window are uncertain.
fn example(witness: &AnyWitness, sequence: View<'_>) -> Vec<usize> {
    let (start, step, terms, lags) = match witness {
        AnyWitness::Parity(sum) => (sum.start(), sum.step(), sum.terms(), sum.lags()),
        AnyWitness::Wave(wave) => (wave.start(), 1, wave.terms(), &[0][..]),
        AnyWitness::Relation(relation) => {
            let words = relation.words();
            (words.start(), words.step(), words.terms(), relation.lags())
        }
        AnyWitness::Repeats(repeats) => return equal_pair(repeats, sequence).unwrap_or_default(),
    };
    if terms == 0 {
        return Vec::new();
    }
    let mut positions = Vec::from_iter(lags.iter().map(|lag| start + terms / 2 * step + lag));
    positions.sort_unstable();
    if positions.len() > MOST_PLACES {
        positions.drain(1..positions.len() - 1);
    }
    positions
}

/// The first two equal words, if they come soon enough to be remembered.
fn equal_pair(repeats: &Repeats, sequence: View<'_>) -> Option<Vec<usize>> {
    const MOST_REMEMBERED: usize = 1 << 22;
    let words = repeats.words();
    let positions = (0..MOST_REMEMBERED).map(|j| words.start() + j * words.step());
    let mut first_seen = HashMap::new();
    let mut all = words
        .read(sequence, WordOrder::Reversed, 0)
        .ok()?
        .zip(positions);
    all.find_map(|(word, position)| Some(vec![first_seen.insert(word, position)?, position]))
}
