//! The searches that the arguments ask for, within one budget.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use prs_bounds::prs_measures::{Family, Outcome, Witness};
use prs_bounds::{BigRational, Measure, Search, Sequence};

use crate::args::{Common, MeasureArgs, Quantity};
use crate::progress::Bar;
use crate::views::measures::Reading;
use crate::views::witness::Attained;

const DEFAULTS: [Measure; 4] = [
    Measure::WellDistribution,
    Measure::Correlation(2),
    Measure::Normality(3),
    Measure::LinearComplexity,
];

#[derive(Clone, Copy)]
enum Job<'a> {
    Whole(Measure, &'a Sequence),
    UpToLag(Measure, usize, &'a Sequence),
    WithLags(&'a [usize], &'a Sequence),
    OfFamily(Quantity, &'a Family<'a>),
}

/// The readings of each member in turn, and then those of the family.
pub(super) fn run(
    args: &MeasureArgs,
    common: &Common,
    members: &[Sequence],
) -> Result<Vec<Reading>> {
    let of_family: Vec<Quantity> = args
        .measures
        .iter()
        .copied()
        .filter(|quantity| !matches!(quantity, Quantity::OfOne(_)))
        .collect();
    let family = (!of_family.is_empty())
        .then(|| Family::new(members))
        .transpose()?;
    let mut jobs = Vec::new();
    for (member, sequence) in members.iter().enumerate() {
        jobs.extend(
            Job::for_one(args, sequence)?
                .into_iter()
                .map(|job| (job, (members.len() > 1).then_some(member))),
        );
    }
    jobs.extend(family.iter().flat_map(|family| {
        of_family
            .iter()
            .map(move |&quantity| (Job::OfFamily(quantity, family), None))
    }));
    let is_restricted = jobs.iter().any(|(job, _)| matches!(job, Job::UpToLag(..)));
    ensure!(
        args.max_lag.is_none() || is_restricted,
        "--max-lag needs a Ck or Qk in --measures"
    );

    // The cheap ones go first, and leave their time to the rest.
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_by(|&left, &right| jobs[left].0.work().total_cmp(&jobs[right].0.work()));
    let ((_bar, search), started) = (Bar::searching(args.budget, common), Instant::now());
    let mut readings = Vec::new();
    for (done, index) in order.into_iter().enumerate() {
        let mut budget = args.budget.share(jobs.len() as u32);
        budget.time = args
            .budget
            .time
            .map(|time| time.saturating_sub(started.elapsed()) / (jobs.len() - done) as u32);
        let (job, member) = jobs[index];
        readings.push((
            index,
            Reading {
                member,
                ..job.run(&search.clone().budget(budget))?
            },
        ));
    }
    readings.sort_by_key(|&(index, _)| index);
    Ok(readings.into_iter().map(|(_, reading)| reading).collect())
}

impl<'a> Job<'a> {
    fn for_one(args: &'a MeasureArgs, sequence: &'a Sequence) -> Result<Vec<Self>> {
        let own = |&quantity: &Quantity| {
            if let Quantity::OfOne(measure) = quantity {
                Some(measure)
            } else {
                None
            }
        };
        let mut measures: Vec<Measure> = args.measures.iter().filter_map(own).collect();
        if args.measures.is_empty() && args.lags.is_empty() {
            measures.extend(
                DEFAULTS
                    .iter()
                    .filter(|measure| measure.validate(sequence.len()).is_ok()),
            );
        }
        let job = |measure: Measure| {
            measure.validate(sequence.len()).context(measure)?;
            Ok(match (measure, args.max_lag) {
                (Measure::Correlation(_) | Measure::Combined(_), Some(max_lag)) => {
                    Self::UpToLag(measure, max_lag, sequence)
                }
                _ => Self::Whole(measure, sequence),
            })
        };
        let with_lags = (!args.lags.is_empty()).then_some(Ok(Self::WithLags(&args.lags, sequence)));
        measures.into_iter().map(job).chain(with_lags).collect()
    }

    fn work(self) -> f64 {
        match self {
            Self::Whole(measure, sequence) | Self::UpToLag(measure, _, sequence) => {
                measure.work(sequence.len())
            }
            Self::OfFamily(Quantity::CrossCorrelation(order), family) => {
                Measure::Correlation(order).work(family.members().len() * family.member_len())
            }
            Self::OfFamily(Quantity::FamilyComplexity, family) => {
                Measure::Correlation(2).work(family.member_len())
            }
            Self::WithLags(..) | Self::OfFamily(..) => 0.0,
        }
    }

    fn run(self, search: &Search) -> Result<Reading> {
        let of_sum = |name: String, meaning: &'static str, outcome: Outcome<Witness>| {
            Reading::between(
                name,
                meaning,
                Reading::ends(&outcome),
                Some(Attained::sum(outcome.witness())),
            )
        };
        Ok(match self {
            Self::Whole(measure, sequence) => {
                Reading::of(&search.measure(sequence, measure)?, sequence.len())
            }
            Self::UpToLag(measure, max_lag, sequence) => {
                let outcome = match measure {
                    Measure::Combined(order) => search.combined_up_to_lag(sequence, order, max_lag),
                    Measure::Correlation(order) => {
                        search.correlation_up_to_lag(sequence, order, max_lag)
                    }
                    _ => search.well_distribution(sequence),
                };
                of_sum(
                    format!("{measure}(lag<={max_lag})"),
                    "over small lags only",
                    outcome.context(measure)?,
                )
            }
            Self::WithLags(lags, sequence) => {
                let found = search
                    .correlation_with_lags(sequence, lags)
                    .context("--lags")?;
                let name = format!(
                    "C{}(lags={})",
                    lags.len(),
                    lags.iter()
                        .map(ToString::to_string)
                        .collect::<Vec<_>>()
                        .join(";")
                );
                of_sum(name, "with these lags only", Outcome::Exact(found))
            }
            Self::OfFamily(quantity, family) => {
                of_family(quantity, family, search).context(quantity.to_string())?
            }
        })
    }
}

fn of_family(quantity: Quantity, family: &Family<'_>, search: &Search) -> Result<Reading> {
    if let Quantity::CrossCorrelation(order) = quantity {
        let outcome = family.cross_correlation(order, search)?;
        let reading = Reading::between(
            quantity,
            "cross-correlation",
            Reading::ends(&outcome),
            Some(Attained::Cross(outcome.witness().clone())),
        );
        return Ok(Reading {
            work: Some(Job::OfFamily(quantity, family).work()),
            ..reading
        });
    }
    if quantity == Quantity::FamilyComplexity {
        let outcome = family.complexity(search);
        let ends = Reading::ends(&outcome);
        return Ok(Reading::between(
            quantity,
            "positions with every pattern",
            ends,
            outcome
                .exact()
                .and_then(|found| found.witness)
                .map(Attained::Unmet),
        ));
    }
    let outcome = family.distance_minimum(search)?;
    let (ends, distances) = (
        Reading::ends(&outcome),
        outcome.exact().map(|found| found.witness),
    );
    let distance = Reading::between(
        quantity,
        "least Hamming distance",
        ends,
        distances.map(Attained::Closest),
    );
    Ok(match quantity {
        Quantity::Avalanche => {
            let len = BigRational::from_integer(family.member_len().into());
            Reading {
                meaning: "least distance over N",
                lower: &distance.lower / &len,
                upper: &distance.upper / len,
                ..distance
            }
        }
        Quantity::Collisions => {
            let pairs = family.members().len() * (family.members().len() - 1) / 2;
            Reading::between(
                quantity,
                "pairs of equal members",
                distances.map_or([0, pairs], |found| [found.collisions; 2]),
                distance.witness,
            )
        }
        _ => distance,
    })
}
