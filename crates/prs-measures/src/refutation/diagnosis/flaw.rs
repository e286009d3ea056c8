//! One flaw: its proof, its size and its place.

use std::fmt;
use std::ops::Range;

use prs_core::Numbering;
use prs_core::internal::sort_by;

use super::kinship::{are_of_one_formula, lane};
use super::{Profile, Slice};
use crate::refutation::Size;
use crate::{AnyWitness, Testimony};

/// A flaw of an input, among the distinct ones of a [`Diagnosis`](super::Diagnosis). It prints as a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Flaw {
    pub(crate) alpha: f64,
    pub(crate) finding: Testimony,
    /// The sums in which it shows, strongest first. There is at least one.
    pub(crate) sightings: Vec<Testimony>,
    pub(crate) profile: Option<Profile>,
    pub(crate) followed_len: usize,
    pub(crate) is_pervasive: bool,
}

impl Flaw {
    /// The two as one, which takes its proof from the more evident.
    pub(super) fn and(self, other: Self) -> Self {
        let is_formula = are_of_one_formula(self.measured(), other.measured());
        let is_more_evident = self.measured().surprise > other.measured().surprise;
        let (mut main, lesser) = if is_more_evident {
            (self, other)
        } else {
            (other, self)
        };
        main.is_pervasive |= lesser.is_pervasive || is_formula;
        main.sightings.extend(lesser.sightings);
        sort_by(&mut main.sightings, Testimony::by_p_value);
        main
    }

    /// The proof of the flaw, which takes no more of the input than it needs to stand clear of the level.
    pub fn finding(&self) -> &Testimony {
        &self.finding
    }

    /// The sum over all of its main stretch, which gives its size.
    pub fn measured(&self) -> &Testimony {
        &self.sightings[0]
    }

    /// How large it is in its main stretch.
    pub fn size(&self) -> Size {
        self.measured().size(self.alpha)
    }

    /// A sum in which it is proven larger than in its main stretch: the largest, if there is any.
    pub fn worst(&self) -> Option<&Testimony> {
        let proven = |sighting: &Testimony| sighting.size(self.alpha).least_deviation();
        let sightings = self.sightings.iter();
        let worst = sightings.max_by(|left, right| proven(left).total_cmp(&proven(right)))?;
        (proven(worst) > self.size().most_deviation()).then_some(worst)
    }

    /// Whether it shows in countless sums, as the formula of a generator does. Such a flaw cannot be set
    /// aside: behind it only biased bits are sought, and no tolerance covers it.
    pub fn is_pervasive(&self) -> bool {
        self.is_pervasive
    }

    /// Whether each sum in which it shows is proven to move its chance by at most `tolerance`.
    pub fn is_within(&self, tolerance: f64) -> bool {
        let is_small =
            |sighting: &Testimony| sighting.size(self.alpha).most_deviation() <= tolerance;
        !self.is_pervasive && self.sightings.iter().all(is_small)
    }

    /// The length of the prefix over which it was followed. A costly sum sees only a part of a long input.
    pub fn followed_len(&self) -> usize {
        self.followed_len
    }

    /// The positions in which it shows, in order. Their ends are estimates.
    pub fn stretches(&self) -> Vec<Range<usize>> {
        let of_whole_words = |sighting: &Testimony| {
            let witness = sighting.witness();
            let Range { start, end } = witness.stretch();
            start - start % witness.step()
                ..end.next_multiple_of(witness.step()).min(self.followed_len)
        };
        let mut each = Vec::from_iter(self.sightings.iter().map(of_whole_words));
        sort_by(&mut each, |left, right| left.start.cmp(&right.start));
        let mut joined: Vec<Range<usize>> = Vec::new();
        for stretch in each {
            match joined.last_mut().filter(|last| stretch.start <= last.end) {
                Some(last) => last.end = last.end.max(stretch.end),
                None => joined.push(stretch),
            }
        }
        joined
    }

    /// Whether its main stretch has every trial of the prefix over which it was followed.
    pub fn is_throughout(&self) -> bool {
        let main = self.measured().witness();
        main.spread(self.followed_len).as_ref() == Some(main)
    }

    /// The other places in a word, in the order of reading, at which the same parity ends and shows alike.
    pub fn other_lanes(&self) -> Vec<usize> {
        let Some(main) = self.measured().parity() else {
            return Vec::new();
        };
        let (step, own) = lane(self.measured().witness());
        let is_shifted = |witness: &&AnyWitness| match witness {
            AnyWitness::Parity(parity) => parity.step() == step && parity.lags() == main.lags(),
            AnyWitness::Wave(_) | AnyWitness::Relation(_) | AnyWitness::Repeats(_) => false,
        };
        let shifted = self
            .sightings
            .iter()
            .map(Testimony::witness)
            .filter(is_shifted);
        let lanes = std::collections::BTreeSet::from_iter(shifted.map(|witness| lane(witness).1));
        lanes.into_iter().filter(|&other| other != own).collect()
    }

    /// The share of its event along the input. Repeats have no slices.
    pub fn slices(&self) -> Vec<Slice> {
        let direction = self.measured().direction();
        let profiles = self.profile.iter();
        profiles
            .flat_map(|profile| profile.slices_towards(direction))
            .collect()
    }
}

/// Bits count from 0 in the order of the sequence; [`Testimony::explain`] names them otherwise.
impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.measured().explain(Numbering::AS_READ))
    }
}
