//! The NIST tests, for programs.

use anyhow::Result;
use prs_bounds::prs_nist::Battery;
use prs_bounds::prs_nist::schema::{
    AssessmentState, ResultRecord, RowRecord, StreamRecord, VerdictRecord,
};

use super::battery::Tested;
use crate::report::csv::{Csv, optional};
use crate::report::json::Json;

pub const COLUMNS: &str = "stream,test,index,p_value,status,statistic";

/// `None` is a test that does not apply.
pub fn status(passes: Option<bool>) -> &'static str {
    match passes {
        Some(true) => "pass",
        Some(false) => "fail",
        None => "not-applicable",
    }
}

pub fn write_csv(
    battery: &Battery,
    record: &StreamRecord,
    source: Option<&str>,
    csv: &mut Csv<'_>,
) -> Result<()> {
    let stream = record.stream.to_string();
    for of_test in &record.tests {
        for index in 0..battery.p_value_count(of_test.test) {
            let result = of_test.results.get(index);
            let cells: [&str; 6] = [
                &stream,
                of_test.test.name(),
                &index.to_string(),
                &optional(result.map(|result| result.p_value)),
                status(result.map(ResultRecord::passes)),
                &optional(result.map(|result| result.statistic)),
            ];
            csv.row(cells.into_iter().chain(source))?;
        }
    }
    Ok(())
}

/// The members `summary` and `nist`.
pub fn write_summary(tested: &Tested, json: &mut Json<'_>) -> Result<()> {
    json.items("summary", RowRecord::all_of(&tested.assessment))?;
    json.member("nist", VerdictRecord::from(&tested.assessment))
}

/// The member from which the library reads the assessment back.
pub fn write_state(tested: Option<&Tested>, json: &mut Json<'_>) -> Result<()> {
    let state = tested.map(|tested| AssessmentState::from(&tested.assessment));
    json.compact_member("state", state)
}
