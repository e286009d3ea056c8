//! `prs nist`: the battery on a source, whose streams are read, tested and written as they come.

mod many;

use std::io::Write;

use anyhow::{Context, Result};
use prs_bounds::Sequence;
use prs_bounds::prs_nist::{Battery, Report};

use super::Finish;
use crate::args::{Common, Form, NistArgs};
use crate::interrupt;
use crate::progress::Bar;
use crate::report::csv::Csv;
use crate::report::document::{Conclusion, Document, Figure, Tone, Walk};
use crate::report::json::Json;
use crate::report::number::counted;
use crate::report::{self, html, text};
use crate::sink::Sink;
use crate::source::{self, Cut, CutOff, Input, Origin, Streams};
use crate::views::battery::Tested;
use crate::views::{battery_data, walk};

const AFTER_A_PASS: &str =
    "Many weak generators pass these tests; prs refute looks for their flaws.";

struct Run {
    input: Input,
    walk: Walk,
    tested: Tested,
    /// The streams that were asked for, if their number is known.
    wanted: Option<u64>,
    /// Why fewer were tested.
    stop: Option<Stop>,
}

/// It sees every report with the number of its stream.
type EachReport<'a> = dyn FnMut(&Battery, u64, &Report) -> Result<()> + 'a;

enum Company {
    Alone,
    /// One of several files, with the battery of the one before.
    Among(Option<Battery>),
}

enum Stop {
    Signal,
    CutOff(anyhow::Error),
}

pub(super) fn run(args: &NistArgs, common: &Common, mut sink: Sink) -> Result<Finish> {
    if let Some(paths) = source::many_files(&args.source, common)? {
        return many::run(&paths, args, common, sink);
    }
    let run = match write(args, common, &mut sink) {
        Err(_) if interrupt::has_happened() => {
            text::tell("note", "interrupted before there was anything to report");
            return Ok(Finish::Interrupted);
        }
        result => result?,
    };
    sink.commit()?;
    match common.output {
        Form::Csv | Form::Sts => text::tell_outline(&run.document(false)),
        Form::Json => text::tell_warnings(&run.input.warnings()),
        Form::Text | Form::Html => {}
    }
    match run.stop {
        _ if interrupt::has_happened() => Ok(Finish::Interrupted),
        Some(Stop::CutOff(error)) => Err(error),
        Some(Stop::Signal) | None => Ok(Finish::failed_if(run.is_failure())),
    }
}

fn write(args: &NistArgs, common: &Common, sink: &mut Sink) -> Result<Run> {
    let test = |each: &mut EachReport<'_>| {
        let origin = source::only_origin(&args.source, common)?;
        test(origin, Company::Alone, args, common, each)
    };
    let test_quietly = || test(&mut |_, _, _| Ok(()));
    let run;
    match common.output {
        Form::Csv => {
            let mut csv = Csv::new(sink, battery_data::CSV_COLUMNS)?;
            run = test(&mut |battery, stream, report| {
                battery_data::write_csv(battery, stream, report, None, &mut csv)
            })?;
            csv.finish()?;
        }
        Form::Json => {
            let mut json = Json::new(sink, "nist")?;
            run = json.array("streams", |json| {
                test(&mut |battery, stream, report| {
                    json.item(&battery_data::stream_json(battery, stream, report))
                })
            })?;
            battery_data::write_summary(&run.tested, &mut json)?;
            json.member("input", run.input.json())?;
            json.member("failed", run.is_failure())?;
            json.member("partial", run.stop.is_some())?;
            json.finish()?;
        }
        Form::Text => {
            run = test_quietly()?;
            text::write(&run.document(common.details), sink)?;
        }
        Form::Html => {
            run = test_quietly()?;
            html::write(&run.document(true), sink)?;
        }
        Form::Sts => {
            run = test_quietly()?;
            let name = text::printable(&run.input.name);
            write!(sink, "{}", run.tested.assessment.sts_report(&name))?;
            if let Some(headline) = run.partial_headline() {
                writeln!(sink, "{headline}")?;
            }
        }
    }
    Ok(run)
}

fn test(
    origin: Origin,
    company: Company,
    args: &NistArgs,
    common: &Common,
    each: &mut EachReport<'_>,
) -> Result<Run> {
    interrupt::be_gentle();
    let mut streams = Streams::open(origin, &args.source, common, Cut::Test, args.streams)?;
    let wanted = streams.known_count();
    let is_alone = matches!(company, Company::Alone);
    if wanted == Some(1) && is_alone {
        // There is no part of one stream to report.
        interrupt::be_prompt();
    }
    let bar = is_alone.then(|| Bar::new("testing", wanted.filter(|&count| count > 1)));
    // Planning for a long stream takes a while, so the input has to prove that long first.
    let head = streams.next().context("there is no stream")??;
    let walk = walk::outline(&head);
    let battery = match company {
        Company::Among(Some(spare)) if spare.sequence_len() == streams.stream_len() => spare,
        Company::Among(_) | Company::Alone => {
            Battery::new(streams.stream_len(), &args.battery.parameters(common.cpu()))?
        }
    };

    let mut cut_off = None;
    let rest = std::iter::from_fn(|| next_stream(&mut streams, &mut cut_off));
    let mut first = None;
    let mut done = 0;
    let assessment = battery.assess([Ok(head)].into_iter().chain(rest), |report| {
        first.get_or_insert_with(|| report.clone());
        each(&battery, done, report)?;
        done += 1;
        bar.iter().for_each(|bar| bar.advance(1, "streams"));
        Ok(())
    })?;
    // A pipe that was to be read whole ends at the signal, and may then seem to be one stream.
    let is_complete = wanted == Some(done) && (args.source.length.is_some() || !streams.is_pipe());
    let by_signal = (interrupt::has_happened() && !is_complete).then_some(Stop::Signal);
    let first = first.context("there is no stream")?;
    Ok(Run {
        input: streams.finish()?,
        walk,
        tested: Tested {
            battery,
            assessment,
            first,
        },
        wanted: wanted.filter(|&wanted| wanted > done),
        stop: by_signal.or(cut_off.map(Stop::CutOff)),
    })
}

/// The next stream, unless a signal or the end of the input stops the run early.
fn next_stream(
    streams: &mut Streams,
    cut_off: &mut Option<anyhow::Error>,
) -> Option<Result<Sequence>> {
    // A pipe ends by itself at a signal, after the streams that have come.
    if interrupt::has_happened() && !streams.is_pipe() {
        return None;
    }
    match streams.next()? {
        Err(error) if error.is::<CutOff>() || interrupt::has_happened() => {
            *cut_off = Some(error);
            None
        }
        stream => Some(stream),
    }
}

impl Run {
    fn is_failure(&self) -> bool {
        self.tested.assessment.verdict().is_failure()
    }

    fn partial_headline(&self) -> Option<String> {
        let cause = match self.stop.as_ref()? {
            Stop::Signal => "interrupted",
            Stop::CutOff(_) => "the input ended",
        };
        let done = self.tested.assessment.streams();
        let streams = match self.wanted {
            Some(wanted) => format!("{done} of {wanted} streams"),
            None => counted(done as usize, "stream"),
        };
        Some(format!("PARTIAL: {cause} after {streams}."))
    }

    fn document(&self, details: bool) -> Document {
        let mut conclusion = self.tested.conclusion();
        if let Some(headline) = self.partial_headline() {
            conclusion.make_partial(headline, "For those streams only");
        } else if self.input.has_another_stream() {
            let hint = "The input has more streams; --streams all tests them too.";
            conclusion.sentences.push(hint.to_owned());
        }
        let afterword = (conclusion.tone == Tone::Good).then(|| Conclusion::remark(AFTER_A_PASS));
        let mut sections = vec![self.tested.section()];
        sections.extend(details.then(|| self.tested.detailed_section()));
        Document {
            title: format!("prs nist: {}", self.input.name),
            inputs: report::describe_inputs([&self.input]),
            warnings: report::warnings([&self.input]),
            sections,
            figures: vec![self.tested.figure(), Figure::Walk(self.walk.clone())],
            conclusion,
            afterword,
        }
    }
}
