//! The rows of a dump: an offset, cells of one kind, and perhaps the same bytes as text.

use crate::io::dtype::Kind;
use crate::io::value::Radix;
use crate::io::{Dtype, Format, Problem};

const LEAST_OFFSET_DIGITS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) offset_radix: u32,
    pub(crate) cell: Cell,
    pub(crate) is_little_endian: bool,
    pub(crate) row_bytes: usize,
    /// Where the cells of a full row end, counted from the end of its offset.
    pub(crate) cells_end: usize,
    pub(crate) has_text: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cell {
    pub(crate) radix: Radix,
    pub(crate) bytes: usize,
}

/// A line that begins with an offset.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) digits: &'a str,
    pub(crate) has_colon: bool,
    pub(crate) rest: &'a str,
}

impl<'a> Row<'a> {
    pub(crate) fn parse(line: &'a str) -> Option<Self> {
        let line = Radix::Hex.unprefixed(line.trim_start());
        let len = line.bytes().take_while(u8::is_ascii_hexdigit).count();
        let (digits, rest) = line.split_at(len);
        // gdb names the symbol that an address lies in.
        let symbol = rest
            .strip_prefix(" <")
            .and_then(|rest| rest.split_once('>'));
        let rest = symbol.map_or(rest, |(_, rest)| rest);
        let after_colon = rest.strip_prefix(':');
        let rest = after_colon.unwrap_or(rest);
        let is_apart = rest.is_empty() || rest.starts_with([' ', '\t']);
        ((LEAST_OFFSET_DIGITS..=16).contains(&len) && is_apart).then_some(Self {
            digits,
            has_colon: after_colon.is_some(),
            rest: rest.trim_end(),
        })
    }

    /// Whether it begins as a row does, and not as `4096 bytes` does.
    pub(crate) fn is_offset_of_tool(self) -> bool {
        self.has_colon || self.digits.starts_with('0') || self.rest.len() > 32
    }

    /// Each blank-separated token with its start.
    pub(crate) fn tokens(self) -> impl Iterator<Item = (usize, &'a str)> {
        let start = move |token: &str| token.as_ptr().addr() - self.rest.as_ptr().addr();
        self.rest
            .split_ascii_whitespace()
            .map(move |token| (start(token), token))
    }
}

impl Cell {
    /// Appends the bytes of `token`, highest first. A last hex cell may have fewer than the others.
    pub(crate) fn read(self, token: &str, bytes: &mut Vec<u8>) -> Option<()> {
        let bits = 8 * self.bytes;
        let value = match self.radix {
            Radix::Hex => return read_pieces(Radix::Hex.unprefixed(token), 16, self.bytes, bytes),
            Radix::Binary => return read_pieces(token, 2, self.bytes, bytes),
            Radix::Octal if token.len() != bits.div_ceil(3) => return None,
            Radix::Octal | Radix::Decimal => i128::from_str_radix(token, self.radix as u32).ok()?,
        };
        let fits = (-(1 << (bits - 1))..1 << bits).contains(&value);
        fits.then(|| bytes.extend(&value.to_be_bytes()[size_of::<i128>() - self.bytes..]))
    }
}

/// Appends at most `most` bytes that are each written with all their digits.
fn read_pieces(digits: &str, radix: u32, most: usize, bytes: &mut Vec<u8>) -> Option<()> {
    let piece_len = 8 / radix.ilog2() as usize;
    if !digits.len().is_multiple_of(piece_len) || !(1..=most).contains(&(digits.len() / piece_len))
    {
        return None;
    }
    for piece in digits.as_bytes().chunks(piece_len) {
        let append =
            |value: u32, &digit: &u8| Some(value * radix + char::from(digit).to_digit(radix)?);
        bytes.push(piece.iter().try_fold(0, append)? as u8);
    }
    Some(())
}

impl Shape {
    pub(crate) fn offset(&self, row: Row<'_>) -> Option<u64> {
        u64::from_str_radix(row.digits, self.offset_radix).ok()
    }

    /// Appends the bytes of `row`, and returns its text. A fault comes with the token at fault.
    pub(crate) fn read<'a>(&self, row: Row<'a>, bytes: &mut Vec<u8>) -> Result<&'a str, &'a str> {
        let first = bytes.len();
        for (start, token) in row.tokens() {
            let len = bytes.len() - first;
            let is_past_cells = len >= self.row_bytes || start >= self.cells_end;
            if self.has_text && (is_past_cells || token.starts_with(['|', '>'])) {
                let text = &row.rest[start..];
                // Two rows that have run together leave more than one row's text and its frame.
                return if text.chars().count() <= len + 2 {
                    Ok(text)
                } else {
                    Err(token)
                };
            }
            if len >= self.row_bytes || !len.is_multiple_of(self.cell.bytes) {
                return Err(token);
            }
            self.cell.read(token, bytes).ok_or(token)?;
            if self.is_little_endian {
                bytes[first + len..].reverse();
            }
        }
        Ok("")
    }

    /// The type of the cells, if their bytes are turned round.
    pub(crate) fn dtype(&self) -> Option<Dtype> {
        let is_word = matches!(self.cell.bytes, 2 | 4 | 8);
        (self.is_little_endian && is_word).then(|| Dtype::little(Kind::Unsigned, self.cell.bytes))
    }
}

pub(crate) fn unexpected(token: &str) -> Problem {
    Problem::unexpected(token, Format::Dump)
}
