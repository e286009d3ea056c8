//! Base64 (RFC 4648), in both alphabets: wrapped into lines, or with one value a line.

mod detect;

use self::detect::usual_width;
pub(super) use self::detect::{data_lines, is_closing, is_value, other_alphabet};
use super::lines::{Line, has_line_end, is_line_end, raw_lines, usual};
use crate::io::{Format, Problem, ReadError};

const NO_DIGIT: u8 = 64;

const DIGITS: [u8; 256] = {
    let alphabet = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut table = [NO_DIGIT; 256];
    let mut digit = 0;
    while digit < alphabet.len() {
        table[alphabet[digit] as usize] = digit as u8;
        digit += 1;
    }
    table[b'-' as usize] = 62;
    table[b'_' as usize] = 63;
    table
};

fn digit(byte: u8) -> Option<u8> {
    Some(DIGITS[usize::from(byte)]).filter(|&digit| digit != NO_DIGIT)
}

/// The characters around a value that belong to none.
fn is_space(byte: u8) -> bool {
    b" \t\"',".contains(&byte)
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| u8::try_from(c).is_ok_and(is_space))
}

#[derive(Clone, Debug)]
pub(super) struct Base64 {
    lines: u64,
    column: u64,
    comment_lines: u64,
    in_comment: bool,
    /// The bits that do not yet fill a byte, at the low end, and their number.
    pending: u32,
    pending_len: u32,
    /// The digits and padding of this line.
    line_len: usize,
    is_padded: bool,
    /// The length of a full line, if the first lines have one.
    width: Option<usize>,
    /// An unpadded line of another length, which must be the last.
    odd_line: Option<u64>,
    /// Whether each line is a value of its own, even without padding.
    has_line_values: bool,
}

impl Base64 {
    pub(super) fn new(sample: &[Line<'_>], has_line_streams: bool) -> Self {
        let texts = || sample.iter().map(|line| trimmed(line.text));
        let width = usual_width(sample);
        // A value leaves the spare bits of its last digit zero. A line that is wrapped does not.
        let ends_as_value = |text: &str| {
            let spare_bits = 6 * text.len() % 8;
            let last = text.bytes().last().and_then(digit).unwrap_or(0);
            spare_bits < 6 && last.trailing_zeros() as usize >= spare_bits
        };
        let telling = texts().filter(|text| !text.ends_with(['A', '=']));
        let are_values = usual(telling.map(ends_as_value)) == Some(true);
        Self {
            lines: sample[0].index as u64,
            column: 0,
            comment_lines: 0,
            in_comment: false,
            pending: 0,
            pending_len: 0,
            line_len: 0,
            is_padded: false,
            width,
            odd_line: None,
            has_line_values: has_line_streams || are_values,
        }
    }

    pub(super) fn place(&self) -> (u64, u64) {
        (self.lines + 1, self.column + 1)
    }

    pub(super) fn comment_lines(&self) -> u64 {
        self.comment_lines
    }

    pub(super) fn read(&mut self, block: &[u8], bytes: &mut Vec<u8>) -> Result<(), ReadError> {
        for line in raw_lines(block) {
            for &byte in line.iter().take_while(|&&byte| !is_line_end(byte)) {
                self.read_byte(byte, bytes)?;
                self.column += 1;
            }
            if has_line_end(line) {
                self.end_line()?;
            }
        }
        Ok(())
    }

    #[inline]
    fn read_byte(&mut self, byte: u8, bytes: &mut Vec<u8>) -> Result<(), ReadError> {
        match digit(byte) {
            _ if self.in_comment => {}
            Some(digit) => {
                if let Some(line) = self.odd_line {
                    let cause = "this line of base64 is not as long as the others".to_owned();
                    return Err(Problem::OddLine(cause).at(line, 1));
                }
                self.pending = self.pending << 6 | u32::from(digit);
                self.pending_len += 6;
                if self.pending_len >= 8 {
                    self.pending_len -= 8;
                    bytes.push((self.pending >> self.pending_len) as u8);
                }
                self.line_len += 1;
                self.is_padded = false;
            }
            None if byte == b'=' && (self.is_padded || matches!(self.pending_len, 2 | 4)) => {
                self.end_value()?;
                self.line_len += 1;
                self.is_padded = true;
            }
            None if byte == b'#' => {
                self.in_comment = true;
                self.comment_lines += u64::from(self.line_len == 0);
            }
            None if is_space(byte) => {}
            None => {
                let found = String::from_utf8_lossy(&[byte]).into_owned();
                return Err(self.here(Problem::unexpected(&found, Format::Base64)));
            }
        }
        Ok(())
    }

    /// The bits after the last byte of a value must be fewer than a digit's, and zero.
    fn end_value(&mut self) -> Result<(), ReadError> {
        let spare_len = std::mem::take(&mut self.pending_len);
        if spare_len >= 6 || self.pending.trailing_zeros() < spare_len {
            let cause = "the base64 ends inside a byte here, so it is damaged or truncated";
            return Err(self.here(Problem::OddLine(cause.to_owned())));
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), ReadError> {
        let is_odd = self.width.is_some_and(|width| self.line_len != width);
        if self.line_len > 0 && is_odd && !(self.is_padded && self.line_len.is_multiple_of(4)) {
            self.odd_line = Some(self.lines + 1);
        }
        if self.has_line_values {
            self.end_value()?;
        }
        self.lines += 1;
        self.column = 0;
        self.line_len = 0;
        self.in_comment = false;
        Ok(())
    }

    pub(super) fn finish(&mut self) -> Result<(), ReadError> {
        self.end_value()
    }

    fn here(&self, problem: Problem) -> ReadError {
        let (line, column) = self.place();
        problem.at(line, column)
    }
}
