//! The searches that can be split and resumed, under one name.

use prs_core::parts::PartError;

use super::frontier::{Frontier, Rest, Scope};
use crate::agenda::Attainment;
use crate::family::cross_correlation;
use crate::measures::{symmetry, well_distribution};
use crate::search::waves::Candidate;
use crate::tuples::{self, Limits, Steps};
use crate::witness::is_sum_of_signs;
use crate::{CrossWitness, Error, Evidence, Family, Interval, Mirror, Search, Witness};

/// A maximum over sums of one sequence, or for Φ_k of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]

pub(crate) enum Maximum {
    WellDistribution,
    Correlation { order: usize, max_lag: usize },
    Combined { order: usize, max_lag: usize },
    Symmetry,
    CrossCorrelation { order: usize },
}

impl Maximum {
    /// Searches the sums of `scope`. All but Φ_k have one member.
    ///
    /// # Errors
    /// Those of the measure, and [`PartError::Damaged`] for a frontier that is not of this search.
    pub(crate) fn search(
        self,
        family: &Family<'_>,
        search: &Search,
        scope: Scope<'_>,
    ) -> Result<Frontier, Error> {
        let members = family.members();
        let sequence = members[0];
        if let Some(from) = scope.from {
            self.check(from, sequence.len(), members.len())?;
            // It prunes, so a wrong one would hide the true maximum.
            if self.evaluate(&from.best, family) != Some(from.best.value as u64) {
                return Err(PartError::Damaged.into());
            }
            if from.is_finished() {
                return Ok(from.clone());
            }
        }
        match self {
            Self::WellDistribution => well_distribution::search_part(sequence, search, scope),
            Self::Correlation { order, max_lag } => {
                tuples::search_part(search, sequence, order, Steps::One, max_lag, scope)
            }
            Self::Combined { order, max_lag } => {
                tuples::search_part(search, sequence, order, Steps::All, max_lag, scope)
            }
            Self::Symmetry => symmetry::search_part(sequence, search, scope),
            Self::CrossCorrelation { order } => {
                cross_correlation::search_part(family, order, search, scope)
            }
        }
    }

    /// What the `frontiers` of different parts prove of their own sums, in `members` sequences of `len` terms.
    ///
    /// # Errors
    /// [`PartError::Damaged`] for a frontier that is not of this search.
    pub(crate) fn join(
        self,
        frontiers: &[&Frontier],

        len: usize,
        members: usize,
    ) -> Result<Interval<Option<Attainment>>, PartError> {
        let mut upper = 0;
        for frontier in frontiers {
            self.check(frontier, len, members)?;
            upper = upper.max(frontier.upper());
        }
        let best = frontiers.iter().map(|frontier| &frontier.best).max();
        Ok(Interval {
            lower: best.map_or(0, |best| best.value),
            upper,
            witness: best.map(|best| self.witness(best.clone())),
        })
    }

    fn witness(self, best: Candidate) -> Attainment {
        match self {
            Self::WellDistribution | Self::Correlation { .. } | Self::Combined { .. } => {
                Attainment::InOne(Evidence::Sum(Witness::of(best)))
            }
            Self::Symmetry => Attainment::InOne(Evidence::Mirror(Mirror::of(&best))),
            Self::CrossCorrelation { .. } => Attainment::Cross(CrossWitness::of(best)),
        }
    }

    /// The size of a sum that has passed [`check`](Self::check).
    fn evaluate(self, best: &Candidate, family: &Family<'_>) -> Option<u64> {
        let sequence = family.members()[0];
        let sum = match self.witness(best.clone()) {
            Attainment::InOne(Evidence::Sum(sum)) => sum.evaluate(sequence),
            Attainment::InOne(Evidence::Mirror(mirror)) => mirror.evaluate(sequence),
            Attainment::Cross(witness) => witness.evaluate(family),
            Attainment::InOne(_)
            | Attainment::Unmet(_)
            | Attainment::Closest { .. }
            | Attainment::Code(_) => {
                return None;
            }
        };
        sum.ok().map(i64::unsigned_abs)
    }

    /// Whether a saved frontier can be one of this search.
    fn check(self, frontier: &Frontier, len: usize, members: usize) -> Result<(), PartError> {
        let has_due_ceiling =
            |rest: &Rest| self.ceiling_at(&rest.place, len, members) == Some(rest.ceiling);
        let is_right = self.fits(&frontier.best, len, members)
            && is_sum_of_signs(frontier.best.value, frontier.best.terms)
            && frontier.rest.as_ref().is_none_or(has_due_ceiling);
        is_right.then_some(()).ok_or(PartError::Damaged)
    }

    /// Whether a saved sum has the right shape, and lies within the terms.
    fn fits(self, best: &Candidate, len: usize, members: usize) -> bool {
        match self {
            Self::WellDistribution => best.fits(1, len),
            Self::Correlation { order, .. } => best.step == 1 && best.fits(order, len),
            Self::Combined { order, .. } => best.fits(order, len),
            Self::Symmetry => Mirror::fits(best, len),
            Self::CrossCorrelation { order } => {
                best.step == members && best.fits(order, len.saturating_mul(members))
            }
        }
    }

    /// The bound on all sums from `place` on, if the search has such a place.
    fn ceiling_at(self, place: &[usize], len: usize, members: usize) -> Option<usize> {
        match (self, place) {
            (Self::WellDistribution, &[step @ (1..)]) => {
                Some(well_distribution::ceiling(len, step))
            }
            (Self::Symmetry, &[centre]) if centre / 2 < len => Some(symmetry::ceiling(len, centre)),
            (Self::WellDistribution | Self::Symmetry, _) => None,
            (Self::Correlation { order, .. }, _) => Steps::One.limits(len, order).ceiling_at(place),
            (Self::Combined { order, .. }, _) => Steps::All.limits(len, order).ceiling_at(place),
            (Self::CrossCorrelation { order }, _) => {
                Limits::all(len.saturating_mul(members), order, members).ceiling_at(place)
            }
        }
    }
}
