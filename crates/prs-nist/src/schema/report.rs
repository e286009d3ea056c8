//! Reports: the items of `streams`.

use std::sync::Arc;

use prs_core::schema::{Text, Version};
use prs_core::serde_through;
use serde::{Deserialize, Serialize};

use super::plan_again;
use crate::assessment::state::AssessmentState;
use crate::{Assessment, Battery, Computed, Outcome, Parameters, Reason, Report, Statistic, Test};

/// An item of `streams`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StreamRecord {
    pub stream: u64,
    pub tests: Vec<TestRecord>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestRecord {
    pub test: Test,
    pub not_applicable: Option<String>,
    pub results: Vec<ResultRecord>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ResultRecord {
    pub p_value: f64,
    status: Status,
    pub statistic: f64,
    counts: Vec<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Pass,
    Fail,
}

impl StreamRecord {
    pub fn new(stream: u64, report: &Report) -> Self {
        let result = |statistic: &Statistic| ResultRecord {
            p_value: statistic.p_value,
            status: if report.design.passes(statistic.p_value) {
                Status::Pass
            } else {
                Status::Fail
            },
            statistic: statistic.value,
            counts: statistic.counts.clone(),
        };
        let test = |(test, outcome): &(Test, Outcome)| TestRecord {
            test: *test,
            not_applicable: match outcome {
                Outcome::Computed(_) => None,
                Outcome::NotApplicable(reason) => Some(reason.to_string()),
            },
            results: outcome.statistics().iter().map(result).collect(),
        };
        let tests = report.outcomes.iter().map(test).collect();
        Self { stream, tests }
    }
}

#[derive(Serialize, Deserialize)]
struct ReportRecord {
    stream: u64,
    tests: Vec<TestRecord>,
    state: ReportState,
}

#[derive(Serialize, Deserialize)]
struct ReportState {
    version: Version<1>,
    length: usize,
    parameters: Parameters,
    outcomes: Vec<OutcomeState>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum OutcomeState {
    Computed(Vec<StatisticState>),
    NotApplicable(Reason),
}

/// Many readers of JSON lose the last bit of a float, so these are strings.
#[derive(Serialize, Deserialize)]
struct StatisticState {
    statistic: Text<f64>,
    p_value: Text<f64>,
    chance: Text<f64>,
    tally: Text<u128>,
}

impl From<&Report> for ReportRecord {
    fn from(report: &Report) -> Self {
        let of_statistic = |statistic: &Statistic| StatisticState {
            statistic: Text(statistic.value),
            p_value: Text(statistic.p_value),
            chance: Text(statistic.chance),
            tally: Text(statistic.tally),
        };
        let of_outcome = |(_, outcome): &(Test, Outcome)| match outcome {
            Outcome::Computed(computed) => {
                OutcomeState::Computed(computed.statistics.iter().map(of_statistic).collect())
            }
            Outcome::NotApplicable(reason) => OutcomeState::NotApplicable(*reason),
        };
        let StreamRecord { stream, tests } = StreamRecord::new(0, report);
        let state = ReportState {
            version: Version,
            length: report.design.len,
            parameters: report.design.parameters.clone(),
            outcomes: report.outcomes.iter().map(of_outcome).collect(),
        };
        Self {
            stream,
            tests,
            state,
        }
    }
}

impl TryFrom<ReportRecord> for Report {
    type Error = String;

    fn try_from(record: ReportRecord) -> Result<Self, String> {
        let ReportRecord { tests, state, .. } = record;
        let battery = plan_again(state.length, &state.parameters)?;
        let names = tests.iter().map(|record| &record.test);
        if !names.eq(battery.tests()) || state.outcomes.len() != tests.len() {
            return Err("the tests of the report are not those of its parameters".to_owned());
        }
        let mut outcomes = Vec::new();
        for (record, state) in tests.into_iter().zip(state.outcomes) {
            let test = record.test;
            let outcome = restore(record, state, &battery);
            outcomes.push((
                test,
                outcome.ok_or(format!("the results of {test} are impossible"))?,
            ));
        }
        let design = Arc::clone(&battery.design);
        let report = Self { design, outcomes };

        // An assessment knows which counts a stream can have.
        let mut alone = Assessment::new(&battery);
        alone.add(&report).map_err(|error| error.to_string())?;
        AssessmentState::from(&alone).restore(&battery)?;
        Ok(report)
    }
}

fn restore(record: TestRecord, state: OutcomeState, battery: &Battery) -> Option<Outcome> {
    let states = match state {
        OutcomeState::Computed(states) => states,
        OutcomeState::NotApplicable(reason) => return Some(Outcome::NotApplicable(reason)),
    };
    let count = battery.p_value_count(record.test);
    if states.len() != count || record.results.len() != count {
        return None;
    }
    let statistic = |(result, state): (ResultRecord, StatisticState)| {
        let is_probability = |Text(number): Text<f64>| (0.0..=1.0).contains(&number);
        let is_possible = state.statistic.0.is_finite()
            && is_probability(state.p_value)
            && is_probability(state.chance)
            && battery.passes(state.p_value.0) == (result.status == Status::Pass);
        is_possible.then_some(Statistic {
            value: state.statistic.0,
            p_value: state.p_value.0,
            counts: result.counts,
            chance: state.chance.0,
            tally: state.tally.0,
        })
    };
    let statistics = record.results.into_iter().zip(states).map(statistic);
    Some(Outcome::Computed(Computed {
        statistics: statistics.collect::<Option<_>>()?,
        advisories: battery.advisories(record.test).to_vec(),
    }))
}

serde_through!(
    /// As an item of `streams` in the JSON of `prs nist`, with one more member, `state`, which
    /// reading needs. Reading plans its battery again.
    Report,
    ReportRecord
);
