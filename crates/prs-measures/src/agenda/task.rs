//! The search for one value in one part: how far it has come, how it goes on, and how parts join.

use num_bigint::BigInt;
use prs_core::View;
use prs_core::internal::Fingerprinter;
use prs_core::parts::{Part, PartError};

use super::{Attainment, Quantity, Reading};
use crate::parts::frontier::{Frontier, Scope};
use crate::{CodeShift, Error, Evidence, Family, FamilyMeasure, Job, Outcome, Search};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Task {
    pub(crate) topic: Topic,
    pub(crate) duty: Duty,
    pub(crate) reached: Option<Reached>,
}

/// What a task is about, which is the same in all parts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Topic {
    pub(crate) quantity: Quantity,
    /// `None` is the whole family.
    pub(crate) member: Option<usize>,
    pub(crate) extent: Extent,
}

/// The sequences that a value is about: one, or a whole family.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Extent {
    pub(crate) members: usize,
    pub(crate) len: usize,
}

/// What falls to this part.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub(crate) enum Duty {
    Share,
    All,
    Nothing,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reached {
    Frontier(Frontier),
    /// By a search that can only start again.
    Reading(Box<Reading>),
}

impl Task {
    /// A maximum is shared by all parts if it `may_be_shared`. Anything else falls to the part that is
    /// dealt `item`. Saved parts rely on that.
    pub(super) fn new(topic: Topic, part: Part, item: usize, may_be_shared: bool) -> Self {
        let duty = if may_be_shared && topic.quantity.maximum().is_some() {
            Duty::Share
        } else if part.is_dealt(item as u64) {
            Duty::All
        } else {
            Duty::Nothing
        };
        Self {
            topic,
            duty,
            reached: None,
        }
    }

    /// Whether this part has work left on it.
    pub(super) fn is_open(&self) -> bool {
        match &self.reached {
            None => self.duty != Duty::Nothing,
            Some(Reached::Frontier(frontier)) => !frontier.is_finished(),
            Some(Reached::Reading(reading)) => reading.exact().is_none(),
        }
    }

    /// Whether a search can have come to it.
    pub(super) fn check(&self) -> Result<(), PartError> {
        let Topic {
            quantity, extent, ..
        } = &self.topic;
        let is_maximum = quantity.maximum().is_some();
        let is_of_topic = match &self.reached {
            None => true,
            Some(Reached::Frontier(_)) => is_maximum,
            Some(Reached::Reading(reading)) => {
                !is_maximum && reading.quantity == *quantity && reading.len == extent.len
            }
        };
        let is_right = is_of_topic && quantity.validate(extent.len).is_ok();
        is_right.then_some(()).ok_or(PartError::Damaged)
    }

    /// What it comes to within the budget. `listener` hears each frontier on the way.
    pub(super) fn advance(
        &self,
        members: &[View<'_>],
        part: Part,
        search: &Search,
        listener: &dyn Fn(&Frontier),
    ) -> Result<Option<Reached>, Error> {
        self.check()?;
        let family = self.topic.family(members)?;
        let part = match self.duty {
            Duty::Share => part,
            Duty::All => Part::WHOLE,
            Duty::Nothing => return Ok(None),
        };
        Ok(match self.topic.quantity.maximum() {
            Some(maximum) => {
                // Also from a finished one, whose sum is then evaluated again.
                let scope = Scope {
                    part,
                    from: self.frontier(),
                    listener,
                };
                Some(Reached::Frontier(maximum.search(&family, search, scope)?))
            }
            None if self.is_open() => {
                Some(Reached::Reading(self.topic.find(&family, search)?.into()))
            }
            None => self.reached.clone(),
        })
    }

    fn frontier(&self) -> Option<&Frontier> {
        match &self.reached {
            Some(Reached::Frontier(frontier)) => Some(frontier),
            Some(Reached::Reading(_)) | None => None,
        }
    }

    fn reading(&self) -> Option<&Reading> {
        match &self.reached {
            Some(Reached::Reading(reading)) => Some(reading),
            Some(Reached::Frontier(_)) | None => None,
        }
    }

    /// What the same task of different parts proves.
    pub(super) fn join(tasks: &[&Self], are_all: bool) -> Result<Reading, PartError> {
        let first = tasks.first().ok_or(PartError::NoParts)?;
        let topic = &first.topic;
        let is_shared = first.duty == Duty::Share;
        for task in tasks {
            task.check()?;
            if task.topic != *topic || (task.duty == Duty::Share) != is_shared {
                return Err(PartError::Damaged);
            }
        }
        let Some(maximum) = topic.quantity.maximum() else {
            let found = tasks.iter().find_map(|task| task.reading());
            return Ok(found.cloned().unwrap_or_else(|| topic.unsearched()));
        };
        let frontiers = Vec::from_iter(tasks.iter().filter_map(|task| task.frontier()));
        let covers_all_sums = if is_shared {
            are_all && frontiers.len() == tasks.len()
        } else {
            frontiers.len() == 1
        };
        let Extent { members, len } = topic.extent;
        let found = maximum.join(&frontiers, len, members)?;
        let mut reading = topic.reading([found.lower, found.upper], found.witness);
        if !covers_all_sums {
            reading.upper = reading.upper.max(topic.unsearched().upper);
        }
        Ok(reading)
    }

    /// Its part in the checksum of a share.
    pub(super) fn add_to(&self, checksum: &mut Fingerprinter) {
        let Topic {
            quantity,
            member,
            extent,
        } = &self.topic;
        checksum.add_text(&quantity.to_string());
        checksum.add_list(member.as_slice());
        checksum.add_list(&[extent.members, extent.len, self.duty as usize]);
        match &self.reached {
            Some(Reached::Frontier(frontier)) => frontier.add_to(checksum),
            Some(Reached::Reading(reading)) => reading.add_to(checksum),
            None => {}
        }
    }
}

impl Topic {
    pub(crate) fn of_member(quantity: Quantity, member: usize, len: usize) -> Self {
        Self {
            quantity,
            member: Some(member),
            extent: Extent { members: 1, len },
        }
    }

    /// `run` as one of the searches that share a budget.
    pub(super) fn job<'a, T>(
        &self,
        run: impl FnOnce(&Search) -> Result<T, Error> + 'a,
    ) -> Job<'a, T, Error> {
        let Extent { members, len } = self.extent;
        match self.quantity {
            Quantity::Measure(measure) | Quantity::UpToLag(measure, _) => {
                Job::of_measure(measure, len, run)
            }
            Quantity::Lags(_) | Quantity::OfFamily(_) => {
                Job::new(self.quantity.work(members, len), run)
            }
        }
    }

    /// Those of `members` that it is about.
    fn family<'a>(&self, members: &[View<'a>]) -> Result<Family<'a>, Error> {
        let own = match self.member {
            Some(member) => members.get(member..=member).ok_or(PartError::Damaged)?,
            None => members,
        };
        let family = Family::new(own)?;
        if own.len() != self.extent.members || family.member_len() != self.extent.len {
            return Err(PartError::Damaged.into());
        }
        Ok(family)
    }

    pub(crate) fn reading(
        &self,
        ends: [impl Into<BigInt>; 2],
        witness: Option<Attainment>,
    ) -> Reading {
        let [lower, upper] = ends.map(|end| end.into().into());
        Reading {
            quantity: self.quantity.clone(),
            member: self.member,
            len: self.extent.len,
            lower,
            upper,
            witness,
        }
    }

    /// What holds with no search at all.
    fn unsearched(&self) -> Reading {
        let Extent { members, len } = self.extent;
        let range = match self.quantity {
            Quantity::Measure(measure) | Quantity::UpToLag(measure, _) => measure.range(len),
            Quantity::Lags(_) => 0.into()..=len.into(),
            Quantity::OfFamily(measure) => 0.into()..=measure.greatest(members, len).into(),
        };
        self.reading(range.into_inner().into(), None)
    }

    /// Finds a value that is no maximum, in one piece.
    fn find(&self, family: &Family<'_>, search: &Search) -> Result<Reading, Error> {
        let sequence = family.members()[0];
        let of_codes = |outcome: Outcome<Option<CodeShift>>| {
            let witness = outcome.witness().map(Attainment::Code);
            self.reading([outcome.lower(), outcome.upper()], witness)
        };
        Ok(match &self.quantity {
            Quantity::Measure(measure) | Quantity::UpToLag(measure, _) => {
                Reading::of_finding(search.measure(sequence, *measure)?, self.member)
            }
            Quantity::Lags(lags) => {
                let found = search.correlation_with_lags(sequence, lags)?;
                let witness = Attainment::InOne(Evidence::Sum(found.witness));
                self.reading([found.value; 2], Some(witness))
            }
            Quantity::OfFamily(FamilyMeasure::Complexity) => {
                let outcome = family.complexity(search);
                let ends = [outcome.lower(), outcome.upper()];
                let unmet = outcome.exact().and_then(|found| found.witness);
                self.reading(ends, unmet.map(Attainment::Unmet))
            }
            Quantity::OfFamily(FamilyMeasure::EvenCorrelation) => {
                of_codes(family.even_correlation(search)?)
            }
            Quantity::OfFamily(FamilyMeasure::OddCorrelation) => {
                of_codes(family.odd_correlation(search)?)
            }
            Quantity::OfFamily(measure) => self.find_by_distances(*measure, family, search)?,
        })
    }

    fn find_by_distances(
        &self,
        measure: FamilyMeasure,
        family: &Family<'_>,
        search: &Search,
    ) -> Result<Reading, Error> {
        let outcome = family.distance_minimum(search)?;
        let least_distance = [outcome.lower(), outcome.upper()];
        let distances = outcome.exact().map(|found| found.witness);
        let closest = distances.map(|distances| Attainment::Closest {
            members: distances.closest,
            summary: distances.to_string(),
        });
        if measure == FamilyMeasure::Collisions {
            return Ok(match distances {
                Some(found) => self.reading([found.collisions; 2], closest),
                None => self.unsearched(),
            });
        }
        let mut reading = self.reading(least_distance, closest);
        if measure == FamilyMeasure::Avalanche {
            reading.lower /= BigInt::from(self.extent.len);
            reading.upper /= BigInt::from(self.extent.len);
        }
        Ok(reading)
    }
}
