//! The cells of CSV as RFC 4180 has them. A quoted one may hold delimiters, quotes and line breaks.

use std::cell::RefCell;

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::lines::{Line, raw_lines};
use super::token::has_numeral;

pub(crate) const DELIMITERS: [u8; 4] = *b",;\t|";

/// Finds the ends of cells, and keeps its place between pieces of a text.
#[derive(Debug)]
pub(crate) struct Splitter {
    delimiter: u8,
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
        let is_quoted = text.get(blanks).is_none_or(|&next| next == b'"');
        let mut len = if is_quoted { blanks } else { 0 };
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

/// The cells of the first row of `text` as they stand there.
fn raw_cells(mut text: &str, delimiter: u8) -> Vec<&str> {
    thread_local! {
        // Building one takes as long as splitting a thousand cells.
        static SPLITTERS: RefCell<[Splitter; 4]> = RefCell::new(DELIMITERS.map(Splitter::new));
    }
    SPLITTERS.with_borrow_mut(|splitters| {
        let place = DELIMITERS.iter().position(|&known| known == delimiter);
        let splitter = &mut splitters[place.unwrap_or_default()];
        splitter.reader.reset();
        let mut cells = Vec::new();
        loop {
            let (len, end) = splitter.next_cell(text.as_bytes());
            cells.push(&text[..len]);
            match end {
                Some(End::Cell) => text = &text[len + 1..],
                Some(End::Row) | None => return cells,
            }
        }
    })
}

/// The cells of `row` without the blanks and quotes around them, or with no delimiter its fields.
pub(crate) fn parts<'a>(row: &'a str, delimiter: Option<u8>) -> Vec<&'a str> {
    let bare = |cell: &'a str| cell.trim().trim_matches(['"', '\'']).trim();
    match delimiter {
        Some(delimiter) => raw_cells(row, delimiter).into_iter().map(bare).collect(),
        None => Line::new(0, row).fields().collect(),
    }
}

/// The first line of `text` with its end, and the lines that its quoted cells run on into.
pub(crate) fn first_record(text: &str, delimiter: u8) -> &str {
    let mut lengths = raw_lines(text.as_bytes()).map(<[u8]>::len);
    let mut len = lengths.next().unwrap_or(0);
    if text[..len].contains('"') {
        let cells = raw_cells(text, delimiter);
        let end = cells.iter().map(|cell| cell.len() + 1).sum::<usize>() - 1;
        let is_closed = text[..end].matches('"').count().is_multiple_of(2);
        while is_closed && len < end {
            len += lengths.next().unwrap_or(0);
        }
    }
    &text[..len]
}

/// Whether a line may be a row of text and a number that has lost its delimiter, as `okz1` has.
pub(crate) fn is_run_together(line: &str) -> bool {
    has_numeral(line) && !line.contains([' ', '\t', ',', '=', ':'])
}
