//! The options for reading a file.

use std::fmt;

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use super::{Dtype, Format, IntegerRange, Median, Setting, Threshold};
use crate::{BitOrder, CpuLevel};

pub(crate) const MAX_NAME_BYTES: usize = 80;

/// What the caller knows about a file. The default detects everything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) bit_order: BitOrder,
    pub(crate) skip_lines: Option<usize>,
    pub(crate) column: Option<Column>,
    pub(crate) cpu: CpuLevel,
    pub(crate) dtype: Option<Dtype>,
    pub(crate) word_bits: Option<usize>,
    pub(crate) low_bits: Option<usize>,
    pub(crate) fraction_bits: Option<usize>,
    pub(crate) threshold: Option<Threshold>,
    pub(crate) has_line_streams: bool,
    pub(crate) range: Option<IntegerRange>,
    /// Stands in for that of this input alone.
    pub(crate) median: Option<Median>,
    pub(crate) is_hurried: bool,
    /// Whether the numbers are only tallied, to settle a proposal.
    pub(crate) is_trial: bool,
}

/// The part of each line that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    /// Counted from 1, with both ends.
    Fields {
        first: usize,
        last: usize,
    },
    Named(Name),
}

impl Column {
    /// That of the first field, from 0.
    pub(crate) fn first_index(&self) -> Option<usize> {
        match self {
            Self::Fields { first, .. } => Some(first - 1),
            Self::Named(_) => None,
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        match self {
            Self::Named(name) => name.text(),
            Self::Fields { .. } => None,
        }
    }
}

/// A header's name, held in place so that the options stay `Copy`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Name {
    start: [u8; MAX_NAME_BYTES],
    len: usize,
}

impl Name {
    pub(crate) fn new(name: &str) -> Self {
        let mut start = [0; MAX_NAME_BYTES];
        let kept = name.len().min(MAX_NAME_BYTES);
        start[..kept].copy_from_slice(&name.as_bytes()[..kept]);
        Self {
            start,
            len: name.len(),
        }
    }

    /// `None` if it was too long to keep.
    pub(crate) fn text(&self) -> Option<&str> {
        str::from_utf8(self.start.get(..self.len)?).ok()
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(f)
    }
}

impl ReadOptions {
    /// Detect the format, and read packed bytes highest bit first.
    pub fn new() -> Self {
        Self::default()
    }

    /// Read this format. What only detection finds suspicious becomes a warning.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// The order of the terms in each packed byte, or with a width in each number.
    pub fn bit_order(self, bit_order: BitOrder) -> Self {
        Self { bit_order, ..self }
    }

    /// Skip exactly this many lines of text, and look for no title.
    pub fn skip_lines(mut self, lines: usize) -> Self {
        self.skip_lines = Some(lines);
        self
    }

    /// Read only this field of each line of text, the first being 1.
    pub fn column(self, column: NonZeroUsize) -> Self {
        self.columns(column, column)
    }

    /// Read the fields from `first` to `last` of each line of text, the first of a line being 1.
    pub fn columns(self, first: NonZeroUsize, last: NonZeroUsize) -> Self {
        let fields = Column::Fields {
            first: first.get(),
            last: last.get(),
        };
        Self {
            column: Some(fields),
            ..self
        }
    }

    /// Read only the column under this header, or the value after this label. The name may have
    /// 80 bytes.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let file = "challenge,response\n0110,1\n1011,0\n";
    /// let mut reader = Reader::new(file.as_bytes(), ReadOptions::new().column_named("response"))?;
    /// assert_eq!(reader.read_to_end()?.to_string(), "+-");
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    pub fn column_named(mut self, name: &str) -> Self {
        self.column = Some(Column::Named(Name::new(name)));
        self
    }

    /// Each number is a word of this many bits, in two's complement if it is negative. A number
    /// that does not fit is an error.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("5, -2".as_bytes(), ReadOptions::new().word_bits(4))?;
    /// assert_eq!(format!("{:b}", reader.read_to_end()?), "01011110");
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    pub fn word_bits(mut self, bits: usize) -> Self {
        self.word_bits = Some(bits);
        self
    }

    /// Keep only this many of the lowest bits of each number.
    pub fn low_bits(mut self, bits: usize) -> Self {
        self.low_bits = Some(bits);
        self
    }

    /// The numbers lie in [0, 1), and each gives its first `bits` binary places, 53 at most: x gives
    /// the word ⌊x·2^`bits`⌋. Any other number is an error. Text is read as the nearest `f64`.
    ///
    /// Numbers that are rounded too coarsely for so many places give a warning.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("0.625 0.3".as_bytes(), ReadOptions::new().fraction_bits(4))?;
    /// assert_eq!(format!("{:b}", reader.read_to_end()?), "10100100");
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    pub fn fraction_bits(mut self, bits: usize) -> Self {
        self.fraction_bits = Some(bits);
        self
    }

    /// Each number is one term, by its side of `threshold`.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader, Threshold};
    /// let options = ReadOptions::new().threshold(Threshold::Value(1.65));
    /// let mut reader = Reader::new("3.28\n0.02\n3.31\n".as_bytes(), options)?;
    /// assert_eq!(reader.read_to_end()?.to_string(), "+-+");
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    pub fn threshold(mut self, threshold: Threshold) -> Self {
        self.threshold = Some(threshold);
        self.median = None;
        self
    }

    /// Each number is one term, by its side of a median that several inputs share.
    pub fn median(mut self, median: Median) -> Self {
        self.threshold = Some(Threshold::Median);
        self.median = Some(median);
        self
    }

    /// The numbers are integers that should be uniform on `range`, which may have 2⁶⁴ values. Any
    /// other number is an error.
    ///
    /// If they are uniform and independent, the terms are exactly fair and independent. Of m values
    /// each gives log₂ m terms. About 100 at most are lost in all, and past 2⁴⁸ values up to 2% more.
    /// Uneven values give uneven terms.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let dice = "3\n1\n4\n1\n5\n2\n6\n5\n3\n5\n".repeat(100);
    /// let terms = Reader::new(dice.as_bytes(), ReadOptions::new().range(1..=6))?.read_to_end()?;
    /// assert!((2560..=2584).contains(&terms.len()));
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    pub fn range(self, range: RangeInclusive<impl Into<i128>>) -> Self {
        let (least, greatest) = range.into_inner();
        let range = IntegerRange {
            least: least.into(),
            greatest: greatest.into(),
        };
        Self {
            range: Some(range),
            ..self
        }
    }

    /// Refuse an input on its first 64 KiB. Otherwise [`Reader::new`](super::Reader::new) tries its
    /// remedy on up to 32 MiB, which on a slow pipe takes long.
    pub fn hurried(mut self) -> Self {
        self.is_hurried = true;
        self
    }

    /// Whether it asks for a median, and has none yet.
    #[doc(hidden)]
    pub fn lacks_median(&self) -> bool {
        self.threshold == Some(Threshold::Median) && self.median.is_none()
    }

    /// That of [`median`](Self::median).
    #[doc(hidden)]
    pub fn shared_median(&self) -> Option<Median> {
        self.median
    }

    /// The bytes are an array of this type. Numbers that are all 0 and 1, or all ±1, are a term
    /// each, and integers that fill the type give all their bits. Others need a width or a threshold.
    pub fn dtype(mut self, dtype: Dtype) -> Self {
        self.dtype = Some(dtype);
        self
    }

    /// Each line of text, or row of a NumPy matrix, is a stream. A line with another number of
    /// terms than the first is an error.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("c5\n0f\n".as_bytes(), ReadOptions::new().line_streams())?;
    /// let len = reader.layout().line_terms.unwrap();
    /// assert_eq!((len, reader.streams(len)?.count()), (8, 2));
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    pub fn line_streams(mut self) -> Self {
        self.has_line_streams = true;
        self
    }

    /// Use at most this CPU level.
    pub fn cpu(self, cpu: CpuLevel) -> Self {
        Self { cpu, ..self }
    }

    /// Whether some option says how numbers become terms.
    pub(crate) fn has_rule(&self) -> bool {
        self.word_terms().is_some() || self.threshold.is_some()
    }

    /// The threshold, if it is a number.
    pub(crate) fn level(&self) -> Option<f64> {
        match self.threshold? {
            Threshold::Value(level) => Some(level),
            Threshold::Median => None,
        }
    }

    /// The terms that a number gives at one time, if that is not just one.
    pub(crate) fn word_terms(&self) -> Option<usize> {
        let of_range = self.range.map(IntegerRange::word_bits);
        self.kept_bits().or(of_range).or(self.fraction_bits)
    }

    /// Whether the values of a text are numbers, and not strings of terms.
    pub(crate) fn takes_numbers(&self) -> bool {
        self.has_rule() || self.format == Some(Format::Decimal)
    }

    /// The bits that each number gives, if a width says so.
    pub(crate) fn kept_bits(&self) -> Option<usize> {
        self.low_bits.or(self.word_bits)
    }

    pub(crate) fn column_name(&self) -> Option<&str> {
        self.column.as_ref()?.name()
    }

    pub(crate) fn without_rule(mut self) -> Self {
        self.word_bits = None;
        self.low_bits = None;
        self.fraction_bits = None;
        self.threshold = None;
        self.range = None;
        self.median = None;
        self
    }

    pub(crate) fn on_trial(mut self) -> Self {
        self.is_trial = true;
        self
    }

    pub(crate) fn without_format(mut self) -> Self {
        self.format = None;
        self
    }

    /// Whether the format is `format` or is left to detection.
    pub(crate) fn allows(&self, format: Format) -> bool {
        self.format.is_none_or(|given| given == format)
    }

    /// The choices that say what the input holds.
    pub(crate) fn settings(&self) -> Vec<Setting<'_>> {
        let column = self.column.as_ref().map(|column| match *column {
            Column::Fields { first, last } if first == last => Setting::Column(Some(first)),
            Column::Fields { first, last } => Setting::Columns(first, last),
            Column::Named(ref name) => Setting::ColumnNamed(name.text().unwrap_or_default()),
        });
        let settings = [
            self.format.map(Setting::Format),
            self.dtype.map(|dtype| Setting::Dtype(Some(dtype))),
            self.skip_lines.map(|lines| Setting::SkipLines(Some(lines))),
            column,
            self.word_bits.map(Setting::WordBits),
            self.low_bits.map(Setting::LowBits),
            self.threshold.map(Setting::Threshold),
            self.range.map(Setting::Range),
            self.fraction_bits.map(Setting::FractionBits),
        ];
        settings.into_iter().flatten().collect()
    }
}
