//! The formats of bit files, and the options for reading them.

use std::fmt;
use std::num::NonZeroUsize;

use super::Encoding;
use crate::{BitOrder, CpuLevel};

/// How a file spells its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Packed bytes, eight terms each.
    Binary,
    /// Text of `0` and `1`.
    Ascii,
    /// Text of hexadecimal digits, four terms each.
    Hex,
    /// Text of `+` and `-`, or of the numbers 1 and −1.
    Signs,
    /// One term a byte, with the values 0 and 1.
    Bytes,
}

impl Format {
    /// Whether this is a format of text.
    pub fn is_text(self) -> bool {
        !matches!(self, Self::Binary | Self::Bytes)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Binary => "binary",
            Self::Ascii => "ascii",
            Self::Hex => "hex",
            Self::Signs => "signs",
            Self::Bytes => "bytes",
        })
    }
}

/// What the caller knows about a file. The default detects everything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) bit_order: BitOrder,
    pub(super) skip_lines: Option<usize>,
    pub(super) column: Option<NonZeroUsize>,
    pub(super) cpu: CpuLevel,
}

impl ReadOptions {
    /// Detect the format, and read packed bytes highest bit first.
    pub fn new() -> Self {
        Self::default()
    }

    /// Read this format, and accept what only detection finds suspicious.
    pub fn format(self, format: Format) -> Self {
        Self {
            format: Some(format),
            ..self
        }
    }

    /// The order of the terms in each byte of [`Format::Binary`] and [`Format::Hex`].
    pub fn bit_order(self, bit_order: BitOrder) -> Self {
        Self { bit_order, ..self }
    }

    /// Skip exactly this many lines of text, and look for no title.
    pub fn skip_lines(self, lines: usize) -> Self {
        Self {
            skip_lines: Some(lines),
            ..self
        }
    }

    /// Read only this field of each line of text, the first being 1.
    pub fn column(self, column: NonZeroUsize) -> Self {
        Self {
            column: Some(column),
            ..self
        }
    }

    /// Use at most this CPU level.
    pub fn cpu(self, cpu: CpuLevel) -> Self {
        Self { cpu, ..self }
    }
}

/// How a file is being read. It prints as a phrase for a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The format.
    pub format: Format,
    /// Whether the format was detected, not given.
    pub detected: bool,
    /// The encoding, for text.
    pub encoding: Option<Encoding>,
    /// The bit order, for the formats that have one.
    pub bit_order: Option<BitOrder>,
    /// The title, comment and blank lines above the data.
    pub skipped_lines: usize,
    /// The one field read from each line, if one was chosen.
    pub column: Option<NonZeroUsize>,
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.format {
            Format::Binary => "packed bytes",
            Format::Ascii => "0/1 text",
            Format::Hex => "hex text",
            Format::Signs => "±1 text",
            Format::Bytes => "one bit a byte",
        })?;
        if self.detected {
            f.write_str(" (detected)")?;
        }
        match self.bit_order {
            Some(BitOrder::MsbFirst) => f.write_str(", high bit first")?,
            Some(BitOrder::LsbFirst) => f.write_str(", low bit first")?,
            None => {}
        }
        if let Some(encoding) = self.encoding.filter(|&encoding| encoding != Encoding::Utf8) {
            write!(f, ", {encoding}")?;
        }
        if let Some(column) = self.column {
            write!(f, ", column {column}")?;
        }
        if self.skipped_lines > 0 {
            write!(f, ", from line {}", self.skipped_lines + 1)?;
        }
        Ok(())
    }
}
