use std::fmt;

use super::Row;
use crate::Test;
use crate::special::chi_square_tail;

/// The overall answer of an [`Assessment`](crate::Assessment).
///
/// Good data fails at least one of 188 tests most of the time, so single failures decide nothing.
/// Each row gets one p-value from three signs of a bad source: one very small p-value, many small
/// ones (Fisher's method), and too many large ones. The least row p-value times the number of rows
/// is the overall p-value. By Bonferroni's inequality that needs no independence.
///
/// The standard's p-values are approximations, so the evidence is discounted: below 0.001 a p-value
/// counts half on the log scale, and a slight lasting drift counts not at all. A good source is
/// then rejected less often than α, for one sequence or for very many.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The overall p-value; `None` if no row counts.
    pub p_value: Option<f64>,
    /// The significance level.
    pub alpha: f64,
    /// The number of rows that count.
    pub rows: usize,
    /// The test and index of the first row with the strongest evidence.
    pub worst: Option<(Test, usize)>,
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

    pub(super) fn of(rows: &[Row], alpha: f64) -> Self {
        let counted = rows.iter().filter(|row| row.counts_in_verdict());
        let p_values = counted
            .clone()
            .filter_map(|row| Some((row.evidence?.p_value(row.tested()), row)));
        let (rows, worst) = (
            counted.count(),
            p_values.min_by(|left, right| left.0.total_cmp(&right.0)),
        );
        let p_value = worst.map(|(p_value, _)| (p_value * rows as f64).min(1.0));
        Self {
            p_value,
            alpha,
            rows,
            worst: worst.map(|(_, row)| (row.test(), row.index())),
        }
    }
}

/// One line for people to read.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(p_value) = self.p_value else {
            return f.write_str("no verdict: no test counts");
        };
        let answer = if self.is_pass() { "pass" } else { "fail" };
        write!(
            f,
            "{answer} at level {}: the overall p-value is {p_value:.6}",
            self.alpha
        )
    }
}

/// Sums are kept in multiples of this, as whole numbers, so that they merge exactly.
const UNIT: f64 = 1.0 / (1u64 << 32) as f64;

const TRUSTED_P_VALUE: f64 = 0.001;

/// How far the mean of −ln p may lie above 1, and the mean of p above ½, for a good source.
const SURPRISE_DRIFT: f64 = 0.2;
const MEAN_DRIFT: f64 = 0.08;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Evidence {
    greatest_surprise: u128,
    total_surprise: u128,
    total_p_value: u128,
}

impl Evidence {
    pub(super) fn of(p_value: f64) -> Self {
        let surprise = -p_value.max(f64::MIN_POSITIVE).ln();
        let discounted = (surprise.min((surprise - TRUSTED_P_VALUE.ln()) / 2.0) / UNIT) as u128;
        Self {
            greatest_surprise: discounted,
            total_surprise: discounted,
            total_p_value: (p_value / UNIT) as u128,
        }
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self {
            greatest_surprise: self.greatest_surprise.max(other.greatest_surprise),
            total_surprise: self.total_surprise + other.total_surprise,
            total_p_value: self.total_p_value + other.total_p_value,
        }
    }

    fn p_value(self, tested: u64) -> f64 {
        let count = tested as f64;
        let extreme = count * (-(self.greatest_surprise as f64) * UNIT).exp();
        if tested == 1 {
            return extreme;
        }
        let fisher = chi_square_tail(
            2.0 * (self.total_surprise as f64 * UNIT - SURPRISE_DRIFT * count),
            2 * tested,
        );
        // A uniform variable is sub-Gaussian with variance 1/12.
        let excess = (self.total_p_value as f64 * UNIT / count - 0.5 - MEAN_DRIFT).max(0.0);
        3.0 * extreme
            .min(fisher)
            .min((-6.0 * count * excess * excess).exp())
    }
}
