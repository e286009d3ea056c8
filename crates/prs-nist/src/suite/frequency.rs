//! Frequency (monobit), section 2.1 of SP 800-22.
//!
//! The statistic is |Sₙ|/√n, where Sₙ is the sum of the terms as ±1. Its limit law is half-normal.

use super::{Definition, LEAST_RECOMMENDED_LEN, no_parameters};
use crate::assessment::Pool;
use crate::passes::Bits;
use crate::plan::{Labels, Plan, require_len};
use crate::special::normal_two_sided;
use crate::{Caveat, Error, Parameters, Statistic};

pub(crate) const DEFINITION: Definition = Definition {
    name: "Frequency",
    description: "balance of ones and zeros",
    validate: no_parameters,
    labels: Labels::single,
    plan,
};

fn plan(len: usize, _: &Parameters) -> Result<Plan, Error> {
    require_len(len, 1)?;
    Ok(Plan::single(len, |sample| statistic(sample.bits))
        .trusted_from(LEAST_RECOMMENDED_LEN)
        .pooled(Pool::coin_flips(len))
        .limited(Caveat::of_coin_flips(len)))
}

fn statistic(bits: Bits<'_>) -> Statistic {
    let ones = bits.ones() as u64;
    let zeros = bits.len as u64 - ones;
    let value = ones.abs_diff(zeros) as f64 / (bits.len as f64).sqrt();
    Statistic::new(value, normal_two_sided(value), vec![zeros, ones]).with_tally(ones)
}

/// The plain twin: the number of ones.
#[inline]
pub fn plain(bits: &[bool]) -> u64 {
    bits.iter().filter(|&&bit| bit).count() as u64
}
