//! The values that `measure` can be asked for: how each is found, and what it is called.

use anyhow::{Context, Result};
use prs_bounds::prs_measures::schema::Exact;
use prs_bounds::prs_measures::{BestSum, Family, Frontier, Maximum, Outcome};
use prs_bounds::{BigRational, Finding, Measure, Search};
use serde::{Deserialize, Serialize};

use super::FamilyMeasure;
use crate::views::measures::{Proven, Reading};
use crate::views::witness::Attained;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Goal {
    Measure(Measure),
    /// C_k or Q_k, over lags up to this.
    UpToLag(Measure, usize),
    /// The largest window sum with these lags.
    Lags(Vec<usize>),
    OfFamily(FamilyMeasure),
}

/// The sequences that a goal is about: one, or a whole family.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Extent {
    pub(super) members: usize,
    pub(super) len: usize,
}

impl Goal {
    /// The search behind it, if that can be split and resumed.
    pub(super) fn maximum(&self) -> Option<Maximum> {
        match *self {
            Self::Measure(measure) => Maximum::of(measure, None),
            Self::UpToLag(measure, max_lag) => Maximum::of(measure, Some(max_lag)),
            Self::OfFamily(FamilyMeasure::CrossCorrelation(order)) => {
                Some(Maximum::CrossCorrelation { order })
            }
            Self::Lags(_) | Self::OfFamily(_) => None,
        }
    }

    /// An estimate, by which searches share a budget.
    pub(super) fn work(&self, Extent { members, len }: Extent) -> f64 {
        use FamilyMeasure::{Avalanche, Collisions, Complexity, CrossCorrelation, Distance};
        match *self {
            Self::Measure(measure) | Self::UpToLag(measure, _) => measure.work(len),
            Self::OfFamily(CrossCorrelation(order)) => {
                Measure::Correlation(order).work(members.saturating_mul(len))
            }
            Self::OfFamily(Complexity) => Measure::Correlation(2).work(len),
            Self::Lags(_) | Self::OfFamily(Distance | Avalanche | Collisions) => 0.0,
        }
    }

    /// What an error calls it.
    pub(super) fn option(&self) -> String {
        match self {
            Self::Measure(measure) | Self::UpToLag(measure, _) => measure.to_string(),
            Self::Lags(_) => "--lags".to_owned(),
            Self::OfFamily(measure) => measure.to_string(),
        }
    }

    /// Finds a value that is no [maximum](Self::maximum), in one piece.
    pub(super) fn find(&self, family: &Family<'_>, search: &Search) -> Result<Proven> {
        let sequence = family.members()[0];
        let extent = Extent {
            members: family.members().len(),
            len: family.member_len(),
        };
        let measure = match self {
            Self::Measure(measure) | Self::UpToLag(measure, _) => {
                return Ok(Proven::of(&search.measure(sequence, *measure)?));
            }
            Self::Lags(lags) => {
                let found = search.correlation_with_lags(sequence, lags)?;
                return Ok(Proven::between(
                    [found.value; 2],
                    Some(Attained::new(&found.witness)),
                ));
            }
            Self::OfFamily(measure) => measure,
        };
        if *measure == FamilyMeasure::Complexity {
            let outcome = family.complexity(search);
            let ends = ends(&outcome);
            let unmet = outcome.exact().and_then(|found| found.witness);
            return Ok(Proven::between(ends, unmet.as_ref().map(Attained::new)));
        }
        let outcome = family.distance_minimum(search)?;
        let least_distance = ends(&outcome);
        let distances = outcome.exact().map(|found| found.witness);
        let closest = distances.as_ref().map(Attained::new);
        Ok(match (measure, distances) {
            (FamilyMeasure::Collisions, Some(found)) => {
                Proven::between([found.collisions; 2], closest)
            }
            (FamilyMeasure::Collisions, None) => self.unsearched(extent),
            (FamilyMeasure::Avalanche, _) => {
                let over_len = |end: usize| Exact(BigRational::new(end.into(), extent.len.into()));
                let [lower, upper] = least_distance.map(over_len);
                Proven {
                    lower,
                    upper,
                    witness: closest,
                    jumps: None,
                }
            }
            _ => Proven::between(least_distance, closest),
        })
    }

    /// What holds with no search at all.
    pub(super) fn unsearched(&self, Extent { members, len }: Extent) -> Proven {
        let most = match *self {
            Self::Measure(measure) => return Proven::of(&Finding::unsearched(measure, len)),
            Self::OfFamily(FamilyMeasure::Avalanche) => 1,
            Self::OfFamily(FamilyMeasure::Collisions) => {
                members.saturating_mul(members.saturating_sub(1)) / 2
            }
            Self::UpToLag(..) | Self::Lags(_) | Self::OfFamily(_) => len,
        };
        Proven::between([0, most], None)
    }

    /// What the frontiers of different parts prove of a maximum.
    pub(super) fn join(
        &self,
        frontiers: &[Frontier],
        are_all: bool,
        extent: Extent,
    ) -> Result<Proven> {
        let maximum = self.maximum().context("it has no frontier")?;
        let interval = maximum.join(frontiers, are_all, extent.len, extent.members)?;
        let witness = interval.witness.map(|best| match best {
            BestSum::InOne(evidence) => Attained::new(&evidence),
            BestSum::Cross(witness) => Attained::new(&witness),
        });
        Ok(Proven::between([interval.lower, interval.upper], witness))
    }

    pub(super) fn reading(&self, extent: Extent, proven: Proven) -> Reading {
        let (name, meaning) = match self {
            Self::Measure(measure) => return Reading::of_measure(*measure, extent.len, proven),
            Self::UpToLag(measure, max_lag) => {
                (format!("{measure}(lag<={max_lag})"), "over small lags only")
            }
            Self::Lags(lags) => {
                let listed: Vec<String> = lags.iter().map(ToString::to_string).collect();
                (
                    format!("C{}(lags={})", lags.len(), listed.join(";")),
                    "with these lags only",
                )
            }
            Self::OfFamily(measure) => (measure.to_string(), meaning(*measure)),
        };
        let is_cross = matches!(self, Self::OfFamily(FamilyMeasure::CrossCorrelation(_)));
        Reading {
            work: is_cross.then(|| self.work(extent)),
            ..Reading::new(name, meaning, extent.len, proven)
        }
    }
}

fn meaning(measure: FamilyMeasure) -> &'static str {
    match measure {
        FamilyMeasure::CrossCorrelation(_) => "cross-correlation",
        FamilyMeasure::Complexity => "positions with every pattern",
        FamilyMeasure::Distance => "least Hamming distance",
        FamilyMeasure::Avalanche => "least distance over N",
        FamilyMeasure::Collisions => "pairs of equal members",
    }
}

fn ends<W, P>(outcome: &Outcome<W, P>) -> [usize; 2] {
    [outcome.lower(), outcome.upper()]
}
