//! Keeps some columns of each row, and holds each row to its [`Pattern`].

use super::pattern::{Pattern, odd};
use crate::io::Problem;
use crate::io::decode::csv::{End, Splitter};
use crate::io::decode::lines::{self, Class, Fault, is_line_end};

#[derive(Clone, Debug)]
pub(crate) struct Columns {
    pub(crate) pattern: Pattern,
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
    pub(crate) fn new(pattern: Pattern) -> Self {
        Self {
            splitter: pattern.delimiter.map(Splitter::new),
            pattern,
            row: RowState::default(),
        }
    }

    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        let mut place = 0;
        let passed = self.pass(block, &mut place, is_last);
        passed.map_err(|problem| Fault::new(place, problem))
    }

    fn pass(&mut self, block: &mut [u8], place: &mut usize, is_last: bool) -> Result<(), Problem> {
        while let Some(rest @ [_, ..]) = block.get_mut(*place..) {
            *place += match self.pattern.delimiter {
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
                let goes_on =
                    matches!(text[end..], [b'\'', next, ..] if next.is_ascii_alphanumeric());
                if (class == Class::Comment || goes_on) && self.pattern.chosen.contains(&column) {
                    return Err(odd(
                        &text[..end],
                        "is no value, but the start of something else",
                    ));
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
        let plain_end = match text.get(digits).filter(|_| is_new) {
            Some(&next) if next == delimiter => Some(End::Cell),
            next => next.filter(|&&next| is_line_end(next)).map(|_| End::Row),
        };
        let (len, end) = if plain_end.is_some() {
            self.row.is_inside = digits > 0;
            if !is_chosen {
                text[..digits].fill(b' ');
            }
            (digits, plain_end)
        } else if is_new && self.row.column == 0 && self.pattern.is_comment(text) {
            self.row.in_comment = true;
            (0, None)
        } else {
            self.pass_any_cell(text)?
        };
        match end {
            None => return Ok(len),
            Some(End::Cell) => self.end_cell().map(|()| text[len] = b' ')?,
            Some(End::Row) => self.end_row()?,
        }
        Ok(len + 1)
    }

    fn pass_any_cell(&mut self, text: &mut [u8]) -> Result<(usize, Option<End>), Problem> {
        let is_chosen = self.pattern.chosen.contains(&self.row.column);
        let next = self.splitter.as_mut().map(|cells| cells.next_cell(text));
        let (len, end) = next.unwrap_or((text.len(), None));
        let cell = &mut text[..len];
        let is_quoted = !self.row.is_inside && cell.trim_ascii_start().starts_with(b"\"");
        if is_chosen || is_quoted || self.row.quotes > 0 {
            self.row.quotes += cell.iter().filter(|&&byte| byte == b'"').count();
        }
        if let Some(start) = cell.iter().position(|byte| !b" \t\"".contains(byte)) {
            if is_chosen {
                self.pattern.check_chosen(&cell[start..], self.row.column)?;
            }
            self.pass_part(cell, end.is_some())?;
        }
        Ok((len, end))
    }

    /// Checks a field or cell, or a piece of a long one, and hides what is no data.
    #[inline(always)]
    fn pass_part(&mut self, part: &mut [u8], is_whole: bool) -> Result<(), Problem> {
        let key_len = match std::mem::replace(&mut self.row.is_inside, true) {
            true => 0,
            false => self.pattern.check(part, self.row.column, is_whole)?,
        };
        let is_chosen = self.pattern.chosen.contains(&self.row.column);
        let hidden = if is_chosen { key_len } else { part.len() };
        for byte in &mut part[..hidden] {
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
