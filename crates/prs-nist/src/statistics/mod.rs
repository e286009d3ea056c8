//! The counts and statistics of the tests. Each module takes parameters that are valid, and a
//! sequence that is long enough.

pub(crate) mod excursions;
pub(crate) mod frequency;
pub(crate) mod linear_complexity;
pub(crate) mod longest_run;
pub(crate) mod overlapping;
pub(crate) mod patterns;
pub(crate) mod rank;
mod sliced;
pub(crate) mod templates;
pub(crate) mod universal;
pub(crate) mod windows;

use prs_core::CpuLevel;

use crate::Statistic;
use crate::special::chi_square_tail;

/// A packed sequence with zeros past its end, and the CPU level to read it with.
#[derive(Clone, Copy)]
pub(crate) struct Bits<'a> {
    pub(crate) words: &'a [u64],
    pub(crate) len: usize,
    pub(crate) cpu: CpuLevel,
}

/// Pearson's χ² test. A class that is impossible and empty takes no degree of freedom.
pub(crate) fn goodness_of_fit(counts: Vec<u64>, probabilities: &[f64]) -> Statistic {
    let total = counts.iter().sum::<u64>() as f64;
    let classes = counts
        .iter()
        .zip(probabilities)
        .filter(|&(&count, &probability)| count > 0 || probability > 0.0);
    let terms = classes.map(|(&count, probability)| {
        (count as f64 - total * probability).powi(2) / (total * probability)
    });
    let value = terms.clone().sum::<f64>().min(f64::MAX);
    Statistic::new(
        value,
        chi_square_tail(value, (terms.count() as u64 - 1).max(1)),
        counts,
    )
}
