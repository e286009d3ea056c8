//! What W and C_k are for a random sequence.

use crate::Measure;
use crate::measure::binomial;

/// Approximate quantiles of a measure over all sequences of one length.
///
/// W and C_k are the largest range among many walks. The range R of one walk of n steps has
/// P(R > x√n) ≈ 8·Σ_{j≥1} (−1)^(j−1)·j·(1 − Φ(jx)) (W. Feller, *The asymptotic distribution of the
/// range of sums of independent random variables*, Ann. Math. Statist. 22, 1951). The walks are
/// taken as independent, so this is a guide for the eye and no test of significance.
///
/// ```
/// use prs_measures::Measure;
/// let typical = Measure::Correlation(2).typical(100_000).unwrap();
/// assert!(typical.low < 1321 && 1321 < typical.high);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Typical {
    /// About 5% of sequences are below this.
    pub low: usize,
    /// The median.
    pub median: usize,
    /// About 5% of sequences are above this.
    pub high: usize,
}

const MAX_ORDER: usize = 32;

/// Progressions of different steps share terms, so each counts as less than one independent walk.
/// The weight is fitted to simulations.
const SHARED_TERMS_WEIGHT: f64 = 0.35;

/// Walks of nearly the same length are taken together in at most this many groups.
const GROUPS: usize = 400;

impl Measure {
    /// The typical values of W, or of C_k with k ≤ 32 and N ≥ 64·k. `None` for anything else.
    pub fn typical(self, len: usize) -> Option<Typical> {
        let walks: Vec<(f64, f64)> = match self {
            Self::WellDistribution | Self::Combined(1) if len >= 64 => {
                let count = |step: f64| {
                    if step == 1.0 {
                        1.0
                    } else {
                        SHARED_TERMS_WEIGHT * step
                    }
                };
                (1..=len.min(GROUPS))
                    .map(|step| (len as f64 / step as f64, count(step as f64)))
                    .collect()
            }
            Self::Correlation(order @ 1..=MAX_ORDER) if len >= 64 * order => {
                let width = if order == 1 { 1 } else { len.div_ceil(GROUPS) };
                let tuples_below = |lag: usize| {
                    lag.checked_sub(1)
                        .map_or(0.0, |last| binomial(last, order - 1))
                };
                let group = |lag: usize| {
                    (
                        (len - lag - width / 2) as f64,
                        tuples_below(lag + width) - tuples_below(lag),
                    )
                };
                (0..=len - width)
                    .step_by(width)
                    .take(2 * GROUPS)
                    .map(group)
                    .collect()
            }
            _ => return None,
        };
        let quantile = |level: f64| {
            let (mut low, mut high) = (0, len);
            while low < high {
                let middle = low + (high - low) / 2;
                let log_all_below: f64 = walks
                    .iter()
                    .map(|&(steps, count)| count * log_at_most(middle, steps))
                    .sum();
                if log_all_below < level.ln() {
                    low = middle + 1
                } else {
                    high = middle
                }
            }
            low
        };
        Some(Typical {
            low: quantile(0.05),
            median: quantile(0.5),
            high: quantile(0.95),
        })
    }
}

/// ln P(R ≤ `range`) for a walk of `steps` steps.
fn log_at_most(range: usize, steps: f64) -> f64 {
    // Half a step for the quantile, and half for each end of the discrete walk.
    let drift = (range as f64 + 1.5) / steps;
    if drift >= 1.0 {
        return 0.0;
    }
    // The binomial exponent in place of x²/2, which is too small far out in the tail.
    let x = (steps * ((1.0 + drift) * drift.ln_1p() + (1.0 - drift) * (-drift).ln_1p())).sqrt();
    let term = |j: i32| {
        4.0 * f64::from(if j % 2 == 1 { j } else { -j })
            * libm::erfc(f64::from(j) * x / 2f64.sqrt())
    };
    let above = if x < 0.5 {
        1.0
    } else {
        (1..=16).map(term).take_while(|&term| term != 0.0).sum()
    };
    (-f64::min(above, 1.0 - 1e-9)).ln_1p()
}
