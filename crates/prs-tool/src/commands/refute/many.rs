//! `prs refute` on several files: each by itself, and if none falls and they agree in length, all of
//! them one after another.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::Testimony;
use prs_front::jobs::refute::{PROVES_NOTHING, Run};
use prs_front::report::csv::optional;
use prs_front::report::document::{Conclusion, Document, Table};
use prs_front::report::json::Json;
use prs_front::report::number::counted;
use prs_front::report::rows::{Cell, Rows};
use prs_front::report::{Report, Wording};
use prs_front::source::{Origin, name_of};
use prs_front::views::refutation::{self, power_of_ten};
use serde_json::{Value, json};

use super::{Finish, Task};
use crate::args::{Common, Form, RefuteArgs};
use crate::report::files::{self, FileResult};
use crate::report::notes::tell;
use crate::sink::Sink;
use crate::source::Joined;
use crate::{interrupt, report};

struct Many {
    files: Vec<FileResult<Run>>,
    wanted: usize,
    joined: Option<Run>,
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
    let mut read_paths = Vec::new();
    for path in paths.iter().take_while(|_| !interrupt::has_happened()) {
        let source = task.open(Origin::File(path.clone()), args, common);
        let run = source.and_then(|source| task.run(source, args, common));
        read_paths.extend(run.is_ok().then(|| path.clone()));
        many.files.push(FileResult::new(name_of(path), run));
    }
    // A pipe cannot be read again.
    let may_join = read_paths.len() > 1 && read_paths.iter().all(|path| path.is_file());
    if may_join
        && many.has_one_length(args)
        && many.proofs().next().is_none()
        && !interrupt::has_happened()
    {
        many.joined =
            Some(task.run(Joined::new(&read_paths, &args.source, common), args, common)?);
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
    Ok(Finish::failed_if(many.proofs().next().is_some()))
}

impl Many {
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
        let strongest = self
            .findings()
            .first()
            .copied()
            .filter(|(run, _)| run.proof().is_some());
        let mut conclusion = match strongest {
            Some((run, proof)) => {
                let mut conclusion = refutation::refuted(proof);
                conclusion.sentences.push(format!(
                    "That is in {}. Files that are refuted by themselves: {refuted} of {read}.",
                    run.input.name
                ));
                conclusion
            }
            None => {
                let mut conclusion = Conclusion::remark(&format!(
                    "NOT REFUTED: no sum with p <= {:e} was found in {}.",
                    self.alpha,
                    counted(read, "file")
                ));
                conclusion.sentences.push(PROVES_NOTHING.to_owned());
                if self.joined.is_none() && read > 1 {
                    let apart = "Only regular files of one length are also searched together.";
                    conclusion.sentences.push(apart.to_owned());
                }
                conclusion
            }
        };
        if let Some(shortfall) = files::shortfall(&self.files, self.wanted) {
            conclusion.make_partial(shortfall, "For those files only");
        }
        conclusion
    }
}

fn cells(run: &Run) -> [String; 6] {
    let [layout, bits] = run.input.reading_cells();
    let proof = run.proof();
    let answer = if proof.is_some() {
        "REFUTED"
    } else {
        "not refuted"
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
        "refuted": run.map(|run| run.proof().is_some()),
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
                self.alpha,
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
            rows.push([refutation::row(finding, self.alpha), vec![source(run)]].concat())?;
        }
        for run in self.runs().filter(|run| run.findings().is_empty()) {
            let tail = vec![Cell::Flag(false), Cell::Empty, source(run)];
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
        json.member(
            "partial",
            files::successes(&self.files).count() < self.wanted,
        )
    }
}
