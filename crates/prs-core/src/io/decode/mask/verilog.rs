//! The marks of Verilog memory files: `//` and `/* */` comments, `@` addresses, `_` between digits,
//! and sizes and bases such as `32'h`.

use super::fault::Fault;
use crate::io::decode::lines::{has_byte, is_line_end, is_mark};
use crate::io::error::shortened;
use crate::io::value::Radix;
use crate::io::{Format, Problem};

pub(crate) const UNKNOWN_BASE: &str = "a base that is none of b, o, d and h";

#[derive(Clone, Debug, Default)]
pub(crate) struct Verilog {
    comment: Option<Comment>,
    /// That of the next word.
    address: u64,
    /// The first literal. All have its base, and its size too if that gives the width.
    pub(crate) literal: Option<Literal>,
    pub(crate) has_one_size: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Comment {
    Line,
    Block,
}

/// The start of a number, such as `16'sh`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Literal {
    pub(crate) size: usize,
    /// `None` for a letter that is no base.
    pub(crate) radix: Option<Radix>,
    pub(crate) len: usize,
}

impl Literal {
    pub(crate) fn parse(text: &[u8]) -> Option<Self> {
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (base, letters) = match text[digits..] {
            [b'\'', b's' | b'S', base, ..] if base.is_ascii_alphabetic() => (base, 2),
            [b'\'', base, digit, ..]
                if base.is_ascii_alphabetic() && digit.is_ascii_alphanumeric() =>
            {
                (base, 1)
            }
            _ => return None,
        };
        let radix = match base.to_ascii_lowercase() {
            b'b' => Some(Radix::Binary),
            b'o' => Some(Radix::Octal),
            b'd' => Some(Radix::Decimal),
            b'h' => Some(Radix::Hex),
            _ => None,
        };
        let size = str::from_utf8(&text[..digits]).ok()?.parse().ok()?;
        Some(Self {
            size,
            radix,
            len: digits + 1 + letters,
        })
    }
}

impl Verilog {
    pub(crate) fn has_marks(text: impl AsRef<[u8]>) -> bool {
        has_byte(text, |byte| matches!(byte, b'/' | b'@' | b'_' | b'\''))
    }

    /// Takes note of the addresses and open comments of the lines above the data.
    pub(crate) fn pass_over(&mut self, above: &str) {
        for line in above.split_inclusive(['\n', '\r']) {
            let mut after = self.clone();
            // Titles may hold anything, and their words are none of the memory.
            let _ = after.mask_line(&mut line.as_bytes().to_vec());
            self.comment = after.comment;
            if line.trim_start().starts_with('@') {
                self.address = after.address;
            }
        }
    }

    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        if self.comment.is_some() || Self::has_marks(&*block) || has_byte(&*block, is_mark) {
            let mut start = 0;
            for line in block.split_inclusive_mut(|&byte| is_line_end(byte)) {
                let masked = self.mask_line(line);
                masked.map_err(|fault| Fault::new(start + fault.offset, fault.problem))?;
                start += line.len();
            }
        } else {
            self.count_words(block);
        }
        if is_last && self.comment == Some(Comment::Block) {
            return Err(Fault::odd_line(block.len(), "a /* comment is never closed"));
        }
        Ok(())
    }

    fn count_words(&mut self, text: &[u8]) {
        let pairs = text.iter().zip(text.iter().skip(1));
        let ends = pairs
            .filter(|(last, next)| last.is_ascii_alphanumeric() & !next.is_ascii_alphanumeric());
        self.address = self.address.saturating_add(ends.count() as u64);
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
            (None, [first, ..]) if is_mark(*first) => return Ok(rest.len()),
            (None, [b'@', address @ ..]) => 1 + self.pass_address(address, place)?,
            (None, [first, ..]) if first.is_ascii_alphanumeric() => match Literal::parse(rest) {
                Some(literal) => self.pass_literal(literal, rest, place)?,
                None => {
                    self.address = self.address.saturating_add(1);
                    return Ok(join_digits(rest));
                }
            },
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
        let next = std::mem::replace(&mut self.address, address);
        if address < next {
            let cause = format!(
                "the address @{address:x} goes back, as the words before it end at @{:x}; a second \
                 write to an address would overwrite them, so give each once and in order",
                next - 1
            );
            return Err(Fault::odd_line(place, cause));
        }
        Ok(len)
    }

    fn pass_literal(
        &mut self,
        literal: Literal,
        text: &[u8],
        place: usize,
    ) -> Result<usize, Fault> {
        let first = *self.literal.get_or_insert(literal);
        let cause = match literal.radix {
            None => UNKNOWN_BASE,
            radix if radix != first.radix => "another base than those before it",
            _ if self.has_one_size && literal.size != first.size => {
                "another size than those before it"
            }
            _ => return Ok(literal.len),
        };
        let start = String::from_utf8_lossy(&text[..literal.len]);
        Err(Fault::new(place, Self::odd_literal(&start, cause)))
    }

    pub(crate) fn odd_literal(text: &str, cause: &str) -> Problem {
        Problem::OddLine(format!(
            "the Verilog number {} has {cause}",
            shortened(text)
        ))
    }
}

fn word_len(text: &[u8]) -> usize {
    text.iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        .count()
}

/// Rids the number that `text` begins with of its underscores, and returns its length.
fn join_digits(text: &mut [u8]) -> usize {
    let len = word_len(text);
    let word = &mut text[..len];
    let is_number = || {
        word.iter()
            .all(|byte| byte.is_ascii_hexdigit() || b"_xX".contains(byte))
    };
    if word.contains(&b'_') && is_number() {
        let mut digits: Vec<u8> = word.iter().copied().filter(|&byte| byte != b'_').collect();
        digits.resize(len, b' ');
        word.copy_from_slice(&digits);
    }
    len
}
