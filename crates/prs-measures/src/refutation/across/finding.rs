//! A witness on a layout, and what it shows.

use std::fmt;

use prs_core::View;

use super::example::example;
use super::layout::{Layout, Streams};
use crate::{AnyWitness, Error, Testimony};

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
        let members_at = |positions: &[usize]| match self.layout {
            Layout::Xor { members } => vec![members.0; positions.len()],
            Layout::Joined | Layout::Interleaved { .. } => {
                let places = streams.places(self.layout, positions);
                places.into_iter().map(|place| place.member).collect()
            }
        };
        let positions = example(&testimony, sequence.view(), members_at);
        Ok(FamilyFinding {
            layout: self.layout,
            testimony: testimony.allowing(self.layout.allowance(streams.count())),
            places: streams.places(self.layout, &positions),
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
