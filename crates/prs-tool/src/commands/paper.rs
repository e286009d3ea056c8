//! `prs paper`: the published tables beside the recomputed ones.

use anyhow::Result;
use prs_bounds::Verdict;
use prs_bounds::paper::{self, Example, Row, Summary};
use prs_bounds::schema::CheckRecord;
use prs_front::report::document::{Conclusion, Document, Section, Table, Tone};
use prs_front::report::json::Json;
use prs_front::report::rows::{Cell, Rows};
use prs_front::report::{Report, Wording};
use prs_front::views::checks;
use serde_json::{Value, json};

use super::Finish;
use crate::args::Common;
use crate::progress::Bar;
use crate::report;
use crate::sink::Sink;

const ALPHA: f64 = 0.01;

struct Reproduced {
    tables: Vec<(paper::Table, Vec<Row>)>,
    example: Example,
}

pub(super) fn run(common: &Common, sink: Sink) -> Result<Finish> {
    let bar = Bar::new("recomputing", None);
    let tables = paper::Table::ALL
        .into_iter()
        .map(|table| Ok((table, table.reproduce()?)))
        .collect::<Result<_>>()?;
    let reproduced = Reproduced {
        tables,
        example: paper::reproduce_example()?,
    };
    drop(bar);
    report::write(&reproduced, common, sink)?;
    Ok(Finish::failed_if(reproduced.is_failure()))
}

fn status(row: &Row) -> &'static str {
    match row.computed {
        None => "not-applicable",
        Some(_) if row.matches() => "match",
        Some(_) => "differs",
    }
}

/// The bins, the uniformity and the passes.
fn cells(summary: Option<Summary>, bin_width: usize) -> [String; 3] {
    let cells = summary.map(|summary| {
        let bins = summary
            .histogram
            .map(|count| format!("{count:bin_width$}"))
            .join(" ");
        // The paper prints six decimals.
        let uniformity = match format!("{:.6}", summary.uniformity).as_str() {
            "0.000000" => "<1e-6".to_owned(),
            decimals => decimals.to_owned(),
        };
        [bins, uniformity, summary.passed.to_string()]
    });
    cells.unwrap_or_default()
}

fn summary_json(summary: Summary) -> Value {
    json!({
        "histogram": summary.histogram,
        "uniformity": summary.uniformity,
        "passed": summary.passed,
    })
}

fn section((name, rows): &(paper::Table, Vec<Row>)) -> Section {
    let mut table = Table::new(&[
        "test",
        "published bins",
        ">p-value",
        ">pass",
        "recomputed bins",
        ">p-value",
        ">pass",
        "",
    ]);
    for row in rows {
        let cells = [row.test.to_string()]
            .into_iter()
            .chain(cells(Some(row.published), 2))
            .chain(cells(row.computed, 2));
        table.push(
            status(row) == "differs",
            cells.chain([status(row).replace('-', " ")]),
        );
    }
    table.titled(format!("Table {name}: 20 sequences"), [])
}

impl Reproduced {
    fn rows(&self) -> impl Iterator<Item = (paper::Table, &Row)> {
        self.tables
            .iter()
            .flat_map(|(table, rows)| rows.iter().map(|row| (*table, row)))
    }

    fn count(&self, wanted: &str) -> usize {
        self.rows().filter(|(_, row)| status(row) == wanted).count()
    }

    fn is_failure(&self) -> bool {
        self.count("differs") > 0 || self.example.check.verdict != Verdict::Holds
    }
}

impl Report for Reproduced {
    fn command(&self) -> &'static str {
        "paper"
    }

    fn columns(&self) -> &'static str {
        "table,test,index,status,published_bins,published_uniformity,published_passed,bins,uniformity,passed"
    }

    fn document(&self, wording: Wording) -> Document {
        let rows = if wording.details {
            checks::Shown::Detailed
        } else {
            checks::Shown::All
        };
        let mut example = checks::section(
            std::slice::from_ref(&self.example.check),
            None,
            ALPHA,
            rows,
            wording.dialect,
        );
        example.title = "Example 7.1: (+1, -1, -1, +1) repeated to N = 2000000".to_owned();
        example.notes.extend(self.example.fft.map(|fft| {
            format!(
                "The FFT test passes {} of its 20 pieces of 100000 terms.",
                fft.passed
            )
        }));
        let matching = self.count("match");
        let inapplicable = self.count("not-applicable");
        Document {
            warnings: Vec::new(),
            title: "prs paper".to_owned(),
            inputs: Vec::new(),
            sections: self.tables.iter().map(section).chain([example]).collect(),
            figures: Vec::new(),
            afterword: None,
            conclusion: Conclusion {
                tone: if self.is_failure() {
                    Tone::Bad
                } else {
                    Tone::Good
                },
                headline: format!(
                    "{matching} of {} rows match the paper exactly.",
                    matching + self.count("differs")
                ),
                sentences: vec![
                    format!(
                        "The other {inapplicable}, of Universal, do not apply: that test \
                         needs 387840 bits."
                    ),
                    "The reproduction uses the constants of sts 2.1.2 and the paper's \
                     unstated conventions, such as bit 1 for -1."
                        .to_owned(),
                ],
            },
        }
    }

    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        self.rows().try_for_each(|(table, row)| {
            let head = [
                table.to_string(),
                row.test.to_string(),
                row.index.to_string(),
                status(row).to_owned(),
            ];
            rows.push(
                head.into_iter()
                    .chain(cells(Some(row.published), 1))
                    .chain(cells(row.computed, 1))
                    .map(Cell::Text)
                    .collect(),
            )
        })
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let row = |(table, row): (paper::Table, &Row)| {
            json!({
                "table": table.to_string(),
                "test": row.test.name(),
                "index": row.index,
                "status": status(row),
                "published": summary_json(row.published),
                "computed": row.computed.map(summary_json),
            })
        };
        json.member("failed", self.is_failure())?;
        json.items("rows", self.rows().map(row))?;
        let check = CheckRecord::new(&self.example.check, ALPHA);
        let fft = self.example.fft.map(summary_json);
        json.member("example", json!({ "check": check, "fft": fft }))
    }
}
