//! `prs nist`: the battery on a source, whose streams are read, tested and written as they come.

use anyhow::{Context, Result};
use prs_bounds::prs_nist::{Battery, Report};

use super::Finish;
use crate::args::{Common, Form, NistArgs};
use crate::progress::Bar;
use crate::report::csv::Csv;
use crate::report::document::{Document, Figure, Walk};
use crate::report::json::Json;
use crate::report::{self, html, text};
use crate::sink::Sink;
use crate::source::{self, Cut, Input, Streams};
use crate::views::battery::Tested;
use crate::views::{battery_data, sts, walk};

struct Run {
    input: Input,
    walk: Walk,
    tested: Tested,
}

pub(super) fn run(args: &NistArgs, common: &Common, mut sink: Sink) -> Result<Finish> {
    let run = match common.output {
        Form::Csv => {
            let mut csv = Csv::new(&mut sink, battery_data::CSV_COLUMNS)?;
            let run = test(args, common, |battery, stream, report| {
                battery_data::write_csv(battery, stream, report, &mut csv)
            })?;
            csv.finish().map(|()| run)?
        }
        Form::Json => {
            let mut json = Json::new(&mut sink, "nist")?;
            let run = json.array("streams", |json| {
                test(args, common, |battery, stream, report| {
                    json.item(&battery_data::stream_json(battery, stream, report))
                })
            })?;
            battery_data::write_summary(&run.tested, &mut json)?;
            json.member("input", run.input.json())?;
            json.member("failed", run.is_failure())?;
            json.finish().map(|()| run)?
        }
        Form::Text | Form::Html | Form::Sts => test(args, common, |_, _, _| Ok(()))?,
    };
    match common.output {
        Form::Text => text::write(&run.document(common.details), &mut sink)?,
        Form::Html => html::write(&run.document(true), &mut sink)?,
        Form::Sts => sts::write(&run.input.name, &run.tested.assessment, &mut sink)?,
        Form::Csv | Form::Json => {}
    }
    sink.commit()?;
    if matches!(common.output, Form::Csv | Form::Sts) {
        text::tell_outline(&run.document(false));
    }
    Ok(Finish::failed_if(run.is_failure()))
}

/// `each` sees every report with the number of its stream.
fn test(
    args: &NistArgs,
    common: &Common,
    mut each: impl FnMut(&Battery, u64, &Report) -> Result<()>,
) -> Result<Run> {
    let origin = source::only_origin(&args.source, common)?;
    let mut streams = Streams::open(origin, &args.source, common, Cut::Test, args.streams)?;
    let bar = Bar::new("testing", streams.known_count().filter(|&count| count > 1));
    // Planning for a long stream takes a while, so the input has to prove that long first.
    let head = streams.next().context("there is no stream")??;
    let (walk, battery) = (
        walk::outline(&head),
        Battery::new(streams.stream_len(), &args.battery.parameters(common.cpu()))?,
    );
    let (mut first, mut stream) = (None, 0);
    let assessment = battery.assess([Ok(head)].into_iter().chain(&mut streams), |report| {
        first.get_or_insert_with(|| report.clone());
        each(&battery, stream, report)?;
        stream += 1;
        bar.advance(1, "streams");
        Ok(())
    })?;
    let tested = Tested {
        battery,
        assessment,
        first: first.context("there is no stream")?,
    };
    Ok(Run {
        input: streams.finish()?,
        walk,
        tested,
    })
}

impl Run {
    fn is_failure(&self) -> bool {
        self.tested.assessment.verdict().is_failure()
    }

    fn document(&self, details: bool) -> Document {
        let mut conclusion = self.tested.conclusion();
        conclusion.sentences.extend(
            self.input
                .has_another_stream()
                .then(|| "The input has more streams; --streams all tests them too.".to_owned()),
        );
        Document {
            title: format!("prs nist: {}", self.input.name),
            inputs: report::describe_inputs([&self.input]),
            sections: [self.tested.section()]
                .into_iter()
                .chain(details.then(|| self.tested.detailed_section()))
                .collect(),
            figures: vec![self.tested.figure(), Figure::Walk(self.walk.clone())],
            conclusion,
        }
    }
}
