//! The first lines of data as rows and columns, and the mask that keeps some of the columns.

use std::ops::RangeInclusive;

use super::header::{self, Header};
use super::profile::{Look, MOST_ROWS, Profile, holds_values};
use crate::io::decode::csv::{DELIMITERS, split_cells};
use crate::io::decode::lines::Line;
use crate::io::decode::mask::Mask;
use crate::io::decode::mask::cells::Cells;
use crate::io::decode::mask::fields::{Fields, Label};
use crate::io::decode::token::{is_hex, is_tosses, is_value, key_len, keyless, skeleton};
use crate::io::detect::sample::{commonest, usual};
use crate::io::error::shortened;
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

/// The words and keys that nearly all `rows` have in the same place.
pub(crate) fn labels_of(rows: &[Vec<&str>]) -> Vec<Label> {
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
            // `T 25` is a label and its number, and `T H` is two tosses.
            let names_a_number = is_tosses(text)
                && row
                    .get(field + 1)
                    .is_some_and(|next| is_value(next) && !is_tosses(next));
            (is_key || names_a_number || !holds_values(text))
                .then(|| (skeleton(label.as_bytes()).collect::<Vec<u8>>(), is_key))
        });
        let (skeleton, is_key) = usual(parts)??;
        Some(Label {
            field,
            skeleton,
            is_key,
        })
    };
    let may_be_label = |&field: &usize| {
        rows.iter()
            .take(2)
            .any(|row| !is_value(row[field]) || is_tosses(row[field]))
    };
    (0..count).filter(may_be_label).filter_map(label).collect()
}

/// The delimiter, if `sample` is CSV and its `chosen` cells are what their numbers mean. Blanks divide
/// fields too, so a number means the field wherever that is another value and no quote says otherwise.
fn numbered_delimiter(sample: &[Line<'_>], chosen: RangeInclusive<usize>) -> Option<u8> {
    let rows = &sample[..sample.len().min(MOST_ROWS)];
    DELIMITERS.into_iter().find(|&delimiter| {
        let means_cells = |line: &Line<'_>| {
            let cells = split_cells(line.text, delimiter);
            let fields = line.fields().skip(*chosen.start());
            let is_meant = |(cell, field): (&&str, &str)| {
                *cell == field || !is_value(keyless(field)) || line.text.contains('"')
            };
            let are_meant = |cells: &[&str]| {
                cells.iter().all(|cell| holds_values(cell))
                    && cells.iter().zip(fields).all(is_meant)
            };
            let has_label = cells
                .iter()
                .any(|cell| cell.contains(": ") || key_len(cell.as_bytes()) > 0);
            cells.len() > 1 && !has_label && cells.get(chosen.clone()).is_some_and(are_meant)
        };
        usual(rows.iter().map(means_cells)) == Some(true)
    })
}

impl<'a> Table<'a> {
    /// The table of `sample`, which is not empty, with its header from the lines `above` it.
    pub(crate) fn new(above: &[Line<'_>], sample: &[Line<'a>], options: &ReadOptions) -> Self {
        let wanted = options.column_name();
        let is_numbered = matches!(options.column, Some(Column::Fields { .. }));
        let is_stream = sample[0].fields().nth(MOST_COLUMNS).is_some();
        // The first row may be damaged.
        let header = sample
            .iter()
            .take(2)
            .find_map(|&row| Header::find(above, row, wanted));
        let header = header.filter(|_| !is_numbered && !is_stream);
        let delimiter = match options.column {
            Some(Column::Fields { first, last }) if !is_stream => {
                numbered_delimiter(sample, first - 1..=last - 1)
            }
            _ => header.as_ref().and_then(|header| header.delimiter),
        };
        let split = |line: &Line<'a>| -> Vec<&'a str> {
            match delimiter {
                Some(delimiter) => split_cells(line.text, delimiter),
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
        let mut listed: Vec<String> = names.map(|name| format!("{:?}", shortened(name))).collect();
        if listed.len() > MOST_LISTED {
            listed.splice(MOST_LISTED - 2..listed.len() - 1, ["…".to_owned()]);
        }
        listed.join(", ")
    }

    /// The mask that keeps `chosen`. An end of `usize::MAX` takes all that follow.
    pub(crate) fn mask(&self, chosen: RangeInclusive<usize>, options: &ReadOptions) -> Mask {
        let has_words = self
            .profiles
            .iter()
            .any(|profile| profile.look == Look::Text);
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

        let starts_with_counter =
            self.labels.is_empty() && self.profiles.first().is_some_and(Profile::counts);

        if let Some(delimiter) = self.delimiter {
            let mut cells = Cells::new(delimiter, chosen, self.names.len());
            cells.may_be_ragged = !self.has_header && !(is_strict && self.is_regular);
            cells.has_words = has_words;
            cells.refuses_words =
                !self.has_header && (is_strict || !are_terms) && starts_with_counter;
            cells.takes_numbers = takes_numbers && options.allows(Format::Decimal);
            return Mask::Cells(cells);
        }
        let mut fields = Fields::new(chosen.clone());
        fields.has_words = has_words;
        if is_strict || !are_terms {
            fields.labels.clone_from(&self.labels);
            fields.refuses_words = starts_with_counter;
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
