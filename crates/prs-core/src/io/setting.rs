//! The choices that messages suggest, for the command and Python, which have their own names for them.

use std::fmt;

use super::{Dtype, Format, IntegerRange, Threshold};

/// A part of a message that a program may want to spell in its own way. `None` leaves a value open.
///
/// It prints as the method that makes the choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Setting<'a> {
    /// [`ReadOptions::new`](super::ReadOptions::new), which detects the format.
    Detection,
    /// [`ReadOptions::format`](super::ReadOptions::format).
    Format(Format),
    /// [`ReadOptions::column`](super::ReadOptions::column).
    Column(Option<usize>),
    /// [`ReadOptions::columns`](super::ReadOptions::columns).
    Columns(usize, usize),
    /// [`ReadOptions::column_named`](super::ReadOptions::column_named).
    ColumnNamed(&'a str),
    /// [`ReadOptions::skip_lines`](super::ReadOptions::skip_lines).
    SkipLines(Option<usize>),
    /// [`ReadOptions::dtype`](super::ReadOptions::dtype).
    Dtype(Option<Dtype>),
    /// [`ReadOptions::word_bits`](super::ReadOptions::word_bits).
    WordBits(usize),
    /// [`ReadOptions::low_bits`](super::ReadOptions::low_bits).
    LowBits(usize),
    /// [`ReadOptions::threshold`](super::ReadOptions::threshold).
    Threshold(Threshold),
    /// Reading only a part of the input.
    Length,
    /// The path of the input, in a shell command that converts it. It prints as `FILE`.
    File,
    /// What stands between two settings that are to be made together. It prints as a space.
    And,
    /// [`ReadOptions::range`](super::ReadOptions::range).
    Range(IntegerRange),
    /// [`ReadOptions::fraction_bits`](super::ReadOptions::fraction_bits).
    FractionBits(usize),
}

/// What gives the words for each setting.
pub(crate) type Namer<'a> = &'a dyn Fn(Setting<'_>) -> String;

impl fmt::Display for Setting<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Detection => f.write_str("ReadOptions::new()"),
            Self::Format(format) => write!(f, "ReadOptions::format(Format::{format:?})"),
            Self::Column(None) => f.write_str("ReadOptions::column"),
            Self::Column(Some(column)) => write!(f, "ReadOptions::column({column})"),
            Self::Columns(first, last) => write!(f, "ReadOptions::columns({first}, {last})"),
            Self::ColumnNamed(name) => write!(f, "ReadOptions::column_named({name:?})"),
            Self::SkipLines(None) => f.write_str("ReadOptions::skip_lines"),
            Self::SkipLines(Some(lines)) => write!(f, "ReadOptions::skip_lines({lines})"),
            Self::Dtype(None) => f.write_str("ReadOptions::dtype"),
            Self::Dtype(Some(dtype)) => write!(f, "ReadOptions::dtype(\"{dtype}\".parse()?)"),
            Self::WordBits(bits) => write!(f, "ReadOptions::word_bits({bits})"),
            Self::LowBits(bits) => write!(f, "ReadOptions::low_bits({bits})"),
            Self::Threshold(threshold) => {
                write!(f, "ReadOptions::threshold(Threshold::{threshold:?})")
            }
            Self::Range(IntegerRange { least, greatest }) => {
                write!(f, "ReadOptions::range({least}..={greatest})")
            }
            Self::FractionBits(bits) => write!(f, "ReadOptions::fraction_bits({bits})"),
            Self::Length => f.write_str("Reader::read_exact"),
            Self::File => f.write_str("FILE"),
            Self::And => f.write_str(" "),
        }
    }
}
