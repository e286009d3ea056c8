//! `prs refute` on several files: each by itself, and if none falls and they agree in length, all of
//! them one after another.
//!
//! The best p-value of k files has to be multiplied by k. The joined files need no factor of their own:
//! they begin with the first file, so their sums take the place of its sums in the union bound.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use prs_bounds::prs_measures::{Allowance, Testimony};
use prs_front::jobs::refute::{PROVES_NOTHING, Run};
use prs_front::report::csv::optional;
use prs_front::report::document::{Conclusion, Document, Table};
use prs_front::report::json::Json;
use prs_front::report::number::counted;
use prs_front::report::rows::{Cell, Rows};
use prs_front::report::{Report, Wording};
use prs_front::source::Origin;
use prs_front::views::refutation::{self, power_of_ten};
use serde_json::{Value, json};

use super::{Finish, Task};
use crate::args::{Common, Form, RefuteArgs};
use crate::report::files::{self, FileResult};
use crate::report::notes::tell;
use crate::sink::Sink;
use crate::source::{self, Joined};
use crate::{interrupt, report};

struct Many {
    files: Vec<FileResult<Run>>,
    wanted: usize,
    joined: Option<Run>,
    /// For all files together.
    alpha: f64,
}

pub(super) fn run(
    paths: &[PathBuf],
    task: &Task,
    args: &RefuteArgs,
    common: &Common,
    sink: Sink,
) -> Result<Finish> {
    let mut many = Many {
        files: Vec::new(),
        wanted: paths.len(),
        joined: None,
        alpha: args.alpha,
    };
    let origins: Vec<Origin> = paths.iter().cloned().map(Origin::File).collect();
    let request = source::request(&origins, &args.source, common)?;
    let level = many.level();
    let mut read = Vec::new();
    for origin in origins.iter().take_while(|_| !interrupt::has_happened()) {
        let source = task.open(origin.clone(), &request, args);
        let run = source.and_then(|source| task.run(source, level, args, common));
        read.extend(run.is_ok().then(|| origin.clone()));
        many.files.push(FileResult::new(origin.name(), run));
    }
    // A pipe cannot be read again.
    let is_regular = |origin: &Origin| matches!(origin, Origin::File(path) if path.is_file());
    let may_join = read.len() > 1 && read.iter().all(is_regular);
    if may_join
        && many.has_one_length(args)
        && many.proofs().next().is_none()
        && !interrupt::has_happened()
    {
        many.joined = Some(task.run(Joined::new(&read, &request), level, args, common)?);
    }
    let has_checked = many.runs().next().is_none() || !many.findings().is_empty();
    ensure!(
        matches!(task, Task::Search) || has_checked,
        "the witness reaches outside every input"
    );
    if common.output == Form::Csv {
        many.runs()
            .for_each(|run| tell("input", &run.input.to_string()));
    }
    report::write(&many, common, sink)?;
    if interrupt::has_happened() {
        return Ok(Finish::Interrupted);
    }
    files::fail_if_any_failed(&many.files)?;
    let is_refuted = many.proofs().next().is_some();
    if let Some(shortage) = many.shortages().pop().filter(|_| !is_refuted) {
        bail!(shortage);
    }
    Ok(Finish::failed_if(is_refuted))
}

/// Why a run has no answer: it could not try all witnesses, and the others prove nothing.
fn shortage(run: &Run) -> Option<String> {
    run.shortage().filter(|_| run.proof().is_none())
}

/// Whether it is refuted, if it has an answer.
fn answer(run: &Run) -> Option<bool> {
    shortage(run).is_none().then(|| run.proof().is_some())
}

impl Many {
    fn allowance(&self) -> Allowance {
        Allowance::of_choice(self.wanted)
    }

    /// What the p-value of one file has to reach.
    fn level(&self) -> f64 {
        self.allowance().level(self.alpha)
    }

    /// The strongest proof, with its p-value for all files together.
    fn overall_proof(&self) -> Option<(&Run, Testimony)> {
        let by_p = |left: &(&Run, &Testimony), right: &(&Run, &Testimony)| {
            left.1.log10_p().total_cmp(&right.1.log10_p())
        };
        let (run, proof) = self.proofs().min_by(by_p)?;
        Some((run, proof.clone().allowing(self.allowance())))
    }

    /// Those of the files, unless the witnesses could be tried on all of them together.
    fn shortages(&self) -> Vec<String> {
        match self.joined.as_ref().and_then(answer) {
            Some(_) => Vec::new(),
            None => files::successes(&self.files).filter_map(shortage).collect(),
        }
    }

    fn runs(&self) -> impl Iterator<Item = &Run> {
        files::successes(&self.files).chain(&self.joined)
    }

    fn proofs(&self) -> impl Iterator<Item = (&Run, &Testimony)> {
        self.runs().filter_map(|run| Some((run, run.proof()?)))
    }

    /// Of all runs, strongest first.
    fn findings(&self) -> Vec<(&Run, &Testimony)> {
        let of_run = |run| std::iter::repeat(run).zip(Run::findings(run));
        let mut findings: Vec<(&Run, &Testimony)> = self.runs().flat_map(of_run).collect();
        findings.sort_by(|left, right| left.1.log10_p().total_cmp(&right.1.log10_p()));
        findings
    }

    fn has_one_length(&self, args: &RefuteArgs) -> bool {
        let lengths = files::successes(&self.files).map(|run| run.input.counted_bits());
        args.source.length.is_some()
            || lengths.is_sorted_by(|left, right| left.is_some() && left == right)
    }

    fn conclusion(&self) -> Conclusion {
        let read = files::successes(&self.files).count();
        let refuted = files::successes(&self.files)
            .filter(|run| run.proof().is_some())
            .count();
        let shortages = self.shortages().len();
        let mut conclusion = match self.overall_proof() {
            Some((run, proof)) => {
                let mut conclusion = refutation::refuted(&proof);
                conclusion.sentences.push(format!(
                    "That is in {}. Files that are refuted by themselves: {refuted} of {}.",
                    run.input.name,
                    read - shortages
                ));
                if self.wanted > 1 {
                    let factor =
                        format!("This p has the factor {} for the files in it.", self.wanted);
                    conclusion.sentences.push(factor);
                }
                conclusion
            }
            None => {
                let mut conclusion = Conclusion::remark(&format!(
                    "NOT REFUTED: no sum with p <= {:e} was found in {}.",
                    self.alpha,
                    counted(read - shortages, "file")
                ));
                conclusion.sentences.push(PROVES_NOTHING.to_owned());
                if self.joined.is_none() && read > 1 {
                    let apart = "Only regular files of one length are also searched together.";
                    conclusion.sentences.push(apart.to_owned());
                }
                conclusion
            }
        };
        let first_input = self.runs().next().map(|run| &run.input);
        conclusion
            .sentences
            .extend(first_input.and_then(refutation::median_remark));
        if let Some(shortfall) = files::shortfall(read - shortages, self.wanted) {
            conclusion.make_partial(shortfall, "For those files only");
        }
        conclusion
    }
}

fn cells(run: &Run) -> [String; 6] {
    let [layout, bits] = run.input.reading_cells();
    let proof = run.proof();
    let answer = match answer(run) {
        Some(true) => "REFUTED",
        Some(false) => "not refuted",
        None => "too short",
    };
    [
        run.input.name.clone(),
        bits,
        files::answer_cell(answer, &run.input.warnings()),
        optional(proof.map(|proof| proof.witness().kind())),
        optional(proof.map(power_of_ten)),
        layout,
    ]
}

fn run_json(run: Option<&Run>) -> Value {
    json!({
        "input": run.map(|run| run.input.json()),
        "refuted": run.and_then(answer),
        "too_short": run.and_then(shortage),
        "findings": run.map(|run| run.findings()),
    })
}

impl Report for Many {
    fn command(&self) -> &'static str {
        "refute"
    }

    fn columns(&self) -> &'static str {
        "kind,log10_p,sum,witness,refutes,explanation,source"
    }

    fn warnings(&self) -> Vec<String> {
        self.runs().flat_map(|run| run.input.warnings()).collect()
    }

    fn document(&self, wording: Wording) -> Document {
        let mut table = Table::new(&[
            "file",
            ">bits used",
            "result",
            "kind",
            ">p at most",
            "read as",
        ]);
        for file in &self.files {
            match &file.result {
                Ok(run) => table.push(run.proof().is_some(), cells(run)),
                Err(_) => table.push(true, [file.name.clone(), String::new(), "error".to_owned()]),
            }
        }
        self.joined
            .iter()
            .for_each(|run| table.push(run.proof().is_some(), cells(run)));
        let notes = files::errors(&self.files).map(|error| format!("Error: {error}"));
        let shortages = self.shortages().into_iter();
        let notes = notes.chain(shortages.map(|shortage| format!("Too short: {shortage}")));
        let mut sections = vec![table.titled("Files", notes)];
        let strongest = self.findings().first().map(|&(run, _)| run);
        let is_shown =
            |&run: &&Run| wording.details || strongest.is_some_and(|best| std::ptr::eq(best, run));
        for run in self
            .runs()
            .filter(|run| !run.findings().is_empty())
            .filter(is_shown)
        {
            let title = format!("Findings in {}", run.input.name);
            sections.push(refutation::section(
                &title,
                run.findings(),
                self.level(),
                &run.input,
            ));
        }
        Document {
            title: format!("prs refute: {}", counted(self.wanted, "file")),
            inputs: Vec::new(),
            warnings: self.warnings(),
            sections,
            figures: Vec::new(),
            afterword: None,
            conclusion: self.conclusion(),
        }
    }

    /// A file with no finding has a row too, with only `refutes` and `source`.
    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let source = |run: &Run| Cell::UserText(run.input.name.clone());
        for (run, finding) in self.findings() {
            rows.push([refutation::row(finding, self.level()), vec![source(run)]].concat())?;
        }
        for run in self.runs().filter(|run| run.findings().is_empty()) {
            let tail = vec![
                answer(run).map_or(Cell::Empty, Cell::Flag),
                Cell::Empty,
                source(run),
            ];
            rows.push([vec![Cell::Empty; 4], tail].concat())?;
        }
        Ok(())
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let with_source = |(run, finding): (&Run, &Testimony)| {
            let mut object = json!(finding);
            object["source"] = run.input.name.as_str().into();
            object
        };
        json.member("refuted", self.proofs().next().is_some())?;
        json.member("alpha", self.alpha)?;
        json.items("findings", self.findings().into_iter().map(with_source))?;
        json.items("files", self.files.iter().map(|file| file.json(run_json)))?;
        json.member(
            "joined",
            self.joined.as_ref().map(|run| run_json(Some(run))),
        )?;
        let answered = files::successes(&self.files).count() - self.shortages().len();
        json.member("partial", answered < self.wanted)?;
        let overall = self.overall_proof();
        json.member("log10_p", overall.map(|(_, proof)| proof.log10_p()))
    }
}
