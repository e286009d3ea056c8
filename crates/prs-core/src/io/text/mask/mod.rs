//! Masks put blanks in place of what is no data, so that every value keeps its line and column.
//!
//! A mask sees blocks of whole lines. Only a long line comes in pieces.

mod cells;
mod fields;
mod list;
mod verilog;

pub(super) use self::cells::{Cells, split_cells};
pub(super) use self::fields::{Fields, Label};
pub(super) use self::list::List;
pub(super) use self::verilog::Verilog;
use super::lines::Line;
use crate::io::Problem;

#[derive(Clone, Debug)]
pub(super) enum Mask {
    Fields(Fields),
    Cells(Cells),
    Verilog(Verilog),
    List(List),
}

/// What is wrong in a block, and the number of bytes before it.
pub(super) struct Fault {
    pub(super) offset: usize,
    pub(super) problem: Problem,
}

impl Fault {
    fn new(offset: usize, problem: Problem) -> Self {
        Self { offset, problem }
    }

    fn odd_line(offset: usize, cause: impl Into<String>) -> Self {
        Self::new(offset, Problem::OddLine(cause.into()))
    }
}

impl Mask {
    pub(super) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        match self {
            Self::Fields(fields) => fields.apply(block, is_last),
            Self::Cells(cells) => cells.apply(block, is_last),
            Self::Verilog(verilog) => verilog.apply(block, is_last),
            Self::List(list) => list.apply(block),
        }
    }

    /// Whether a line with words is a line of data all the same.
    pub(super) fn claims(&self, line: Line<'_>) -> bool {
        match self {
            Self::Fields(fields) => fields.claims(line),
            Self::Cells(cells) => cells.claims(line),
            Self::Verilog(_) => Verilog::has_marks(line.text),
            Self::List(_) => true,
        }
    }

    /// `text` under this mask from line `first` on, for detection. A line with a fault is left
    /// out; the reader reports it when it gets there.
    pub(super) fn preview(&self, text: &str, first: usize) -> String {
        let mut mask = self.clone();
        let mut masked = Vec::with_capacity(text.len());
        for (index, line) in super::lines::raw_lines(text.as_bytes()).enumerate() {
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
