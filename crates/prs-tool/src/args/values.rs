//! Parsers for the values of options.

use std::fmt;
use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use prs_bounds::prs_constructions::parse_integer;
use prs_bounds::prs_core::io::MAX_TERMS;
use prs_bounds::{BigInt, Budget, Measure};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum StreamCount {
    Exactly(u64),
    All,
}

/// The value of `--streams`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum StreamChoice {
    Count(StreamCount),
    Lines,
}

/// A name in `--measures`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Quantity {
    OfOne(Measure),
    OfFamily(FamilyMeasure),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FamilyMeasure {
    CrossCorrelation(usize),
    Complexity,
    Distance,
    Avalanche,
    Collisions,
}

impl fmt::Display for FamilyMeasure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CrossCorrelation(order) => write!(f, "Phi{order}"),
            Self::Complexity => f.write_str("family-complexity"),
            Self::Distance => f.write_str("distance"),
            Self::Avalanche => f.write_str("avalanche"),
            Self::Collisions => f.write_str("collisions"),
        }
    }
}

pub(super) fn quantity(text: &str) -> Result<Quantity> {
    use FamilyMeasure::{Avalanche, Collisions, Complexity, CrossCorrelation, Distance};
    let name = text
        .trim()
        .to_lowercase()
        .replace('φ', "phi")
        .replace("phi_", "phi");
    let order = name
        .strip_prefix("phi")
        .and_then(|order| order.parse().ok());
    let mut without_order = [Complexity, Distance, Avalanche, Collisions].into_iter();
    let named = without_order.find(|measure| measure.to_string() == name);
    if let Some(measure) = order.map(CrossCorrelation).or(named) {
        return Ok(Quantity::OfFamily(measure));
    }
    text.parse().map(Quantity::OfOne).map_err(|error| {
        anyhow!(
            "{error}, or for a family Phik, family-complexity, distance, avalanche or collisions"
        )
    })
}

/// `100000`, `100_000`, `10^5` or `1e5`.
fn integer(text: &str) -> Option<BigInt> {
    parse_integer(&text.replace('_', "").replace(['e', 'E'], "*10^")).ok()
}

pub(super) fn natural_number(text: &str) -> Result<BigInt> {
    let number = integer(text).context("it must be a whole number, as in 100000, 10^5 or 1e5")?;
    ensure!(number >= 0.into(), "it must not be negative");
    Ok(number)
}

/// Past `u64::MAX` it is that.
fn whole_number(text: &str) -> Result<u64> {
    Ok(natural_number(text)?.try_into().unwrap_or(u64::MAX))
}

/// Of terms that are not generated.
pub(super) fn any_length(text: &str) -> Result<BigInt> {
    let length = natural_number(text)?;
    ensure!(length > 0.into(), "it must be at least 1");
    Ok(length)
}

/// `A..B` or `A..=B`. Both have both ends.
pub(crate) fn range(text: &str) -> Result<RangeInclusive<BigInt>> {
    let ends = text.split_once("..=").or(text.split_once(".."));
    let (first, last) = ends.context("it must be a range such as 1000..100000")?;
    let end = |text: &str| integer(text).with_context(|| format!("{text:?} is not a whole number"));
    let range = end(first)?..=end(last)?;
    ensure!(!range.is_empty(), "its first end is above its last");
    Ok(range)
}

/// `32x32`, `2×3` or `2,3`.
pub(super) fn shape(text: &str) -> Result<(usize, usize)> {
    let sides = text.split_once(['x', 'X', '×', ',']);
    let shape = sides.and_then(|(rows, columns)| {
        Some((rows.trim().parse().ok()?, columns.trim().parse().ok()?))
    });
    shape.context("it must be rows and columns, as in 32x32")
}

pub(super) fn length(text: &str) -> Result<usize> {
    let length = whole_number(text)?;
    ensure!(length > 0, "it must be at least 1");
    ensure!(
        length <= MAX_TERMS,
        "that is past the limit of {MAX_TERMS} terms for one sequence"
    );
    Ok(length.try_into()?)
}

pub(super) fn stream_choice(text: &str) -> Result<StreamChoice> {
    if text == "lines" {
        return Ok(StreamChoice::Lines);
    }
    stream_count(text)
        .map(StreamChoice::Count)
        .map_err(|error| anyhow!("{error}, or lines"))
}

fn stream_count(text: &str) -> Result<StreamCount> {
    if text == "all" {
        return Ok(StreamCount::All);
    }
    let count = whole_number(text)?;
    ensure!(
        (1..u64::MAX).contains(&count),
        "it must be at least 1 and below 2^64, or all"
    );
    Ok(StreamCount::Exactly(count))
}

pub(super) fn budget(text: &str) -> Result<Budget> {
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

pub(super) fn level(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|&level| level > 0.0 && level < 1.0)
        .context("it must be above 0 and below 1")
}
