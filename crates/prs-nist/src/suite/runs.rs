//! Runs, section 2.3 of SP 800-22.
//!
//! The statistic V is the number of runs of equal bits. With π the share of ones, it is about
//! normal with the mean 2nπ(1 − π) and the deviation 2√n·π(1 − π). If π is more than 2/√n from ½,
//! the frequency pre-test fails and the p-value is 0.

use prs_core::internal::{bit, funnel};
use prs_core::with_cpu;

use super::{Definition, LEAST_RECOMMENDED_LEN, no_parameters};
use crate::assessment::Pool;
use crate::passes::Bits;
use crate::plan::{Labels, Plan, require_len};
use crate::special::normal_two_sided;
use crate::{Caveat, Error, Parameters, Statistic};

pub(crate) const DEFINITION: Definition = Definition {
    name: "Runs",
    description: "how often the bit changes",
    validate: no_parameters,
    labels: Labels::single,
    plan,
};

/// |π − ½| > 2/√n says that Sₙ is more than this many deviations from 0.
const PRETEST_DEVIATIONS: u128 = 4;

/// The mean of V moves with π, which blurs the steps of its p-value. In simulations they are like
/// those of Frequency on this many times the bits.
const SMOOTHING: usize = 12;

fn plan(len: usize, _: &Parameters) -> Result<Plan, Error> {
    require_len(len, 1)?;
    // Each bit after the first differs from the one before by an independent coin flip.
    let neighbours = len - 1;
    Ok(Plan::single(len, |sample| statistic(sample.bits))
        .trusted_from(LEAST_RECOMMENDED_LEN)
        .pooled(Pool::coin_flips(neighbours))
        .limited(Caveat::of_coin_flips(len.saturating_mul(SMOOTHING))))
}

/// A run ends where a bit differs from the next: at the ones of the sequence XOR its shift.
fn count_runs(bits: Bits<'_>) -> u64 {
    let last = bits.words[bits.words.len() - 1];
    let mut ends = u64::from((last ^ last >> 1).count_ones());
    with_cpu!(bits.cpu, _ => for (&word, &next) in bits.words.iter().zip(&bits.words[1..]) {
        ends += u64::from((word ^ funnel(word, next, 1)).count_ones());
    });
    // A last run of ones has already counted, against the zero after it.
    let ends_in_zero = !bit(bits.words, bits.len - 1);
    ends + u64::from(ends_in_zero)
}

fn statistic(bits: Bits<'_>) -> Statistic {
    let runs = count_runs(bits);
    let ones = bits.ones();
    let with_p_value = |p_value: f64| {
        let changes = runs - 1;
        Statistic::new(runs as f64, p_value, vec![runs, ones as u64]).with_tally(changes)
    };

    let n = bits.len as f64;
    let sum = (2 * ones).abs_diff(bits.len) as u128;
    let fails_pretest = sum.pow(2) > PRETEST_DEVIATIONS.pow(2) * bits.len as u128;
    let is_constant = sum == bits.len as u128;
    if fails_pretest || is_constant {
        return with_p_value(0.0).with_chance(normal_two_sided(sum as f64 / n.sqrt()));
    }

    let share = ones as f64 / n;
    let change_rate = 2.0 * share * (1.0 - share);
    let deviations = (runs as f64 - n * change_rate) / (n.sqrt() * change_rate);
    with_p_value(normal_two_sided(deviations))
}

/// The plain twin: V.
#[inline]
pub fn plain(bits: &[bool]) -> u64 {
    bits.chunk_by(|left, right| left == right).count() as u64
}
