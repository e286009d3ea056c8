//! The forms of output. A command says what it found, and this module writes it.

pub(crate) mod csv;
pub(crate) mod document;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod number;
pub(crate) mod text;

use anyhow::Result;

use self::csv::Csv;
use self::document::Document;
use self::json::Json;
use crate::args::{Common, Form};
use crate::sink::Sink;
use crate::source::Input;

pub(crate) trait Report {
    /// The name of the command, for JSON.
    const COMMAND: &'static str;
    const CSV_COLUMNS: &'static str;

    /// The doubts about how its inputs were read.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// What is missing of the work, if anything is.
    fn shortfall(&self) -> Option<String> {
        None
    }

    /// For text and HTML.
    fn document(&self, details: bool) -> Document;
    fn write_csv(&self, csv: &mut Csv<'_>) -> Result<()>;
    fn write_json(&self, json: &mut Json<'_>) -> Result<()>;
}

pub(crate) fn write<R: Report>(report: &R, common: &Common, mut sink: Sink) -> Result<()> {
    match common.output {
        Form::Text | Form::Sts => text::write(&report.document(common.details), &mut sink)?,
        Form::Html => html::write(&report.document(true), &mut sink)?,
        Form::Csv => {
            let mut csv = Csv::new(&mut sink, R::CSV_COLUMNS)?;
            report.write_csv(&mut csv)?;
            csv.finish()?;
            text::tell_outline(&report.document(false));
        }
        Form::Json => {
            let mut json = Json::new(&mut sink, R::COMMAND)?;
            report.write_json(&mut json)?;
            json.finish()?;
            text::tell_warnings(&report.warnings());
            text::tell_warnings(report.shortfall().as_slice());
        }
    }
    sink.commit()
}

pub(crate) fn describe_inputs<'a>(inputs: impl IntoIterator<Item = &'a Input>) -> Vec<String> {
    inputs.into_iter().map(ToString::to_string).collect()
}

pub(crate) fn warnings<'a>(inputs: impl IntoIterator<Item = &'a Input>) -> Vec<String> {
    inputs.into_iter().flat_map(Input::warnings).collect()
}
