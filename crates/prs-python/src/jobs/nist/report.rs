//! The result of `nist`.

use std::sync::Arc;

use anyhow::{Context, Result};
use prs_bounds::prs_nist::schema::VerdictRecord;
use prs_front::jobs::nist::{Assessed, COMMAND, write_verdict};
use prs_front::report::document::Document;
use prs_front::report::json::Json;
use prs_front::report::rows::{Cell, Rows};
use prs_front::report::{Missing, Report, Wording};
use prs_front::source::Account;
use prs_front::views::battery::Tested;
use prs_front::views::battery_data;
use serde_json::json;

use super::tally::MOST_ROWS;
use super::{Options, Tally};
use crate::outcome::Outcome;

struct Finished {
    input: Account,
    tested: Tested,
    tally: Arc<Tally>,
}

pub(super) fn outcome(tally: Tally, input: Account, options: Options) -> Outcome {
    let brief = json!({
        "nist": VerdictRecord::from(&tally.assessment),
        "streams": tally.assessment.streams(),
        "length": tally.stream_len,
    });
    let tally = Arc::new(tally);
    // A battery is large, so a result does not hold on to it.
    Outcome::deferred(&brief, input.warnings.clone(), move || {
        let tested = Tested {
            battery: options.battery(tally.stream_len)?,
            assessment: tally.assessment.clone(),
            excuses: tally.excuses.clone(),
        };
        Ok(Arc::new(Finished {
            input: input.clone(),
            tested,
            tally: Arc::clone(&tally),
        }))
    })
}

impl Report for Finished {
    fn command(&self) -> &'static str {
        COMMAND
    }

    fn columns(&self) -> &'static str {
        battery_data::COLUMNS
    }

    fn document(&self, wording: Wording) -> Document {
        let assessed = Assessed {
            input: &self.input,
            walk: &self.tally.first.walk(),
            tested: &self.tested,
        };
        assessed.document(None, wording)
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let results = self.tally.results.as_ref().with_context(|| {
            format!("more than {MOST_ROWS} rows are not kept; see .summary, or test fewer streams at a time")
        })?;
        let of_stream = self.tested.assessment.rows();
        for (stream, results) in results.chunks(of_stream.len()).enumerate() {
            for (row, figures) in of_stream.iter().zip(results) {
                let p_value = figures.get().map(|[p_value, _]| p_value);
                let statistic = figures.get().map(|[_, statistic]| statistic);
                let passes = p_value.map(|p_value| self.tested.battery.passes(p_value));
                rows.push(vec![
                    Cell::whole(stream),
                    Cell::text(row.test()),
                    Cell::whole(row.index()),
                    Cell::optional(p_value, Cell::Real),
                    Cell::text(battery_data::status(passes)),
                    Cell::optional(statistic, Cell::Real),
                ])?;
            }
        }
        Ok(())
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        json.member("streams", ())?;
        write_verdict(&self.input, &self.tested, false, &Missing::default(), json)
    }
}
