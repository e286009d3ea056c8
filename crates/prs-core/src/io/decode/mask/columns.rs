//! Keeps some columns of each row, and holds each row to the pattern of the first ones.
//!
//! The columns are the cells of CSV, of which the others may be empty or hold any text. Without a
//! delimiter they are fields, which blanks divide too.

use std::ops::RangeInclusive;

use super::commas;
use crate::io::Problem;
use crate::io::decode::csv::{End, Splitter, is_run_together, parts};
use crate::io::decode::label::{Label, key_len, keyless};
use crate::io::decode::lines::{self, COMMENT_MARKS, Class, Fault, Line, is_line_end, is_mark};
use crate::io::decode::token::{has_numeral, is_term, is_value};
use crate::io::error::quoted;

/// A last row that begins so is about the others.
const SUMMARIES: [&str; 4] = ["total", "sum", "mean", "average"];

/// What the rows of a table have in common.
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// Counted from 0. The end is `usize::MAX` for all that follow.
    pub(crate) chosen: RangeInclusive<usize>,
    pub(crate) labels: Vec<Label>,
    /// The number of columns, and whether each row must have it.
    pub(crate) count: usize,
    pub(crate) requires_count: bool,
    /// The length of the chosen values, if they have one, and whether each must have it.
    pub(crate) usual_len: Option<usize>,
    pub(crate) requires_len: bool,
    pub(crate) has_header: bool,
    pub(crate) has_words: bool,
    /// Whether a row that begins with a word is a fault.
    pub(crate) refuses_words: bool,
    /// Whether a comma in a chosen cell may belong to a number.
    pub(crate) takes_numbers: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Columns {
    pattern: Pattern,
    splitter: Option<Splitter>,
    row: RowState,
}

#[derive(Clone, Copy, Debug, Default)]
struct RowState {
    /// The columns that have ended, and whether the next one has begun.
    column: usize,
    is_inside: bool,
    is_filled: bool,
    in_comment: bool,
    /// Whether the `#` of `Sample #12` comes next.
    awaits_number: bool,
    /// Those since the last field.
    delimiters: usize,
    /// Those of this cell, if it begins with one or is chosen.
    quotes: usize,
    /// A chosen cell was empty, which is a fault unless the whole row is.
    lacks_value: bool,
}

impl Columns {
    pub(crate) fn new(pattern: Pattern, delimiter: Option<u8>) -> Self {
        let splitter = delimiter.map(Splitter::new);
        let row = RowState::default();
        Self {
            pattern,
            splitter,
            row,
        }
    }

    fn delimiter(&self) -> Option<u8> {
        self.splitter.as_ref().map(|splitter| splitter.delimiter)
    }

    /// Whether a last line with words is a row, even a damaged one.
    pub(crate) fn claims(&self, line: &str) -> bool {
        let (pattern, is_csv) = (&self.pattern, self.splitter.is_some());
        let text = if is_csv { line } else { Line::of(line).text };
        let parts = parts(text, self.delimiter());
        let starts_as_row = text.contains(lines::is_delimiter) && is_value(parts[0]);
        // It may end a quoted cell.
        let is_cut_row =
            is_csv && (text.contains('"') || pattern.has_words && is_run_together(text));
        let Some(chosen) = parts.get(*pattern.chosen.start()).map(|part| keyless(part)) else {
            return is_cut_row || starts_as_row && pattern.labels.is_empty();
        };
        if !pattern.labels.is_empty() {
            let has_labels = pattern.labels.iter().all(|label| label.is_in(&parts));
            return has_labels && (is_value(chosen) || has_numeral(chosen));
        }
        let is_as_wide = is_term(chosen) || Some(chosen.len()) == pattern.usual_len;
        let may_be_value = match pattern.usual_len {
            Some(len) => is_value(chosen) || is_csv && chosen.len() <= len + 1,
            None => is_value(chosen) || is_csv && has_numeral(chosen),
        };
        // `Errors: 0` is a remark, and `end,0` is a row.
        let is_summary = |name: &&str| parts[0].eq_ignore_ascii_case(name);
        let is_remark = !is_csv && parts[0].ends_with(':') || SUMMARIES.iter().any(is_summary);
        let is_row = match pattern.has_words {
            true => may_be_value && (!is_csv || parts.len() == pattern.count),
            // Under a header, `max,1` is a summary.
            false => is_value(chosen) && is_as_wide && (!pattern.has_header || chosen.len() > 4),
        };
        is_cut_row || starts_as_row || is_row && !is_remark
    }

    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        let mut place = 0;
        let passed = self.pass(block, &mut place, is_last);
        passed.map_err(|problem| Fault::new(place, problem))
    }

    fn pass(&mut self, block: &mut [u8], place: &mut usize, is_last: bool) -> Result<(), Problem> {
        let delimiter = self.delimiter();
        while let Some(rest @ [_, ..]) = block.get_mut(*place..) {
            *place += match delimiter {
                _ if self.row.in_comment && !is_line_end(rest[0]) => 1,
                Some(delimiter) => self.pass_cell(rest, delimiter)?,
                None => self.pass_field(rest, is_last)?,
            };
        }
        if is_last { self.end_row() } else { Ok(()) }
    }

    /// Passes the field, or the character between fields, that `text` begins with. Returns its length.
    #[inline(always)]
    fn pass_field(&mut self, text: &mut [u8], is_last: bool) -> Result<usize, Problem> {
        let (class, len) = Class::at(text, 0);
        match class {
            Class::Comment if !self.row.awaits_number => self.row.in_comment = true,
            Class::Field | Class::Comment => {
                // An empty field would shift the chosen one.
                let delimiters = std::mem::take(&mut self.row.delimiters);
                let column = self.row.column;
                if delimiters > usize::from(column > 0) && column <= *self.pattern.chosen.end() {
                    return Err(Problem::EmptyField);
                }
                let end = lines::field_end(text, len);
                if class == Class::Comment && self.pattern.chosen.contains(&column) {
                    self.check_chosen(&text[..end])?;
                }
                self.row.awaits_number =
                    text.get(end) == Some(&b' ') && lines::is_number_sign(text, end + 1);
                let is_whole = end < text.len() || is_last;
                return self.pass_part(&mut text[..end], is_whole).map(|()| end);
            }
            Class::LineEnd => self.end_row()?,
            Class::Delimiter => {
                self.row.delimiters += 1;
                text[0] = b' ';
            }
            Class::Blank | Class::Bracket => {}
        }
        if self.row.is_inside {
            self.end_cell()?;
        }
        Ok(len)
    }

    /// Passes the cell that `text` goes on with, and the byte that ends it. Returns their length.
    #[inline(always)]
    fn pass_cell(&mut self, text: &mut [u8], delimiter: u8) -> Result<usize, Problem> {
        let is_chosen = self.pattern.chosen.contains(&self.row.column);
        let is_new = !self.row.is_inside && self.row.quotes == 0;
        // A cell of digits alone needs neither the grammar of quotes nor any check.
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (len, end) = match text.get(digits).filter(|_| is_new) {
            Some(&next) if next == delimiter || is_line_end(next) => {
                self.row.is_inside = digits > 0;
                if !is_chosen {
                    text[..digits].fill(b' ');
                }
                (
                    digits,
                    Some(if next == delimiter {
                        End::Cell
                    } else {
                        End::Row
                    }),
                )
            }
            _ if is_new && self.row.column == 0 && self.is_comment(text) => {
                self.row.in_comment = true;
                (0, None)
            }
            _ => self.pass_any_cell(text, is_chosen)?,
        };
        match end {
            None => return Ok(len),
            Some(End::Cell) => self.end_cell().map(|()| text[len] = b' ')?,
            Some(End::Row) => self.end_row()?,
        }
        Ok(len + 1)
    }

    fn pass_any_cell(
        &mut self,
        text: &mut [u8],
        is_chosen: bool,
    ) -> Result<(usize, Option<End>), Problem> {
        let next = self.splitter.as_mut().map(|cells| cells.next_cell(text));
        let (len, end) = next.unwrap_or((text.len(), None));
        let cell = &mut text[..len];
        let is_quoted = !self.row.is_inside && cell.trim_ascii_start().starts_with(b"\"");
        if is_chosen || is_quoted || self.row.quotes > 0 {
            self.row.quotes += cell.iter().filter(|&&byte| byte == b'"').count();
        }
        if let Some(start) = cell.iter().position(|byte| !b" \t\"".contains(byte)) {
            if is_chosen {
                self.check_chosen(&cell[start..])?;
            }
            self.pass_part(cell, end.is_some())?;
        }
        Ok((len, end))
    }

    /// Whether `text` begins with a comment, and not with a row whose first cell has such a mark.
    fn is_comment(&self, text: &[u8]) -> bool {
        let is_row = || {
            let line = String::from_utf8_lossy(lines::raw_lines(text).next().unwrap_or(text));
            let cells = parts(&line, self.delimiter());
            let chosen = cells.get(*self.pattern.chosen.start()).unwrap_or(&"");
            let has_value = is_value(chosen.trim_start_matches(COMMENT_MARKS));
            let is_glued = !cells[0].trim_start_matches(COMMENT_MARKS).starts_with(' ');
            let is_whole = cells.len() == self.pattern.count;
            is_whole && has_value
                || self.pattern.has_words && (is_whole && is_glued || is_run_together(&line))
        };
        let first = text.iter().find(|&&byte| byte != b' ');
        first.is_some_and(|&first| is_mark(first)) && !is_row()
    }

    fn check_chosen(&self, cell: &[u8]) -> Result<(), Problem> {
        // The scanner would take the values after a mark for a comment.
        let is_last = self.row.column == *self.pattern.chosen.end();
        if lines::has_byte(if is_last { &cell[..1] } else { cell }, is_mark) {
            return Err(odd(cell, "stands where the other rows have a value"));
        }
        let doubt = self
            .pattern
            .takes_numbers
            .then(|| commas::doubt(cell, false));
        doubt.flatten().map(Problem::Doubt).map_or(Ok(()), Err)
    }

    /// Checks a field or cell, or a piece of a long one, and hides what is no data.
    #[inline(always)]
    fn pass_part(&mut self, part: &mut [u8], is_whole: bool) -> Result<(), Problem> {
        let (pattern, column) = (&self.pattern, self.row.column);
        let is_chosen = pattern.chosen.contains(&column);
        let mut hidden = if is_chosen { 0 } else { part.len() };
        if !std::mem::replace(&mut self.row.is_inside, true) {
            let label = pattern.labels.iter().find(|label| label.field == column);
            if label.is_some_and(|label| !label.fits(part)) {
                return Err(odd(part, "stands where the other lines have their label"));
            }
            let is_word =
                || part[0].is_ascii_alphabetic() && !is_value(&String::from_utf8_lossy(part));
            if column == 0 && pattern.refuses_words && is_word() {
                return Err(odd(part, "stands where the other lines have a number"));
            }
            if is_chosen && label.is_some_and(|label| label.is_key) {
                hidden = key_len(part);
            }
            if is_chosen
                && is_whole
                && pattern.requires_len
                && pattern.usual_len != Some(part.len() - hidden)
            {
                return Err(odd(part, "is not as long as the other values"));
            }
        }

        for byte in part[..hidden].iter_mut() {
            *byte = if is_line_end(*byte) { *byte } else { b' ' };
        }
        Ok(())
    }

    #[inline(always)]
    fn end_cell(&mut self) -> Result<(), Problem> {
        let row = &mut self.row;
        let is_filled = std::mem::take(&mut row.is_inside);
        row.lacks_value |= !is_filled && self.pattern.chosen.contains(&row.column);
        row.is_filled |= is_filled;
        row.column += 1;
        match std::mem::take(&mut row.quotes) % 2 {
            0 => Ok(()),
            _ => Err(Problem::odd_line("a quote in this cell has no partner")),
        }
    }

    #[inline(always)]
    fn end_row(&mut self) -> Result<(), Problem> {
        if self.splitter.is_some() || self.row.is_inside {
            self.end_cell()?;
        }
        let row = std::mem::take(&mut self.row);
        let Pattern { chosen, count, .. } = &self.pattern;
        let last = Some(*chosen.end()).filter(|&last| last < usize::MAX);
        match row.column {
            _ if !row.is_filled => Ok(()),
            found if row.lacks_value || found <= last.unwrap_or(*chosen.start()) => {
                Err(Problem::MissingColumn)
            }
            found if found != *count && self.pattern.requires_count => {
                let cause = format!("this row has {found} columns, and the others have {count}");
                Err(Problem::OddLine(cause))
            }
            _ => Ok(()),
        }
    }
}

fn odd(part: &[u8], fault: &str) -> Problem {
    let found = quoted(&String::from_utf8_lossy(part.trim_ascii()));
    Problem::OddLine(format!("{found} {fault}"))
}
