//! The account of how a file is read.

use std::fmt;
use std::num::NonZeroUsize;

use super::{Dtype, Encoding, Format, IntegerRange, Median, ReadOptions, Threshold};
use crate::{BitOrder, Numbering};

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
    /// The first field read from each line, unless all are read.
    pub column: Option<NonZeroUsize>,
    /// The last such field, unless they run to the end of each line.
    pub last_column: Option<NonZeroUsize>,
    /// The lines passed over so far: those above the data, comments and addresses amid it, and
    /// those that close it.
    pub passed_lines: u64,
    /// Whether the input is unpacked from gzip.
    pub gzip: bool,
    /// The type of the numbers of an array, or of the little-endian words of a dump.
    pub dtype: Option<Dtype>,
    /// The width that each number must fit.
    pub word_bits: Option<usize>,
    /// The low bits kept of each number.
    pub low_bits: Option<usize>,
    /// The level that makes a term of each number.
    pub threshold: Option<Threshold>,
    /// The terms of each line, with [`ReadOptions::line_streams`].
    pub line_terms: Option<usize>,
    /// The values that the integers should be uniform on.
    pub range: Option<IntegerRange>,
    /// What [`Threshold::Median`] has come to.
    pub median: Option<Median>,
    /// The number of the first line that closes the data, from 1, once it is reached.
    pub closing_line: Option<u64>,
    /// The binary places kept of each number in [0, 1).
    pub fraction_bits: Option<usize>,
    /// What the values are, where the format would mislead.
    pub(crate) values: Option<&'static str>,
}

impl Layout {
    /// What follows from the format and the options alone.
    pub(crate) fn new(format: Format, options: &ReadOptions) -> Self {
        let has_width = options.word_bits.or(options.word_terms()) > Some(1);
        let is_packed = matches!(
            format,
            Format::Binary | Format::Hex | Format::Base64 | Format::Dump
        );
        let has_order = has_width || is_packed && !options.has_rule();
        Self {
            format,
            detected: options.format.is_none() && options.dtype.is_none(),
            encoding: None,
            bit_order: has_order.then_some(options.bit_order),
            skipped_lines: 0,
            column: None,
            last_column: None,
            passed_lines: 0,
            gzip: false,
            dtype: options.dtype,
            word_bits: options.word_bits,
            low_bits: options.low_bits,
            threshold: options.threshold,
            line_terms: None,
            range: options.range,
            median: options.median,
            closing_line: None,
            fraction_bits: options.fraction_bits,
            values: None,
        }
    }

    /// Whether each byte of the file is eight terms, so that its size gives their number.
    #[doc(hidden)]
    pub fn is_raw(&self) -> bool {
        self.format == Format::Binary && !self.gzip
    }

    /// The names of the bits of words that begin after the first `skipped` terms.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let layout = Reader::new("5, 2".as_bytes(), ReadOptions::new().word_bits(12))?.layout();
    /// assert_eq!(layout.numbering(0).name(0, 12), 11);
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    pub fn numbering(&self, skipped: u64) -> Numbering {
        let unit = self.number_bits().unwrap_or(u8::BITS as usize);
        // The words of a range are not its numbers.
        let has_weights = self.range.is_none() && skipped.is_multiple_of(unit as u64);
        let are_hex_digits = self.format == Format::Hex && !self.has_rule();
        match self.bit_order.filter(|_| has_weights) {
            None => Numbering::AS_READ,
            Some(BitOrder::LsbFirst) => Numbering::LOW_FIRST,
            Some(BitOrder::MsbFirst) if are_hex_digits => Numbering::BIG_ENDIAN,
            Some(BitOrder::MsbFirst) => Numbering::high_first(unit),
        }
    }

    /// The bits that each number gives of its own.
    fn number_bits(&self) -> Option<usize> {
        self.low_bits.or(self.word_bits).or(self.fraction_bits)
    }

    fn has_rule(&self) -> bool {
        self.number_bits().is_some() || self.threshold.is_some() || self.range.is_some()
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = match self.format {
            Format::Binary => "packed bytes",
            Format::Ascii => "0/1 text",
            Format::Hex => "hex text",

            Format::Signs => "±1 text",
            Format::Bytes if self.has_rule() => "one symbol a byte",
            Format::Bytes => "one bit a byte",
            Format::Decimal => "decimal numbers",
            Format::Base64 => "base64",
            Format::Dump => "a dump",
            Format::Array => "an array",
        };
        f.write_str(self.values.unwrap_or(format))?;
        if let Some(dtype) = self.dtype {
            write!(f, " of {dtype}")?;
        }
        if self.detected {
            f.write_str(" (detected)")?;
        }
        if self.gzip {
            f.write_str(" in gzip")?;
        }
        match (self.threshold, self.low_bits, self.word_bits) {
            (Some(Threshold::Median), ..) => f.write_str(", cut at the median")?,
            (Some(level), ..) => write!(f, ", 1 from {level} up")?,
            (None, Some(1), _) => f.write_str(", the lowest bit of each")?,
            (None, Some(bits), _) => write!(f, ", the low {bits} bits of each")?,
            (None, None, Some(bits)) => write!(f, ", {bits}-bit words")?,
            (None, None, None) => match (self.range, self.fraction_bits, self.format) {
                (Some(range), ..) => write!(f, ", fair bits of the range {range}")?,
                (None, Some(1), _) => f.write_str(", the first binary place of each")?,
                (None, Some(bits), _) => write!(f, ", the first {bits} binary places of each")?,
                (None, None, Format::Array | Format::Decimal) => f.write_str(", one bit each")?,
                (None, None, _) => {}
            },
        }
        match self.bit_order {
            Some(BitOrder::MsbFirst) => f.write_str(", high bit first")?,
            Some(BitOrder::LsbFirst) => f.write_str(", low bit first")?,
            None => {}
        }
        if let Some(encoding) = self.encoding.filter(|&encoding| encoding != Encoding::Utf8) {
            write!(f, ", {encoding}")?;
        }
        match (self.column, self.last_column) {
            (Some(first), Some(last)) if first == last => write!(f, ", column {first}")?,
            (Some(first), Some(last)) => write!(f, ", columns {first} to {last}")?,
            (Some(first), None) => write!(f, ", from column {first}")?,
            (None, _) => {}
        }
        if self.skipped_lines > 0 {
            write!(f, ", from line {}", self.skipped_lines + 1)?;
        }
        Ok(())
    }
}
