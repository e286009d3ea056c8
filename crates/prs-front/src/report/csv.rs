//! Reports as CSV.

use std::fmt::Write as _;
use std::io::Write;

use anyhow::Result;
use num_traits::ToPrimitive;
use prs_bounds::prs_measures::decimal;

use super::rows::{Cell, Rows};

/// Room for a name or a float.
const FIELD_BYTES: usize = 32;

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
        // `nist` writes millions of rows, so all cells of one share a buffer.
        let mut field = String::with_capacity(FIELD_BYTES);
        for cell in cells {
            field.clear();
            match cell {
                Cell::Empty => {}
                Cell::Text(text) => field += &text,
                Cell::UserText(text) => field += &user_text(&text),
                Cell::Flag(flag) => write!(field, "{flag}")?,
                Cell::Whole(number) => match number.to_u64() {
                    Some(word) => write!(field, "{word}")?,
                    None => write!(field, "{number}")?,
                },
                Cell::Real(number) => write!(field, "{number}")?,
                Cell::Exact(value, rounding) => field += &decimal::plain(&value, rounding),
            }
            self.0.write_field(&field)?;
        }
        // No more fields: this ends the row.
        self.row([""; 0])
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
