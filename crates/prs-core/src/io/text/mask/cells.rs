//! Keeps some cells of each row of a CSV file. Other cells may be empty, quoted or hold any text.

use std::ops::RangeInclusive;

use super::Fault;
use crate::io::Problem;
use crate::io::text::lines::{COMMENT_MARKS, Line, is_line_end};
use crate::io::text::token::is_value;

#[derive(Clone, Debug)]
pub(in crate::io::text) struct Cells {
    delimiter: u8,
    /// Counted from 0.
    chosen: RangeInclusive<usize>,
    /// The cells of the header.
    count: usize,
    /// Whether the rows of data have words.
    has_words: bool,
    row: RowState,
}

#[derive(Clone, Copy, Debug, Default)]
struct RowState {
    cell: usize,
    in_quotes: bool,
    in_comment: bool,
    is_cell_filled: bool,
    is_row_filled: bool,
    /// A chosen cell was empty, which is a fault unless the whole row is.
    lacks_value: bool,
}

/// The cells of `line`, without the blanks and quotes around them.
pub(in crate::io::text) fn split_cells(line: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    let mut in_quotes = false;
    let cells = line.split(move |character: char| {
        in_quotes ^= character == '"';
        character == char::from(delimiter) && !in_quotes
    });
    cells.map(|cell| cell.trim().trim_matches(['"', '\'']).trim())
}

impl Cells {
    pub(in crate::io::text) fn new(
        delimiter: u8,
        chosen: RangeInclusive<usize>,
        count: usize,
        has_words: bool,
    ) -> Self {
        Self {
            delimiter,
            chosen,
            count,
            has_words,
            row: RowState::default(),
        }
    }

    pub(super) fn claims(&self, line: Line<'_>) -> bool {
        let cells = || split_cells(line.text, self.delimiter);
        let starts_as_row = self.has_words || cells().next().is_some_and(is_value);
        self.count > 1 && cells().count() == self.count && starts_as_row
    }

    pub(super) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        let mut place = 0;
        while let Some(&byte) = block.get(place) {
            let row = &mut self.row;
            let starts_row = row.cell == 0 && !row.is_row_filled && !row.in_quotes;
            let mut end = place + 1;
            if is_line_end(byte) {
                self.end_row(place)?;
            } else if row.in_comment || starts_row && COMMENT_MARKS.contains(&char::from(byte)) {
                row.in_comment = true;
            } else if byte == self.delimiter && !row.in_quotes {
                self.end_cell();
                block[place] = b' ';
            } else {
                // The digits that follow only fill the same cell, so they go in one step.
                end += block[end..]
                    .iter()
                    .take_while(|byte| byte.is_ascii_digit())
                    .count();
                let is_filling = !matches!(byte, b' ' | b'\t' | b'"') || end > place + 1;
                row.in_quotes ^= byte == b'"';
                row.is_cell_filled |= is_filling;
                row.is_row_filled |= is_filling;
                if !self.chosen.contains(&row.cell) {
                    block[place..end].fill(b' ');
                }
            }
            place = end;
        }
        if is_last {
            self.end_row(block.len())
        } else {
            Ok(())
        }
    }

    fn end_cell(&mut self) {
        let row = &mut self.row;
        row.lacks_value |= !row.is_cell_filled && self.chosen.contains(&row.cell);
        row.is_cell_filled = false;
        row.cell += 1;
    }

    fn end_row(&mut self, place: usize) -> Result<(), Fault> {
        self.end_cell();
        let row = std::mem::take(&mut self.row);
        if !row.is_row_filled {
            Ok(())
        } else if row.cell != self.count {
            let cause = format!(
                "this row has {} cells, and the header has {}",
                row.cell, self.count
            );
            Err(Fault::odd_line(place, cause))
        } else if row.lacks_value {
            Err(Fault::new(place, Problem::MissingColumn))
        } else {
            Ok(())
        }
    }
}
