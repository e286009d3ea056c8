//! The searches that are asked for: what falls to a part, and how far each has come.

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::prs_core::parts::PartError;
use prs_bounds::prs_measures::{Family, Frontier, Job, Scope};
use prs_bounds::{Measure, Part, Search, Sequence};
use serde::{Deserialize, Serialize};

use super::goal::{Extent, Goal};
use super::{Quantity, Wanted};
use crate::caller::Dialect;
use crate::views::measures::{Proven, Reading};

const DEFAULTS: [Measure; 4] = [
    Measure::WellDistribution,
    Measure::Correlation(2),
    Measure::Normality(3),
    Measure::LinearComplexity,
];

/// With this many members for each part, whole members are dealt. Nothing is then done twice.
const LEAST_MEMBERS_PER_PART: usize = 4;

#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    goal: Goal,
    /// `None` is the whole family.
    member: Option<usize>,
    extent: Extent,
    duty: Duty,
    reached: Option<Reached>,
}

/// What falls to this part. Saved parts rely on how that is decided.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Duty {
    Share,
    All,
    Nothing,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Reached {
    Frontier(Frontier),
    /// By a search that can only start again.
    Proven(Box<Proven>),
}

impl Task {
    /// Whether this part has work left on it.
    pub fn is_open(&self) -> bool {
        match &self.reached {
            None => self.duty != Duty::Nothing,
            Some(Reached::Frontier(frontier)) => !frontier.is_finished(),
            Some(Reached::Proven(proven)) => !proven.is_exact(),
        }
    }
}

/// The tasks of each member in turn, and then those of the family.
pub fn plan(
    wanted: &Wanted,
    members: &[Sequence],
    part: Part,
    dialect: Dialect,
) -> Result<Vec<Task>> {
    let deals_members = members.len() >= LEAST_MEMBERS_PER_PART * part.count();
    let mut tasks = Vec::new();
    let mut add = |goals: Vec<Goal>, member: Option<usize>, extent: Extent| {
        for (place, goal) in goals.into_iter().enumerate() {
            let is_shared = goal.maximum().is_some() && !(deals_members && member.is_some());
            let duty = match (
                is_shared,
                part.is_dealt((member.unwrap_or(0) + place) as u64),
            ) {
                (true, _) => Duty::Share,
                (false, true) => Duty::All,
                (false, false) => Duty::Nothing,
            };
            tasks.push(Task {
                goal,
                member,
                extent,
                duty,
                reached: None,
            });
        }
    };

    let of_family = Vec::from_iter(
        wanted
            .measures
            .iter()
            .filter_map(|quantity| match *quantity {
                Quantity::OfFamily(measure) => Some(Goal::OfFamily(measure)),
                Quantity::OfOne(_) => None,
            }),
    );
    let family = (!of_family.is_empty())
        .then(|| Family::new(members))
        .transpose()?;
    for (member, sequence) in members.iter().enumerate() {
        let len = sequence.len();
        add(
            goals_of_member(wanted, len)?,
            Some(member),
            Extent { members: 1, len },
        );
    }
    if let Some(family) = family {
        add(
            of_family,
            None,
            Extent {
                members: members.len(),
                len: family.member_len(),
            },
        );
    }
    let has_lags = tasks
        .iter()
        .any(|task| matches!(task.goal, Goal::UpToLag(..)));
    ensure!(
        wanted.max_lag.is_none() || has_lags,
        "{} needs a Ck or Qk in {}",
        dialect.option("max-lag"),
        dialect.option("measures")
    );
    Ok(tasks)
}

fn goals_of_member(wanted: &Wanted, len: usize) -> Result<Vec<Goal>> {
    let mut measures = Vec::from_iter(wanted.measures.iter().filter_map(
        |quantity| match *quantity {
            Quantity::OfOne(measure) => Some(measure),
            Quantity::OfFamily(_) => None,
        },
    ));
    if wanted.measures.is_empty() && wanted.lags.is_empty() {
        measures.extend(
            DEFAULTS
                .iter()
                .filter(|measure| measure.validate(len).is_ok()),
        );
    }
    if wanted.profile && !measures.contains(&Measure::LinearComplexity) {
        measures.push(Measure::LinearComplexity);
    }
    let mut goals = Vec::new();
    for measure in measures {
        measure.validate(len).context(measure)?;
        goals.push(match (measure, wanted.max_lag) {
            (Measure::Correlation(_) | Measure::Combined(_), Some(max_lag)) => {
                Goal::UpToLag(measure, max_lag)
            }
            _ => Goal::Measure(measure),
        });
    }
    goals.extend((!wanted.lags.is_empty()).then(|| Goal::Lags(wanted.lags.clone())));
    Ok(goals)
}

/// Goes on with the open tasks, which share the budget. `note` gets the index and the new state of a
/// task whenever that has come further.
pub fn work(
    tasks: Vec<Task>,
    members: &[Sequence],
    part: Part,
    search: &Search,
    note: &dyn Fn(usize, Task),
) -> Result<()> {
    let job = |(index, mut task): (usize, Task)| {
        let from = task.reached.take();
        let goal = task.goal.clone();
        let extent = task.extent;
        let part = if task.duty == Duty::Share {
            part
        } else {
            Part::WHOLE
        };
        let own_members = task
            .member
            .map_or(Some(members), |member| members.get(member..=member));
        let run = move |search: &Search| -> Result<()> {
            let family = Family::new(own_members.ok_or(PartError::Damaged)?)?;
            let note = |reached: Reached| {
                note(
                    index,
                    Task {
                        reached: Some(reached),
                        ..task.clone()
                    },
                )
            };
            advance(&task.goal, &family, part, from, search, &note)
                .with_context(|| task.goal.option())
        };
        match goal {
            Goal::Measure(measure) | Goal::UpToLag(measure, _) => {
                Job::of_measure(measure, extent.len, run)
            }
            Goal::Lags(_) | Goal::OfFamily(_) => Job::new(goal.work(extent), run),
        }
    };
    let open = tasks
        .into_iter()
        .enumerate()
        .filter(|(_, task)| task.is_open());
    search.run_all(open.map(job)).map(drop)
}

fn advance(
    goal: &Goal,
    family: &Family<'_>,
    part: Part,
    from: Option<Reached>,
    search: &Search,
    note: &dyn Fn(Reached),
) -> Result<()> {
    let Some(maximum) = goal.maximum() else {
        note(Reached::Proven(goal.find(family, search)?.into()));
        return Ok(());
    };
    let scope = Scope {
        part,
        from: match &from {
            Some(Reached::Frontier(frontier)) => Some(frontier),
            Some(Reached::Proven(_)) | None => None,
        },
        listener: &|frontier| note(Reached::Frontier(frontier.clone())),
    };
    note(Reached::Frontier(maximum.search(
        family.members(),
        search,
        scope,
    )?));
    Ok(())
}

/// What the tasks of some of `count` parts prove together of so many `members`.
pub fn join(parts: &[&[Task]], count: usize, members: usize) -> Result<Vec<Reading>> {
    let tasks = parts.first().ok_or(PartError::NoParts)?;
    let mut readings = Vec::new();
    for (index, task) in tasks.iter().enumerate() {
        let mut frontiers = Vec::new();
        let mut proven = None;
        for of_part in parts {
            let is_same = |own: &&Task| own.goal == task.goal && own.extent == task.extent;
            match of_part.get(index).filter(is_same).map(|own| &own.reached) {
                Some(Some(Reached::Frontier(frontier))) => frontiers.push(frontier.clone()),
                Some(Some(Reached::Proven(found))) => proven = Some(Proven::clone(found)),
                Some(None) => {}
                None => bail!(PartError::Damaged),
            }
        }
        let needed = if task.duty == Duty::Share { count } else { 1 };
        let proven = match task.goal.maximum() {
            Some(_) => task
                .goal
                .join(&frontiers, frontiers.len() == needed, task.extent)?,
            None => proven.unwrap_or_else(|| task.goal.unsearched(task.extent)),
        };
        readings.push(Reading {
            member: task.member.filter(|_| members > 1),
            ..task.goal.reading(task.extent, proven)
        });
    }
    Ok(readings)
}
