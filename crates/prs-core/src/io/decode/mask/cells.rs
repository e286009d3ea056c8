//! Keeps some cells of each row of a CSV file. Other cells may be empty, quoted or hold any text.

use std::ops::RangeInclusive;

use super::commas;
use super::fault::Fault;
use crate::io::Problem;
use crate::io::decode::csv::{End, Splitter, split_cells};
use crate::io::decode::lines::{COMMENT_MARKS, is_line_end, is_mark};
use crate::io::decode::token::is_value;
use crate::io::error::shortened;

#[derive(Clone, Debug)]
pub(crate) struct Cells {
    splitter: Splitter,
    /// Counted from 0.
    chosen: RangeInclusive<usize>,
    /// The cells of a row, and whether one may have others after those that are chosen.
    count: usize,
    pub(crate) may_be_ragged: bool,
    /// Whether the rows of data have words, or else whether one that begins with a word is a fault.
    pub(crate) has_words: bool,
    pub(crate) refuses_words: bool,
    /// Whether a comma in a chosen cell may belong to a number.
    pub(crate) takes_numbers: bool,
    row: RowState,
}

#[derive(Clone, Copy, Debug, Default)]
struct RowState {
    has_begun: bool,
    is_comment: bool,
    is_filled: bool,
    /// A chosen cell was empty, which is a fault unless the whole row is.
    lacks_value: bool,
    cell: usize,
    is_cell_filled: bool,
    /// Those of this cell, if it begins with one.
    quotes: usize,
}

impl Cells {
    pub(crate) fn new(delimiter: u8, chosen: RangeInclusive<usize>, count: usize) -> Self {
        Self {
            splitter: Splitter::new(delimiter),
            chosen,
            count,
            may_be_ragged: false,
            has_words: false,
            refuses_words: false,
            takes_numbers: false,
            row: RowState::default(),
        }
    }

    pub(crate) fn claims(&self, line: &str) -> bool {
        let cells = split_cells(line, self.splitter.delimiter);
        let ends_a_quoted_cell = line.matches('"').count() % 2 == 1;
        ends_a_quoted_cell || cells.len() == self.count && (self.has_words || is_value(cells[0]))
    }

    /// Whether `text` begins with a comment, and not with a row whose first cell has such a mark.
    fn is_comment(&self, text: &[u8]) -> bool {
        let is_row = || {
            let line = text.split(|&byte| is_line_end(byte)).next();
            let line = String::from_utf8_lossy(line.unwrap_or_default());
            let cells = split_cells(&line, self.splitter.delimiter);
            let holds_value = |cell: &&str| {
                cell.trim_start_matches(COMMENT_MARKS)
                    .split(' ')
                    .any(is_value)
            };
            cells.len() == self.count && cells.get(*self.chosen.start()).is_some_and(holds_value)
        };
        text.iter()
            .find(|&&byte| byte != b' ')
            .is_some_and(|&first| is_mark(first))
            && !is_row()
    }

    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        let mut place = 0;
        while place < block.len() {
            let rest = &mut block[place..];
            if !self.row.has_begun && is_line_end(rest[0]) {
                place += 1;
                continue;
            }
            if !self.row.has_begun {
                self.row.is_comment = self.is_comment(rest);
                self.row.has_begun = true;
            }
            let (len, end) = if self.row.is_comment {
                let line_end = rest.iter().position(|&byte| is_line_end(byte));
                (line_end.unwrap_or(rest.len()), line_end.map(|_| End::Row))
            } else {
                let (len, end) = self.splitter.next_cell(rest);
                self.pass_cell(&mut rest[..len])
                    .map_err(|problem| Fault::new(place, problem))?;
                (len, end)
            };
            place += len;
            if let Some(end) = end {
                self.end(end)
                    .map_err(|problem| Fault::new(place, problem))?;
                if end == End::Cell {
                    block[place] = b' ';
                }
                place += 1;
            }
        }
        match is_last {
            true => self
                .end(End::Row)
                .map_err(|problem| Fault::new(place, problem)),
            false => Ok(()),
        }
    }

    /// Checks a cell that is chosen, or a piece of one, and hides any other.
    #[inline]
    fn pass_cell(&mut self, cell: &mut [u8]) -> Result<(), Problem> {
        let row = &mut self.row;
        let first = cell
            .iter()
            .find(|byte| !matches!(byte, b' ' | b'\t' | b'"'));
        let start = first.filter(|_| !row.is_cell_filled);
        if row.quotes > 0 || !row.is_cell_filled && cell.trim_ascii_start().starts_with(b"\"") {
            row.quotes += cell.iter().filter(|&&byte| byte == b'"').count();
        }
        row.is_cell_filled |= first.is_some();
        let is_chosen = self.chosen.contains(&row.cell);
        // The scanner would take the rest of the line for a comment.
        let hides_values = match row.cell < *self.chosen.end() {
            true => is_chosen && cell.iter().any(|&byte| is_mark(byte)),
            false => is_chosen && start.is_some_and(|&byte| is_mark(byte)),
        };
        let text = || String::from_utf8_lossy(cell.trim_ascii());
        let may_be_word =
            row.cell == 0 && self.refuses_words && start.is_some_and(u8::is_ascii_alphabetic);
        if hides_values || may_be_word && !is_value(&text()) {
            let found = shortened(&text());
            return Err(Problem::OddLine(format!(
                "{found:?} stands where the other rows have a number"
            )));
        }
        if !is_chosen {
            cell.iter_mut()
                .filter(|byte| !is_line_end(**byte))
                .for_each(|byte| *byte = b' ');
        } else if self.takes_numbers
            && let Some(doubt) = commas::doubt(cell, false)
        {
            return Err(Problem::Doubt(doubt));
        }
        Ok(())
    }

    #[inline]
    fn end(&mut self, end: End) -> Result<(), Problem> {
        let row = &mut self.row;
        if std::mem::take(&mut row.quotes) % 2 == 1 {
            return Err(Problem::OddLine(
                "a quote that opens a cell is not closed by here".to_owned(),
            ));
        }
        row.lacks_value |= !row.is_cell_filled && self.chosen.contains(&row.cell);
        row.is_filled |= std::mem::take(&mut row.is_cell_filled);
        row.cell += 1;
        if end == End::Cell {
            return Ok(());
        }
        let RowState {
            is_filled,
            lacks_value,
            cell: cells,
            ..
        } = std::mem::take(row);
        if !is_filled {
            Ok(())
        } else if cells != self.count && !self.may_be_ragged {
            let count = self.count;
            Err(Problem::OddLine(format!(
                "this row has {cells} cells, and the others have {count}"
            )))
        } else if lacks_value || cells <= *self.chosen.end() {
            Err(Problem::MissingColumn)
        } else {
            Ok(())
        }
    }
}
