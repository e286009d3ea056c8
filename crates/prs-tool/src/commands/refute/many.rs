//! `prs refute` on several files: each by itself, and if none falls and they agree in length, all of
//! them one after another.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use prs_bounds::prs_measures::refutation::{Hearing, Inquiry, Refuter, Ruling, Testimony};
use prs_front::jobs::refute::{PROVES_NOTHING, Run};
use prs_front::report::csv::optional;
use prs_front::report::document::{Conclusion, Document, Table};
use prs_front::report::json::Json;
use prs_front::report::number::{counted, rounded_up};
use prs_front::report::rows::{Cell, Rows};
use prs_front::report::{Report, Wording};
use prs_front::source::Origin;
use prs_front::views::refutation::{self, power_of_ten};
use serde_json::{Value, json};

use super::{Finish, Task, finish, request};
use crate::args::{Common, Form, RefuteArgs};
use crate::report::files::{self, FileResult};
use crate::report::notes::tell;
use crate::sink::Sink;
use crate::source::Joined;
use crate::{interrupt, report};

struct Many {
    /// Each that was read has its place in the inquiry.
    files: Vec<FileResult<usize>>,
    wanted: usize,
    inquiry: Inquiry<Run>,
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
        inquiry: Inquiry::new(&Refuter::new().alpha(args.alpha)?, paths.len()),
        alpha: args.alpha,
    };
    let origins: Vec<Origin> = paths.iter().cloned().map(Origin::File).collect();
    let request = request(&origins, args, common)?;
    let level = many.inquiry.level();
    let mut read = Vec::new();
    for origin in origins.iter().take_while(|_| !interrupt::has_happened()) {
        let source = task.open(origin.clone(), &request, args);
        let run = source.and_then(|source| task.run(source, level, args, common));
        let place = run.map(|run| {
            many.inquiry.push(run);
            read.push(origin.clone());
            read.len() - 1
        });
        many.files.push(FileResult::new(origin.name(), place));
    }
    // A pipe cannot be read again.
    let is_regular = |origin: &Origin| matches!(origin, Origin::File(path) if path.is_file());
    let may_join = read.iter().all(is_regular) && many.has_one_length(args);
    if may_join && many.inquiry.wants_joined() && !interrupt::has_happened() {
        let joined = task.run(Joined::new(&read, &request), level, args, common)?;
        many.inquiry.set_joined(joined);
    }
    let has_checked = many.runs().next().is_none() || !many.inquiry.findings().is_empty();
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
    let is_refuted = many.inquiry.proof().is_some();
    if let Some(shortage) = many.shortages().pop().filter(|_| !is_refuted) {
        bail!(shortage);
    }
    Ok(finish(many.inquiry.ruling(), args))
}

impl Many {
    fn shortages(&self) -> Vec<String> {
        self.inquiry
            .unanswered()
            .into_iter()
            .filter_map(Run::shortage)
            .collect()
    }

    fn runs(&self) -> impl Iterator<Item = &Run> {
        self.inquiry.each().iter().chain(self.inquiry.joined())
    }

    fn has_one_length(&self, args: &RefuteArgs) -> bool {
        let lengths = self
            .inquiry
            .each()
            .iter()
            .map(|run| run.input.counted_bits());
        args.source.length.is_some()
            || lengths.is_sorted_by(|left, right| left.is_some() && left == right)
    }

    fn conclusion(&self, wording: Wording) -> Conclusion {
        let read = self.inquiry.each().len();
        let refuted = self
            .inquiry
            .each()
            .iter()
            .filter(|run| run.proof().is_some())
            .count();
        let shortages = self.shortages().len();
        let mut conclusion = match self.inquiry.worst_proof() {
            Some((run, proof)) => {
                let mut conclusion = run.refuted(&proof, wording);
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
                conclusion
                    .sentences
                    .extend(self.inquiry.joined().and_then(Run::ruled_out));
                if self.inquiry.joined().is_none() && read > 1 {
                    let apart = "Only regular files of one length are also searched together.";
                    conclusion.sentences.push(apart.to_owned());
                }
                conclusion
            }
        };
        if self.inquiry.ruling() == Ruling::NoVerdict {
            conclusion
                .sentences
                .insert(0, "No verdict on all files.".to_owned());
        }
        if read > 1 {
            let across =
                "--across searches between the files, as for the streams of related seeds.";
            conclusion.sentences.push(across.to_owned());
        }
        let first_input = self.runs().next().map(|run| &run.input);
        conclusion.sentences.extend(
            first_input
                .into_iter()
                .flat_map(refutation::remarks_on_reading),
        );
        if let Some(shortfall) = files::shortfall(read - shortages, self.wanted) {
            conclusion.make_partial(shortfall, "For those files only");
        }
        conclusion
    }
}

fn cells(run: &Run) -> [String; 8] {
    let [layout, bits] = run.input.reading_cells();
    let proof = run.proof();
    let answer = match run.ruling() {
        _ if run.answer().is_none() => "too short".to_owned(),
        Ruling::Refuted => "REFUTED".to_owned(),
        other => other.to_string(),
    };
    let diagnosis = run.diagnosis();
    let flaws = diagnosis
        .map(|diagnosis| diagnosis.flaws().len())
        .filter(|&flaws| flaws > 0);
    let bias = diagnosis.map(|diagnosis| rounded_up(diagnosis.ruled_out().bias()));
    [
        run.input.name.clone(),
        bits,
        files::answer_cell(&answer, &run.input.warnings()),
        optional(proof.map(|proof| proof.witness().kind())),
        optional(proof.map(power_of_ten)),
        optional(flaws),
        // Beside a flaw of one bit, the small average of all would mislead.
        optional(bias.filter(|_| !run.input.has_median() && proof.is_none())),
        layout,
    ]
}

fn run_json(run: Option<&Run>) -> Value {
    let diagnosis = json!(run.and_then(Run::diagnosis));
    json!({
        "input": run.map(|run| run.input.json()),
        "refuted": run.and_then(Run::answer),
        "too_short": run.filter(|run| run.answer().is_none()).and_then(Run::shortage),
        "findings": run.map(|run| run.findings()),
        "verdict": run.map(Run::ruling),
        "flaws": diagnosis["flaws"],
        "ruled_out": diagnosis["ruled_out"],
    })
}

impl Report for Many {
    fn command(&self) -> &'static str {
        "refute"
    }

    fn columns(&self) -> &'static str {
        "kind,log10_p,sum,witness,refutes,explanation,source,share,share_lower,share_upper,ideal_share"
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
            ">flaws",
            ">bias at most",
            "read as",
        ]);
        let push = |table: &mut Table, run: &Run| table.push(run.ruling().is_failure(), cells(run));
        for file in &self.files {
            match file.result {
                Ok(place) => push(&mut table, &self.inquiry.each()[place]),
                Err(_) => table.push(true, [file.name.clone(), String::new(), "error".to_owned()]),
            }
        }
        if let Some(run) = self.inquiry.joined() {
            push(&mut table, run);
        }
        let notes = files::errors(&self.files).map(|error| format!("Error: {error}"));
        let shortages = self.shortages().into_iter();
        let notes = notes.chain(shortages.map(|shortage| format!("Too short: {shortage}")));
        let mut sections = vec![table.titled("Files", notes)];
        let worst = self.inquiry.worst_proof().map(|(run, _)| run);
        let strongest = worst.or(self.inquiry.findings().first().map(|&(run, _)| run));
        let is_shown =
            |&run: &&Run| wording.details || strongest.is_some_and(|best| std::ptr::eq(best, run));
        for run in self.runs().filter(is_shown) {
            sections.extend(run.sections(&format!(" in {}", run.input.name)));
        }
        Document {
            title: format!("prs refute: {}", counted(self.wanted, "file")),
            inputs: Vec::new(),
            warnings: self.warnings(),
            sections,
            figures: strongest
                .or(self.inquiry.joined())
                .map_or(Vec::new(), Run::figures),
            afterword: None,
            conclusion: self.conclusion(wording),
        }
    }

    /// A file with no finding has a row too, with only `refutes` and `source`.
    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()> {
        let source = |run: &Run| Cell::UserText(run.input.name.clone());
        for (run, finding) in self.inquiry.findings() {
            rows.push(
                [
                    refutation::row(finding, self.inquiry.level()),
                    vec![source(run)],
                    refutation::size_cells(run.size_of(finding)),
                ]
                .concat(),
            )?;
        }
        for run in self.runs().filter(|run| run.findings().is_empty()) {
            let tail = vec![
                run.answer().map_or(Cell::Empty, Cell::Flag),
                Cell::Empty,
                source(run),
            ];
            rows.push([vec![Cell::Empty; 4], tail, vec![Cell::Empty; 4]].concat())?;
        }
        Ok(())
    }

    fn write_members(&self, json: &mut Json<'_>) -> Result<()> {
        let with_source = |(run, finding): (&Run, &Testimony)| {
            let mut object = json!(finding);
            object["source"] = run.input.name.as_str().into();
            object
        };
        json.member("refuted", self.inquiry.proof().is_some())?;
        json.member("alpha", self.alpha)?;
        json.items(
            "findings",
            self.inquiry.findings().into_iter().map(with_source),
        )?;
        let of_place =
            |place: Option<&usize>| run_json(place.map(|&place| &self.inquiry.each()[place]));
        json.items("files", self.files.iter().map(|file| file.json(of_place)))?;
        json.member(
            "joined",
            self.inquiry.joined().map(|run| run_json(Some(run))),
        )?;
        let answered = self.inquiry.each().len() - self.shortages().len();
        json.member("verdict", self.inquiry.ruling())?;
        json.member("partial", answered < self.wanted)?;
        let overall = self.inquiry.proof();
        json.member("log10_p", overall.map(|(_, proof)| proof.log10_p()))
    }
}
