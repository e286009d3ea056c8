//! The reader of text, a character at a time. It keeps its place between chunks.

use std::num::NonZeroUsize;

use super::detect::TextPlan;
use super::hex::HexReader;
use super::lines::{COMMENT_MARKS, SPREADSHEET_ERRORS, is_blank, is_delimiter, is_minus, nesting};
use super::text_kernel::{Cursor, read_characters, read_signed_ones};
use super::token::{Number, Spelling};
use super::{Format, Problem, ReadError, ReadOptions};
use crate::{Sequence, with_cpu};

/// No number that means 0 or ±1 is reasonably longer.
const MAX_NUMBER_BYTES: usize = 128;

#[derive(Debug)]
pub(super) struct TextReader {
    plan: TextPlan,
    options: ReadOptions,
    cursor: Cursor,
    /// The first bytes of a character that is not yet whole.
    partial_character: Vec<u8>,
    in_comment: bool,
    /// The start of the comment, for as long as it may be one of [`SPREADSHEET_ERRORS`].
    comment_start: String,
    open_brackets: i64,
    /// The fields of this line that have begun.
    fields: usize,
    value: Option<Value>,
    /// The text of the current value, where values are numbers.
    number: String,
    hex: HexReader,
}

/// The value being read.
#[derive(Clone, Copy, Debug)]
struct Value {
    column: u64,
    chosen: bool,
}

impl Spelling {
    pub(super) fn format(self) -> Format {
        match self {
            Self::Digits | Self::BitNumbers => Format::Ascii,
            Self::Symbols | Self::SignNumbers => Format::Signs,
            Self::Hex => Format::Hex,
        }
    }
}

impl TextReader {
    pub(super) fn new(plan: TextPlan, options: ReadOptions) -> Self {
        Self {
            plan,
            options,
            cursor: Cursor::default(),
            partial_character: Vec::new(),
            in_comment: plan.skipped_lines > 0,
            comment_start: String::new(),
            open_brackets: 0,
            fields: 0,
            value: None,
            number: String::new(),
            hex: HexReader::new(options.bit_order, options.format.is_some()),
        }
    }

    /// Appends the terms of the next chunk of UTF-8.
    pub(super) fn read(&mut self, mut text: &[u8], terms: &mut Sequence) -> Result<(), ReadError> {
        while !text.is_empty() {
            if self.options.column.is_none()
                && !self.in_comment
                && self.partial_character.is_empty()
            {
                text = &text[self.read_plain_stretch(text, terms)..];
            }
            // A hex value may be followed by another plain one at once. An odd length does not keep
            // ending inside values of one width.
            let (block, rest) =
                text.split_at(text.len().min(if self.plan.spelling == Spelling::Hex {
                    1
                } else {
                    61
                }));
            block
                .iter()
                .try_for_each(|&byte| self.read_byte(byte, terms))?;
            text = rest;
        }
        Ok(())
    }

    /// Reads what a kernel can of `text`, and returns the number of bytes.
    #[inline]
    fn read_plain_stretch(&mut self, text: &[u8], terms: &mut Sequence) -> usize {
        let cursor = &mut self.cursor;
        let cpu = self.options.cpu;
        match self.plan.spelling {
            Spelling::Digits | Spelling::Symbols => {
                let alphabet = if self.plan.spelling == Spelling::Digits {
                    *b"01"
                } else {
                    *b"-+"
                };
                let read =
                    with_cpu!(cpu, simd => read_characters(simd, alphabet, text, cursor, terms));
                self.value = self.value.filter(|_| read == 0);
                read
            }
            Spelling::SignNumbers if self.value.is_none() => {
                with_cpu!(cpu, simd => read_signed_ones(simd, text, cursor, terms))
            }
            Spelling::Hex => {
                let read = self.hex.read_digits(text, terms);
                cursor.characters += read as u64;
                read
            }
            _ => 0,
        }
    }

    /// Ends the text. `is_cut` says that it ended inside a code unit.
    pub(super) fn finish(&mut self, is_cut: bool, terms: &mut Sequence) -> Result<(), ReadError> {
        let line = self.cursor.lines + 1;
        let column = self.cursor.characters + 1;
        self.end_line(terms)?;
        if is_cut || !self.partial_character.is_empty() || self.hex.is_inside_byte() {
            return Err(Problem::Truncated.at(line, column));
        }
        match self.open_brackets {
            0 => Ok(()),
            _ => Err(Problem::UnbalancedBracket.at(line, column)),
        }
    }

    fn here(&self, problem: Problem) -> ReadError {
        problem.at(self.cursor.lines + 1, self.cursor.characters)
    }

    fn unexpected(&self, found: impl Into<String>) -> Problem {
        Problem::Unexpected {
            found: found.into(),
            format: self.plan.spelling.format(),
        }
    }

    #[inline]
    fn read_byte(&mut self, byte: u8, terms: &mut Sequence) -> Result<(), ReadError> {
        if self.in_comment || byte.is_ascii() && self.partial_character.is_empty() {
            return self.read_character(char::from(byte), terms);
        }
        self.partial_character.push(byte);
        let character = match str::from_utf8(&self.partial_character) {
            Err(error) if error.error_len().is_none() => return Ok(()),
            decoded => decoded.ok().and_then(|text| text.chars().next()),
        };
        self.partial_character.clear();
        self.read_character(character.unwrap_or(char::REPLACEMENT_CHARACTER), terms)
    }

    fn read_character(&mut self, character: char, terms: &mut Sequence) -> Result<(), ReadError> {
        let after_return =
            std::mem::replace(&mut self.cursor.after_carriage_return, character == '\r');
        match character {
            '\n' if after_return => return Ok(()),
            '\n' | '\r' => return self.end_line(terms),
            _ => self.cursor.characters += 1,
        }
        let may_start =
            !self.in_comment || self.cursor.characters == 1 && self.options.skip_lines.is_none();
        if character == '#' && may_start || !self.comment_start.is_empty() {
            self.read_comment_start(character)?;
        }
        if self.in_comment {
            return Ok(());
        }
        if COMMENT_MARKS.contains(&character) {
            // `50%` is a number, not a value and a comment.
            if character == '%' && self.cursor.delimiters.is_some() {
                return Err(self.here(self.unexpected(character)));
            }
            self.in_comment = true;
        } else if is_delimiter(character) {
            self.cursor.delimiters = self.cursor.delimiters.map(|count| count.saturating_add(1));
            // An empty first field would shift the chosen one, so it counts as a missing value.
            if self.options.column.is_some() && self.fields == 0 {
                self.cursor.delimiters = Some(2);
            }
        } else if nesting(character) != 0 {
            self.open_brackets += nesting(character);
            if self.open_brackets < 0 {
                return Err(self.here(Problem::UnbalancedBracket));
            }
        } else if !is_blank(character) {
            return self.read_value_character(character, terms);
        }
        self.end_value(terms)
    }

    fn read_comment_start(&mut self, character: char) -> Result<(), ReadError> {
        self.comment_start.push(character);
        match SPREADSHEET_ERRORS
            .iter()
            .find(|error| error.starts_with(&self.comment_start))
        {
            Some(&error) if error == self.comment_start => {
                let column = self.cursor.characters + 1 - error.len() as u64;
                return Err(self.unexpected(error).at(self.cursor.lines + 1, column));
            }
            Some(_) => {}
            None => self.comment_start.clear(),
        }
        Ok(())
    }

    fn end_line(&mut self, terms: &mut Sequence) -> Result<(), ReadError> {
        self.comment_start.clear();
        self.end_value(terms)?;
        if self.fields > 0 && self.fields < self.options.column.map_or(0, NonZeroUsize::get) {
            return Err(self.here(Problem::MissingColumn));
        }
        self.cursor = Cursor {
            lines: self.cursor.lines + 1,
            characters: 0,
            delimiters: None,
            ..self.cursor
        };
        self.fields = 0;
        self.in_comment = self.cursor.lines < self.plan.skipped_lines as u64;
        Ok(())
    }

    fn begin_value(&mut self) -> Result<Value, ReadError> {
        self.fields += 1;
        let wanted = self.options.column.map_or(self.fields, NonZeroUsize::get);
        if self.cursor.delimiters > Some(1) && self.fields <= wanted {
            return Err(self.here(Problem::EmptyField));
        }
        self.cursor.delimiters = Some(0);
        Ok(*self.value.insert(Value {
            column: self.cursor.characters,
            chosen: self.fields == wanted,
        }))
    }

    fn read_value_character(
        &mut self,
        character: char,
        terms: &mut Sequence,
    ) -> Result<(), ReadError> {
        let value = self.value.map_or_else(|| self.begin_value(), Ok)?;
        if !value.chosen {
            return Ok(());
        }
        match (self.plan.spelling, character) {
            (Spelling::Digits, '0' | '1') => terms.push((character == '1').into()),
            (Spelling::Digits, _)
                if is_minus(character) && value.column == self.cursor.characters =>
            {
                return Err(self.here(Problem::MixedAlphabets));
            }
            (Spelling::Symbols, _) if character == '+' || is_minus(character) => {
                terms.push((character == '+').into())
            }
            (Spelling::Hex, _) => self.hex.read_character(
                character,
                (self.cursor.lines + 1, self.cursor.characters),
                terms,
            )?,
            (Spelling::BitNumbers | Spelling::SignNumbers, _)
                if self.number.len() < MAX_NUMBER_BYTES =>
            {
                self.number.push(character);
            }
            _ => return Err(self.here(self.unexpected(character))),
        }
        Ok(())
    }

    fn end_value(&mut self, terms: &mut Sequence) -> Result<(), ReadError> {
        let Some(value) = self.value.take().filter(|value| value.chosen) else {
            return Ok(());
        };
        let line = self.cursor.lines + 1;
        match self.plan.spelling {
            Spelling::Digits | Spelling::Symbols => Ok(()),
            Spelling::Hex => self.hex.end_value((line, value.column), terms),
            Spelling::BitNumbers | Spelling::SignNumbers => self.end_number(terms),
        }
        .map_err(|problem| problem.at(line, value.column))
    }

    fn end_number(&mut self, terms: &mut Sequence) -> Result<(), Problem> {
        let is_plus = match (Number::parse(&self.number), self.plan.spelling) {
            (Some(Number::One), _) => true,
            (Some(Number::Zero), Spelling::BitNumbers)
            | (Some(Number::MinusOne), Spelling::SignNumbers) => false,
            (Some(Number::Zero | Number::MinusOne), _) => return Err(Problem::MixedAlphabets),
            (Some(Number::Other), _) => return Err(Problem::Number(self.number.clone())),
            (None, _) => return Err(self.unexpected(&self.number)),
        };
        terms.push(is_plus.into());
        self.number.clear();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::CpuLevel;
    use crate::strategy::seeded;

    /// The terms, the place reached, and whether that is the end. With no level, only the general reader is used.
    fn read(spelling: Spelling, text: &str, cpu: Option<CpuLevel>) -> (Sequence, u64, u64, bool) {
        let plan = TextPlan {
            spelling,
            skipped_lines: 0,
            sample_bytes: 0,
        };
        let options = ReadOptions::new()
            .format(spelling.format())
            .cpu(cpu.unwrap_or_default());
        let mut reader = TextReader::new(plan, options);
        let mut terms = Sequence::new();
        let result = match cpu {
            Some(_) => reader.read(text.as_bytes(), &mut terms),
            None => text
                .bytes()
                .try_for_each(|byte| reader.read_byte(byte, &mut terms)),
        };
        let is_ok = result
            .and_then(|()| reader.finish(false, &mut terms))
            .is_ok();
        (terms, reader.cursor.lines, reader.cursor.characters, is_ok)
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn the_kernels_agree_with_the_general_reader(pieces in prop::collection::vec((0..4usize, 0..1500usize), 0..400)) {
            let ordinary = [" ", ",", "\n", "\r\n", "\r", "; ", "\t", " , "];
            let rare = ["", ",,", ", ,", "# 1 -\n", "\n,", "-", "+ ", "2", "\u{2212}", " [] "];
            for (spelling, values) in [
                (Spelling::Digits, ["0", "1", "0110", "111"]),
                (Spelling::Symbols, ["-", "+", "-++-", "+++"]),
                (Spelling::SignNumbers, ["1", "-1", "+1", "-1"]),
                (Spelling::Hex, ["0", "0xA7", "0123456789abcdefABCDEF", "c5"]),
            ] {
                let piece = |&(value, gap): &(usize, usize)| [values[value], rare.get(gap).unwrap_or(&ordinary[gap % 8])];
                let text: String = pieces.iter().flat_map(piece).collect();
                for &cpu in CpuLevel::available() {
                    prop_assert_eq!(read(spelling, &text, Some(cpu)), read(spelling, &text, None), "{:?}", text);
                }
            }
        }
    }
}
