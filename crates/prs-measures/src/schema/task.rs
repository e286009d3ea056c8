//! The two stored forms of a task: among those of an agenda, and alone as a [`Stage`].

use prs_core::{Sign, serde_through};
use serde::{Deserialize, Serialize};

use super::finding::jumps_of;
use super::{Attained, Exact, FindingRecord, WitnessRecord};
use crate::agenda::task::{Duty, Extent, Reached, Task, Topic};
use crate::agenda::{Attainment, Quantity, Reading};
use crate::parts::frontier::Frontier;
use crate::{CodeShift, Evidence, Finding, Measure, Specification, Stage};

#[derive(Serialize, Deserialize)]
struct TaskRecord {
    goal: Quantity,
    member: Option<usize>,
    extent: Extent,
    duty: Duty,
    reached: Option<TaskReached>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum TaskReached {
    Frontier(Frontier),
    Proven(Box<Proven>),
}

#[derive(Serialize, Deserialize)]
struct StageRecord {
    measure: Measure,
    length: usize,
    reached: StageReached,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StageReached {
    Frontier(Frontier),
    Finding(Box<Finding>),
    NothingToDo,
}

/// What is proven of a value, ready to be shown.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(missing_docs, reason = "they are the members of a finding")]
pub struct Proven {
    pub lower: Exact,
    pub upper: Exact,
    pub witness: Option<Attained>,
    pub jumps: Option<Vec<usize>>,
}

impl From<&Reading> for Proven {
    fn from(reading: &Reading) -> Self {
        Self {
            lower: Exact(reading.lower.clone()),
            upper: Exact(reading.upper.clone()),
            witness: reading.witness.as_ref().map(Attained::new),
            jumps: match &reading.witness {
                Some(Attainment::InOne(evidence)) => jumps_of(evidence),
                Some(_) | None => None,
            },
        }
    }
}

impl From<&Finding> for Proven {
    fn from(finding: &Finding) -> Self {
        Self::from(&Reading::of_finding(finding.clone(), None))
    }
}

impl Proven {
    /// The item of `measures` for the value of this name.
    pub fn record(&self, measure: String, len: usize) -> FindingRecord {
        FindingRecord {
            measure,
            member: None,
            lower: self.lower.clone(),
            upper: self.upper.clone(),
            exact: self.lower == self.upper,
            witness: self.witness.as_ref().map(|witness| witness.record.clone()),
            typical: None,
            length: Some(len),
            jumps: self.jumps.clone(),
            merit_factor: None,
        }
        .with_merit_factor()
    }

    fn restore(self, topic: &Topic) -> Result<Reading, String> {
        if let Quantity::Measure(measure) = topic.quantity {
            let finding = self
                .record(measure.to_string(), topic.extent.len)
                .try_into()?;
            return Ok(Reading::of_finding(finding, topic.member));
        }
        let witness = self.witness.map(attainment).transpose()?;
        Ok(Reading {
            lower: self.lower.0,
            upper: self.upper.0,
            ..topic.reading([0; 2], witness)
        })
    }
}

/// The witness of a value that is neither a whole measure of one sequence nor a maximum.
fn attainment(Attained { cell, record, .. }: Attained) -> Result<Attainment, String> {
    Ok(match record {
        WitnessRecord::Unmet { unmet } => {
            let signed = |(position, sign): (usize, i8)| (position, Sign::from(sign > 0));
            let terms = unmet.into_iter().map(signed).collect();
            Attainment::Unmet(Specification { terms })
        }
        WitnessRecord::Closest { members } => Attainment::Closest {
            members,
            summary: cell,
        },
        WitnessRecord::Code { members, lag } => Attainment::Code(CodeShift { members, lag }),
        sum => Attainment::InOne(Evidence::Sum(sum.try_into()?)),
    })
}

impl From<&Task> for TaskRecord {
    fn from(task: &Task) -> Self {
        let stored = |reached: &Reached| match reached {
            Reached::Frontier(frontier) => TaskReached::Frontier(frontier.clone()),
            Reached::Reading(reading) => TaskReached::Proven(Proven::from(&**reading).into()),
        };
        Self {
            goal: task.topic.quantity.clone(),
            member: task.topic.member,
            extent: task.topic.extent,
            duty: task.duty,
            reached: task.reached.as_ref().map(stored),
        }
    }
}

impl TryFrom<TaskRecord> for Task {
    type Error = String;

    fn try_from(record: TaskRecord) -> Result<Self, String> {
        let topic = Topic {
            quantity: record.goal,
            member: record.member,
            extent: record.extent,
        };
        let reached = match record.reached {
            Some(TaskReached::Frontier(frontier)) => Some(Reached::Frontier(frontier)),
            Some(TaskReached::Proven(proven)) => {
                Some(Reached::Reading(proven.restore(&topic)?.into()))
            }
            None => None,
        };
        Ok(Self {
            topic,
            duty: record.duty,
            reached,
        })
    }
}

impl From<&Stage> for StageRecord {
    fn from(stage: &Stage) -> Self {
        let reached = match &stage.task.reached {
            Some(Reached::Frontier(frontier)) => Some(StageReached::Frontier(frontier.clone())),
            Some(Reached::Reading(reading)) => {
                reading.finding().map(Box::new).map(StageReached::Finding)
            }
            None => None,
        };
        Self {
            measure: stage.measure,
            length: stage.task.topic.extent.len,
            reached: reached.unwrap_or(StageReached::NothingToDo),
        }
    }
}

impl TryFrom<StageRecord> for Stage {
    type Error = String;

    fn try_from(record: StageRecord) -> Result<Self, String> {
        let measure = record.measure;
        let topic = Topic::of_member(measure.into(), 0, record.length);
        let (duty, reached) = match record.reached {
            StageReached::Frontier(frontier) => (Duty::Share, Some(Reached::Frontier(frontier))),
            StageReached::Finding(finding) => {
                let reading = Reading::of_finding(*finding, topic.member);
                (Duty::All, Some(Reached::Reading(reading.into())))
            }
            StageReached::NothingToDo => (Duty::Nothing, None),
        };
        let task = Task {
            topic,
            duty,
            reached,
        };
        Ok(Self { measure, task })
    }
}

serde_through!(Task, TaskRecord);
serde_through!(Stage, StageRecord);
