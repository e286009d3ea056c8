//! The searches that the arguments ask for, each with the reading that it gives.

use anyhow::{Context, Result, ensure};
use prs_bounds::prs_measures::{self, Distances, Family, Outcome, Witness};
use prs_bounds::{BigRational, Measure, Search, Sequence};

use crate::args::{Common, FamilyMeasure, MeasureArgs, Quantity};
use crate::progress::Bar;
use crate::views::measures::{Reading, add_typical_ranges};
use crate::views::witness::Attained;

const DEFAULTS: [Measure; 4] = [
    Measure::WellDistribution,
    Measure::Correlation(2),
    Measure::Normality(3),
    Measure::LinearComplexity,
];

type Job<'a> = prs_measures::Job<'a, Reading, anyhow::Error>;

/// The readings of each member in turn, and then those of the family.
pub(super) fn find(
    args: &MeasureArgs,
    common: &Common,
    members: &[Sequence],
) -> Result<Vec<Reading>> {
    let mut of_one = Vec::new();
    let mut of_family = Vec::new();
    for &quantity in &args.measures {
        match quantity {
            Quantity::OfOne(measure) => of_one.push(measure),
            Quantity::OfFamily(measure) => of_family.push(measure),
        }
    }
    let family = (!of_family.is_empty())
        .then(|| Family::new(members))
        .transpose()?;

    let mut jobs = Vec::new();
    let mut member_of_job = Vec::new();
    let mut has_lags = false;
    for (member, sequence) in members.iter().enumerate() {
        let mut measures = of_one.clone();
        if args.measures.is_empty() && args.lags.is_empty() {
            measures.extend(
                DEFAULTS
                    .iter()
                    .filter(|measure| measure.validate(sequence.len()).is_ok()),
            );
        }
        for measure in measures {
            measure.validate(sequence.len()).context(measure)?;
            has_lags |= matches!(measure, Measure::Correlation(_) | Measure::Combined(_));
            jobs.push(of_member(measure, args.max_lag, sequence));
        }
        if !args.lags.is_empty() {
            jobs.push(Job::new(0.0, |search| {
                with_lags(&args.lags, sequence, search)
            }));
        }
        member_of_job.resize(jobs.len(), member);
    }
    ensure!(
        args.max_lag.is_none() || has_lags,
        "--max-lag needs a Ck or Qk in --measures"
    );
    if let Some(family) = &family {
        jobs.extend(
            of_family
                .into_iter()
                .map(|measure| of_whole_family(measure, family)),
        );
    }

    let (_bar, search) = Bar::searching(args.budget, common);
    let mut readings = search.run_all(jobs)?;
    if members.len() > 1 {
        for (reading, member) in readings.iter_mut().zip(member_of_job) {
            reading.member = Some(member);
        }
    }
    add_typical_ranges(&mut readings);
    Ok(readings)
}

fn of_member(measure: Measure, max_lag: Option<usize>, sequence: &Sequence) -> Job<'_> {
    Job::of_measure(measure, sequence.len(), move |search| {
        let (outcome, max_lag) = match (measure, max_lag) {
            (Measure::Correlation(order), Some(max_lag)) => (
                search.correlation_up_to_lag(sequence, order, max_lag),
                max_lag,
            ),
            (Measure::Combined(order), Some(max_lag)) => {
                (search.combined_up_to_lag(sequence, order, max_lag), max_lag)
            }
            _ => {
                return Ok(Reading::of(
                    &search.measure(sequence, measure)?,
                    sequence.len(),
                ));
            }
        };
        let name = format!("{measure}(lag<={max_lag})");
        Ok(of_sum(
            name,
            "over small lags only",
            &outcome.context(measure)?,
        ))
    })
}

fn with_lags(lags: &[usize], sequence: &Sequence, search: &Search) -> Result<Reading> {
    let found = search
        .correlation_with_lags(sequence, lags)
        .context("--lags")?;
    let listed: Vec<String> = lags.iter().map(ToString::to_string).collect();
    let name = format!("C{}(lags={})", lags.len(), listed.join(";"));
    Ok(of_sum(name, "with these lags only", &Outcome::Exact(found)))
}

fn of_sum(name: String, meaning: &'static str, outcome: &Outcome<Witness>) -> Reading {
    Reading::between(
        name,
        meaning,
        Reading::ends(outcome),
        Some(Attained::sum(outcome.witness())),
    )
}

fn of_whole_family<'a>(measure: FamilyMeasure, family: &'a Family<'a>) -> Job<'a> {
    let len = family.member_len();
    let work = match measure {
        FamilyMeasure::CrossCorrelation(order) => {
            Measure::Correlation(order).work(family.members().len() * len)
        }
        FamilyMeasure::Complexity => Measure::Correlation(2).work(len),
        FamilyMeasure::Distance | FamilyMeasure::Avalanche | FamilyMeasure::Collisions => 0.0,
    };
    let read = move |search: &Search| -> Result<Reading> {
        Ok(match measure {
            FamilyMeasure::CrossCorrelation(order) => {
                let outcome = family.cross_correlation(order, search)?;
                let witness = Attained::Cross(outcome.witness().clone());
                let reading = Reading::between(
                    measure,
                    "cross-correlation",
                    Reading::ends(&outcome),
                    Some(witness),
                );
                Reading {
                    work: Some(work),
                    ..reading
                }
            }
            FamilyMeasure::Complexity => {
                let outcome = family.complexity(search);
                let ends = Reading::ends(&outcome);
                let unmet = outcome.exact().and_then(|found| found.witness);
                Reading::between(
                    measure,
                    "positions with every pattern",
                    ends,
                    unmet.map(Attained::Unmet),
                )
            }
            FamilyMeasure::Distance => distance(measure, family.distance_minimum(search)?),
            FamilyMeasure::Avalanche => {
                let distance = distance(measure, family.distance_minimum(search)?);
                let len = BigRational::from_integer(len.into());
                Reading {
                    meaning: "least distance over N",
                    lower: &distance.lower / &len,
                    upper: &distance.upper / len,
                    ..distance
                }
            }
            FamilyMeasure::Collisions => {
                let distances = family
                    .distance_minimum(search)?
                    .exact()
                    .map(|found| found.witness);
                let pairs = family.members().len() * (family.members().len() - 1) / 2;
                let ends = distances.map_or([0, pairs], |found| [found.collisions; 2]);
                Reading::between(
                    measure,
                    "pairs of equal members",
                    ends,
                    distances.map(Attained::Closest),
                )
            }
        })
    };
    Job::new(work, move |search| read(search).context(measure))
}

fn distance(measure: FamilyMeasure, outcome: Outcome<Distances, ()>) -> Reading {
    let ends = Reading::ends(&outcome);
    let closest = outcome
        .exact()
        .map(|found| Attained::Closest(found.witness));
    Reading::between(measure, "least Hamming distance", ends, closest)
}
