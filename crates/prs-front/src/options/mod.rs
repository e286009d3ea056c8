//! The values of options that both front ends take.

mod battery;
mod recipe;

use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use prs_bounds::prs_constructions::parse_integer;
use prs_bounds::prs_core::io::Format;
use prs_bounds::sweep::Length;
use prs_bounds::{BigInt, Budget};

pub use self::battery::TestOptions;
pub use self::recipe::explain_recipe;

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

/// An error quotes at most this much of an argument.
const QUOTED_CHARACTERS: usize = 60;

/// A size that may have been given, and the method that sets it.
pub type Setting<T> = (Option<usize>, fn(T, usize) -> T);

pub fn apply<T>(defaults: T, settings: &[Setting<T>]) -> T {
    settings.iter().fold(defaults, |target, &(size, set)| {
        size.into_iter().fold(target, set)
    })
}

pub fn format_named(name: &str) -> Option<Format> {
    FORMATS
        .into_iter()
        .find(|format| format.to_string() == name)
}

/// A number or an expression for one. The error names the option, and quotes the text.
pub fn named_integer(option: &str, text: &str) -> Result<BigInt> {
    parse_integer(text).with_context(|| unparsable(option, text))
}

pub fn unparsable(option: &str, text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("cannot parse {option} \"{}…\"", &text[..end]),
        None => format!("cannot parse {option} \"{text}\""),
    }
}

/// `100000`, `100_000`, `10^5` or `1e5`.
pub fn integer(text: &str) -> Option<BigInt> {
    let text = text.replace('_', "");
    // What parses as it stands has no e but in a hexadecimal number.
    let with_exponents = || parse_integer(&text.replace(['e', 'E'], "*10^")).ok();
    parse_integer(&text)
        .ok()
        .or_else(|| with_exponents().filter(|_| !text.to_lowercase().contains("0x")))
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

/// A number of terms that depends on p, such as `p/2`.
pub fn length_in_p(text: &str) -> Result<Length> {
    let length: Length = text.parse()?;
    ensure!(
        length.fixed().is_none(),
        "it must be a whole number, or an expression in p such as p/2"
    );
    Ok(length)
}

/// `1..6`, with both ends.
pub fn integer_range(text: &str) -> Result<RangeInclusive<i128>> {
    let end = |text: &str| i128::try_from(integer(text)?).ok();
    let (least, greatest) = text.split_once("..").unwrap_or_default();
    let greatest = greatest.strip_prefix('=').unwrap_or(greatest);
    let (least, greatest) = end(least)
        .zip(end(greatest))
        .context("it must be the least and the greatest value, as in 1..6 or 0..10^9-1")?;
    ensure!(least < greatest, "it must have at least two values");
    Ok(least..=greatest)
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
