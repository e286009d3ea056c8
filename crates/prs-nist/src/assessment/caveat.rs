//! When the standard's second-level rule, on proportion and uniformity, stops being sound.
//!
//! The rule takes p-values to be uniform. They are only nearly so, and enough streams show the
//! difference. If the ten bins have the chances πᵢ, then s streams add s·δ to the mean of the χ² of
//! uniformity, with δ = 10·Σ (πᵢ − 0.1)². The rule is taken as sound while s·δ ≤ 3, where it fails a
//! good source about once in 400 times, not once in 10⁴; and while the expected number of passes
//! moves by less than its deviation. The limits are estimates for α = 0.01, and no verdict rests on
//! them.

use std::fmt;

/// The s·δ up to which the rule is sound.
const SOUND_EXCESS: f64 = 3.0;

/// Fewer streams than this have no uniformity.
pub(super) const LEAST_FOR_UNIFORMITY: u64 = 10;

/// Why a [`Row`](crate::Row) may fail the standard's rule on proportion or uniformity although the source is
/// good.
///
/// The overall [`Verdict`](crate::Verdict) does not use that rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Caveat {
    /// The statistic has too few possible values to fill ten bins evenly.
    FewPValues {
        /// About the most streams for which that does not show.
        sound_streams: u64,
    },
    /// The p-values come from an approximation, whose error shows in this many streams.
    InexactPValues {
        /// About the most streams for which it does not show.
        sound_streams: u64,
    },
}

impl Caveat {
    /// About the most streams for which the rule is sound.
    pub fn sound_streams(self) -> u64 {
        match self {
            Self::FewPValues { sound_streams } | Self::InexactPValues { sound_streams } => {
                sound_streams
            }
        }
    }

    /// For a statistic that is biased by `shift` deviations. Then δ is about `shift`².
    pub(crate) fn of_shift(shift: f64) -> Self {
        Self::InexactPValues {
            sound_streams: sound_streams(shift.powi(2)),
        }
    }

    /// For a statistic whose variance is off by the share `error`. Then δ is about 0.4·`error`²,
    /// and the proportion moves by a deviation at about the same number of streams.
    pub(crate) fn of_variance_error(error: f64) -> Self {
        Self::InexactPValues {
            sound_streams: sound_streams(0.4 * error.powi(2)),
        }
    }

    /// For a two-sided p-value of the ones among `flips` fair coin flips.
    pub(crate) fn of_coin_flips(flips: usize) -> Self {
        Self::of_whole_number((flips as f64).sqrt() / 2.0)
    }

    /// For a two-sided p-value of a whole number with this deviation.
    pub(crate) fn of_whole_number(deviation: f64) -> Self {
        Self::of_squares(1, deviation)
    }

    /// For a χ² of `count` whole numbers with this deviation σ.
    ///
    /// One number moves its p-value in steps of up to 2φ(0)/σ = 0.8/σ. Sums of more squares lie
    /// closer, until from four on they take every multiple of 1/σ², beside a deviation that grows
    /// as √`count`. Each bin then has about a step too much or too little, so δ is 10·step².
    pub(crate) fn of_squares(count: usize, deviation: f64) -> Self {
        let exponent = (count.min(4) + 2) as f64 / 3.0;
        let step = 0.8 / (deviation.powf(exponent) * (count as f64).sqrt());
        Self::of_coarseness(10.0 * step.powi(2))
    }

    /// For a statistic whose likeliest result has the probability 1/`results`, and whose values
    /// fall into the bins with no pattern. In simulations δ is then about 1.5/`results`.
    pub(crate) fn of_likely_results(results: f64) -> Self {
        Self::of_coarseness(1.5 / results)
    }

    fn of_coarseness(distance: f64) -> Self {
        Self::FewPValues {
            sound_streams: sound_streams(distance).max(LEAST_FOR_UNIFORMITY - 1),
        }
    }
}

/// The streams with s·`distance` = [`SOUND_EXCESS`], cut to two digits, as it is an estimate.
fn sound_streams(distance: f64) -> u64 {
    let streams = (SOUND_EXCESS / distance) as u64;
    let unit = 10u64.pow(streams.max(10).ilog10() - 1);
    streams / unit * unit
}

/// A few words for people to read.
impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match self {
            Self::FewPValues { .. } => "too few possible p-values",
            Self::InexactPValues { .. } => "p-values too inexact",
        };
        match self.sound_streams() {
            0 => write!(f, "{fault} for any number of streams"),
            1 => write!(f, "{fault} for over 1 stream"),
            streams => write!(f, "{fault} for over {streams} streams"),
        }
    }
}
