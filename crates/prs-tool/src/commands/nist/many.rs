//! `prs nist` on several files: a verdict for each, and one on all their streams if they agree in
//! length.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use anyhow::{Result, ensure};
use prs_bounds::prs_nist::schema::{StreamRecord, VerdictRecord};
use prs_bounds::prs_nist::{Battery, Verdict};
use prs_front::jobs::nist::afterword;
use prs_front::report::csv::{Csv, optional, user_text};
use prs_front::report::document::{Conclusion, Document, Table, Tone};
use prs_front::report::json::Json;
use prs_front::report::number::{counted, p_value};
use prs_front::report::{Missing, Wording, html, text};
use prs_front::source::Account;
use prs_front::views::battery::{PASS, Tested};
use prs_front::views::battery_data;
use serde::Serialize;
use serde_json::{Value, json};
use tempfile::SpooledTempFile;

use super::{COMMAND, Finish, Run, Tester};
use crate::args::{Common, Form};
use crate::interrupt;
use crate::progress::Bar;
use crate::report::files::{self, FileResult};
use crate::report::{notes, wording};
use crate::sink::Sink;

/// The rows of one file wait until it is read to its end, and past this size they wait on disk.
const HELD_BYTES: usize = 8 << 20;

struct FileVerdict {
    input: Account,
    streams: u64,
    verdict: Verdict,
    json: VerdictRecord,
}

/// The streams of all files so far.
enum Together {
    Empty,
    Agreeing(Tested),
    /// With the least length.
    Differing(usize),
}

struct Many {
    files: Vec<FileResult<FileVerdict>>,
    wanted: usize,
    all: Option<Tested>,
    /// The least length, if the lengths differ.
    shortest: Option<usize>,
    missing: Missing,
}

/// An item of `streams`.
#[derive(Serialize)]
struct StreamOfFile<'a> {
    #[serde(flatten)]
    stream: StreamRecord,
    source: &'a str,
}

pub(super) fn report(tester: &mut dyn Tester, common: &Common, mut sink: Sink) -> Result<Finish> {
    let form = common.output;
    let many;
    match form {
        Form::Csv => {
            Csv::new(&mut sink, &format!("{},source", battery_data::COLUMNS))?.finish()?;
            many = test_all(tester, form, &mut |rows| {
                Ok(io::copy(rows, &mut sink).map(drop)?)
            })?;
        }
        Form::Json => {
            let mut json = Json::new(&mut sink, COMMAND)?;
            many = if tester.has_streams() {
                json.array("streams", |json| {
                    test_all(tester, form, &mut |rows| {
                        BufReader::new(rows)
                            .lines()
                            .try_for_each(|row| json.item(&row?))
                    })
                })?
            } else {
                json.member("streams", ())?;
                test_all(tester, Form::Text, &mut |_| Ok(()))?
            };
            many.write_json(&mut json)?;
            json.finish()?;
        }
        Form::Sts => {
            let mut each = Vec::new();
            many = test_all(tester, form, &mut |report| {
                Ok(io::copy(report, &mut each).map(drop)?)
            })?;
            let name = counted(files::successes(&many.files).count(), "file");
            match &many.all {
                Some(all) => write!(sink, "{}", all.assessment.sts_report(&name))?,
                None => sink.write_all(&each)?,
            }
            if let Some(shortfall) = many.shortfall() {
                writeln!(sink, "{shortfall}")?;
            }
        }
        Form::Text => {
            many = test_all(tester, form, &mut |_| Ok(()))?;
            text::write(&many.document(wording(common.details)), &mut sink)?;
        }
        Form::Html => {
            many = test_all(tester, form, &mut |_| Ok(()))?;
            html::write(&many.document(wording(true)), &mut sink)?;
        }
    }
    sink.commit()?;
    many.tell(form);
    if interrupt::has_happened() {
        return Ok(Finish::Interrupted);
    }
    ensure!(many.missing.is_empty(), "{}", many.missing);
    files::fail_if_any_failed(&many.files)?;
    Ok(Finish::failed_if(many.is_failure()))
}

/// `deliver` gets what the form of output has for each file that was read whole.
fn test_all(
    tester: &mut dyn Tester,
    form: Form,
    deliver: &mut dyn FnMut(&mut SpooledTempFile) -> Result<()>,
) -> Result<Many> {
    let names = tester.names();
    let wanted = names.len();
    let bar = Bar::new("testing", Some(wanted as u64));
    let mut files = Vec::new();
    let mut together = Together::Empty;
    let mut streams = 0;
    for (source, name) in names.into_iter().enumerate() {
        let mut held = tempfile::spooled_tempfile(HELD_BYTES);
        let run = test_file(tester, source, &name, streams, form, &mut held);
        // A file that a signal has cut short has no result.
        if interrupt::has_happened() {
            break;
        }
        let result = match run? {
            Ok(Run { input, tested, .. }) => {
                held.rewind()?;
                deliver(&mut held)?;
                streams += input.streams;
                let verdict = FileVerdict::new(input, &tested);
                together = together.with(tested)?;
                Ok(verdict)
            }
            Err(error) => Err(error),
        };
        files.push(FileResult::new(name, result));
        bar.advance(1, "files");
    }
    let (all, shortest) = match together {
        Together::Empty => (None, None),
        Together::Differing(shortest) => (None, Some(shortest)),
        Together::Agreeing(all) => (Some(all), None),
    };
    Ok(Many {
        files,
        wanted,
        all,
        shortest,
        missing: tester.missing(),
    })
}

/// Writes the file's part of the output to `held`, with its streams numbered from `first_stream`.
fn test_file(
    tester: &mut dyn Tester,
    source: usize,
    name: &str,
    first_stream: u64,
    form: Form,
    held: &mut SpooledTempFile,
) -> Result<Result<Run>> {
    let mut out = BufWriter::new(held);
    let mut write = |battery: &Battery, mut stream: StreamRecord| {
        stream.stream += first_stream;
        if form == Form::Csv {
            let mut csv = Csv::without_header(&mut out);
            battery_data::write_csv(battery, &stream, Some(&user_text(name)), &mut csv)?;
            return csv.finish();
        }
        serde_json::to_writer(
            &mut out,
            &StreamOfFile {
                stream,
                source: name,
            },
        )?;
        Ok(writeln!(out)?)
    };
    let run = match form {
        Form::Csv | Form::Json => tester.test(source, Some(&mut write))?,
        Form::Text | Form::Html | Form::Sts => tester.test(source, None)?,
    };
    if let (Form::Sts, Ok(run)) = (form, &run) {
        write!(
            out,
            "{}",
            run.tested.assessment.sts_report(&text::printable(name))
        )?;
    }
    out.flush()?;
    Ok(run)
}

impl FileVerdict {
    fn new(input: Account, tested: &Tested) -> Self {
        Self {
            input,
            streams: tested.assessment.streams(),
            verdict: tested.assessment.verdict(),
            json: (&tested.assessment).into(),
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
            self.streams.to_string(),
            optional(verdict.p_value.map(p_value)),
            files::answer_cell(answer, &self.input.warnings),
            optional(worst.map(|(test, _)| test)),
        ]
    }
}

impl Together {
    fn with(self, more: Tested) -> Result<Self> {
        let len = more.battery.sequence_len();
        Ok(match self {
            Self::Empty => Self::Agreeing(more),
            Self::Agreeing(mut all) if all.battery.sequence_len() == len => {
                all.assessment.merge(&more.assessment)?;
                Self::Agreeing(all)
            }
            Self::Agreeing(all) => Self::Differing(all.battery.sequence_len().min(len)),
            Self::Differing(shortest) => Self::Differing(shortest.min(len)),
        })
    }
}

impl Many {
    fn shortfall(&self) -> Option<String> {
        let of_parts = (!self.missing.is_empty()).then(|| format!("PARTIAL: {}.", self.missing));
        of_parts.or_else(|| files::shortfall(self.verdicts().count(), self.wanted))
    }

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
                json.items("summary", [(); 0])?;
                json.member("nist", Value::Null)?;
            }
        }
        let members = |file: Option<&FileVerdict>| {
            json!({
                "input": file.map(|file| &file.input.json),
                "nist": file.map(|file| &file.json),
                "failed": file.map(|file| file.verdict.is_failure()),
            })
        };
        json.member("input", Value::Null)?;
        json.member("failed", self.is_failure())?;
        json.member("partial", self.shortfall().is_some())?;
        json.items("files", self.files.iter().map(|file| file.json(members)))?;
        json.compact_member("missing_parts", self.missing.all())?;
        battery_data::write_state(self.all.as_ref(), json)
    }

    /// What the form of output leaves unsaid.
    fn tell(&self, form: Form) {
        let document = self.document(wording(false));
        match form {
            Form::Csv | Form::Sts => {
                for file in self.verdicts() {
                    let [_, p_value, answer, _] = file.cells();
                    notes::tell("input", &format!("{}: {answer} {p_value}", file.input.text));
                }
                notes::tell_outline(&document);
            }
            Form::Json => notes::tell_warnings(&document.warnings),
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
        if let Some(shortfall) = self.shortfall() {
            let scope = if self.missing.is_empty() {
                "For those files only"
            } else {
                "For the other parts only"
            };
            conclusion.make_partial(shortfall, scope);
        }
        conclusion
    }

    fn document(&self, wording: Wording) -> Document {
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
                    let [layout, bits] = tested.input.reading_cells.clone();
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
            let mut section = all.section(wording);
            section.title = format!(
                "NIST tests on all {}",
                counted(all.assessment.streams() as usize, "stream")
            );
            sections.push(section);
            sections.extend(wording.details.then(|| all.detailed_section()));
        }
        let conclusion = self.conclusion();
        Document {
            title: format!("prs nist: {}", counted(self.wanted, "file")),
            inputs: Vec::new(),
            warnings: Account::all_warnings(self.verdicts().map(|file| &file.input)),
            sections,
            figures: self.all.iter().map(Tested::figure).collect(),
            afterword: afterword(&conclusion, wording.dialect),
            conclusion,
        }
    }
}
