//! Serial, section 2.11 of SP 800-22.
//!
//! Let ψ²_m = 2^m/n·Σ ν² − n over the counts ν of the patterns of m bits among the cyclic windows.
//! The statistics are ∇ψ² = ψ²_m − ψ²_(m−1) and ∇²ψ² = ψ²_m − 2ψ²_(m−1) + ψ²_(m−2). They are χ²
//! with 2^(m−1) and 2^(m−2) degrees of freedom.

use super::{Definition, LEAST_RECOMMENDED_LEN};
use crate::error::check_range;
use crate::known_tails::KnownTails;
use crate::passes::patterns::{Patterns, plain_shares};
use crate::plan::{Labels, Plan, require_len};
use crate::special::chi_square_tail;
use crate::{Caveat, Error, Parameters, Statistic};

pub(crate) const DEFINITION: Definition = Definition {
    name: "Serial",
    description: "balance of all patterns",
    validate,
    labels: |_| Labels::each(vec!["first difference", "second difference"], str::to_owned),
    plan,
};

/// The standard asks for m < log₂ n − 2, so that each pattern is expected this often.
const LEAST_EXPECTED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    pattern_len: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { pattern_len: 16 }
    }
}

impl Parameters {
    /// m of Serial, 2 to 24: 16 by default.
    pub fn serial_len(mut self, len: usize) -> Self {
        self.serial.pattern_len = len;
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    check_range(
        "pattern length of Serial",
        parameters.serial.pattern_len,
        2..=24,
    )
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let m = parameters.serial.pattern_len;
    require_len(len, m)?;
    let expected = len as f64 / f64::from(1u32 << m);
    // ∇²ψ² adds 2^(m−2) squares, each of a signed sum of four counts. Such a sum moves in steps of
    // 2, and for m = 2 in steps of 4.
    let step = if m == 2 { 4.0 } else { 2.0 };
    let deviation = (4.0 * expected).sqrt() / step;
    let tails = [1 << (m - 1), 1 << (m - 2)]
        .map(|degrees| KnownTails::new(move |value| chi_square_tail(value, degrees)));
    let plan = Plan::new(len, move |sample| {
        Ok(statistics(&*sample.patterns(m)?, m, len, &tails))
    });
    Ok(plan
        .reading_patterns(m)
        .trusted_from(LEAST_RECOMMENDED_LEN.max(LEAST_EXPECTED << m))
        // Counts with the mean λ have the excess kurtosis 1/λ, and ∇ψ² takes them in pairs.
        .limited(Caveat::of_variance_error(1.0 / (4.0 * expected)))
        .limited(Caveat::of_squares(1 << (m - 2), deviation)))
}

fn statistics(
    patterns: &Patterns,
    m: usize,
    len: usize,
    tails: &[KnownTails<impl Fn(f64) -> f64>; 2],
) -> Vec<Statistic> {
    // n·ψ² is whole, so the differences are exact.
    let scaled_psi_squared = |pattern_len: usize| {
        (patterns.sum_of_squares(pattern_len) << pattern_len) - (len as u128).pow(2)
    };
    let [full, shorter, shortest] = [m, m - 1, m - 2].map(scaled_psi_squared);
    let occurring = patterns.occurring(m);
    let statistic = |scaled: u128, tails: &KnownTails<_>| {
        let value = scaled as f64 / len as f64;
        Statistic::new(value, tails.get(value), vec![occurring])
    };
    vec![
        statistic(full - shorter, &tails[0]),
        statistic(full + shortest - 2 * shorter, &tails[1]),
    ]
}

/// The plain twin: ψ²_m.
#[inline]
pub fn plain(bits: &[bool], m: usize) -> f64 {
    let squares: f64 = plain_shares(bits, m)
        .iter()
        .map(|share| share * share)
        .sum();
    bits.len() as f64 * (2f64.powi(m as i32) * squares - 1.0)
}
