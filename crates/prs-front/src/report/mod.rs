//! The forms of output. A job says what it found, and this module writes it.

pub mod csv;
pub mod document;
pub mod html;
pub mod json;
mod missing;
pub mod number;
pub mod rows;
pub mod text;

use std::io::Write;

use anyhow::{Result, bail};

use self::document::Document;
use self::json::Json;
pub use self::missing::Missing;
use self::rows::Rows;
use crate::caller::Dialect;

pub const ONLY_FOR_NIST: &str = "--output sts is only for prs nist";

pub trait Report {
    /// The name of the command, for JSON.
    fn command(&self) -> &'static str;

    /// The names of the cells of a row, with commas between them.
    fn columns(&self) -> &'static str;

    /// The doubts about how its inputs were read.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// What is missing of the work, if anything is.
    fn shortfall(&self) -> Option<String> {
        None
    }

    /// For text and HTML.
    fn document(&self, wording: Wording) -> Document;

    /// For CSV and data frames.
    fn write_rows(&self, rows: &mut dyn Rows) -> Result<()>;

    fn write_members(&self, json: &mut Json<'_>) -> Result<()>;

    /// In the layout of NIST's own summary.
    fn write_sts(&self, _: &mut dyn Write) -> Result<()> {
        bail!(ONLY_FOR_NIST)
    }

    fn write_json(&self, out: &mut dyn Write) -> Result<()> {
        let mut json = Json::new(out, self.command())?;
        self.write_members(&mut json)?;
        json.finish()
    }
}

/// What a document depends on, beside the results.
#[derive(Clone, Copy)]
pub struct Wording {
    /// Whether it has every p-value, hypothesis and slack.
    pub details: bool,
    pub dialect: Dialect,
    /// Whether it was a signal that has cut searches short, and not their budget.
    pub is_interrupted: bool,
}
