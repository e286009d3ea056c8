//! The first lines of data as rows and columns, and the mask that keeps some of the columns.

mod choice;
mod difference;
pub(super) mod header;
mod profile;

use std::ops::RangeInclusive;

pub(super) use self::choice::Choice;
use self::header::Header;
use self::profile::{Look, Profile};
use super::lines::{Line, commonest, usual};
use super::mask::{Cells, Fields, Label, Mask, split_cells};
use super::token::{is_hex, is_value, key_len, keyless, skeleton};
use crate::io::error::shortened;
use crate::io::options::Column;
use crate::io::words::Radix;
use crate::io::{ReadError, ReadOptions};

/// The most rows, and about the most cells, that columns are judged by.
pub(super) const MOST_ROWS: usize = 256;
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

pub(super) struct Table<'a> {
    /// The delimiter of the cells, if there is a header that has one. Else the columns are fields.
    delimiter: Option<u8>,
    has_header: bool,
    /// From the header, or the label before each value. Empty where there is neither.
    names: Vec<String>,
    /// The rows with the usual number of columns, without their keys.
    rows: Vec<Vec<&'a str>>,
    /// Whether nearly all lines have that number.
    is_regular: bool,
    /// Whether each cell is one field, so that the two are numbered alike.
    has_plain_cells: bool,
    labels: Vec<Label>,
    profiles: Vec<Profile>,
}

/// The words and keys that nearly all `rows` have in the same place.
pub(super) fn labels_of(rows: &[Vec<&str>]) -> Vec<Label> {
    let count = rows.iter().map(Vec::len).min().unwrap_or(0);
    let label = |field: usize| {
        let parts = rows.iter().map(|row| {
            let text = row[field];
            let is_key = key_len(text.as_bytes()) > 0 && is_value(keyless(text));
            let label = if is_key {
                &text[..key_len(text.as_bytes())]
            } else {
                text
            };
            (is_key || !is_value(text))
                .then(|| (skeleton(label.as_bytes()).collect::<Vec<u8>>(), is_key))
        });
        let (skeleton, is_key) = usual(parts)??;
        Some(Label {
            field,
            skeleton,
            is_key,
        })
    };
    let may_be_label = |&field: &usize| rows.iter().take(2).any(|row| !is_value(row[field]));
    (0..count).filter(may_be_label).filter_map(label).collect()
}

impl<'a> Table<'a> {
    /// The table of `sample`, which is not empty, with its header from the lines `above` it.
    pub(super) fn new(above: &[Line<'_>], sample: &[Line<'a>], options: &ReadOptions) -> Self {
        let wanted = options.column_name();
        let is_numbered = matches!(options.column, Some(Column::Fields { .. }));
        let is_stream = sample[0].fields().nth(MOST_COLUMNS).is_some();
        let header = Header::find(above, sample[0], wanted).filter(|_| !is_numbered && !is_stream);
        let delimiter = header.as_ref().and_then(|header| header.delimiter);
        let split = |line: &Line<'a>| -> Vec<&'a str> {
            match delimiter {
                Some(delimiter) => split_cells(line.text, delimiter).collect(),
                None => line.fields().take(MOST_COLUMNS).collect(),
            }
        };
        let row_count = (MOST_CELLS / split(&sample[0]).len().max(1)).clamp(LEAST_ROWS, MOST_ROWS);
        let mut rows: Vec<Vec<&str>> = sample.iter().take(row_count).map(split).collect();
        let is_regular = usual(rows.iter().map(Vec::len)).is_some() && !is_stream;
        let count = match &header {
            Some(header) => header.names.len(),
            None => commonest(rows.iter().rev().map(Vec::len)).map_or(0, |(count, _)| count),
        };
        let has_plain_cells =
            sample[0].fields().take(MOST_COLUMNS).count() == count || delimiter.is_none();
        rows.retain(|row| row.len() == count);

        let labels = labels_of(&rows);
        let has_marks = labels.iter().any(Label::is_marked) && delimiter.is_none();
        let header = header.filter(|_| !has_marks);
        let has_header = header.is_some();
        let names = header.map_or_else(|| label_names(&rows[0], &labels), |header| header.names);
        for label in labels
            .iter()
            .filter(|label| label.is_key && delimiter.is_none())
        {
            rows.iter_mut()
                .for_each(|row| row[label.field] = keyless(row[label.field]));
        }
        let profile = |column: usize| {
            let cells: Vec<&str> = rows.iter().map(|row| row[column]).collect();
            Profile::of(&cells, count <= MOST_NARROW_COLUMNS)
        };
        // NumPy prints `...` for the values that it leaves out, which the scanner refuses.
        let is_abridged = labels.iter().any(|label| label.skeleton == b"...");
        let is_too_short =
            rows.len() < LEAST_UNNAMED_ROWS && !has_header && !has_marks && !is_numbered;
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

    /// Whether a header has commas where the rows do.
    pub(super) fn is_csv(&self) -> bool {
        self.delimiter == Some(b',')
    }

    /// The columns that an option chooses, counted from 0.
    pub(super) fn chosen(&self, column: &Column) -> Result<RangeInclusive<usize>, ReadError> {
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

    fn listed_names(&self) -> String {
        const MOST_LISTED: usize = 8;
        let names = self.names.iter().filter(|name| !name.is_empty());
        let mut listed: Vec<String> = names.map(|name| format!("{:?}", shortened(name))).collect();
        if listed.len() > MOST_LISTED {
            listed.splice(MOST_LISTED - 2..listed.len() - 1, ["…".to_owned()]);
        }
        listed.join(", ")
    }

    /// The mask that keeps `chosen`. An end of `usize::MAX` takes all that follow.
    pub(super) fn mask(&self, chosen: RangeInclusive<usize>, options: &ReadOptions) -> Mask {
        let has_words = self
            .profiles
            .iter()
            .any(|profile| profile.look == Look::Text);
        if let Some(delimiter) = self.delimiter {
            return Mask::Cells(Cells::new(delimiter, chosen, self.names.len(), has_words));
        }
        // One column of bits by its number may stand among any others, unless a label says that
        // this is a log.
        let is_numbered =
            matches!(options.column, Some(Column::Fields { first, last }) if first == last);
        let takes_numbers = options.takes_numbers();
        let is_strict = !is_numbered || takes_numbers || self.labels.iter().any(Label::is_marked);
        let are_terms = self
            .profiles
            .get(*chosen.start())
            .is_some_and(|profile| profile.are_terms);

        let mut fields = Fields::new(chosen.clone());
        fields.has_words = has_words;
        if is_strict || !are_terms {
            fields.labels.clone_from(&self.labels);
            fields.refuses_words =
                self.labels.is_empty() && self.profiles.first().is_some_and(Profile::counts);
        }
        if is_strict && self.is_regular && *chosen.end() < usize::MAX {
            fields.count = Some(self.names.len());
        }
        let cells = self.rows.iter().flat_map(|row| row.iter().enumerate());
        let mut values = cells
            .filter(|(column, _)| chosen.contains(column))
            .map(|(_, &cell)| cell);
        fields.usual_len = usual(values.clone().map(str::len));
        let are_words =
            fields.usual_len.is_some_and(|len| len <= LONGEST_WORD) && values.any(is_padded_word);
        fields.requires_len = are_words && is_strict && !takes_numbers && !self.labels.is_empty();
        Mask::Fields(fields)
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
        if named < row.len()
            && is_value(keyless(row[named]))
            && name.starts_with(char::is_alphabetic)
        {
            name.trim_end_matches([':', '='])
                .clone_into(&mut names[named]);
        }
    }
    names
}
