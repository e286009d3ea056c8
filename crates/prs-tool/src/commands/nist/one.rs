//! The report of `prs nist` on one source.

use std::io::Write;

use anyhow::{Result, anyhow};
use prs_front::jobs::nist::{Assessed, write_verdict};
use prs_front::report::csv::Csv;
use prs_front::report::document::Document;
use prs_front::report::json::Json;
use prs_front::report::number::counted;
use prs_front::report::{html, text};
use prs_front::views::battery_data;

use super::{COMMAND, Finish, Run, Stop, Tester};
use crate::args::{Common, Form};
use crate::interrupt;
use crate::report::{notes, wording};
use crate::sink::Sink;

pub(super) fn report(tester: &mut dyn Tester, common: &Common, mut sink: Sink) -> Result<Finish> {
    let run = match write(tester, common, &mut sink) {
        Err(_) if interrupt::has_happened() => {
            notes::tell("note", "interrupted before there was anything to report");
            return Ok(Finish::Interrupted);
        }
        result => result?,
    };
    sink.commit()?;
    match common.output {
        Form::Csv | Form::Sts => notes::tell_outline(&run.document(false)),
        Form::Json => notes::tell_warnings(&run.input.warnings),
        Form::Text | Form::Html => {}
    }
    match run.stop {
        _ if interrupt::has_happened() => Ok(Finish::Interrupted),
        Some(Stop::CutOff(error)) => Err(error),
        Some(Stop::Missing(missing)) => Err(anyhow!("{missing}")),
        Some(Stop::Signal) | None => Ok(Finish::failed_if(run.is_failure())),
    }
}

fn write(tester: &mut dyn Tester, common: &Common, sink: &mut Sink) -> Result<Run> {
    let run;
    match common.output {
        Form::Csv => {
            let mut csv = Csv::new(sink, battery_data::COLUMNS)?;
            run = tester.test(
                0,
                Some(&mut |battery, stream| {
                    battery_data::write_csv(battery, &stream, None, &mut csv)
                }),
            )??;
            csv.finish()?;
        }
        Form::Json => {
            let mut json = Json::new(sink, COMMAND)?;
            run = if tester.has_streams() {
                json.array("streams", |json| {
                    tester.test(0, Some(&mut |_, stream| json.record(&stream)))?
                })?
            } else {
                json.member("streams", ())?;
                tester.test(0, None)??
            };
            let is_partial = run.stop.is_some();
            write_verdict(
                &run.input,
                &run.tested,
                is_partial,
                &tester.missing(),
                &mut json,
            )?;
            json.finish()?;
        }
        Form::Text => {
            run = tester.test(0, None)??;
            text::write(&run.document(common.details), sink)?;
        }
        Form::Html => {
            run = tester.test(0, None)??;
            html::write(&run.document(true), sink)?;
        }
        Form::Sts => {
            run = tester.test(0, None)??;
            let name = text::printable(&run.input.name);
            write!(sink, "{}", run.tested.assessment.sts_report(&name))?;
            if let Some(headline) = run.partial_headline() {
                writeln!(sink, "{headline}")?;
            }
        }
    }
    Ok(run)
}

impl Run {
    fn is_failure(&self) -> bool {
        self.tested.assessment.verdict().is_failure()
    }

    fn partial_headline(&self) -> Option<String> {
        let cause = match self.stop.as_ref()? {
            Stop::Signal => "interrupted after".to_owned(),
            Stop::CutOff(_) => "the input ended after".to_owned(),
            Stop::Missing(missing) => format!("{missing}, which leaves"),
        };
        let done = self.tested.assessment.streams();
        let streams = match self.wanted {
            Some(wanted) => format!("{done} of {wanted} streams"),
            None => counted(done as usize, "stream"),
        };
        Some(format!("PARTIAL: {cause} {streams}."))
    }

    fn document(&self, details: bool) -> Document {
        let assessed = Assessed {
            input: &self.input,
            walk: &self.walk,
            tested: &self.tested,
        };
        assessed.document(self.partial_headline(), wording(details))
    }
}
