//! Masks put blanks in place of what is no data, so that every value keeps its line and column.
//!
//! A mask sees blocks of whole lines. Only a long line comes in pieces.

pub(crate) mod columns;
pub(crate) mod commas;
pub(crate) mod list;
pub(crate) mod pattern;
pub(crate) mod suffixes;
pub(crate) mod verilog;

use super::lines::{Fault, Line, raw_lines};

#[derive(Clone, Debug)]
pub(crate) enum Mask {
    Columns(columns::Columns),
    Verilog(verilog::Verilog),
    List(list::List),
    Suffixes(suffixes::Suffixes),
    /// It hides nothing, and refuses numbers such as `"0,75"`.
    Commas,
}

impl Mask {
    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        match self {
            Self::Columns(columns) => return columns.apply(block, is_last),
            Self::Verilog(verilog) => return verilog.apply(block, is_last),
            Self::List(list) => return list.apply(block),
            Self::Commas => return commas::quoted(block).map_or(Ok(()), Err),
            Self::Suffixes(suffixes) => suffixes.apply(block),
        }
        Ok(())
    }

    /// Whether a line with words is a line of data all the same.
    pub(crate) fn claims(&self, line: &str) -> bool {
        match self {
            Self::Columns(columns) => columns.pattern.claims(line),
            Self::Verilog(_) => verilog::has_marks(Line::of(line).text),
            Self::Suffixes(suffixes) => suffixes.are_in(line),
            Self::List(_) => true,
            Self::Commas => false,
        }
    }

    /// `text` under this mask from line `first` on, for detection. A fault is the decoder's to
    /// report, and a row with one is left out.
    pub(crate) fn preview(&self, text: &str, first: usize) -> String {
        let mut mask = self.clone();
        let mut masked = Vec::with_capacity(text.len());
        for (index, line) in raw_lines(text.as_bytes()).enumerate() {
            let start = masked.len();
            masked.extend(line);
            if index >= first && mask.apply(&mut masked[start..], false).is_err() {
                mask = self.clone();
                if matches!(self, Self::Columns(_)) {
                    masked.splice(start.., *b" \n");
                }
            }
        }
        String::from_utf8_lossy(&masked).into_owned()
    }
}
