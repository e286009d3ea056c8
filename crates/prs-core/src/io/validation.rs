//! Which options are refused before any byte is read.

use std::str::FromStr;

use super::options::{Column, MAX_NAME_BYTES};
use super::{
    Dtype, Format, IntegerRange, MAX_FRACTION_BITS, MAX_WORD_BITS, ReadError, ReadOptions,
    Threshold,
};

impl ReadOptions {
    pub(crate) fn validate(&self) -> Result<(), ReadError> {
        let is_width = |bits: Option<usize>| bits.is_none_or(|n| (1..=MAX_WORD_BITS).contains(&n));
        let has_width = self.word_bits.is_some() || self.low_bits.is_some();
        let of_range = self.range.and_then(|range| self.fault_of_range(range));
        if let Some(fault) = self.fault_of_fractions().or(of_range) {
            return Err(ReadError::Options(fault));
        }
        let fault = match (self.column, self.threshold, self.format) {
            _ if !is_width(self.word_bits) || !is_width(self.low_bits) => {
                format!("a number of bits must be from 1 to {MAX_WORD_BITS}")
            }
            _ if self.word_bits.is_some() && self.low_bits > self.word_bits => {
                "more low bits are asked for than a word has".to_owned()
            }
            (_, Some(_), _) if has_width => {
                "a threshold makes one bit of each number, and takes no number of bits".to_owned()
            }
            (_, Some(Threshold::Value(value)), _) if !value.is_finite() => {
                "a threshold must be a finite number".to_owned()
            }
            (Some(Column::Fields { first, last }), ..) if first > last => {
                format!("the columns from {first} to {last} are none")
            }
            (Some(Column::Named(name)), ..) if name.text().is_none() => {
                format!("the name of a column may have {MAX_NAME_BYTES} bytes; give its number")
            }
            (.., Some(Format::Signs)) if self.has_rule() => {
                "signs are terms already, and take no width, range or threshold".to_owned()
            }
            (
                ..,
                Some(format @ (Format::Ascii | Format::Hex | Format::Signs | Format::Decimal)),
            ) if self.dtype.is_some() => {
                format!("{format} text has no type of array")
            }
            _ => return Ok(()),
        };
        Err(ReadError::Options(fault))
    }

    fn fault_of_fractions(&self) -> Option<String> {
        let has_other_rule =
            self.kept_bits().is_some() || self.threshold.is_some() || self.range.is_some();
        if !(1..=MAX_FRACTION_BITS).contains(&self.fraction_bits?) {
            Some(format!(
                "a number of binary places must be from 1 to {MAX_FRACTION_BITS}"
            ))
        } else if has_other_rule {
            Some("binary places take no other number of bits, no range and no threshold".to_owned())
        } else {
            None
        }
    }

    fn fault_of_range(&self, range: IntegerRange) -> Option<String> {
        if let Some(fault) = range.fault() {
            Some(fault)
        } else if self.kept_bits().is_some() || self.threshold.is_some() {
            Some("a range takes no number of bits and no threshold".to_owned())
        } else if self.has_line_streams && !range.size().is_power_of_two() {
            Some(format!(
                "values of the range {range} give no whole number of bits, so lines cannot be streams"
            ))
        } else {
            None
        }
    }
}

impl FromStr for Dtype {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::named(text.trim()).ok_or_else(|| {
            ReadError::Options(format!(
                "{text:?} is none of the types uint8 to uint64, int8 to int64, float16 to \
                 float64 and bool; for big-endian add be, as in uint16be"
            ))
        })
    }
}
