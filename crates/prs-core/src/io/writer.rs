//! Writes sequences in any of the formats, piece by piece.

use std::io::{self, Write};

use super::Format;
use crate::{BitOrder, Sequence, View};

/// Writes terms in parts of any length, in linear time. Text comes in lines of 64 characters.
///
/// Nothing is complete until [`finish`](Self::finish). It fills the last byte of
/// [`Format::Binary`], or the last digit of [`Format::Hex`], with zeros.
///
/// ```
/// use prs_core::io::{Format, Writer};
/// use prs_core::{BitOrder, Sequence};
///
/// let mut writer = Writer::new(Vec::new(), Format::Hex, BitOrder::MsbFirst);
/// writer.write(&"1100 0101 111".parse::<Sequence>()?)?;
/// assert_eq!(writer.padding(), 1);
/// assert_eq!(writer.finish()?, b"c5e\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use = "the last terms are written by `finish`"]
pub struct Writer<W> {
    sink: W,
    format: Format,
    bit_order: BitOrder,
    /// Terms that do not yet fill a line.
    pending: Sequence,
}

/// A whole number of lines in every format.
const GROUP_TERMS: usize = 256;

/// Bounds the memory that one call takes.
const PART_TERMS: usize = 1 << 20;

impl<W: Write> Writer<W> {
    /// A writer to `sink`, which needs no buffering.
    pub fn new(sink: W, format: Format, bit_order: BitOrder) -> Self {
        Self {
            sink,
            format,
            bit_order,
            pending: Sequence::new(),
        }
    }

    /// Appends terms.
    ///
    /// # Errors
    /// Those of the sink, and [`Unsupported`](io::ErrorKind::Unsupported) for a format that is only
    /// read.
    pub fn write<'a>(&mut self, terms: impl Into<View<'a>>) -> io::Result<()> {
        let terms = terms.into();
        for start in (0..terms.len()).step_by(PART_TERMS) {
            self.pending
                .append(terms.part(start, PART_TERMS.min(terms.len() - start)));
            let pending = self.pending.view();
            let rest = self.pending.len() % GROUP_TERMS;
            self.sink
                .write_all(&self.encode(pending.part(0, pending.len() - rest))?)?;
            self.pending = pending.part(pending.len() - rest, rest).to_sequence();
        }
        Ok(())
    }

    /// The number of zeros that [`finish`](Self::finish) would add now.
    pub fn padding(&self) -> usize {
        let unit = match (self.format, self.bit_order) {
            (Format::Hex, BitOrder::MsbFirst) => 4,
            (Format::Hex | Format::Binary, _) => 8,
            _ => 1,
        };
        self.pending.len().next_multiple_of(unit) - self.pending.len()
    }

    /// Writes the last terms, flushes, and returns the sink.
    ///
    /// # Errors
    /// As [`write`](Self::write).
    pub fn finish(mut self) -> io::Result<W> {
        self.sink.write_all(&self.encode(self.pending.view())?)?;
        self.sink.flush()?;
        Ok(self.sink)
    }

    fn encode(&self, terms: View<'_>) -> io::Result<Vec<u8>> {
        let spell = |alphabet: [u8; 2]| {
            terms
                .iter()
                .map(|sign| alphabet[sign as usize])
                .collect::<Vec<u8>>()
        };
        let characters = match self.format {
            Format::Binary => return Ok(terms.to_bytes(self.bit_order)),
            Format::Bytes => return Ok(spell([0, 1])),
            Format::Decimal | Format::Base64 | Format::Dump | Format::Array => {
                let fault = format!("the format {} is read, but not written", self.format);
                return Err(io::Error::new(io::ErrorKind::Unsupported, fault));
            }
            Format::Ascii => spell(*b"01"),
            Format::Signs => spell(*b"-+"),
            Format::Hex => {
                let digits = terms
                    .to_bytes(self.bit_order)
                    .into_iter()
                    .flat_map(|byte| [byte >> 4, byte & 15]);
                let count = if self.bit_order == BitOrder::MsbFirst {
                    terms.len().div_ceil(4)
                } else {
                    usize::MAX
                };
                digits
                    .take(count)
                    .map(|digit| b"0123456789abcdef"[usize::from(digit)])
                    .collect()
            }
        };
        let mut text = Vec::with_capacity(characters.len() + characters.len().div_ceil(64));
        for line in characters.chunks(64) {
            text.extend_from_slice(line);
            text.push(b'\n');
        }
        Ok(text)
    }
}
