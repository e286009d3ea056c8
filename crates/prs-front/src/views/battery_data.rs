//! The NIST tests, for programs.

use anyhow::Result;
use prs_bounds::Test;
use prs_bounds::prs_nist::Battery;
use prs_bounds::prs_nist::schema::{AssessmentState, RowRecord, StreamRecord, VerdictRecord};

use super::battery::Tested;
use crate::report::json::Json;
use crate::report::rows::{Cell, Rows};

pub const COLUMNS: &str = "stream,test,index,p_value,status,statistic";

/// `result` is a p-value with its statistic, unless the test does not apply.
pub fn row(
    battery: &Battery,
    stream: u64,
    test: Test,
    index: usize,
    result: Option<[f64; 2]>,
) -> Vec<Cell> {
    let status = match result {
        Some([p_value, _]) if battery.passes(p_value) => "pass",
        Some(_) => "fail",
        None => "not-applicable",
    };
    vec![
        Cell::whole(stream),
        Cell::text(test.name()),
        Cell::whole(index),
        Cell::optional(result, |[p_value, _]| Cell::Real(p_value)),
        Cell::text(status),
        Cell::optional(result, |[_, statistic]| Cell::Real(statistic)),
    ]
}

/// With the name of its `source` if there are several.
pub fn write_rows(
    battery: &Battery,
    record: &StreamRecord,
    source: Option<&str>,
    rows: &mut dyn Rows,
) -> Result<()> {
    for of_test in &record.tests {
        for index in 0..battery.p_value_count(of_test.test) {
            let result = of_test
                .results
                .get(index)
                .map(|result| [result.p_value, result.statistic]);
            let mut cells = row(battery, record.stream, of_test.test, index, result);
            cells.extend(source.map(|name| Cell::UserText(name.to_owned())));
            rows.push(cells)?;
        }
    }
    Ok(())
}

/// The members `summary` and `nist`.
pub fn write_summary(tested: &Tested, json: &mut Json<'_>) -> Result<()> {
    json.items("summary", RowRecord::all_of(tested.assessment()))?;
    json.member("nist", VerdictRecord::from(tested.assessment()))
}

/// The member from which the library reads the assessment back.
pub fn write_state(tested: Option<&Tested>, json: &mut Json<'_>) -> Result<()> {
    let state = tested.map(|tested| AssessmentState::from(tested.assessment()));
    json.compact_member("state", state)
}
