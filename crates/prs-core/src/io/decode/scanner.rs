//! The reader of the values of a text, a character at a time. It keeps its place between chunks.

use super::decimal_kernel::read_integers;
use super::hex::HexReader;
use super::kernel::{read_characters, read_signed_ones};
use super::lines::{COMMENT_MARKS, Cursor, SPREADSHEET_ERRORS, is_blank, is_delimiter, nesting};
use super::rule::Words;
use super::token::{Number, Spelling};
use crate::io::error::shortened;
use crate::io::value::{MAX_NUMBER_BYTES, Radix, Value, is_minus};
use crate::io::{Problem, ReadError, ReadOptions};
use crate::{CpuLevel, Sequence, with_cpu};

#[derive(Debug)]
pub(crate) struct Scanner {
    pub(crate) spelling: Spelling,
    cpu: CpuLevel,
    pub(crate) cursor: Cursor,
    /// The first bytes of a character that is not yet whole.
    partial_character: Vec<u8>,
    in_comment: bool,
    /// Whether the last character began a comment, straight after a value.
    is_comment_glued: bool,
    /// The start of the comment, for as long as it may be one of [`SPREADSHEET_ERRORS`].
    comment_start: String,
    open_brackets: i64,
    /// The column at which the current value began.
    value: Option<u64>,
    /// The text of the current value, where values are numbers.
    number: String,
    hex: HexReader,
    pub(crate) words: Words,
    /// The digits that each number must have, where they are what gave the width.
    digits: Option<usize>,
}

impl Scanner {
    pub(crate) fn new(spelling: Spelling, options: &ReadOptions, digits: Option<usize>) -> Self {
        Self {
            spelling,
            cpu: options.cpu,
            cursor: Cursor::default(),
            partial_character: Vec::new(),
            in_comment: false,
            is_comment_glued: false,
            comment_start: String::new(),

            open_brackets: 0,
            value: None,
            number: String::new(),
            hex: HexReader::new(options.bit_order, options.format.is_some()),
            words: Words::new(options),
            digits,
        }
    }

    /// Appends the terms of the next chunk of UTF-8.
    pub(crate) fn read(&mut self, mut text: &[u8], terms: &mut Sequence) -> Result<(), ReadError> {
        while !text.is_empty() {
            if !self.in_comment && self.partial_character.is_empty() {
                text = &text[self.read_plain_stretch(text, terms)..];
            }
            // One character may be all that keeps the next stretch from being plain. An odd length
            // does not keep ending inside values of one width.
            let is_by_value = matches!(self.spelling, Spelling::Hex | Spelling::Words(_));
            let (block, rest) = text.split_at(text.len().min(if is_by_value { 1 } else { 61 }));
            for &byte in block {
                self.read_byte(byte, terms)?;
            }
            text = rest;
        }
        Ok(())
    }

    /// Reads what a kernel can of `text`, and returns the number of bytes.
    #[inline]
    fn read_plain_stretch(&mut self, text: &[u8], terms: &mut Sequence) -> usize {
        let cursor = &mut self.cursor;
        let cpu = self.cpu;
        match self.spelling {
            Spelling::Digits | Spelling::Symbols | Spelling::Tosses => {
                let alphabet = match self.spelling {
                    Spelling::Digits => *b"01",
                    Spelling::Tosses => *b"TH",
                    _ => *b"-+",
                };
                let read =
                    with_cpu!(cpu, simd => read_characters(simd, alphabet, text, cursor, terms));
                self.value = self.value.filter(|_| read == 0);
                read
            }
            Spelling::SignNumbers if self.value.is_none() => {
                with_cpu!(cpu, simd => read_signed_ones(simd, text, cursor, terms))
            }
            Spelling::Words(Radix::Decimal) if self.value.is_none() => {
                let words = &mut self.words;
                with_cpu!(cpu, simd => read_integers(simd, text, cursor, words, terms))
            }
            Spelling::Words(_) if self.value.is_some() => {
                let room = MAX_NUMBER_BYTES.saturating_sub(self.number.len());
                let is_in_number = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'.';
                let read = text.iter().take(room).take_while(is_in_number).count();
                let digits = text[..read].iter();
                self.number.extend(digits.map(|&digit| char::from(digit)));
                cursor.characters += read as u64;
                read
            }
            Spelling::Hex => {
                let read = self.hex.read_digits(text, terms);
                cursor.characters += read as u64;
                read
            }
            _ => 0,
        }
    }

    pub(crate) fn finish(&mut self, terms: &mut Sequence) -> Result<(), ReadError> {
        let end = self.cursor;
        self.end_line(terms)?;
        self.words.finish(terms);
        if !self.partial_character.is_empty() || self.hex.is_inside_byte() {
            return Err(end.fault(Problem::Truncated));
        }
        match self.open_brackets {
            0 => Ok(()),
            _ => Err(end.fault(Problem::UnbalancedBracket)),
        }
    }

    fn here(&self, problem: Problem) -> ReadError {
        problem.at(self.cursor.lines + 1, self.cursor.characters)
    }

    fn unexpected(&self, found: impl Into<String>) -> Problem {
        Problem::unexpected(&found.into(), self.spelling.format())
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
        if character == '#' && !self.in_comment || !self.comment_start.is_empty() {
            self.read_comment_start(character)?;
        }
        if self.in_comment {
            // In `6d25#f73` the mark stands for a digit.
            let radix = if self.spelling == Spelling::Hex {
                16
            } else {
                10
            };
            if std::mem::take(&mut self.is_comment_glued) && character.is_digit(radix) {
                self.cursor.characters -= 1;
                return Err(self.here(self.unexpected('#')));
            }
            return Ok(());
        }
        if COMMENT_MARKS.contains(&character) {
            // `50%` is a number, not a value and a comment.
            if character == '%' && self.cursor.delimiters.is_some() {
                return Err(self.here(self.unexpected(character)));
            }
            self.in_comment = true;
            self.is_comment_glued = self.value.is_some();
            self.cursor.comment_lines += u64::from(self.cursor.delimiters.is_none());
        } else if is_delimiter(character) {
            self.cursor.delimiters = self.cursor.delimiters.map(|count| count.saturating_add(1));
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
        let mut errors = SPREADSHEET_ERRORS.iter();
        match errors.find(|error| error.starts_with(&self.comment_start)) {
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
        self.cursor.lines += 1;
        self.cursor.characters = 0;
        self.cursor.delimiters = None;
        self.in_comment = false;
        Ok(())
    }

    fn begin_value(&mut self) -> Result<u64, ReadError> {
        if self.cursor.delimiters > Some(1) {
            return Err(self.here(Problem::EmptyField));
        }
        self.cursor.delimiters = Some(0);
        Ok(*self.value.insert(self.cursor.characters))
    }

    fn read_value_character(
        &mut self,
        character: char,
        terms: &mut Sequence,
    ) -> Result<(), ReadError> {
        let column = self.value.map_or_else(|| self.begin_value(), Ok)?;
        match (self.spelling, character) {
            (Spelling::Digits, '0' | '1') => terms.push((character == '1').into()),
            (Spelling::Digits, _) if is_minus(character) && column == self.cursor.characters => {
                return Err(self.here(Problem::MixedAlphabets));
            }
            (Spelling::Symbols, _) if character == '+' || is_minus(character) => {
                terms.push((character == '+').into())
            }
            (Spelling::Tosses, 'H' | 'h' | 'T' | 't') => {
                terms.push(matches!(character, 'H' | 'h').into())
            }
            (Spelling::Hex, _) => self.hex.read_character(character, self.cursor, terms)?,
            (Spelling::BitNumbers | Spelling::SignNumbers | Spelling::Words(_), _)
                if self.number.len() < MAX_NUMBER_BYTES =>
            {
                self.number.push(character);
            }
            _ => return Err(self.here(self.unexpected(character))),
        }
        Ok(())
    }

    fn end_value(&mut self, terms: &mut Sequence) -> Result<(), ReadError> {
        let Some(column) = self.value.take() else {
            return Ok(());
        };
        let line = self.cursor.lines + 1;
        match self.spelling {
            Spelling::Digits | Spelling::Symbols | Spelling::Tosses => Ok(()),
            Spelling::Hex => self.hex.end_value((line, column), terms),
            Spelling::BitNumbers | Spelling::SignNumbers => self.end_number(terms),
            Spelling::Words(radix) => self.end_word(radix, terms),
        }
        .map_err(|problem| problem.at(line, column))
    }

    fn end_number(&mut self, terms: &mut Sequence) -> Result<(), Problem> {
        let is_plus = match (Number::parse(&self.number), self.spelling) {
            (Some(Number::One), _) => true,
            (Some(Number::Zero), Spelling::BitNumbers)
            | (Some(Number::MinusOne), Spelling::SignNumbers) => false,
            (Some(Number::Zero | Number::MinusOne), _) => return Err(Problem::MixedAlphabets),
            (Some(Number::Other), _) => return Err(Problem::Number(shortened(&self.number))),
            (None, _) => return Err(self.unexpected(&self.number)),
        };
        terms.push(is_plus.into());
        self.number.clear();
        Ok(())
    }

    fn end_word(&mut self, radix: Radix, terms: &mut Sequence) -> Result<(), Problem> {
        let number = &self.number;
        let value = Value::parse(number, radix).ok_or_else(|| self.unexpected(number))?;
        let len = radix.unprefixed(number).len();
        if let Some(digits) = self.digits.filter(|&digits| len != digits) {
            let found = shortened(number);
            let cause = format!("{found} does not have {digits} digits, as the others do");
            return Err(Problem::OddLine(cause));
        }
        let pushed = self.words.push(&value, terms);
        pushed.map_err(|misfit| Problem::Misfit(format!("{} {misfit}", shortened(number))))?;
        self.number.clear();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::BitOrder;
    use crate::io::Threshold;
    use crate::strategy::seeded;

    /// The terms, the place reached, and whether that is the end. With no level, only the general reader is used.
    fn read(
        spelling: Spelling,
        options: ReadOptions,
        text: &str,
        cpu: Option<CpuLevel>,
    ) -> (Sequence, u64, u64, bool) {
        let options = options
            .format(spelling.format())
            .cpu(cpu.unwrap_or_default());
        let mut reader = Scanner::new(spelling, &options, None);
        let mut terms = Sequence::new();
        let result = match cpu {
            Some(_) => reader.read(text.as_bytes(), &mut terms),
            None => text
                .bytes()
                .try_for_each(|byte| reader.read_byte(byte, &mut terms)),
        };
        let is_ok = result.and_then(|()| reader.finish(&mut terms)).is_ok();
        (terms, reader.cursor.lines, reader.cursor.characters, is_ok)
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn the_kernels_agree_with_the_general_reader(pieces in prop::collection::vec((0..4usize, 0..1500usize), 0..400)) {
            let ordinary = [" ", ",", "\n", "\r\n", "\r", "; ", "\t", " , "];
            let rare = ["", ",,", ", ,", "# 1 -\n", "\n,", "-", "+ ", "2", "\u{2212}", " [] "];
            let plain = ReadOptions::new();
            let decimal = Spelling::Words(Radix::Decimal);
            for (spelling, options, values) in [
                (Spelling::Digits, plain, ["0", "1", "0110", "111"]),
                (Spelling::Symbols, plain, ["-", "+", "-++-", "+++"]),
                (Spelling::Tosses, plain, ["T", "H", "THHT", "hth"]),
                (Spelling::SignNumbers, plain, ["1", "-1", "+1", "-1"]),
                (Spelling::Hex, plain, ["0", "0xA7", "0123456789abcdefABCDEF", "c5"]),
                (decimal, plain.word_bits(8), ["0", "-128", "127", "009"]),
                (decimal, plain.word_bits(32).bit_order(BitOrder::LsbFirst), ["4294967295", "12345678", "987654321", "7"]),
                (decimal, plain.low_bits(70), ["18446744073709551615", "-9223372036854775808", "1234567890123456", "12345678901234567"]),
                (decimal, plain.range(-3..=96), ["-3", "96", "0", "007"]),
                (decimal, plain.threshold(Threshold::Value(5.0)), ["5", "-5", "4", "000000000000000000000006"]),
            ] {
                let piece = |&(value, gap): &(usize, usize)| [values[value], rare.get(gap).unwrap_or(&ordinary[gap % 8])];
                let text: String = pieces.iter().flat_map(piece).collect();
                for &cpu in CpuLevel::available() {
                    prop_assert_eq!(read(spelling, options, &text, Some(cpu)), read(spelling, options, &text, None), "{:?}", text);
                }
            }
        }
    }
}
