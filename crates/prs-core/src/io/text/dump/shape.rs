//! The rows of a dump: an offset, cells of one kind, and perhaps the same bytes as text.
//!
//! No tool is known by name. Each shape is tried on the first rows, and the right one is that in
//! which every offset is the one before it plus the bytes between.

use crate::io::dtype::Kind;
use crate::io::text::lines::Line;
use crate::io::words::Radix;
use crate::io::{Dtype, Format, Problem};

/// The lines that a shape is tried on.
pub(in crate::io::text) const TRIED_LINES: usize = 48;

/// Shapes come from this many of the first rows, as one of them may be damaged.
const MODEL_ROWS: usize = 3;

/// `od` gives a decimal cell at least this many characters, where other tables give it two.
const LEAST_DECIMAL_PITCH: usize = 4;

const LEAST_OFFSET_DIGITS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    offset_radix: u32,
    cell: Cell,
    is_little_endian: bool,
    pub(super) row_bytes: usize,
    /// Where the cells of a full row end, counted from the end of its offset.
    cells_end: usize,
    has_text: bool,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    radix: Radix,
    bytes: usize,
}

/// A line that begins with an offset.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    digits: &'a str,
    has_colon: bool,
    pub(super) rest: &'a str,
}

impl<'a> Row<'a> {
    pub(super) fn parse(line: &'a str) -> Option<Self> {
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

    /// `od` and plain `hexdump` show words in the order of the machine, which is little-endian.
    fn is_of_od(self) -> bool {
        !self.has_colon && matches!(self.digits.len(), 6 | 7)
    }

    /// Whether it begins as a row does, and not as `4096 bytes` does.
    pub(super) fn is_offset_of_tool(self) -> bool {
        self.has_colon || self.digits.starts_with('0') || self.rest.len() > 32
    }

    /// Each blank-separated token with its start.
    fn tokens(self) -> impl Iterator<Item = (usize, &'a str)> {
        let start = move |token: &str| token.as_ptr().addr() - self.rest.as_ptr().addr();
        self.rest
            .split_ascii_whitespace()
            .map(move |token| (start(token), token))
    }
}

impl Cell {
    /// The kinds of cell that `token` may be.
    fn of(token: &str, row: Row<'_>) -> Vec<Self> {
        let hex_bytes = Radix::Hex.unprefixed(token).len() / 2;
        let mut kinds = vec![(Radix::Hex, hex_bytes), (Radix::Binary, token.len() / 8)];
        if row.is_of_od() {
            let sizes = [1, 2, 4, 8].into_iter();
            kinds.extend(sizes.flat_map(|bytes| [(Radix::Octal, bytes), (Radix::Decimal, bytes)]));
        }
        let cells = kinds
            .into_iter()
            .map(|(radix, bytes)| Self { radix, bytes });
        cells.filter(|cell| cell.bytes > 0).collect()
    }

    /// Appends the bytes of `token`, highest first. A last hex cell may have fewer than the others.
    fn read(self, token: &str, bytes: &mut Vec<u8>) -> Option<()> {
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
    /// The shape of the dump that `lines` hold, and the place of its first row among them.
    pub(super) fn find(lines: &[Line<'_>]) -> Option<(Self, usize)> {
        let is_full =
            |line: &Line<'_>| Row::parse(line.text).is_some_and(|row| !row.rest.is_empty());
        let places = (0..lines.len()).filter(|&place| is_full(&lines[place]));
        places.take(MODEL_ROWS).find_map(|place| {
            let tried = &lines[place..lines.len().min(place + TRIED_LINES)];
            let shapes = Self::candidates(Row::parse(tried[0].text)?);
            let scored = shapes
                .into_iter()
                .filter_map(|shape| Some((shape, shape.score(tried)?)));
            let (shape, _) = scored.min_by_key(|&(_, score)| std::cmp::Reverse(score))?;
            let offset_len = |line: &Line<'_>| Row::parse(line.text).map(|row| row.digits.len());
            let is_row = |line: &&Line<'_>| {
                offset_len(line) == offset_len(&tried[0]) || line.text.trim() == "*"
            };
            Some((
                shape,
                place - lines[..place].iter().rev().take_while(is_row).count(),
            ))
        })
    }

    /// Every shape in which `row` is a full row, the likelier first.
    fn candidates(row: Row<'_>) -> Vec<Self> {
        let mut shapes = Vec::new();
        let cells = row.tokens().next().map(|(_, token)| Cell::of(token, row));
        for cell in cells.unwrap_or_default() {
            let mut bytes = Vec::new();
            let valid = row.tokens().map_while(|(start, token)| {
                cell.read(token, &mut bytes)?;
                Some((bytes.len(), start + token.len()))
            });
            let ends: Vec<(usize, usize)> = valid.collect();
            // The text may begin with what looks like more cells.
            for (count, &(row_bytes, cells_end)) in ends.iter().enumerate().rev().take(MODEL_ROWS) {
                let has_text = cells_end < row.rest.len();
                let is_table = match cell.radix {
                    Radix::Decimal => count == 0 || cells_end < (count + 1) * LEAST_DECIMAL_PITCH,
                    _ => count == 0 && !has_text && !row.is_of_od(),
                };
                let orders = [row.is_of_od(), !row.is_of_od()];
                // Only the offsets of plain `hexdump` have seven hex digits, and its cells are words.
                let is_of_hexdump = cell.radix == Radix::Hex && cell.bytes == 2;
                let radices = if row.digits.len() == 7 && !row.has_colon && !is_of_hexdump {
                    [8, 16, 10]
                } else {
                    [16, 8, 10]
                };
                for offset_radix in radices.into_iter().filter(|_| !is_table) {
                    shapes.extend(orders.map(|is_little_endian| Self {
                        offset_radix,
                        cell,
                        is_little_endian,
                        row_bytes,
                        cells_end,
                        has_text,
                    }));
                }
            }
        }
        shapes
    }

    /// The rows whose offsets and text bear this shape out, if most do.
    fn score(&self, lines: &[Line<'_>]) -> Option<usize> {
        let place_of_row = |(place, line): (usize, &Line<'_>)| Row::parse(line.text).map(|_| place);
        let places: Vec<usize> = lines.iter().enumerate().filter_map(place_of_row).collect();
        let row = |place: usize| Row::parse(lines[place].text);
        if let [only] = places[..] {
            // One row proves nothing, but only `xxd` begins so.
            let row = row(only).filter(|row| row.has_colon && row.digits.len() >= 7)?;
            return (self.offset(row)? == 0 && self.checked_len(row).is_some()).then_some(1);
        }
        let is_borne_out = |pair: &&[usize]| {
            let check = || {
                let (above, below) = (row(pair[0])?, row(pair[1])?);
                let len = self.checked_len(above)? as u64;
                let step = self.offset(below)?.checked_sub(self.offset(above)?)?;
                let is_repeated = lines[pair[0] + 1].text.trim() == "*";
                Some(match (is_repeated, below.rest.is_empty()) {
                    (true, _) => step > len && (step.is_multiple_of(len) || below.rest.is_empty()),
                    (false, true) => step <= len && len - step < self.cell.bytes as u64,
                    (false, false) => step == len && len == self.row_bytes as u64,
                })
            };
            check() == Some(true)
        };
        let good = places.windows(2).filter(is_borne_out).count();
        (good > 0 && 2 * good >= places.len() - 1).then_some(good)
    }

    /// The number of bytes of `row`, if its text has the same letters and digits as they.
    fn checked_len(&self, row: Row<'_>) -> Option<usize> {
        let mut bytes = Vec::new();
        let text = self.read(row, &mut bytes).ok()?;
        let shown = text.bytes().filter(u8::is_ascii_alphanumeric);
        let agrees =
            !self.has_text || shown.eq(bytes.iter().copied().filter(u8::is_ascii_alphanumeric));
        Some(bytes.len()).filter(|&len| agrees && len > 0)
    }

    pub(super) fn offset(&self, row: Row<'_>) -> Option<u64> {
        u64::from_str_radix(row.digits, self.offset_radix).ok()
    }

    /// Appends the bytes of `row`, and returns its text. A fault comes with the token at fault.
    pub(super) fn read<'a>(&self, row: Row<'a>, bytes: &mut Vec<u8>) -> Result<&'a str, &'a str> {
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

    /// How many bytes a last cell may have been padded by.
    pub(super) fn most_padding(&self) -> usize {
        self.cell.bytes - 1
    }

    /// The type of the cells, if their bytes are turned round.
    pub(super) fn dtype(&self) -> Option<Dtype> {
        let is_word = matches!(self.cell.bytes, 2 | 4 | 8);
        (self.is_little_endian && is_word).then(|| Dtype::little(Kind::Unsigned, self.cell.bytes))
    }
}

pub(super) fn unexpected(token: &str) -> Problem {
    Problem::unexpected(token, Format::Dump)
}
