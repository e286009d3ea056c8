//! Masks put blanks in place of what is no data, so that every value keeps its line and column.
//!
//! A mask sees blocks of whole lines. Only a long line comes in pieces.

pub(crate) mod cells;
pub(crate) mod commas;
mod fault;
pub(crate) mod fields;
pub(crate) mod list;
pub(crate) mod suffixes;
pub(crate) mod verilog;

use self::cells::Cells;
use self::fault::Fault;
use self::fields::Fields;
use self::list::List;
use self::suffixes::Suffixes;
use self::verilog::Verilog;
use super::lines::{Line, raw_lines};

#[derive(Clone, Debug)]
pub(crate) enum Mask {
    Fields(Fields),
    Cells(Cells),
    Verilog(Verilog),
    List(List),
    Suffixes(Suffixes),
    /// It hides nothing, and refuses numbers such as `"0,75"`.
    Commas,
}

impl Mask {
    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        match self {
            Self::Fields(fields) => fields.apply(block, is_last),
            Self::Cells(cells) => cells.apply(block, is_last),
            Self::Verilog(verilog) => verilog.apply(block, is_last),
            Self::List(list) => list.apply(block),
            Self::Suffixes(suffixes) => {
                suffixes.apply(block);
                Ok(())
            }
            Self::Commas => commas::quoted(block).next().map_or(Ok(()), Err),
        }
    }

    /// Whether a line with words is a line of data all the same.
    pub(crate) fn claims(&self, line: &str) -> bool {
        match self {
            Self::Fields(fields) => fields.claims(Line::of(line)),
            Self::Cells(cells) => cells.claims(line),
            Self::Verilog(_) => Verilog::has_marks(Line::of(line).text),
            Self::List(_) => true,
            Self::Suffixes(_) | Self::Commas => false,
        }
    }

    /// `text` under this mask from line `first` on, for detection. A line with a fault is left
    /// out; the reader reports it when it gets there.
    pub(crate) fn preview(&self, text: &str, first: usize) -> String {
        let mut mask = self.clone();
        let mut masked = Vec::with_capacity(text.len());
        for (index, line) in raw_lines(text.as_bytes()).enumerate() {
            let start = masked.len();
            masked.extend(line);
            if index >= first && mask.apply(&mut masked[start..], false).is_err() {
                masked.truncate(start);
                masked.extend(b" \n");
                mask = self.clone();
            }
        }
        String::from_utf8_lossy(&masked).into_owned()
    }
}
