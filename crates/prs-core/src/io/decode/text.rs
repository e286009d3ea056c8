//! From text to terms, in four steps that each keep their place between chunks.
//!
//! 1. The text is cut into blocks of whole lines, without those that close it ([`blocks`]).
//! 2. Masks put blanks in place of labels, other columns and the like ([`Mask`]).
//! 3. What is left is values ([`Scanner`]), base64 or a dump.
//! 4. With one stream a line, the lines are compared in length.

use super::base64::{self, Base64};
use super::blocks::{self, Closing};
use super::bytes::ByteDecoder;
use super::dump::{self, Dump};
use super::lines::{Cursor, Line, has_line_end, raw_lines};
use super::mask::Mask;
use super::remark::{self, is_decoration, is_prose};
use super::rule::Words;
use super::scanner::Scanner;
use super::token::{Spelling, has_numeral};
use crate::Sequence;
use crate::io::value::is_minus;
use crate::io::{Encoding, Format, Layout, Problem, ReadError};

#[derive(Debug)]
pub(crate) struct TextDecoder {
    encoding: Encoding,
    /// For other encodings, the text that is converted and not yet decoded.
    utf8: Vec<u8>,
    /// The lines above the data, until the first chunk has been rid of them.
    lines_to_skip: usize,
    /// Whether the last block ended inside a long line.
    is_mid_line: bool,
    masks: Vec<Mask>,
    body: Body,
    /// The last line that was decoded, which a closing line must not resemble.
    last_row: String,
    /// The lines amid and below the data that gave no terms, blank ones apart, and the first below it.
    pub(crate) passed_lines: u64,
    pub(crate) closing_line: Option<u64>,
    line_lengths: Option<LineLengths>,
}

#[derive(Debug)]
pub(crate) enum Body {
    Values(Box<Scanner>),
    Base64(Base64, Unwrapped),
    Dump(Dump, Unwrapped),
}

/// The bytes that a text spells, on their way to terms.
#[derive(Debug)]
pub(crate) struct Unwrapped {
    decoder: ByteDecoder,
    bytes: Vec<u8>,
}

#[derive(Debug, Default)]
struct LineLengths {
    first: Option<usize>,
    /// The terms of the current line so far.
    current: usize,
}

impl TextDecoder {
    /// Of the text below the lines that `layout` skips.
    pub(crate) fn new(layout: &Layout, masks: Vec<Mask>, mut body: Body, by_lines: bool) -> Self {
        body.cursor().lines = layout.skipped_lines as u64;
        Self {
            encoding: layout.encoding.unwrap_or(Encoding::Utf8),
            utf8: Vec::new(),
            lines_to_skip: layout.skipped_lines,
            is_mid_line: false,
            masks,
            body,
            last_row: String::new(),
            passed_lines: 0,
            closing_line: None,
            line_lengths: by_lines.then(LineLengths::default),
        }
    }

    /// Appends the terms of `buffer`, and leaves there what has to wait for more.
    pub(crate) fn decode(
        &mut self,
        buffer: &mut Vec<u8>,
        is_last: bool,
        terms: &mut Sequence,
    ) -> Result<(), ReadError> {
        if self.encoding == Encoding::Utf8 {
            self.decode_utf8(buffer, is_last, terms)?;
            buffer.truncate(if is_last { 0 } else { usize::MAX });
        } else {
            let mut text = std::mem::take(&mut self.utf8);
            self.encoding.append_utf8(buffer, &mut text);
            buffer.drain(..self.encoding.whole_units_len(buffer));
            self.decode_utf8(&mut text, is_last, terms)?;
            self.utf8 = text;
        }
        if is_last {
            self.finish(!buffer.is_empty(), terms)?;
        }
        Ok(())
    }

    fn decode_utf8(
        &mut self,
        text: &mut Vec<u8>,
        is_last: bool,
        terms: &mut Sequence,
    ) -> Result<(), ReadError> {
        let above = raw_lines(text).take(std::mem::take(&mut self.lines_to_skip));
        let start: usize = above.map(<[u8]>::len).sum();
        let end = if is_last {
            text.len()
        } else {
            start + blocks::whole_lines_len(&text[start..], self.body.long_line_bytes())
        };
        let closing = match is_last || has_line_end(&text[start..end]) {
            true => self.closing(&text[start..end]),
            false => Closing::default(),
        };

        let end = end - closing.bytes;

        let block = &mut text[start..end];
        if !block.is_empty() {
            self.is_mid_line = !has_line_end(block);
        }
        let mut valid = block.len();
        let mut fault = None;
        for mask in &mut self.masks {
            if let Err(found) = mask.apply(&mut block[..valid], is_last && fault.is_none()) {
                valid = found.offset;
                fault = Some(found.problem);
            }
        }
        self.read(&block[..valid], terms)?;
        let cursor = *self.body.cursor();
        let closing_lines = if is_last { closing.lines } else { 0 };
        self.passed_lines = cursor.comment_lines + closing_lines;
        self.closing_line = (closing_lines > 0).then_some(cursor.lines + 1);
        text.drain(..end);
        fault.map_or(Ok(()), |problem| Err(cursor.fault(problem)))
    }

    fn closing(&mut self, block: &[u8]) -> Closing {
        let spelling = match &self.body {
            Body::Values(scanner) => Some(scanner.spelling),
            Body::Base64(..) | Body::Dump(..) => None,
        };
        let is_closing = |text: &str| match &self.body {
            Body::Base64(..) if self.masks.is_empty() => base64::is_closing(text),
            Body::Dump(..) if dump::is_row(text) => false,
            Body::Values(_) | Body::Base64(..) | Body::Dump(..) => {
                let line = Line::of(text);
                let are_terms = spelling == Some(Spelling::Symbols) && line.text.contains(is_minus);
                let is_remark = is_prose(line) || is_decoration(line) && !are_terms;
                is_remark && !self.masks.iter().any(|mask| mask.claims(text))
            }
        };
        let is_hex_text = spelling.is_none_or(|spelling| spelling.format() == Format::Hex);
        let is_damaged = |text: &str, row: Line<'_>| {
            // `Bye` is a word, unless the values are as long.
            let line = remark::beside(text, row);
            let is_as_long = row.fields().any(|value| value.len() == text.len());
            let is_word = !has_numeral(line.text)
                && has_numeral(row.text)
                && !is_as_long
                && text.len() != row.text.len();
            !is_word && remark::is_damaged_row(line, row, is_hex_text)
        };
        let last_row = &mut self.last_row;
        blocks::closing_lines(block, self.is_mid_line, last_row, is_closing, is_damaged)
    }

    fn read(&mut self, block: &[u8], terms: &mut Sequence) -> Result<(), ReadError> {
        let Some(lengths) = &mut self.line_lengths else {
            return self.body.read(block, terms);
        };
        for line in raw_lines(block) {
            let before = terms.len();
            let number = self.body.cursor().lines + 1;
            self.body.read(line, terms)?;
            lengths.current += terms.len() - before;
            if has_line_end(line) {
                lengths.end_line(number)?;
            }
        }
        Ok(())
    }

    /// `is_cut` says that the text ended inside a code unit.
    fn finish(&mut self, is_cut: bool, terms: &mut Sequence) -> Result<(), ReadError> {
        let before = terms.len();
        let number = self.body.cursor().lines + 1;
        if is_cut {
            return Err(self.body.cursor().fault(Problem::Truncated));
        }
        self.body.finish(terms)?;
        self.line_lengths.as_mut().map_or(Ok(()), |lengths| {
            lengths.current += terms.len() - before;
            lengths.end_line(number)
        })
    }

    /// Whether a dump has rows that are read and not yet decoded. A `*` may stand for any number.
    pub(crate) fn has_backlog(&self) -> bool {
        matches!(&self.body, Body::Dump(dump, _) if dump.has_backlog())
    }

    pub(crate) fn decode_backlog(&mut self, terms: &mut Sequence) -> Result<(), ReadError> {
        let Body::Dump(dump, unwrapped) = &mut self.body else {
            return Ok(());
        };
        dump.drain(&mut unwrapped.bytes);
        let decoded = unwrapped.decode(dump.is_done(), terms);
        decoded.inspect_err(|_| dump.drop_backlog())
    }

    pub(crate) fn line_terms(&self) -> Option<usize> {
        self.line_lengths.as_ref()?.first
    }

    pub(crate) fn words(&mut self) -> Option<&mut Words> {
        match &mut self.body {
            Body::Values(scanner) => Some(&mut scanner.words),
            Body::Base64(_, unwrapped) | Body::Dump(_, unwrapped) => unwrapped.decoder.words(),
        }
    }
}

impl Body {
    /// A shorter line is never cut between two blocks.
    fn long_line_bytes(&self) -> usize {
        match self {
            Self::Values(_) | Self::Base64(..) => blocks::LONG_LINE_BYTES,
            Self::Dump(..) => dump::LONGEST_ROW_BYTES,
        }
    }

    fn read(&mut self, block: &[u8], terms: &mut Sequence) -> Result<(), ReadError> {
        match self {
            Self::Values(scanner) => scanner.read(block, terms),
            Self::Base64(base64, unwrapped) => {
                let read = base64.read(block, &mut unwrapped.bytes);
                unwrapped.decode(false, terms).and(read)
            }
            Self::Dump(dump, _) => dump.read(block),
        }
    }

    fn finish(&mut self, terms: &mut Sequence) -> Result<(), ReadError> {
        match self {
            Self::Values(scanner) => scanner.finish(terms),
            Self::Base64(base64, unwrapped) => {
                base64.finish()?;
                unwrapped.decode(true, terms)
            }
            Self::Dump(dump, _) => dump.finish(),
        }
    }

    fn cursor(&mut self) -> &mut Cursor {
        match self {
            Self::Values(scanner) => &mut scanner.cursor,
            Self::Base64(base64, _) => &mut base64.cursor,
            Self::Dump(dump, _) => &mut dump.cursor,
        }
    }
}

impl Unwrapped {
    pub(crate) fn new(decoder: ByteDecoder) -> Self {
        let bytes = Vec::new();
        Self { decoder, bytes }
    }

    fn decode(&mut self, is_last: bool, terms: &mut Sequence) -> Result<(), ReadError> {
        self.decoder.decode(&mut self.bytes, is_last, terms)
    }
}

impl LineLengths {
    fn end_line(&mut self, line: u64) -> Result<(), ReadError> {
        let len = std::mem::take(&mut self.current);
        if len == 0 || *self.first.get_or_insert(len) == len {
            return Ok(());
        }
        let first = self.first.unwrap_or_default();
        let cause = format!(
            "this line has {len} bits and those before it have {first}, but streams must be of \
             one length"
        );
        Err(Problem::OddLine(cause).at(line, 1))
    }
}
