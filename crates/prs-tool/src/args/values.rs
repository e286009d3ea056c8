//! Parsers for the values of options.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, anyhow, ensure};
use prs_bounds::BigInt;
use prs_bounds::prs_core::io::MAX_TERMS;
use prs_bounds::sweep::Length;
use prs_front::jobs::course::Numbers;
pub(super) use prs_front::options::budget;
use prs_front::options::{integer, length_in_p, natural_number, whole_number};
use prs_front::source::{StreamChoice, StreamCount};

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
    let range = any_integer(first)?..=any_integer(last)?;
    ensure!(!range.is_empty(), "its first end is above its last");
    Ok(range)
}

/// A [`range`], or a list such as `101,103`.
pub(super) fn numbers(text: &str) -> Result<Numbers> {
    if text.contains("..") || !text.contains(',') {
        let ends = range(text)?;
        return Ok(Numbers::Range { ends, step: 1 });
    }
    let list = text.split(',').map(any_integer).collect::<Result<_>>()?;
    Ok(Numbers::List(list))
}

pub(super) fn any_integer(text: &str) -> Result<BigInt> {
    integer(text).with_context(|| format!("{text:?} is not a whole number"))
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

pub(super) fn fixed_length(text: &str) -> Result<Length> {
    length(text).map(Length::from)
}

/// A number, or an expression in p.
pub(super) fn length_at_prime(text: &str) -> Result<Length> {
    if text.contains('p') {
        length_in_p(text)
    } else {
        fixed_length(text)
    }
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

pub(super) fn level(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|&level| level > 0.0 && level < 1.0)
        .context("it must be above 0 and below 1")
}
