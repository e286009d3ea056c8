//! The marks of Verilog memory files: `//` and `/* */` comments, `@` addresses, `_` between digits,
//! and sizes such as `32'h`.

use super::Fault;
use crate::io::text::lines::{COMMENT_MARKS, Line, has_byte, is_line_end};
use crate::io::text::titles::is_title;
use crate::io::{Format, Problem};

#[derive(Clone, Debug, Default)]
pub(in crate::io::text) struct Verilog {
    comment: Option<Comment>,
    last_address: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Comment {
    Line,
    Block,
}

impl Verilog {
    pub(super) fn has_marks(text: impl AsRef<[u8]>) -> bool {
        has_byte(text, |byte| matches!(byte, b'/' | b'@' | b'_' | b'\''))
    }

    /// The mask, if one of `lines` has such marks and nothing but data beside them.
    pub(in crate::io::text) fn find(lines: &[Line<'_>]) -> Option<Self> {
        let is_marked = |line: &Line<'_>| {
            let mut masked = line.text.as_bytes().to_vec();
            let is_valid = Self::default().apply(&mut masked, false).is_ok();
            let masked = String::from_utf8_lossy(&masked);
            is_valid && masked != line.text && !is_title(Line::of(&masked))
        };
        let mut candidates = lines.iter().filter(|line| Self::has_marks(line.text));
        candidates.any(is_marked).then(Self::default)
    }

    /// Takes note of the addresses and open comments of the lines above the data.
    pub(in crate::io::text) fn pass_over(&mut self, above: &str) {
        for line in above.split_inclusive(['\n', '\r']) {
            // Titles may hold anything.
            let _ = self.mask_line(&mut line.as_bytes().to_vec());
        }
    }

    pub(super) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        if self.comment.is_some() || Self::has_marks(&*block) {
            let mut start = 0;
            for line in block.split_inclusive_mut(|&byte| is_line_end(byte)) {
                let masked = self.mask_line(line);
                masked.map_err(|fault| Fault::new(start + fault.offset, fault.problem))?;
                start += line.len();
            }
        }
        if is_last && self.comment == Some(Comment::Block) {
            return Err(Fault::odd_line(block.len(), "a /* comment is never closed"));
        }
        Ok(())
    }

    fn mask_line(&mut self, line: &mut [u8]) -> Result<(), Fault> {
        let has_end = line.last().is_some_and(|&byte| is_line_end(byte));
        let text_len = line.len() - usize::from(has_end);
        let text = &mut line[..text_len];
        let was_filled = !text.trim_ascii().is_empty();
        let mut place = 0;
        while place < text.len() {
            place += self.mask_next(text, place)?;
        }
        // As a comment, the line is counted among those passed over.
        if was_filled && has_end && text.trim_ascii().is_empty() {
            text[0] = b'#';
        }
        if has_end && self.comment == Some(Comment::Line) {
            self.comment = None;
        }
        Ok(())
    }

    /// Masks what begins at `place`, and returns its length.
    fn mask_next(&mut self, text: &mut [u8], place: usize) -> Result<usize, Fault> {
        let rest = &mut text[place..];
        let hidden = match (self.comment, &*rest) {
            (Some(Comment::Line), _) => rest.len(),
            (Some(Comment::Block), [b'*', b'/', ..]) => {
                self.comment = None;
                2
            }
            (Some(Comment::Block), _) => 1,
            (None, [b'/', second @ (b'/' | b'*'), ..]) => {
                self.comment = Some(if *second == b'/' {
                    Comment::Line
                } else {
                    Comment::Block
                });
                2
            }
            (None, [first, ..]) if COMMENT_MARKS.contains(&char::from(*first)) => {
                return Ok(rest.len());
            }
            (None, [b'@', address @ ..]) => 1 + self.pass_address(address, place)?,
            (None, [first, ..]) if first.is_ascii_alphanumeric() => return Ok(mask_word(rest)),
            (None, _) => return Ok(1),
        };
        rest[..hidden].fill(b' ');
        Ok(hidden)
    }

    /// The length of the address that `text` begins with. Words are read in the order of the file,
    /// so addresses may skip some but not go back.
    fn pass_address(&mut self, text: &[u8], place: usize) -> Result<usize, Fault> {
        let len = word_len(text);
        let digits = String::from_utf8_lossy(&text[..len]).replace('_', "");
        let unexpected = |_| {
            Fault::new(
                place,
                Problem::unexpected(&format!("@{digits}"), Format::Hex),
            )
        };
        let address = u64::from_str_radix(&digits, 16).map_err(unexpected)?;
        if self.last_address.replace(address) >= Some(address) {
            return Err(Fault::odd_line(
                place,
                "this address is not past the one before it",
            ));
        }
        Ok(len)
    }
}

fn word_len(text: &[u8]) -> usize {
    text.iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        .count()
}

/// Rids the word that `text` begins with of its size or its underscores, and returns its length.
fn mask_word(text: &mut [u8]) -> usize {
    let len = word_len(text);
    let word = &text[..len];
    let is_size = word.iter().all(u8::is_ascii_digit);
    if is_size
        && matches!(text[len..], [b'\'', b'h' | b'H' | b'b' | b'B' | b'd' | b'D', digit, ..] if digit.is_ascii_hexdigit())
    {
        text[..len + 2].fill(b' ');
        return len + 2;
    }
    let is_number = || {
        word.iter()
            .all(|&byte| byte.is_ascii_hexdigit() || b"_xX".contains(&byte))
    };
    if word.contains(&b'_') && is_number() {
        let mut digits: Vec<u8> = word.iter().copied().filter(|&byte| byte != b'_').collect();
        digits.resize(len, b' ');
        text[..len].copy_from_slice(&digits);
    }
    len
}
