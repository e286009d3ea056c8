//! The NIST tests, for programs.

use anyhow::Result;
use prs_bounds::Test;
use prs_bounds::prs_nist::{Battery, Mode, Outcome, Report, Row, Statistic};
use serde_json::{Value, json};

use super::battery::Tested;
use crate::report::csv::{Csv, optional};
use crate::report::json::Json;

pub(crate) const CSV_COLUMNS: &str = "stream,test,index,p_value,status,statistic";

fn status(battery: &Battery, statistic: Option<&Statistic>) -> &'static str {
    match statistic {
        Some(statistic) if battery.passes(statistic.p_value) => "pass",
        Some(_) => "fail",
        None => "not-applicable",
    }
}

pub(crate) fn write_csv(
    battery: &Battery,
    stream: u64,
    report: &Report,
    source: Option<&str>,
    csv: &mut Csv<'_>,
) -> Result<()> {
    let stream = stream.to_string();
    for (test, outcome) in report.outcomes() {
        for index in 0..battery.p_value_count(*test) {
            let statistic = outcome.statistics().get(index);
            let p_value = optional(statistic.map(|statistic| statistic.p_value));
            let value = optional(statistic.map(|statistic| statistic.value));
            let cells: [&str; 6] = [
                &stream,
                test.name(),
                &index.to_string(),
                &p_value,
                status(battery, statistic),
                &value,
            ];
            csv.row(cells.into_iter().chain(source))?;
        }
    }
    Ok(())
}

pub(crate) fn stream_json(battery: &Battery, stream: u64, report: &Report) -> Value {
    let result = |statistic: &Statistic| {
        let status = status(battery, Some(statistic));
        json!({
            "p_value": statistic.p_value,
            "status": status,
            "statistic": statistic.value,
            "counts": statistic.counts,
        })
    };
    let test = |(test, outcome): &(Test, Outcome)| {
        let reason = if let Outcome::NotApplicable(reason) = outcome {
            Some(reason.to_string())
        } else {
            None
        };
        let results: Value = outcome.statistics().iter().map(result).collect();
        json!({ "test": test.name(), "not_applicable": reason, "results": results })
    };
    json!({ "stream": stream, "tests": report.outcomes().iter().map(test).collect::<Value>() })
}

/// The members `summary` and `nist`.
pub(crate) fn write_summary(tested: &Tested, json: &mut Json<'_>) -> Result<()> {
    let battery = &tested.battery;
    let row = |row: &Row| {
        let advisories = battery.advisories(row.test()).iter();
        json!({
            "test": row.test().name(),
            "index": row.index(),
            "label": battery.label(row.test(), row.index()),
            "histogram": row.histogram(),
            "tested": row.tested(),
            "passed": row.passed(),
            "uniformity": row.uniformity(),
            "fails_uniformity": row.fails_uniformity(),
            "fails_proportion": row.fails_proportion(),
            "counts_in_verdict": row.counts_in_verdict(),
            "advisories": advisories.map(ToString::to_string).collect::<Value>(),
            "pooled_p_value": row.pooled_p_value(),
            "caveat": row.caveat().map(|caveat| caveat.to_string()),
        })
    };
    json.items("summary", tested.assessment.rows().iter().map(row))?;
    json.member("nist", verdict_json(tested))
}

pub(crate) fn verdict_json(tested: &Tested) -> Value {
    let verdict = tested.assessment.verdict();
    let answer = if verdict.is_failure() {
        "fail"
    } else if verdict.is_pass() {
        "pass"
    } else {
        "none"
    };
    let worst = |(test, index): (Test, usize)| json!({ "test": test.name(), "index": index });
    json!({
        "verdict": answer,
        "p_value": verdict.p_value,
        "alpha": verdict.alpha,
        "constants": if tested.battery.mode() == Mode::Compatible { "compatible" } else { "exact" },
        "worst": verdict.worst.map(worst),
        "pooled": verdict.is_pooled,
    })
}
