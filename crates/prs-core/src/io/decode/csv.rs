//! The cells of CSV as RFC 4180 has them. A quoted one may hold delimiters, quotes and line breaks.

use std::cell::RefCell;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::lines::raw_lines;

pub(crate) const DELIMITERS: [u8; 4] = *b",;\t|";

/// [`first_record`] looks this far for the quote that closes a cell.
const LONGEST_RECORD_BYTES: usize = 1 << 14;

/// Finds the ends of cells, and keeps its place between pieces of a text.
#[derive(Debug)]
pub(crate) struct Splitter {
    pub(crate) delimiter: u8,
    reader: Box<csv_core::Reader>,
}

/// What the byte after a cell ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Cell,
    Row,
}

impl Splitter {
    pub(crate) fn new(delimiter: u8) -> Self {
        let reader = Box::new(ReaderBuilder::new().delimiter(delimiter).build());
        Self { delimiter, reader }
    }

    /// The length of the cell that `text` goes on with, and its end if that is in `text`.
    #[inline]
    pub(crate) fn next_cell(&mut self, text: &[u8]) -> (usize, Option<End>) {
        // People put a blank after the delimiter, which would hide the quote.
        let blanks = text.iter().take_while(|&&byte| byte == b' ').count();
        let mut len = if text.get(blanks) == Some(&b'"') {
            blanks
        } else {
            0
        };
        while len < text.len() {
            let (result, read, _) = self.reader.read_field(&text[len..], &mut [0; 64]);
            len += read;
            if let ReadFieldResult::Field { record_end } = result {
                return (len - 1, Some(if record_end { End::Row } else { End::Cell }));
            }
        }
        (len, None)
    }
}

/// The clone is at the start of a row.
impl Clone for Splitter {
    fn clone(&self) -> Self {
        Self::new(self.delimiter)
    }
}

/// The lengths of the cells in the first row of `text`, and whether that row has an end.
fn raw_cells(mut text: &[u8], delimiter: u8) -> (Vec<usize>, bool) {
    thread_local! {
        // Building one takes as long as splitting a thousand cells.
        static SPLITTERS: RefCell<[Splitter; 4]> = RefCell::new(DELIMITERS.map(Splitter::new));
    }
    SPLITTERS.with_borrow_mut(|splitters| {
        let place = DELIMITERS.iter().position(|&known| known == delimiter);
        let splitter = &mut splitters[place.unwrap_or_default()];
        splitter.reader.reset();
        let mut lengths = Vec::new();
        loop {
            let (len, end) = splitter.next_cell(text);
            lengths.push(len);
            match end {
                Some(End::Cell) => text = &text[len + 1..],
                Some(End::Row) | None => return (lengths, end.is_some()),
            }
        }
    })
}

/// The cells of `row`, without the blanks and quotes around them.
pub(crate) fn split_cells(row: &str, delimiter: u8) -> Vec<&str> {
    let mut start = 0;
    let cell = |len: usize| {
        let cell = &row[start..start + len];
        start += len + 1;
        cell.trim().trim_matches(['"', '\'']).trim()
    };
    let (lengths, _) = raw_cells(row.as_bytes(), delimiter);
    lengths.into_iter().map(cell).collect()
}

/// The first line of `text` with its end, and the lines that its quoted cells run on into.
pub(crate) fn first_record(text: &str, delimiter: u8) -> &str {
    let mut lines = raw_lines(text.as_bytes());
    let mut len = lines.next().map_or(0, <[u8]>::len);
    if text[..len].contains('"') {
        let near = &text.as_bytes()[..text.len().min(LONGEST_RECORD_BYTES)];
        let (lengths, has_end) = raw_cells(near, delimiter);
        let end = lengths.iter().sum::<usize>() + lengths.len() - 1;
        let is_closed = has_end || near.len() == text.len() && text.matches('"').count() % 2 == 0;
        while is_closed && len < end {
            len += lines.next().map_or(0, <[u8]>::len);
        }
    }
    &text[..len]
}
