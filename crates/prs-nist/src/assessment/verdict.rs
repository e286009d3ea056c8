//! The overall verdict: the evidence of all rows, joined by Bonferroni's inequality.

use std::fmt;

use super::Row;
use super::evidence::Evidence;
use crate::battery::Design;
use crate::{ShownPValue, Statistic, Test};

/// Several streams show three signs in their p-values, and one in their totals.
const SIGNS: f64 = 4.0;

/// Below this length the statistics take so few values that a p-value near α can be too small by
/// half. Among many rows that is lost in Bonferroni's slack, and for few, one more share covers it.
const LEAST_SMOOTH_LEN: usize = 10_000;

/// The overall answer of an [`Assessment`](crate::Assessment).
///
/// Good data fails at least one of 188 tests most of the time, so single failures decide nothing.
/// The verdict looks for four signs of a bad source in each row: one very small p-value, many small
/// ones (Fisher's method), too many large ones, and [totals](Row::pooled_p_value) over all
/// sequences that are far from their means. One sequence has only the first. Each sign has a share
/// of α, and the overall p-value is the least of the signs' p-values over their shares. By
/// Bonferroni's inequality that needs no independence.
///
/// The standard's p-values are approximations, so they are discounted: below 0.001 a p-value
/// counts half on the log scale, and a slight lasting drift counts not at all. The totals have
/// proven bounds and count in full, so that more data finds smaller defects.
///
/// If no row [counts](Row::counts_in_verdict), the data can still fail, but it cannot pass.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The overall p-value; `None` if no row counts and nothing else rejects the data.
    pub p_value: Option<f64>,
    /// The significance level.
    pub alpha: f64,
    /// The number of rows that count.
    pub rows: usize,
    /// The test and index of the first row with the strongest evidence.
    pub worst: Option<(Test, usize)>,
    /// Whether that evidence is the row's totals over all sequences.
    pub pooled: bool,
}

/// One sign in one row.
struct Sign<'a> {
    /// Its p-value over its share of α.
    weighted: f64,
    row: &'a Row,
    is_pooled: bool,
}

impl Verdict {
    /// Whether the data is rejected as not random.
    pub fn is_failure(&self) -> bool {
        self.p_value.is_some_and(|p_value| p_value < self.alpha)
    }

    /// Whether some row counts and the data is not rejected.
    pub fn is_pass(&self) -> bool {
        self.p_value.is_some_and(|p_value| p_value >= self.alpha)
    }

    pub(super) fn of(rows: &[Row], streams: u64, design: &Design) -> Self {
        let alpha = design.parameters.alpha;
        let counted = rows.iter().filter(|row| row.counts_in_verdict()).count();
        let signs = if streams > 1 { SIGNS } else { 1.0 };
        let overall = |sign: &Sign<'_>| (signs * sign.weighted).min(1.0);
        let strongest = signs_in_p_values(rows, design.len)
            .chain(signs_in_totals(rows))
            .min_by(|left, right| left.weighted.total_cmp(&right.weighted))
            .filter(|sign| counted > 0 || overall(sign) < alpha);
        Self {
            p_value: strongest.as_ref().map(overall),
            alpha,
            rows: counted,
            worst: strongest
                .as_ref()
                .map(|sign| (sign.row.test(), sign.row.index())),
            pooled: strongest.is_some_and(|sign| sign.is_pooled),
        }
    }
}

fn shares(rows: usize, len: usize) -> usize {
    rows + usize::from(len < LEAST_SMOOTH_LEN)
}

/// The overall p-value of one sequence of `len` bits with these results, and its worst test.
pub(super) fn of_one<'a>(
    results: impl Iterator<Item = (&'a Row, &'a Statistic)>,
    len: usize,
) -> Option<(f64, Test)> {
    let mut rows = 0;
    let with_sign = results.filter(|(row, _)| row.evidence.is_some());
    let least = with_sign
        .inspect(|_| rows += 1)
        .min_by(|(_, left), (_, right)| left.chance.total_cmp(&right.chance));
    let (row, statistic) = least?;
    let weighted = Evidence::of(statistic.chance).strongest_sign(1) * shares(rows, len) as f64;
    Some((weighted.min(1.0), row.test()))
}

/// The rows have equal shares.
fn signs_in_p_values(rows: &[Row], len: usize) -> impl Iterator<Item = Sign<'_>> {
    let with_sign = rows
        .iter()
        .filter_map(|row| Some((row, row.strongest_sign()?)));
    let shares = shares(with_sign.clone().count(), len);
    with_sign.map(move |(row, p_value)| Sign {
        weighted: p_value * shares as f64,
        row,
        is_pooled: false,
    })
}

/// The tests have equal shares, and divide them among their rows. So the 148 templates take no
/// more than Frequency does.
fn signs_in_totals(rows: &[Row]) -> impl Iterator<Item = Sign<'_>> {
    let by_test = rows.chunk_by(Row::is_of_same_test);
    let pooled_tests = by_test.filter(|rows| rows[0].pooled_p_value().is_some());
    let tests = pooled_tests.clone().count();
    pooled_tests.flat_map(move |rows| {
        let shares = tests * rows.len();
        rows.iter().filter_map(move |row| {
            Some(Sign {
                weighted: row.pooled_p_value()? * shares as f64,
                row,
                is_pooled: true,
            })
        })
    })
}

/// One line for people to read.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(p_value) = self.p_value else {
            return f.write_str("no verdict: no test counts");
        };
        let answer = if self.is_pass() { "pass" } else { "fail" };
        let alpha = self.alpha;
        let p_value = ShownPValue(p_value);
        write!(
            f,
            "{answer} at level {alpha}: the overall p-value is {p_value}"
        )
    }
}
