//! The first lines of data as rows and columns, and the mask that keeps some of the columns.

use std::ops::RangeInclusive;

use super::header::{self, Header};
use super::profile::{Look, Profile};
use crate::io::decode::csv::parts;
use crate::io::decode::label::{Label, key_len, keyless};
use crate::io::decode::lines::Line;
use crate::io::decode::mask::Mask;
use crate::io::decode::mask::columns::Columns;
use crate::io::decode::mask::pattern::Pattern;
use crate::io::decode::token::{holds_values, is_hex, is_value};
use crate::io::detect::labelled::labels_of;
use crate::io::detect::sample::{MOST_ROWS, commonest, usual};
use crate::io::error::quoted;
use crate::io::options::Column;
use crate::io::value::Radix;
use crate::io::{Format, ReadError, ReadOptions};

/// About the most cells that columns are judged by.
const MOST_CELLS: usize = 2048;
const LEAST_ROWS: usize = 8;

/// Fewer rows without a header or a label are no table.
const LEAST_UNNAMED_ROWS: usize = 3;

/// A table with more columns is a matrix, in which a constant column is only one more flaw.
const MOST_NARROW_COLUMNS: usize = 8;

/// A line with more columns is a piece of a stream, and no row.
const MOST_COLUMNS: usize = 4096;

/// Values in a log that are no longer than this are words, and must all be as long.
const LONGEST_WORD: usize = 66;

pub(crate) struct Table<'a> {
    /// The delimiter of the cells, if a header has one or a column is chosen. Else the columns are fields.
    pub(crate) delimiter: Option<u8>,
    pub(super) has_header: bool,
    /// From the header, or the label before each value. Empty where there is neither.
    pub(super) names: Vec<String>,
    /// The rows with the usual number of columns, without their keys.
    pub(super) rows: Vec<Vec<&'a str>>,
    /// Whether nearly all lines have that number.
    pub(super) is_regular: bool,
    /// Whether each cell is one field, so that the two are numbered alike.
    pub(super) has_plain_cells: bool,
    pub(super) labels: Vec<Label>,
    pub(super) profiles: Vec<Profile>,
}

/// Whether `column` means cells of the CSV `lines`. Blanks divide fields too, so a number means the
/// field wherever that is another value and no quote says otherwise.
pub(crate) fn means_cells(lines: &[Line<'_>], delimiter: u8, column: Option<Column>) -> bool {
    let Some(Column::Fields { first, last }) = column else {
        return true;
    };
    let means_cells = |line: &&Line<'_>| {
        let cells = parts(line.text, Some(delimiter));
        let is_meant = |(cell, field): (&&str, &str)| {
            let is_other = *cell != field && is_value(keyless(field)) && !line.text.contains('"');
            holds_values(cell) && !is_other
        };
        let fields = line.fields().skip(first - 1).chain(std::iter::repeat(""));
        let has_label = cells
            .iter()
            .any(|cell| cell.contains(": ") || keyless(cell) != *cell);
        let chosen = cells.get(first - 1..last).filter(|_| !has_label);
        chosen.is_some_and(|chosen| chosen.iter().zip(fields).all(is_meant))
    };
    let judged = &lines[lines.len().saturating_sub(MOST_ROWS)..];
    2 * judged.iter().filter(means_cells).count() > judged.len()
}

impl<'a> Table<'a> {
    /// The table of `sample`, which is not empty, with its header from the lines `above` it. A
    /// `column` that is chosen by its number needs no header, and is a cell if there is a `delimiter`.
    pub(crate) fn new(
        above: &[Line<'_>],
        sample: &[Line<'a>],
        delimiter: Option<u8>,
        column: Option<Column>,
    ) -> Self {
        let wanted = column.as_ref().and_then(Column::name);
        let is_numbered = matches!(column, Some(Column::Fields { .. }));
        let is_stream = sample[0].fields().nth(MOST_COLUMNS).is_some();
        // The first row may be damaged.
        let models = sample.iter().take(2).filter(|_| !is_numbered && !is_stream);
        let headers = models
            .rev()
            .filter_map(|&row| Header::find(above, row, wanted));
        let header = headers.max_by_key(|header| header.delimiter.is_some());
        let delimiter = header
            .as_ref()
            .map_or(delimiter.filter(|_| is_numbered), |header| header.delimiter);
        let split = |line: &Line<'a>| {
            Vec::from_iter(parts(line.text, delimiter).into_iter().take(MOST_COLUMNS))
        };
        let row_count = (MOST_CELLS / split(&sample[0]).len().max(1)).clamp(LEAST_ROWS, MOST_ROWS);
        let mut rows: Vec<Vec<&str>> = sample.iter().take(row_count).map(split).collect();
        let is_regular = usual(rows.iter().map(Vec::len)).is_some() && !is_stream;
        let count = match &header {
            Some(header) => header.names.len(),
            None => commonest(rows.iter().rev().map(Vec::len)).map_or(0, |(count, _)| count),
        };
        let has_plain_cells = delimiter.is_none() || sample[0].fields().count() == count;
        rows.retain(|row| row.len() == count);

        let labels = labels_of(&rows);
        let has_marks = labels.iter().any(Label::is_marked) && delimiter.is_none();
        let header = header.filter(|_| !has_marks);
        let has_header = header.is_some();
        let names = header.map_or_else(|| label_names(&rows[0], &labels), |header| header.names);
        for key in labels.iter().filter(|label| label.is_key && has_marks) {
            for row in &mut rows {
                row[key.field] = keyless(row[key.field]);
            }
        }
        let profile = |column: usize| {
            let cells: Vec<&str> = rows.iter().map(|row| row[column]).collect();
            Profile::of(&cells, count <= MOST_NARROW_COLUMNS)
        };
        // NumPy prints `...` for the values that it leaves out, which the scanner refuses.
        let is_abridged = labels.iter().any(|label| label.skeleton == b"...");
        let is_named = has_header || has_marks || is_numbered;
        let is_too_short = rows.len() < LEAST_UNNAMED_ROWS && !is_named;
        let is_plain = is_abridged || is_too_short || count == 1 && labels.is_empty();
        let profiles = (0..count).filter(|_| !is_plain).map(profile).collect();
        Self {
            delimiter,
            has_header,
            names,
            rows,
            is_regular,
            has_plain_cells,
            labels,
            profiles,
        }
    }

    /// The columns that an option chooses, counted from 0.
    pub(crate) fn chosen(&self, column: &Column) -> Result<RangeInclusive<usize>, ReadError> {
        let name = match column {
            Column::Fields { first, last } => return Ok(first - 1..=last - 1),
            Column::Named(name) => name.text().unwrap_or_default(),
        };
        let fault = match header::matching(&self.names, name)[..] {
            [place] if !name.is_empty() => return Ok(place..=place),
            [_, _, ..] if !name.is_empty() => format!("several columns are named {name:?}"),
            _ if self.names.iter().all(String::is_empty) => {
                format!("no column is named {name:?}, as there is no header above the data")
            }
            _ => format!(
                "no column is named {name:?}; the names are {}",
                self.listed_names()
            ),
        };
        Err(ReadError::Options(fault))
    }

    pub(super) fn listed_names(&self) -> String {
        const MOST_LISTED: usize = 8;
        let names = self.names.iter().filter(|name| !name.is_empty());
        let mut listed: Vec<String> = names.map(|name| quoted(name)).collect();
        if listed.len() > MOST_LISTED {
            listed.splice(MOST_LISTED - 2..listed.len() - 1, ["…".to_owned()]);
        }
        listed.join(", ")
    }

    /// The mask that keeps `chosen`. An end of `usize::MAX` takes all that follow.
    pub(crate) fn mask(&self, chosen: RangeInclusive<usize>, options: &ReadOptions) -> Mask {
        let is_csv = self.delimiter.is_some();
        // One column of bits by its number may stand among any others, unless a label says that
        // this is a log.
        let is_numbered =
            matches!(options.column, Some(Column::Fields { first, last }) if first == last);
        let takes_numbers = options.takes_numbers();
        let is_strict = !is_numbered || takes_numbers || self.labels.iter().any(Label::is_marked);
        let are_terms = self
            .profiles
            .get(*chosen.start())
            .is_some_and(|own| own.are_terms);
        let has_named_cells = is_csv && self.has_header;
        let holds_to_words = (is_strict || !are_terms) && !has_named_cells;
        let starts_with_counter = self.profiles.first().is_some_and(Profile::counts);

        let cells = self.rows.iter().flat_map(|row| row.iter().enumerate());
        let mut values =
            cells.filter_map(|(column, &cell)| chosen.contains(&column).then_some(cell));
        let usual_len = usual(values.clone().map(str::len));
        let are_words =
            usual_len.is_some_and(|len| len <= LONGEST_WORD) && values.any(is_padded_word);
        let labels = self.labels.iter().filter(|_| holds_to_words && !is_csv);
        let pattern = Pattern {
            delimiter: self.delimiter,
            count: self.names.len(),
            requires_count: has_named_cells
                || is_strict && self.is_regular && *chosen.end() < usize::MAX,
            usual_len,
            requires_len: are_words && is_strict && !takes_numbers && labels.clone().count() > 0,
            has_header: has_named_cells,
            has_words: self.profiles.iter().any(|other| other.look == Look::Text),
            refuses_words: (holds_to_words || has_named_cells)
                && starts_with_counter
                && self.labels.is_empty(),
            takes_numbers: takes_numbers && options.allows(Format::Decimal),
            labels: labels.cloned().collect(),
            chosen,
        };
        Mask::Columns(Columns::new(pattern))
    }
}

/// Whether `value` is hex or binary digits with a leading zero.
fn is_padded_word(value: &str) -> bool {
    let digits = Radix::Hex.unprefixed(value);
    is_hex(value) && digits.len() > 1 && digits.starts_with('0')
}

/// For each field its key, or the label before it, without the mark.
fn label_names(row: &[&str], labels: &[Label]) -> Vec<String> {
    let mut names = vec![String::new(); row.len()];
    for label in labels {
        let text = row[label.field];
        let (named, name) = if label.is_key {
            (label.field, &text[..key_len(text.as_bytes())])
        } else {
            (label.field + 1, text)
        };
        let has_value = row.get(named).is_some_and(|next| is_value(keyless(next)));
        if has_value && name.starts_with(char::is_alphabetic) {
            names[named] = name.trim_end_matches([':', '=']).to_owned();
        }
    }
    names
}
