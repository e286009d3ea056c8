//! The result of `nist`.

use std::sync::Arc;

use anyhow::{Context, Result};
use prs_bounds::prs_nist::schema::VerdictRecord;
use prs_front::jobs::nist::Assessed;
use prs_front::report::document::Document;
use prs_front::report::json::Json;
use prs_front::report::rows::Rows;
use prs_front::report::{Missing, Report, Wording};
use prs_front::source::Account;
use prs_front::views::battery::Tested;
use prs_front::views::battery_data;
use serde_json::json;

use super::results::MOST_ROWS;
use super::{Options, Results};
use crate::outcome::Outcome;

/// The command's report, with the rows that the command writes as they come.
struct Finished {
    assessed: Assessed,
    results: Arc<Results>,
}

pub(super) fn outcome(results: Results, input: Account, options: Options) -> Outcome {
    let assessment = &results.tally.assessment;
    let brief = json!({
        "nist": VerdictRecord::from(assessment),
        "streams": assessment.streams(),
        "length": results.stream_len,
        "failing_streams": results.tally.failing(),
    });
    let results = Arc::new(results);
    // A battery is large, so a result does not hold on to it.
    Outcome::deferred(&brief, input.warnings.clone(), move || {
        let assessed = Assessed {
            input: input.clone(),
            walk: results.first.walk(),
            tested: Tested {
                battery: options.battery(results.stream_len)?,
                tally: results.tally.clone(),
            },
            partial_headline: None,
            missing: Missing::default(),
        };
        Ok(Arc::new(Finished {
            assessed,
            results: Arc::clone(&results),
        }))
    })
}

impl Report for Finished {
    fn command(&self) -> &'static str {
        self.assessed.command()
    }

    fn columns(&self) -> &'static str {
        self.assessed.columns()
    }

    fn document(&self, wording: Wording) -> Document {
        self.assessed.document(wording)
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let figures = self.results.figures.as_ref().with_context(|| {
            format!("more than {MOST_ROWS} rows are not kept; see .summary, or test fewer streams at a time")
        })?;
        let Tested { battery, tally } = &self.assessed.tested;
        let of_stream = tally.assessment.rows();
        for (stream, figures) in (0..).zip(figures.chunks(of_stream.len())) {
            for (row, figures) in of_stream.iter().zip(figures) {
                rows.push(battery_data::row(
                    battery,
                    stream,
                    row.test(),
                    row.index(),
                    figures.get(),
                ))?;
            }
        }
        Ok(())
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        json.member("streams", ())?;
        self.assessed.write_members(json)
    }
}
