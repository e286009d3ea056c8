//! Reports as CSV.

use std::io::Write;

use anyhow::Result;
use prs_bounds::prs_measures::decimal;

use super::rows::{Cell, Rows};

pub struct Csv<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> Csv<'a> {
    /// `columns` is the header line.
    pub fn new(out: &'a mut dyn Write, columns: &str) -> Result<Self> {
        let mut csv = Self::without_header(out);
        csv.row(columns.split(','))?;
        Ok(csv)
    }

    pub fn without_header(out: &'a mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(out))
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        Ok(self.0.write_record(cells)?)
    }

    pub fn finish(mut self) -> Result<()> {
        Ok(self.0.flush()?)
    }
}

impl Rows for Csv<'_> {
    fn push(&mut self, cells: Vec<Cell>) -> Result<()> {
        self.row(cells.into_iter().map(|cell| match cell {
            Cell::Empty => String::new(),
            Cell::Text(text) => text,
            Cell::UserText(text) => user_text(&text),
            Cell::Flag(flag) => flag.to_string(),
            Cell::Whole(number) => number.to_string(),
            Cell::Real(number) => number.to_string(),
            Cell::Exact(value, rounding) => decimal::plain(&value, rounding),
        }))
    }
}

/// A user's text, behind an apostrophe if a spreadsheet would take it for a formula.
fn user_text(text: &str) -> String {
    let text = super::text::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

/// An empty cell for `None`.
pub fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
