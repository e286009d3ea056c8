//! A witness on a layout, and what it shows.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use prs_core::{Sign, View};

use super::layout::{Layout, Streams};
use crate::refutation::chance::Chance;
use crate::{AnyWitness, Error, Repeats, Testimony, Witness, WordOrder};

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

/// The rising positions of one case. `members_at` gives the stream of each of some rising positions.
fn example(
    testimony: &Testimony,
    sequence: View<'_>,
    members_at: impl Fn(&[usize]) -> Vec<usize>,
) -> Vec<usize> {
    let middle =
        |start: usize, step: usize, terms: usize| (terms > 0).then(|| start + terms / 2 * step);
    let (position, lags) = match testimony.witness() {
        AnyWitness::Parity(sum) if sum.lags().len() <= MOST_PLACES => (
            telling_case(sum, testimony.sum(), sequence, members_at),
            sum.lags(),
        ),
        AnyWitness::Parity(sum) => (middle(sum.start(), sum.step(), sum.terms()), sum.lags()),
        AnyWitness::Wave(wave) => (middle(wave.start(), 1, wave.terms()), &[0][..]),
        AnyWitness::Relation(relation) => {
            let words = relation.words();
            (
                middle(words.start(), words.step(), words.terms()),
                relation.lags(),
            )
        }
        AnyWitness::Repeats(repeats) => return equal_pair(repeats, sequence).unwrap_or_default(),
    };
    let Some(position) = position else {
        return Vec::new();
    };
    let mut positions = Vec::from_iter(lags.iter().map(|lag| position + lag));
    positions.sort_unstable();
    if positions.len() > MOST_PLACES {
        positions.drain(1..positions.len() - 1);
    }
    positions
}

/// A product with the sign of `sum`, from the stream whose products add most to that. A sum over all
/// streams may be large through a few of them.
fn telling_case(
    parity: &Witness,
    sum: f64,
    sequence: View<'_>,
    members_at: impl Fn(&[usize]) -> Vec<usize>,
) -> Option<usize> {
    const MOST_CASES: usize = 1 << 18;
    let terms = parity.terms();
    // Evenly spaced cases might all be in one stream.
    let mut chance = Chance::new(&[terms]);
    let stride = terms.div_ceil(MOST_CASES).max(1);
    let chosen = (0..terms)
        .step_by(stride)
        .map(|first| first + chance.below(stride.min(terms - first)));
    let cases = Vec::from_iter(chosen.map(|j| parity.start() + j * parity.step()));
    let agrees = |position: usize| {
        let factors = parity.lags().iter().map(|lag| sequence.get(position + lag));
        let is_negative = factors
            .filter(|&factor| factor == Some(Sign::Minus))
            .count()
            % 2
            == 1;
        is_negative == (sum < 0.0)
    };

    let first_factors = Vec::from_iter(cases.iter().map(|position| position + parity.lags()[0]));
    let mut by_member: BTreeMap<usize, (i64, Vec<usize>)> = BTreeMap::new();
    for (member, position) in members_at(&first_factors).into_iter().zip(cases) {
        let (excess, agreeing) = by_member.entry(member).or_default();
        if agrees(position) {
            *excess += 1;
            agreeing.push(position);
        } else {
            *excess -= 1;
        }
    }
    let (_, agreeing) = by_member.into_values().max_by_key(|(excess, _)| *excess)?;
    // The ends of a window are uncertain.
    agreeing.get(agreeing.len() / 2).copied()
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
