//! The report of `prs nist` on several files: a verdict for each, and one on all.

use std::io::Write;
use std::sync::Arc;

use anyhow::Result;
use prs_bounds::prs_nist::schema::VerdictRecord;
use prs_bounds::prs_nist::{Balance, Battery, Collection, Failing, Verdict};
use prs_front::jobs::nist::afterword;
use prs_front::report::csv::optional;
use prs_front::report::document::{Conclusion, Document, Table, Tone};
use prs_front::report::json::Json;
use prs_front::report::number::{counted, p_value};
use prs_front::report::rows::Rows;
use prs_front::report::{Missing, Report, Wording, text};
use prs_front::source::Account;
use prs_front::views::battery::{self, PASS, Tested};
use prs_front::views::{battery_data, pictures};
use serde_json::{Value, json};

use super::{COMMAND, Run};
use crate::report::files::{self, FileResult};

pub(super) const COLUMNS: &str = "stream,test,index,p_value,status,statistic,source";

pub(super) struct Collected {
    pub(super) files: Vec<FileResult<FileVerdict>>,
    /// Of the files that were read.
    pub(super) collection: Collection,
    pub(super) missing: Missing,
    wanted: usize,
    /// That of all files, while they agree in length.
    battery: Option<Arc<Battery>>,
    /// The summary of each file in NIST's layout, if that is asked for.
    summaries: Option<String>,
}

pub(super) struct FileVerdict {
    input: Account,
    streams: u64,
    verdict: Verdict,
    json: VerdictRecord,
    failing: Option<Vec<Failing>>,
    balance: Option<Balance>,
}

impl FileVerdict {
    /// The cells from "streams" on.
    fn cells(&self) -> [String; 4] {
        let verdict = &self.verdict;
        let answer = match (verdict.is_failure(), verdict.is_pass()) {
            (true, _) => "FAIL",
            (_, true) => "pass",
            (false, false) => "no verdict",
        };
        let worst = verdict.worst.filter(|_| verdict.is_failure());
        [
            self.streams.to_string(),
            optional(verdict.p_value.map(p_value)),
            files::answer_cell(answer, &self.input.warnings),
            optional(worst.map(|(test, _)| test)),
        ]
    }

    /// The cell "failing streams".
    fn failing_streams(&self) -> String {
        let is_shown = self.streams > 1 && self.verdict.is_failure();
        optional(
            self.failing
                .as_deref()
                .filter(|_| is_shown)
                .map(battery::numbers),
        )
    }
}

impl Collected {
    pub(super) fn new(wanted: usize, missing: Missing, keeps_summaries: bool) -> Self {
        Self {
            files: Vec::new(),
            collection: Collection::new(),
            missing,
            wanted,
            battery: None,
            summaries: keeps_summaries.then(String::new),
        }
    }

    pub(super) fn add(&mut self, name: String, run: Result<Run>) -> Result<()> {
        if let Ok(Run { tested, .. }) = &run {
            self.collection.add(&tested.tally)?;
            self.battery = self
                .collection
                .together()
                .map(|_| Arc::clone(&tested.battery));
            if let Some(summaries) = &mut self.summaries {
                *summaries += &tested
                    .assessment()
                    .sts_report(&text::printable(&name))
                    .to_string();
            }
        }
        let verdict = run.map(|Run { input, tested, .. }| FileVerdict {
            input,
            streams: tested.assessment().streams(),
            verdict: tested.assessment().verdict(),
            json: tested.assessment().into(),
            failing: tested.tally.failing(),
            balance: tested.tally.balance(),
        });
        self.files.push(FileResult::new(name, verdict));
        Ok(())
    }

    /// A line for each file, for a form of output that leaves their verdicts unsaid.
    pub(super) fn outlines(&self) -> impl Iterator<Item = String> {
        self.verdicts().map(|file| {
            let [_, p_value, answer, _] = file.cells();
            format!("{}: {answer} {p_value}", file.input.text)
        })
    }

    fn all(&self) -> Option<Tested> {
        Some(Tested {
            battery: self.battery.clone()?,
            tally: self.collection.together()?.clone(),
        })
    }

    fn partial_headline(&self) -> Option<String> {
        let of_parts = (!self.missing.is_empty()).then(|| format!("PARTIAL: {}.", self.missing));
        of_parts.or_else(|| files::shortfall(self.verdicts().count(), self.wanted))
    }

    fn verdicts(&self) -> impl Iterator<Item = &FileVerdict> + Clone {
        files::successes(&self.files)
    }

    fn conclusion(&self) -> Conclusion {
        let rejected = self
            .collection
            .rejected()
            .and_then(|file| self.verdicts().nth(file));
        let mut conclusion = match (self.all().map(|all| all.conclusion()), rejected) {
            (Some(of_all), _) if of_all.tone == Tone::Bad || rejected.is_none() => of_all,
            (_, Some(file)) => Conclusion {
                tone: Tone::Bad,
                headline: format!(
                    "FAIL: the NIST tests reject {} as not random.",
                    file.input.name
                ),
                sentences: vec!["That allows for the number of files.".to_owned()],
            },
            (_, None) if self.collection.is_pass() => Conclusion {
                tone: Tone::Good,
                ..Conclusion::remark(PASS)
            },
            (_, None) => Conclusion::remark("No verdict on all files from the NIST tests."),
        };
        let verdicts = self.collection.verdicts();
        if let Some(first) = verdicts.first() {
            let tested = verdicts.len();
            let failed = verdicts
                .iter()
                .filter(|verdict| verdict.is_failure())
                .count();
            let expected = tested as f64 * first.alpha;
            conclusion.sentences.push(format!(
                "Files that fail by themselves: {failed} of {tested}, where chance gives at most {expected:.2}."
            ));
        }
        conclusion.sentences.extend(self.collection.shortest_len().map(|shortest| {
            format!(
                "The lengths differ, so the files are not assessed together; the shortest stream has {shortest} bits."
            )
        }));
        if let Some(shortfall) = self.partial_headline() {
            let scope = if self.missing.is_empty() {
                "For those files only"
            } else {
                "For the other parts only"
            };
            conclusion.make_partial(shortfall, scope);
        }
        conclusion
    }
}

impl Report for Collected {
    fn command(&self) -> &'static str {
        COMMAND
    }

    fn columns(&self) -> &'static str {
        COLUMNS
    }

    fn warnings(&self) -> Vec<String> {
        Account::all_warnings(self.verdicts().map(|file| &file.input))
    }

    fn document(&self, wording: Wording) -> Document {
        let mut table = Table::new(&[
            "file",
            ">bits used",
            ">streams",
            ">p-value",
            "verdict",
            "worst test",
            "failing streams",
            "read as",
        ]);
        for file in &self.files {
            let name = file.name.clone();
            match &file.result {
                Ok(tested) => {
                    let [layout, bits] = tested.input.reading_cells.clone();
                    let cells = [
                        &[name, bits][..],
                        &tested.cells(),
                        &[tested.failing_streams(), layout],
                    ]
                    .concat();
                    table.push(tested.verdict.is_failure(), cells);
                }
                Err(_) => table.push(
                    true,
                    [
                        name,
                        String::new(),
                        String::new(),
                        String::new(),
                        "error".to_owned(),
                    ],
                ),
            }
        }
        let notes = files::errors(&self.files).map(|error| format!("Error: {error}"));
        let mut sections = vec![table.titled("Files", notes)];
        let all = self.all();
        if let Some(all) = &all {
            let mut section = all.section(wording);
            section.title = format!(
                "NIST tests on all {}",
                counted(all.assessment().streams() as usize, "stream")
            );
            sections.push(section);
            sections.extend(wording.details.then(|| all.detailed_section()));
        }
        let conclusion = self.conclusion();
        let balances = Vec::from_iter(self.verdicts().filter_map(|file| {
            Some((
                file.input.name.as_str(),
                file.balance.as_ref()?,
                file.verdict.is_failure(),
            ))
        }));
        let bias = pictures::of_files(&balances);
        Document {
            title: format!("prs nist: {}", counted(self.wanted, "file")),
            inputs: Vec::new(),
            warnings: self.warnings(),
            sections,
            figures: all.iter().map(Tested::figure).chain(bias).collect(),
            afterword: afterword(&conclusion, wording.dialect),
            conclusion,
        }
    }

    /// They have been written as they came.
    fn write_rows(&self, _: &mut dyn Rows) -> Result<()> {
        Ok(())
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let all = self.all();
        match &all {
            Some(all) => battery_data::write_summary(all, json)?,
            None => {
                json.items("summary", [(); 0])?;
                json.member("nist", Value::Null)?;
            }
        }
        let members = |file: Option<&FileVerdict>| {
            json!({
                "input": file.map(|file| &file.input.json),
                "nist": file.map(|file| &file.json),
                "failed": file.map(|file| file.verdict.is_failure()),
                "failing_streams": file.map(|file| &file.failing),
            })
        };
        json.member("input", Value::Null)?;
        json.member("failed", self.collection.is_failure())?;
        json.member("partial", self.partial_headline().is_some())?;
        json.items("files", self.files.iter().map(|file| file.json(members)))?;
        json.compact_member("missing_parts", self.missing.all())?;
        battery_data::write_state(all.as_ref(), json)
    }

    fn write_sts(&self, out: &mut dyn Write) -> Result<()> {
        let name = counted(self.verdicts().count(), "file");
        match self.collection.together() {
            Some(all) => write!(out, "{}", all.assessment.sts_report(&name))?,
            None => write!(out, "{}", optional(self.summaries.as_ref()))?,
        }
        if let Some(headline) = self.partial_headline() {
            writeln!(out, "{headline}")?;
        }
        Ok(())
    }
}
