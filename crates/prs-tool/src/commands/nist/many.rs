//! `prs nist` on several files: a verdict for each, and one on all their streams if they agree in
//! length.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use prs_bounds::prs_nist::{Assessment, Battery, Report, Verdict};
use serde_json::{Value, json};
use tempfile::SpooledTempFile;

use super::{AFTER_A_PASS, Company, Finish, Run, Stop, test};
use crate::args::{Common, Form, NistArgs};
use crate::interrupt;
use crate::progress::Bar;
use crate::report::csv::{Csv, optional, user_text};
use crate::report::document::{Conclusion, Document, Table, Tone};
use crate::report::json::Json;
use crate::report::number::{counted, p_value};
use crate::report::{self, html, text};
use crate::sink::Sink;
use crate::source::{Input, Origin, name_of};
use crate::views::battery::{PASS, Tested};
use crate::views::battery_data;
use crate::views::files::{self, FileResult};

/// The rows of one file wait until it is read to its end, and past this size they wait on disk.
const HELD_BYTES: usize = 8 << 20;

struct FileVerdict {
    input: Input,
    verdict: Verdict,
    json: Value,
}

/// The streams of all files so far.
enum Together {
    Empty,
    /// With the report on the first stream.
    Agreeing(Assessment, Report, usize),
    /// With the least length.
    Differing(usize),
}

struct Many {
    files: Vec<FileResult<FileVerdict>>,
    wanted: usize,
    all: Option<Tested>,
    /// The least length, if the lengths differ.
    shortest: Option<usize>,
}

pub(super) fn run(
    paths: &[PathBuf],
    args: &NistArgs,
    common: &Common,
    mut sink: Sink,
) -> Result<Finish> {
    let many;
    match common.output {
        Form::Csv => {
            Csv::new(&mut sink, &format!("{},source", battery_data::CSV_COLUMNS))?.finish()?;
            many = test_all(paths, args, common, &mut |rows| {
                Ok(io::copy(rows, &mut sink).map(drop)?)
            })?;
        }
        Form::Json => {
            let mut json = Json::new(&mut sink, "nist")?;
            many = json.array("streams", |json| {
                test_all(paths, args, common, &mut |rows| {
                    BufReader::new(rows)
                        .lines()
                        .try_for_each(|row| json.item(&row?))
                })
            })?;
            many.write_json(&mut json)?;
            json.finish()?;
        }
        Form::Sts => {
            let mut each = Vec::new();
            many = test_all(paths, args, common, &mut |report| {
                Ok(io::copy(report, &mut each).map(drop)?)
            })?;
            let name = counted(files::successes(&many.files).count(), "file");
            match &many.all {
                Some(all) => write!(sink, "{}", all.assessment.sts_report(&name))?,
                None => sink.write_all(&each)?,
            }
            if let Some(shortfall) = files::shortfall(&many.files, many.wanted) {
                writeln!(sink, "{shortfall}")?;
            }
        }
        Form::Text => {
            many = test_all(paths, args, common, &mut |_| Ok(()))?;
            text::write(&many.document(common.details), &mut sink)?;
        }
        Form::Html => {
            many = test_all(paths, args, common, &mut |_| Ok(()))?;
            html::write(&many.document(true), &mut sink)?;
        }
    }
    sink.commit()?;
    many.tell(common.output);
    if interrupt::has_happened() {
        return Ok(Finish::Interrupted);
    }
    files::fail_if_any_failed(&many.files)?;
    Ok(Finish::failed_if(many.is_failure()))
}

/// `deliver` gets what the form of output has for each file that was read whole.
fn test_all(
    paths: &[PathBuf],
    args: &NistArgs,
    common: &Common,
    deliver: &mut dyn FnMut(&mut SpooledTempFile) -> Result<()>,
) -> Result<Many> {
    let parameters = args.battery.parameters(common.cpu());
    // A bad parameter is no fault of any file.
    let mut spare = Some(Battery::new(1, &parameters)?);
    let bar = Bar::new("testing", Some(paths.len() as u64));
    let mut files = Vec::new();
    let mut together = Together::Empty;
    let mut streams = 0;
    for path in paths {
        let mut held = tempfile::spooled_tempfile(HELD_BYTES);
        let run = test_file(path, streams, spare.take(), args, common, &mut held);
        // A file that a signal has cut short has no result.
        if interrupt::has_happened() {
            break;
        }
        let result = match run {
            Ok(Run { input, tested, .. }) => {
                let verdict = FileVerdict::new(input, &tested);
                held.rewind()?;
                deliver(&mut held)?;
                streams += tested.assessment.streams();
                let len = tested.battery.sequence_len();
                together = together.with(tested.assessment, tested.first, len)?;
                spare = Some(tested.battery);
                Ok(verdict)
            }
            Err(error) => Err(error),
        };
        files.push(FileResult::new(path, result));
        bar.advance(1, "files");
    }
    let (all, shortest) = match together {
        Together::Empty => (None, None),
        Together::Differing(shortest) => (None, Some(shortest)),
        Together::Agreeing(assessment, first, len) => {
            let battery = spare.map_or_else(|| Battery::new(len, &parameters), Ok)?;
            (
                Some(Tested {
                    battery,
                    assessment,
                    first,
                }),
                None,
            )
        }
    };
    Ok(Many {
        files,
        wanted: paths.len(),
        all,
        shortest,
    })
}

/// Writes the file's part of the output to `held`, with its streams numbered from `first_stream`.
fn test_file(
    path: &Path,
    first_stream: u64,
    spare: Option<Battery>,
    args: &NistArgs,
    common: &Common,
    held: &mut SpooledTempFile,
) -> Result<Run> {
    let name = name_of(path);
    let mut out = BufWriter::new(held);
    let mut write = |battery: &Battery, stream: u64, report: &Report| match common.output {
        Form::Csv => {
            let mut csv = Csv::without_header(&mut out);
            let source = user_text(&name);
            battery_data::write_csv(
                battery,
                first_stream + stream,
                report,
                Some(&source),
                &mut csv,
            )?;
            csv.finish()
        }
        Form::Json => {
            let mut row = battery_data::stream_json(battery, first_stream + stream, report);
            row["source"] = name.as_str().into();
            Ok(writeln!(out, "{row}")?)
        }
        Form::Text | Form::Html | Form::Sts => Ok(()),
    };
    let mut run = test(
        Origin::File(path.to_owned()),
        Company::Among(spare),
        args,
        common,
        &mut write,
    )?;
    if let Some(Stop::CutOff(error)) = run.stop.take() {
        return Err(error);
    }
    if common.output == Form::Sts {
        write!(
            out,
            "{}",
            run.tested.assessment.sts_report(&text::printable(&name))
        )?;
    }
    out.flush()?;
    Ok(run)
}

impl FileVerdict {
    fn new(input: Input, tested: &Tested) -> Self {
        Self {
            input,
            verdict: tested.assessment.verdict(),
            json: battery_data::verdict_json(tested),
        }
    }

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
            self.input.streams().to_string(),
            optional(verdict.p_value.map(p_value)),
            files::answer_cell(answer, &self.input),
            optional(worst.map(|(test, _)| test)),
        ]
    }
}

impl Together {
    fn with(self, more: Assessment, report: Report, len: usize) -> Result<Self> {
        Ok(match self {
            Self::Empty => Self::Agreeing(more, report, len),
            Self::Agreeing(mut all, first, common) if common == len => {
                all.merge(&more)?;
                Self::Agreeing(all, first, len)
            }
            Self::Agreeing(.., other) | Self::Differing(other) => Self::Differing(other.min(len)),
        })
    }
}

impl Many {
    fn verdicts(&self) -> impl Iterator<Item = &FileVerdict> + Clone {
        files::successes(&self.files)
    }

    /// The file with the least p-value, if that is below α even when it is multiplied by the number
    /// of files. The assessment of all may lose one bad file among many good ones.
    fn rejected_file(&self) -> Option<&FileVerdict> {
        let with_p_value = self
            .verdicts()
            .filter_map(|file| Some((file, file.verdict.p_value?)));
        let count = with_p_value.clone().count() as f64;
        let (file, least) = with_p_value.min_by(|left, right| left.1.total_cmp(&right.1))?;
        (least * count < file.verdict.alpha).then_some(file)
    }

    fn is_failure(&self) -> bool {
        let fails = |all: &Tested| all.assessment.verdict().is_failure();
        self.all.as_ref().is_some_and(fails) || self.rejected_file().is_some()
    }

    fn write_json(&self, json: &mut Json<'_>) -> Result<()> {
        match &self.all {
            Some(all) => battery_data::write_summary(all, json)?,
            None => {
                json.items("summary", [])?;
                json.member("nist", Value::Null)?;
            }
        }
        let members = |file: Option<&FileVerdict>| {
            json!({
                "input": file.map(|file| file.input.json()),
                "nist": file.map(|file| &file.json),
                "failed": file.map(|file| file.verdict.is_failure()),
            })
        };
        json.member("input", Value::Null)?;
        json.member("failed", self.is_failure())?;
        json.member("partial", self.verdicts().count() < self.wanted)?;
        json.items("files", self.files.iter().map(|file| file.json(members)))
    }

    /// What the form of output leaves unsaid.
    fn tell(&self, form: Form) {
        let document = self.document(false);
        match form {
            Form::Csv | Form::Sts => {
                for file in self.verdicts() {
                    let [_, p_value, answer, _] = file.cells();
                    text::tell("input", &format!("{}: {answer} {p_value}", file.input));
                }
                text::tell_outline(&document);
            }
            Form::Json => text::tell_warnings(&document.warnings),
            Form::Text | Form::Html => {}
        }
    }

    fn conclusion(&self) -> Conclusion {
        let tested = self.verdicts().count();
        let failed = self
            .verdicts()
            .filter(|file| file.verdict.is_failure())
            .count();
        let of_all = self.all.as_ref().map(Tested::conclusion);
        let mut conclusion = match (of_all, self.rejected_file()) {
            (Some(of_all), rejected) if of_all.tone == Tone::Bad || rejected.is_none() => of_all,
            (_, Some(file)) => Conclusion {
                tone: Tone::Bad,
                headline: format!(
                    "FAIL: the NIST tests reject {} as not random.",
                    file.input.name
                ),
                sentences: vec!["That allows for the number of files.".to_owned()],
            },
            _ if tested > 0 && self.verdicts().all(|file| file.verdict.p_value.is_some()) => {
                Conclusion {
                    tone: Tone::Good,
                    headline: PASS.to_owned(),
                    sentences: Vec::new(),
                }
            }
            _ => Conclusion {
                tone: Tone::Neutral,
                headline: "No verdict on all files from the NIST tests.".to_owned(),
                sentences: Vec::new(),
            },
        };
        if let Some(file) = self.verdicts().next() {
            let expected = tested as f64 * file.verdict.alpha;
            conclusion.sentences.push(format!(
                "Files that fail by themselves: {failed} of {tested}, where chance gives at most {expected:.2}."
            ));
        }
        conclusion.sentences.extend(self.shortest.map(|shortest| {
            format!(
                "The lengths differ, so the files are not assessed together; the shortest stream has {shortest} bits."
            )
        }));
        if let Some(shortfall) = files::shortfall(&self.files, self.wanted) {
            conclusion.make_partial(shortfall, "For those files only");
        }
        conclusion
    }

    fn document(&self, details: bool) -> Document {
        let mut table = Table::new(&[
            "file",
            ">bits used",
            ">streams",
            ">p-value",
            "verdict",
            "worst test",
            "read as",
        ]);
        for file in &self.files {
            let name = file.name.clone();
            match &file.result {
                Ok(tested) => {
                    let [layout, bits] = files::reading_cells(&tested.input);
                    let cells = [&[name, bits][..], &tested.cells(), &[layout]].concat();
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
        if let Some(all) = &self.all {
            let mut section = all.section();
            section.title = format!(
                "NIST tests on all {}",
                counted(all.assessment.streams() as usize, "stream")
            );
            sections.push(section);
            sections.extend(details.then(|| all.detailed_section()));
        }
        let conclusion = self.conclusion();
        Document {
            title: format!("prs nist: {}", counted(self.wanted, "file")),
            inputs: Vec::new(),
            warnings: report::warnings(self.verdicts().map(|file| &file.input)),
            sections,
            figures: self.all.iter().map(Tested::figure).collect(),
            afterword: (conclusion.tone == Tone::Good).then(|| Conclusion::remark(AFTER_A_PASS)),
            conclusion,
        }
    }
}
