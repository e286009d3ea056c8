//! Base64 (RFC 4648), in both alphabets: wrapped into lines, or with one value a line.

use super::lines::{Cursor, has_line_end, is_line_end, raw_lines};
use crate::io::{Format, Problem, ReadError};

/// A shorter run of letters and digits may well be a word.
pub(crate) const LEAST_VALUE_LEN: usize = 16;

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

pub(crate) fn digit(byte: u8) -> Option<u8> {
    Some(DIGITS[usize::from(byte)]).filter(|&digit| digit != NO_DIGIT)
}

/// The characters around a value that belong to none.
fn is_space(byte: u8) -> bool {
    b" \t\"',".contains(&byte)
}

pub(crate) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| u8::try_from(c).is_ok_and(is_space))
}

/// What a last line may say that is base64 as well.
const CLOSING_WORDS: &str = "done end eof ok finished complete stop bye exit";

pub(crate) fn is_spelled(text: &str) -> bool {
    text.trim_end_matches('=')
        .bytes()
        .all(|byte| digit(byte).is_some())
}

pub(crate) fn is_long_or_padded(text: &str) -> bool {
    text.len() >= LEAST_VALUE_LEN || text.ends_with('=') && text.len().is_multiple_of(4)
}

/// Whether there are letters past f in both cases, as no other spelling has.
pub(crate) fn has_both_cases(bytes: impl Iterator<Item = u8> + Clone) -> bool {
    let len = bytes.clone().count();
    let is_common = |letters: std::ops::RangeInclusive<u8>| {
        64 * bytes.clone().filter(|byte| letters.contains(byte)).count() >= len.max(1)
    };
    is_common(b'G'..=b'Z') && is_common(b'g'..=b'z')
}

/// Whether one field is base64, and no long word.
pub(crate) fn is_value(token: &str) -> bool {
    let capitals = token.bytes().filter(u8::is_ascii_uppercase).count();
    is_long_or_padded(token)
        && is_spelled(token)
        && has_both_cases(token.bytes())
        && 6 * capitals > token.len()
}

/// Whether a line is words or a rule. One run of characters is data, even with a stray one in it.
pub(crate) fn is_closing(line: &str) -> bool {
    let word = line.trim_end_matches(['.', '!']).to_lowercase();
    let is_word = CLOSING_WORDS.split(' ').any(|end| end == word);
    let is_rule = line.len() > 4 && !line.contains(char::is_alphanumeric);
    let is_stray = |&byte: &u8| digit(byte).is_none() && byte != b'=';
    let has_value = line.find(' ').unwrap_or(line.len()) >= LEAST_VALUE_LEN;
    let is_prose =
        trimmed(line).contains([' ', ',']) || trimmed(line).bytes().filter(is_stray).count() > 1;
    is_word || is_rule || matches!(line, "$" | ">") || is_prose && !has_value
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Base64 {
    pub(crate) cursor: Cursor,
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
    pub(crate) fn new(width: Option<usize>, has_line_values: bool) -> Self {
        Self {
            width,
            has_line_values,
            ..Self::default()
        }
    }

    pub(crate) fn read(&mut self, block: &[u8], bytes: &mut Vec<u8>) -> Result<(), ReadError> {
        for line in raw_lines(block) {
            for &byte in line.iter().take_while(|&&byte| !is_line_end(byte)) {
                self.read_byte(byte, bytes)?;
                self.cursor.characters += 1;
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
                self.cursor.comment_lines += u64::from(self.line_len == 0);
            }
            None if is_space(byte) => {}
            None => {
                let found = String::from_utf8_lossy(&[byte]).into_owned();
                return Err(self
                    .cursor
                    .fault(Problem::unexpected(&found, Format::Base64)));
            }
        }
        Ok(())
    }

    /// The bits after the last byte of a value must be fewer than a digit's, and zero.
    fn end_value(&mut self) -> Result<(), ReadError> {
        let spare_len = std::mem::take(&mut self.pending_len);
        if spare_len >= 6 || self.pending.trailing_zeros() < spare_len {
            let cause = "the base64 ends inside a byte here, so it is damaged or truncated";
            return Err(self.cursor.fault(Problem::odd_line(cause)));
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), ReadError> {
        let is_odd = self.width.is_some_and(|width| self.line_len != width);
        if self.line_len > 0 && is_odd && !(self.is_padded && self.line_len.is_multiple_of(4)) {
            self.odd_line = Some(self.cursor.lines + 1);
        }
        if self.has_line_values {
            self.end_value()?;
        }
        self.cursor.lines += 1;
        self.cursor.characters = 0;
        self.line_len = 0;
        self.in_comment = false;
        Ok(())
    }

    pub(crate) fn finish(&mut self) -> Result<(), ReadError> {
        self.end_value()
    }
}
