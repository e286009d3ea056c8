//! The marks of Verilog memory files: `//` and `/* */` comments, `@` addresses, `_` between digits,
//! and sizes and bases such as `32'h`.

use crate::io::decode::lines::{Fault, has_byte, is_line_end, is_mark};
use crate::io::value::Radix;
use crate::io::{Format, MAX_WORD_BITS, Problem};

#[derive(Clone, Debug, Default)]
pub(crate) struct Verilog {
    comment: Option<Comment>,
    /// That of the next word. Addresses are checked once the titles are passed over.
    address: Option<u64>,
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
    pub(crate) radix: Radix,
    pub(crate) len: usize,
}

impl Literal {
    /// The one that `text` begins with, if any.
    pub(crate) fn parse(text: &[u8]) -> Result<Option<Self>, Problem> {
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (base, len) = match text[digits..] {
            _ if digits == 0 => return Ok(None),
            [b'\'', b's' | b'S', base, ..] if base.is_ascii_alphabetic() => (base, digits + 3),
            [b'\'', base, b'0'..=b'9' | b'A'..=b'z', ..] if base.is_ascii_alphabetic() => {
                (base, digits + 2)
            }
            _ => return Ok(None),
        };
        let append =
            |size: usize, &digit: &u8| size.min(MAX_WORD_BITS) * 10 + usize::from(digit - b'0');
        let size = text[..digits].iter().fold(0, append);
        let radix = match base.to_ascii_lowercase() {
            b'b' => Radix::Binary,
            b'o' => Radix::Octal,
            b'd' => Radix::Decimal,
            b'h' => Radix::Hex,
            _ => return Err(odd_literal(&text[..len], "a base other than b, o, d and h")),
        };
        Ok(Some(Self { size, radix, len }))
    }
}

fn odd_literal(start: &[u8], cause: &str) -> Problem {
    let start = String::from_utf8_lossy(start);
    Problem::OddLine(format!("the Verilog number {start}… has {cause}"))
}

pub(crate) fn has_marks(text: impl AsRef<[u8]>) -> bool {
    has_byte(text, |byte| matches!(byte, b'/' | b'@' | b'_' | b'\''))
}

impl Verilog {
    /// Takes note of the addresses and open comments of the lines above the data.
    pub(crate) fn pass_over(&mut self, above: &str) {
        let mut address = Some(0);
        for line in above.split_inclusive(['\n', '\r']) {
            self.address = address;
            // Titles may hold anything, and their words are none of the memory.
            let _ = self.apply(&mut line.as_bytes().to_vec(), false);
            if line.trim_start().starts_with('@') {
                address = self.address;
            }
        }
        self.address = address;
    }

    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        if self.comment.is_none() && !has_marks(&*block) && !has_byte(&*block, is_mark) {
            let is_digit = |byte: &u8| byte.is_ascii_alphanumeric();
            let pairs = block.iter().zip(block.get(1..).unwrap_or_default());
            let ends = pairs.map(|(last, next)| u32::from(is_digit(last) & !is_digit(next)));
            self.count_words(ends.sum());
            return Ok(());
        }
        let mut start = 0;
        for line in block.split_inclusive_mut(|&byte| is_line_end(byte)) {
            let has_end = line.last().is_some_and(|&byte| is_line_end(byte));
            let text_len = line.len() - usize::from(has_end);
            let text = &mut line[..text_len];
            let was_filled = !text.trim_ascii().is_empty();
            let mut place = 0;
            while place < text.len() {
                let masked = self.mask_next(&mut text[place..]);
                place += masked.map_err(|problem| Fault::new(start + place, problem))?;
            }
            // As a comment, the line is counted among those passed over.
            if was_filled && has_end && text.trim_ascii().is_empty() {
                text[0] = b'#';
            }
            self.comment
                .take_if(|comment| has_end && *comment == Comment::Line);
            start += line.len();
        }
        match is_last && self.comment == Some(Comment::Block) {
            true => Err(Fault::new(
                start,
                Problem::odd_line("a /* comment is never closed"),
            )),
            false => Ok(()),
        }
    }

    fn count_words(&mut self, words: u32) {
        self.address = self.address.map(|next| next.saturating_add(words.into()));
    }

    /// Masks what `rest` begins with, and returns its length.
    fn mask_next(&mut self, rest: &mut [u8]) -> Result<usize, Problem> {
        let (hidden, comment) = match (self.comment, &*rest) {
            (Some(Comment::Line), _) => (rest.len(), self.comment),
            (Some(Comment::Block), [b'*', b'/', ..]) => (2, None),
            (Some(Comment::Block), _) => (1, self.comment),
            (None, [b'/', b'/', ..]) => (2, Some(Comment::Line)),
            (None, [b'/', b'*', ..]) => (2, Some(Comment::Block)),
            (None, [first, ..]) if is_mark(*first) => return Ok(rest.len()),
            (None, [b'@', address @ ..]) => (1 + self.pass_address(address)?, None),
            (None, [first, ..]) if !first.is_ascii_alphanumeric() => return Ok(1),
            (None, _) => match Literal::parse(rest)? {
                Some(literal) => (self.pass_literal(literal, rest)?, None),
                None => {
                    self.count_words(1);
                    return Ok(join_digits(rest));
                }
            },
        };
        self.comment = comment;
        rest[..hidden].fill(b' ');
        Ok(hidden)
    }

    /// The length of the address that `text` begins with. Words are read in the order of the file,
    /// so addresses may skip some but not go back.
    fn pass_address(&mut self, text: &[u8]) -> Result<usize, Problem> {
        let len = word_len(text);
        let digits = String::from_utf8_lossy(&text[..len]).replace('_', "");
        let unexpected = |_| Problem::unexpected(&format!("@{digits}"), Format::Hex);
        let address = u64::from_str_radix(&digits, 16).map_err(unexpected)?;
        if let Some(next) = self.address.filter(|&next| address < next) {
            return Err(Problem::OddLine(format!(
                "the address @{address:x} is below @{next:x}, where the words before it end; a second \
                 write to an address overwrites the first, so give each once and in order"
            )));
        }
        self.address = self.address.and(Some(address));
        Ok(len)
    }

    fn pass_literal(&mut self, literal: Literal, text: &[u8]) -> Result<usize, Problem> {
        let first = *self.literal.get_or_insert(literal);
        let is_alike =
            literal.radix == first.radix && (literal.size == first.size || !self.has_one_size);
        let odd = || odd_literal(&text[..literal.len], "another base or size than the first");
        is_alike.then_some(literal.len).ok_or_else(odd)
    }
}

fn word_len(text: &[u8]) -> usize {
    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    text.iter().take_while(is_in_word).count()
}

/// Rids the number that `text` begins with of its underscores, and returns its length.
fn join_digits(text: &mut [u8]) -> usize {
    let len = word_len(text);
    let word = &mut text[..len];
    let is_in_number = |byte: &u8| byte.is_ascii_hexdigit() || b"_xX".contains(byte);
    if word.contains(&b'_') && word.iter().all(is_in_number) {
        let mut digits: Vec<u8> = word.iter().copied().filter(|&byte| byte != b'_').collect();
        digits.resize(len, b' ');
        word.copy_from_slice(&digits);
    }
    len
}
