//! Discrete Fourier transform (spectral), section 2.6 of SP 800-22.
//!
//! Of the bins 0 to n/2 − 1 of the transform of the ±1 terms, 95% should have a modulus below
//! √(n·ln 20). If N₁ do, the statistic d = (N₁ − 0.95·n/2)/√(n·0.95·0.05/4) is about normal.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Definition;
use crate::plan::{Labels, Plan, require_len};
use crate::special::normal_two_sided;
use crate::transform::Spectrum;
use crate::{Caveat, Error, Parameters, Statistic};

pub(crate) const DEFINITION: Definition = Definition {
    name: "FFT",
    description: "periodic components",
    validate,
    labels: Labels::single,
    plan,
};

/// The square of the threshold over n: ln 20, to the digits that the standard prints.
const THRESHOLD: f64 = 2.995732274;

/// The shares of the bins below and above the threshold.
const LOW_SHARE: f64 = 0.95;
const HIGH_SHARE: f64 = 0.05;

/// The divisor that gives the true variance of N₁. Independent bins would have 2. By Parseval's
/// identity their squares have a fixed sum, which leaves the share 1 − (ln 20)²/19 of the variance.
const TRUE_DIVISOR: f64 = 2.0 / (1.0 - THRESHOLD * THRESHOLD * HIGH_SHARE / LOW_SHARE);

/// N₁ is whole. At α = 0.01, or 2.58 deviations, half a step is made up for by this much more deviation.
const CONTINUITY: f64 = 0.5 / 2.58;

/// The least length that the standard recommends.
const TRUSTED_LEN: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    #[cfg_attr(feature = "serde", serde(with = "prs_core::schema::text"))]
    variance_divisor: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            variance_divisor: 4.0,
        }
    }
}

impl Parameters {
    /// The divisor in the variance n·0.95·0.05/4 of FFT, 1 to 100. Some authors use 3.8. It changes
    /// the test's p-value, and not the overall [`Verdict`](crate::Verdict).
    pub fn fft_variance_divisor(mut self, divisor: f64) -> Self {
        self.fft.variance_divisor = divisor;
        self
    }

    /// For the theorem on this test, which has the same parameter.
    #[doc(hidden)]
    pub fn check_fft_variance_divisor(divisor: f64) -> Result<(), Error> {
        let is_in_range = (1.0..=100.0).contains(&divisor);
        is_in_range.then_some(()).ok_or(Error::VarianceDivisor)
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    Parameters::check_fft_variance_divisor(parameters.fft.variance_divisor)
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    require_len(len, 2)?;
    let divisor = parameters.fft.variance_divisor;
    let spectrum = Spectrum::plan(len, THRESHOLD, parameters.cpu)?;
    let plan = Plan::new(len, move |sample| {
        let low = spectrum.count_low(sample.bits)?;
        Ok(vec![statistic(low, len, divisor)])
    });
    Ok(plan
        .slow()
        .trusted_from(TRUSTED_LEN)
        .limited(Caveat::of_whole_number(deviation(len, TRUE_DIVISOR)))
        .limited(Caveat::of_variance_error(divisor / TRUE_DIVISOR - 1.0)))
}

fn deviation(len: usize, variance_divisor: f64) -> f64 {
    (len as f64 * LOW_SHARE * HIGH_SHARE / variance_divisor).sqrt()
}

fn statistic(low: usize, len: usize, variance_divisor: f64) -> Statistic {
    let excess = low as f64 - LOW_SHARE * len as f64 / 2.0;
    let value = excess / deviation(len, variance_divisor);
    let chance = normal_two_sided(excess / (deviation(len, TRUE_DIVISOR) + CONTINUITY));
    let counts = vec![low as u64, len as u64 / 2];
    Statistic::new(value, normal_two_sided(value), counts).with_chance(chance)
}

/// The plain twin: N₁, with each bin summed from its definition, in time n².
#[inline]
pub fn plain(bits: &[bool]) -> u64 {
    let len = bits.len();
    let root = |power: usize| Complex64::cis(-TAU * power as f64 / len as f64);
    let roots: Vec<Complex64> = (0..len).map(root).collect();
    let modulus = |bin: usize| {
        let mut sum = Complex64::ZERO;
        let mut power = 0;
        for &bit in bits {
            sum += roots[power] * (2.0 * f64::from(u8::from(bit)) - 1.0);
            power += bin;
            if power >= len {
                power -= len;
            }
        }
        sum.norm()
    };
    let threshold = (THRESHOLD * len as f64).sqrt();
    (0..len / 2).filter(|&bin| modulus(bin) < threshold).count() as u64
}
