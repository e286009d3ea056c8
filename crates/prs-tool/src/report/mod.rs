//! Writes a report in the form that was asked for.

pub(crate) mod files;
pub(crate) mod notes;

use anyhow::Result;
use prs_front::caller::Dialect;
use prs_front::report::csv::Csv;
use prs_front::report::{Report, Wording, html, text};

use crate::args::{Common, Form};
use crate::interrupt;
use crate::sink::Sink;

pub(crate) fn wording(details: bool) -> Wording {
    Wording {
        details,
        dialect: Dialect::Command,
        is_interrupted: interrupt::has_happened(),
    }
}

pub(crate) fn write(report: &dyn Report, common: &Common, mut sink: Sink) -> Result<()> {
    let document = |details: bool| report.document(wording(details));
    match common.output {
        Form::Text | Form::Sts => text::write(&document(common.details), &mut sink)?,
        Form::Html => html::write(&document(true), &mut sink)?,
        Form::Csv => {
            let mut csv = Csv::new(&mut sink, report.columns())?;
            report.write_rows(&mut csv)?;
            csv.finish()?;
            notes::tell_outline(&document(false));
        }
        Form::Json => {
            report.write_json(&mut sink)?;
            notes::tell_warnings(&report.warnings());
            notes::tell_warnings(report.shortfall().as_slice());
        }
    }
    sink.commit()
}
