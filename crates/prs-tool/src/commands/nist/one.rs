//! `prs nist` on one source.

use anyhow::{Result, anyhow};
use prs_front::jobs::nist::Assessed;
use prs_front::report::csv::Csv;
use prs_front::report::number::counted;
use prs_front::views::battery_data;

use super::{COMMAND, Finish, Run, Stop, Tester};
use crate::args::Common;
use crate::interrupt;
use crate::report::{self, Outlet, notes};
use crate::sink::Sink;

pub(super) fn report(
    tester: &mut dyn Tester,
    is_strict: bool,
    common: &Common,
    sink: Sink,
) -> Result<Finish> {
    let mut stop = None;
    let written = report::write_live(COMMAND, battery_data::COLUMNS, common, sink, |outlet| {
        let run = test(tester, outlet)?;
        let partial_headline = run.partial_headline();
        stop = run.stop;
        Ok(Box::new(Assessed {
            input: run.input,
            walk: run.walk,
            tested: run.tested,
            partial_headline,
            missing: tester.missing(),
        }))
    });
    let assessed = match written {
        Err(_) if interrupt::has_happened() => {
            notes::tell("note", "interrupted before there was anything to report");
            return Ok(Finish::Interrupted);
        }
        result => result?,
    };
    match stop {
        _ if interrupt::has_happened() => Ok(Finish::Interrupted),
        Some(Stop::CutOff(error)) => Err(error),
        Some(Stop::Missing(missing)) => Err(anyhow!("{missing}")),
        Some(Stop::Signal) | None => Ok(Finish::failed_if(
            assessed.is_failure() || is_strict && !assessed.is_pass(),
        )),
    }
}

fn test(tester: &mut dyn Tester, outlet: Outlet<'_, '_>) -> Result<Run> {
    match outlet {
        Outlet::Csv(out) => {
            let mut csv = Csv::without_header(out);
            let run = tester.test(
                0,
                Some(&mut |battery, stream| {
                    battery_data::write_rows(battery, &stream, None, &mut csv)
                }),
            )??;
            csv.finish().map(|()| run)
        }
        Outlet::Json(json) if tester.has_streams() => json.array("streams", |json| {
            tester.test(0, Some(&mut |_, stream| json.record(&stream)))?
        }),
        Outlet::Json(json) => json
            .member("streams", ())
            .and_then(|()| tester.test(0, None)?),
        Outlet::Closed => tester.test(0, None)?,
    }
}

impl Run {
    fn partial_headline(&self) -> Option<String> {
        let cause = match self.stop.as_ref()? {
            Stop::Signal => "interrupted after".to_owned(),
            Stop::CutOff(_) => "the input ended after".to_owned(),
            Stop::Missing(missing) => format!("{missing}, which leaves"),
        };
        let done = self.tested.assessment().streams();
        let streams = match self.wanted {
            Some(wanted) => format!("{done} of {wanted} streams"),
            None => counted(done as usize, "stream"),
        };
        Some(format!("PARTIAL: {cause} {streams}."))
    }
}
