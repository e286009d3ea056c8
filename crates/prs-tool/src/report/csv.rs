//! Reports as CSV.

use std::io::Write;

use anyhow::Result;

pub(crate) struct Csv<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> Csv<'a> {
    /// `columns` is the header line.
    pub(crate) fn new(out: &'a mut dyn Write, columns: &str) -> Result<Self> {
        let mut csv = Self::without_header(out);
        csv.row(columns.split(','))?;
        Ok(csv)
    }

    pub(crate) fn without_header(out: &'a mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(out))
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<()> {
        Ok(self.0.write_record(cells)?)
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        Ok(self.0.flush()?)
    }
}

/// A user's text, behind an apostrophe if a spreadsheet would take it for a formula.
pub(crate) fn user_text(text: &str) -> String {
    let text = super::text::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}

/// An empty cell for `None`.
pub(crate) fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
