//! `prs refute`: a search for a proof that the input is not random, or the check of a saved one.

mod many;

use std::path::Path;

use anyhow::{Result, ensure};
use prs_bounds::Sequence;
use prs_bounds::prs_measures::schema::RefutationRecord;
use prs_bounds::prs_measures::{MAX_REFUTED_LEN, Refutation, Refuter, Searched, Testimony};
use serde_json::Value;

use super::Finish;
use crate::args::{Common, RefuteArgs};
use crate::identity::Identity;
use crate::interrupt;
use crate::progress::Bar;
use crate::report::csv::Csv;
use crate::report::document::{Conclusion, Document, Tone};
use crate::report::json::Json;
use crate::report::text::tell;
use crate::report::{self, Report};
use crate::sink::Sink;
use crate::source::{self, Growing, Input, Origin, Saved, Supply};
use crate::views::refutation::{self, power_of_ten};

const PROVES_NOTHING: &str = "This proves nothing: the input may have a flaw of another kind.";

struct Run {
    input: Input,
    alpha: f64,
    result: Found,
}

enum Found {
    Searched {
        refutation: Refutation,
        is_too_slow: bool,
    },
    /// Every saved witness, strongest first.
    Checked(Vec<Testimony>),
}

/// What is done with each input.
enum Task {
    Search,
    Check(Saved),
}

pub(super) fn run(args: &RefuteArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let task = match &args.witness {
        None => Task::Search,
        Some(path) => Task::Check(read_saved(path, common)?),
    };
    if let Some(paths) = source::many_files(&args.source, None, common)? {
        return many::run(&paths, &task, args, common, sink);
    }
    let source = task.open(source::only_origin(&args.source, common)?, args, common)?;
    let run = task.run(source, args, common)?;
    if let Task::Check(saved) = &task {
        let needed = saved.needed_len();
        ensure!(
            run.input.used() == needed as u64,
            "the witness reaches outside the input: it needs {needed} bits, and {} gives only {}",
            run.input.name,
            run.input.used()
        );
        note_other_reading(&saved.input, &run.input.json());
    }
    report::write(&run, common, sink)?;
    Ok(Finish::failed_if(run.proof().is_some()))
}

fn read_saved(path: &Path, common: &Common) -> Result<Saved> {
    let saved = Saved::read(path)?;
    let is_overwritten = common
        .out
        .as_deref()
        .is_some_and(|out| Identity::of_path(out) == Identity::of_path(path));
    ensure!(
        !is_overwritten,
        "--out names the file of --witness, which would be lost"
    );
    ensure!(
        saved.needed_len() <= MAX_REFUTED_LEN,
        "the witness reaches past this command's limit of {MAX_REFUTED_LEN} terms"
    );
    Ok(saved)
}

impl Task {
    fn open(&self, origin: Origin, args: &RefuteArgs, common: &Common) -> Result<Growing> {
        let patience = match self {
            Self::Search => args.budget.time.map(|time| time / 2),
            Self::Check(_) => None,
        };
        Growing::open(origin, &args.source, common, patience)
    }

    fn run(&self, mut source: impl Supply, args: &RefuteArgs, common: &Common) -> Result<Run> {
        let result = match self {
            Self::Search => {
                let (_bar, search) = Bar::refuting(args.budget, common);
                let refuter = Refuter::new().alpha(args.alpha)?.search(search);
                Found::Searched {
                    refutation: refuter.stream(|len| source.read(len))?,
                    is_too_slow: source.is_too_slow(),
                }
            }
            Self::Check(saved) => {
                let _bar = Bar::new("checking", None);
                Found::Checked(check_again(saved, &source.read(saved.needed_len())?)?)
            }
        };
        Ok(Run {
            input: source.finish()?,
            alpha: args.alpha,
            result,
        })
    }
}

/// What the witnesses that lie within `sequence` show there, strongest first.
fn check_again(saved: &Saved, sequence: &Sequence) -> Result<Vec<Testimony>> {
    let within = saved
        .witnesses
        .iter()
        .filter(|witness| witness.needed_len() <= sequence.len());
    let findings = within.map(|witness| witness.testify(sequence));
    let mut findings = findings.collect::<Result<Vec<Testimony>, _>>()?;
    findings.sort_by(|left, right| left.log10_p().total_cmp(&right.log10_p()));
    Ok(findings)
}

/// A witness names positions, which these options move.
fn note_other_reading(then: &Value, now: &Value) {
    for (option, pointer) in [("--start", "/start"), ("--bit-order", "/file/bit_order")] {
        let setting = |input: &Value| Some(input.pointer(pointer)?.as_str()?.to_owned());
        if let (Some(then), Some(now)) = (setting(then), setting(now))
            && then != now
        {
            tell(
                "note",
                &format!("the witness was found with {option} {then}, and this input has {now}"),
            );
        }
    }
}

impl Run {
    fn findings(&self) -> &[Testimony] {
        match &self.result {
            Found::Searched { refutation, .. } => refutation.findings(),
            Found::Checked(findings) => findings,
        }
    }

    fn proof(&self) -> Option<&Testimony> {
        self.findings()
            .first()
            .filter(|finding| finding.refutes_at(self.alpha))
    }

    fn refutation(&self) -> Option<&Refutation> {
        match &self.result {
            Found::Searched { refutation, .. } => Some(refutation),
            Found::Checked(_) => None,
        }
    }

    fn searched(&self) -> &[Searched] {
        self.refutation().map_or(&[], Refutation::searched)
    }

    fn conclusion(&self) -> Conclusion {
        if let Some(proof) = self.proof() {
            let mut conclusion = refutation::refuted(proof);
            let len = self.refutation().and_then(Refutation::proof_len);
            conclusion
                .sentences
                .extend(len.map(|len| format!("The proof came within the first {len} bits.")));
            return conclusion;
        }
        let alpha = self.alpha;
        let mut sentences = vec![PROVES_NOTHING.to_owned()];
        let headline = match &self.result {
            Found::Checked(findings) => {
                let shown = |finding: &Testimony| {
                    format!("Here {finding}, with p <= {}.", power_of_ten(finding))
                };
                sentences.extend(findings.first().map(shown));
                format!("NOT REFUTED: no saved witness has p <= {alpha:e} on this input.")
            }
            Found::Searched {
                refutation,
                is_too_slow,
            } => {
                sentences.push(why_it_ended(refutation, *is_too_slow));
                sentences.extend(refutation.closest().map(|closest| {
                    format!(
                        "The closest sum has p <= {}, which more data may settle: {closest}.",
                        power_of_ten(closest)
                    )
                }));
                format!("NOT REFUTED: no sum with p <= {alpha:e} was found.")
            }
        };
        Conclusion {
            tone: Tone::Neutral,
            headline,
            sentences,
        }
    }
}

fn why_it_ended(refutation: &Refutation, is_too_slow: bool) -> String {
    let len = refutation.terms_read();
    if interrupt::has_happened() {
        "The search was interrupted.".to_owned()
    } else if is_too_slow {
        format!(
            "The input gave only {len} bits in half of the budget; a larger --budget waits for more."
        )
    } else if refutation.is_exhausted() {
        format!("The methods have nothing more to try on {len} bits.")
    } else if len == MAX_REFUTED_LEN {
        format!(
            "A larger --budget searches further, but never past {len} bits; --start takes a later part."
        )
    } else {
        "A larger --budget searches further.".to_owned()
    }
}

impl Report for Run {
    const COMMAND: &'static str = "refute";
    const CSV_COLUMNS: &'static str = refutation::CSV_COLUMNS;

    fn warnings(&self) -> Vec<String> {
        report::warnings([&self.input])
    }

    fn document(&self, details: bool) -> Document {
        let mut sections = Vec::new();
        if !self.findings().is_empty() {
            sections.push(refutation::section(
                "Findings",
                self.findings(),
                self.alpha,
                &self.input,
            ));
        }
        if self.refutation().is_some() && (details || self.proof().is_none()) {
            sections.push(refutation::searched_section(self.searched()));
        }
        Document {
            title: format!("prs refute: {}", self.input.name),
            inputs: report::describe_inputs([&self.input]),
            warnings: self.warnings(),
            sections,
            figures: Vec::new(),
            afterword: None,
            conclusion: self.conclusion(),
        }
    }

    fn write_csv(&self, csv: &mut Csv<'_>) -> Result<()> {
        let mut rows = self
            .findings()
            .iter()
            .map(|finding| refutation::csv_row(finding, self.alpha));
        rows.try_for_each(|row| csv.row(row))
    }

    fn write_json(&self, json: &mut Json<'_>) -> Result<()> {
        json.members(match self.refutation() {
            Some(refutation) => refutation.into(),
            None => RefutationRecord::of_checked(self.findings(), self.alpha),
        })?;
        json.member("input", self.input.json())
    }
}
