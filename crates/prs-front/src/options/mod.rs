//! The values of options that both front ends take.

mod battery;

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use prs_bounds::prs_constructions::parse_integer;
use prs_bounds::prs_core::io::Format;
use prs_bounds::{BigInt, Budget};

pub use self::battery::TestOptions;

pub const FORMATS: [Format; 9] = [
    Format::Binary,
    Format::Ascii,
    Format::Hex,
    Format::Signs,
    Format::Bytes,
    Format::Decimal,
    Format::Base64,
    Format::Dump,
    Format::Array,
];

/// `100000`, `100_000`, `10^5` or `1e5`.
pub fn integer(text: &str) -> Option<BigInt> {
    parse_integer(&text.replace('_', "").replace(['e', 'E'], "*10^")).ok()
}

pub fn natural_number(text: &str) -> Result<BigInt> {
    let number = integer(text).context("it must be a whole number, as in 100000, 10^5 or 1e5")?;
    ensure!(number >= 0.into(), "it must not be negative");
    Ok(number)
}

/// Past `u64::MAX` it is that.
pub fn whole_number(text: &str) -> Result<u64> {
    Ok(natural_number(text)?.try_into().unwrap_or(u64::MAX))
}

pub fn budget(text: &str) -> Result<Budget> {
    if matches!(text, "none" | "unlimited") {
        return Ok(Budget::UNLIMITED);
    }
    if let Some(work) = text.strip_prefix("work=") {
        return whole_number(work).map(Budget::work);
    }
    let units = [
        ("ms", 0.001),
        ("s", 1.0),
        ("min", 60.0),
        ("m", 60.0),
        ("h", 3600.0),
        ("", 1.0),
    ];
    let seconds = |(unit, factor): (&str, f64)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * factor)
    };
    let time = units
        .into_iter()
        .find_map(seconds)
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.map(Budget::time)
        .context("it must be a time such as 500ms, 30s, 5m or 1h, or work=10^12, or none")
}
