//! What one column looks like, and whether two look like the same thing.

use crate::io::decode::token::{holds_values, is_term, is_tosses};
use crate::io::detect::sample::{commonest, nearly_all};
use crate::io::detect::spelling::{is_bits, is_list};
use crate::io::value::{Radix, Value};

/// Random bits are constant or repeat after four for this many rows with a chance of 2⁻²⁰.
const LEAST_FOR_PATTERN: usize = 24;

/// Random numbers never fall in this many rises with a chance of 1/13!, below 10⁻⁹.
const LEAST_RISES: usize = 12;

/// A counter may wrap round or be damaged once in this many rows.
const RISES_FOR_EACH_FALL: usize = 32;

/// Random bytes keep one step for this many rows with a chance below 2⁻³².
const LEAST_FOR_STEP: usize = 6;

/// A short table has an index from this many rows on.
const LEAST_FOR_INDEX: usize = 3;

/// The most rows that show an index, so that it may begin again further down.
const INDEX_ROWS: usize = 16;

/// Alike columns differ by more than this many standard deviations with a chance of 10⁻⁹.
const DEVIATIONS: f64 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Look {
    /// Words, dates or nothing.
    Text,
    /// Numbers that go up by one.
    Index,
    /// Numbers that only go up or only down, as addresses and times do.
    Rising,
    Clock,
    Constant,
    Values,
}

pub(crate) struct Profile {
    pub(crate) look: Look,
    pub(crate) are_terms: bool,
    /// Whether its cells vary, but over three quarters of them are the same.
    pub(crate) is_lopsided: bool,
    /// Whether its cells are lists of decimal numbers, as the balls of a draw are.
    pub(crate) has_lists: bool,
    /// The length of the longest cell, but for a tenth that may be damaged.
    pub(crate) width: usize,
    /// The cells as decimal numbers, unless they are strings of bits or hex.
    numbers: Option<Vec<f64>>,
    has_fractions: bool,
}

impl Profile {
    /// `is_narrow` says that the table has few columns, so that a pattern in one is no chance find.
    pub(crate) fn of(cells: &[&str], is_narrow: bool) -> Self {
        // A damaged cell counts as the one above it.
        let in_radix = |radix: Radix| -> Option<Vec<f64>> {
            let parse = |cell: &&str| Some(Value::parse(cell, radix)?.to_f64());
            let mut last = cells.iter().find_map(parse)?;
            let fill = |cell: &&str| {
                last = parse(cell).unwrap_or(last);
                last
            };
            nearly_all(cells, |cell| parse(cell).is_some())
                .then(|| cells.iter().map(fill).collect())
        };
        let count = |holds: fn(&str) -> bool| cells.iter().filter(|cell| holds(cell)).count();
        let decimals = in_radix(Radix::Decimal);
        let is_one_term = |cell: &&str| is_term(cell) || cell.len() == 1 && is_tosses(cell);
        let are_terms = nearly_all(cells, is_one_term);
        let may_have_period = is_narrow && cells.len() >= LEAST_FOR_PATTERN;
        let has_period = |period: usize| may_have_period && cells.starts_with(&cells[period..]);
        let counts_in_hex = || counting(&in_radix(Radix::Hex)?, is_narrow).map(|_| Look::Rising);
        let counts = decimals.as_ref().and_then(|all| counting(all, is_narrow));
        let look = match counts.or_else(counts_in_hex) {
            _ if 2 * count(holds_values) < cells.len() => Look::Text,
            Some(look) => look,
            None if has_period(1) => Look::Constant,
            None if are_terms && has_period(4) => Look::Clock,
            None => Look::Values,
        };
        let commonest = commonest(cells.iter()).map_or(0, |(_, count)| count);
        let unsigned_len = |cell: &&str| cell.strip_prefix('-').unwrap_or(cell).len();
        let mut lengths: Vec<usize> = cells.iter().map(unsigned_len).collect();
        lengths.sort_unstable();
        Self {
            look,
            are_terms,
            is_lopsided: commonest < cells.len() && 4 * commonest > 3 * cells.len(),
            has_lists: nearly_all(cells, |cell| is_list(cell)),
            width: lengths[lengths.len() * 9 / 10],
            has_fractions: 10 * count(|cell| cell.contains('.')) > cells.len(),
            numbers: decimals.filter(|_| !are_terms && !nearly_all(cells, |cell| is_bits(cell))),
        }
    }

    pub(crate) fn counts(&self) -> bool {
        matches!(self.look, Look::Index | Look::Rising)
    }

    pub(crate) fn is_decimal(&self) -> bool {
        self.numbers.is_some()
    }

    /// Whether the values of both columns may come from one source.
    pub(crate) fn is_like(&self, other: &Self, rows: usize) -> bool {
        if self.are_terms && other.are_terms {
            return true;
        }
        let has_many_rows = rows >= LEAST_FOR_PATTERN;
        let is_far_wider = self.width.max(other.width) > 2 * self.width.min(other.width) + 1;
        let differs_in_form = self.are_terms != other.are_terms
            || self.has_fractions != other.has_fractions
            || !self.has_fractions && self.width.abs_diff(other.width) > 1;
        let differ =
            is_far_wider || has_many_rows && differs_in_form || self.is_shifted_from(other);
        !differ
    }

    /// The sign test: of two alike columns each is the greater in half of the rows.
    fn is_shifted_from(&self, other: &Self) -> bool {
        let (Some(own), Some(others)) = (&self.numbers, &other.numbers) else {
            return false;
        };
        let sign = |(own, other): (&f64, &f64)| own.total_cmp(other) as i64;
        let lead: i64 = own.iter().zip(others).map(sign).sum();
        lead.abs() as f64 > DEVIATIONS * (own.len() as f64).sqrt()
    }
}

fn counting(numbers: &[f64], is_narrow: bool) -> Option<Look> {
    let steps = || numbers.windows(2).map(|pair| pair[1] - pair[0]);
    let first_step = steps().next()?;
    let keeps_step = steps().take(INDEX_ROWS - 1).all(|step| step == first_step);
    let is_long = numbers.len() >= LEAST_FOR_STEP;
    let may_be_index = is_long || is_narrow && numbers.len() >= LEAST_FOR_INDEX;
    if keeps_step && first_step == 1.0 && may_be_index {
        return Some(Look::Index);
    }
    // The newest row may come first.
    let rises = steps().filter(|&step| step > 0.0).count();
    let falls = steps().filter(|&step| step < 0.0).count();
    let [fewer, more] = [rises.min(falls), rises.max(falls)];
    let is_monotone = more >= LEAST_RISES && fewer <= more / RISES_FOR_EACH_FALL;
    (keeps_step && first_step > 0.0 && is_long || is_monotone).then_some(Look::Rising)
}
