//! Writes a report in the form that was asked for.

pub(crate) mod files;
pub(crate) mod notes;

use std::io::Write;
use std::ops::Deref;

use anyhow::Result;
use prs_front::caller::Dialect;
use prs_front::report::csv::Csv;
use prs_front::report::json::Json;
use prs_front::report::{Report, Wording, html, text};

use crate::args::{Common, Form};
use crate::interrupt;
use crate::sink::Sink;

/// Where work may write results as they come, ahead of its report.
pub(crate) enum Outlet<'a, 'b> {
    Csv(&'a mut dyn Write),
    Json(&'a mut Json<'b>),
    /// The form of output has only the report.
    Closed,
}

pub(crate) fn write(report: &impl Report, common: &Common, sink: Sink) -> Result<()> {
    write_live(report.command(), report.columns(), common, sink, |_| {
        Ok(report)
    })
    .map(drop)
}

/// Writes the head of the output, lets `work` go on from there, and ends with the report that it gives.
pub(crate) fn write_live<R: Deref<Target: Report>>(
    command: &str,
    columns: &str,
    common: &Common,
    mut sink: Sink,
    work: impl FnOnce(Outlet<'_, '_>) -> Result<R>,
) -> Result<R> {
    let wording = |details: bool| Wording {
        details,
        dialect: Dialect::Command,
        is_interrupted: interrupt::has_happened(),
    };
    let report;
    match common.output {
        Form::Text => {
            report = work(Outlet::Closed)?;
            text::write(&report.document(wording(common.details)), &mut sink)?;
        }
        Form::Html => {
            report = work(Outlet::Closed)?;
            html::write(&report.document(wording(true)), &mut sink)?;
        }
        Form::Sts => {
            report = work(Outlet::Closed)?;
            report.write_sts(&mut sink)?;
        }
        Form::Csv => {
            Csv::new(&mut sink, columns)?.finish()?;
            report = work(Outlet::Csv(&mut sink))?;
            let mut csv = Csv::without_header(&mut sink);
            report.write_rows(&mut csv)?;
            csv.finish()?;
        }
        Form::Json => {
            let mut json = Json::new(&mut sink, command)?;
            report = work(Outlet::Json(&mut json))?;
            report.write_members(&mut json)?;
            json.finish()?;
        }
    }
    sink.commit()?;
    match common.output {
        Form::Text | Form::Html => {}
        Form::Csv | Form::Sts => notes::tell_outline(&report.document(wording(false))),
        Form::Json => {
            notes::tell_warnings(&report.warnings());
            notes::tell_warnings(report.shortfall().as_slice());
        }
    }
    Ok(report)
}
