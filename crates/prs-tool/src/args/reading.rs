//! The options that say how a file is read.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use prs_bounds::prs_core::io::{Dtype, Format, MAX_WORD_BITS, ReadOptions, Threshold};
use prs_bounds::prs_core::{BitOrder, CpuLevel};
use prs_front::options::{FORMATS, apply, format_named, integer_range};

/// A later one of these overrides an earlier one, so that a remedy can be added to a command.
#[derive(Args)]
#[command(next_help_heading = "Reading a file")]
pub(crate) struct ReadingArgs {
    /// How the file spells its bits; auto goes by the content
    #[arg(long, default_value = "auto", value_parser = format(), overrides_with = "format")]
    format: std::option::Option<Format>,
    /// Which bit of a packed byte or of a word comes first, read or written
    #[arg(long, value_name = "ORDER", default_value = "msb")]
    bit_order: Order,
    /// Read only this column: its header's name, its number from 1, or a range such as 2-9
    #[arg(
        long,
        value_name = "NAME|N",
        requires = "files",
        overrides_with = "column"
    )]
    column: Option<String>,
    /// Skip exactly this many lines of text
    #[arg(
        long,
        value_name = "N",
        requires = "files",
        overrides_with = "skip_lines"
    )]
    skip_lines: Option<usize>,
    /// Each number is a word of this many bits, in two's complement if negative
    #[arg(long, value_name = "K", requires = "files", value_parser = bits, overrides_with = "word_bits")]
    word_bits: Option<usize>,
    /// Keep only this many of the lowest bits of each number
    #[arg(long, value_name = "K", requires = "files", value_parser = bits, overrides_with = "low_bits")]
    low_bits: Option<usize>,
    /// The numbers lie in [0, 1), and each gives its first K binary places
    #[arg(
        long,
        value_name = "K",
        requires = "files",
        overrides_with = "fraction_bits"
    )]
    fraction_bits: Option<usize>,
    /// The numbers are integers that should be uniform from A to B, both included; they give exactly fair bits
    #[arg(
        long,
        value_name = "A..B",
        requires = "files",
        value_parser = integer_range,
        allow_hyphen_values = true,
        overrides_with = "range"
    )]
    range: Option<RangeInclusive<i128>>,
    /// Each number is one bit, which is 1 from this level up; or median
    #[arg(
        long,
        value_name = "LEVEL",
        requires = "files",
        value_parser = threshold,
        allow_hyphen_values = true,
        overrides_with = "threshold"
    )]
    threshold: Option<Threshold>,
    /// The file is a raw array of this type, as in uint8, int16, uint32be or float64
    #[arg(
        long,
        value_name = "TYPE",
        requires = "files",
        overrides_with = "dtype"
    )]
    dtype: Option<Dtype>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    Msb,
    Lsb,
}

impl ReadingArgs {
    pub(crate) fn bit_order(&self) -> BitOrder {
        match self.bit_order {
            Order::Msb => BitOrder::MsbFirst,
            Order::Lsb => BitOrder::LsbFirst,
        }
    }

    pub(crate) fn options(&self, cpu: CpuLevel) -> ReadOptions {
        let mut options = ReadOptions::new().bit_order(self.bit_order()).cpu(cpu);
        options = self.format.into_iter().fold(options, ReadOptions::format);
        options = self
            .column
            .as_deref()
            .into_iter()
            .fold(options, with_column);
        options = apply(
            options,
            &[
                (self.skip_lines, ReadOptions::skip_lines),
                (self.word_bits, ReadOptions::word_bits),
                (self.low_bits, ReadOptions::low_bits),
                (self.fraction_bits, ReadOptions::fraction_bits),
            ],
        );
        options = self
            .threshold
            .into_iter()
            .fold(options, ReadOptions::threshold);
        options = self.range.iter().cloned().fold(options, ReadOptions::range);
        self.dtype.into_iter().fold(options, ReadOptions::dtype)
    }
}

/// Numbers count from 1, so `0` is a name, which pandas gives to a first column.
fn with_column(options: ReadOptions, text: &str) -> ReadOptions {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse::<NonZeroUsize>(), last.parse::<NonZeroUsize>()) {
        (Ok(first), Ok(last)) => options.columns(first, last),
        _ => options.column_named(text),
    }
}

/// A format, or `None` for `auto`.
fn format() -> impl TypedValueParser<Value = Option<Format>> {
    let names = ["auto".to_owned()]
        .into_iter()
        .chain(FORMATS.map(|format| format.to_string()));
    PossibleValuesParser::new(names.map(|name| &*name.leak())).map(|name| format_named(&name))
}

fn bits(text: &str) -> Result<usize> {
    let bits = text
        .parse()
        .ok()
        .filter(|bits| (1..=MAX_WORD_BITS).contains(bits));
    bits.with_context(|| format!("it must be from 1 to {MAX_WORD_BITS}"))
}

fn threshold(text: &str) -> Result<Threshold> {
    if text == "median" {
        return Ok(Threshold::Median);
    }
    let level = text.parse().ok().filter(|level: &f64| level.is_finite());
    level
        .map(Threshold::Value)
        .context("it must be a finite number, or median")
}
