//! Cumulative sums, section 2.13 of SP 800-22.
//!
//! The statistic z is the largest absolute partial sum, taken forward and then in reverse. With
//! u = z/√n and Φ the normal distribution function, the p-value is
//! 1 − Σ_k [Φ((4k + 1)u) − Φ((4k − 1)u)] + Σ_k [Φ((4k + 3)u) − Φ((4k + 1)u)].

use prs_core::internal::extremes;
use prs_core::with_cpu;

use super::{Definition, LEAST_RECOMMENDED_LEN, no_parameters};
use crate::known_tails::KnownTails;
use crate::passes::Bits;
use crate::passes::cycles::plain_walk;
use crate::plan::{Labels, Plan, require_len};
use crate::special::normal_two_sided;
use crate::{Caveat, Error, Parameters, Statistic};

pub(crate) const DEFINITION: Definition = Definition {
    name: "CumulativeSums",
    description: "how far the walk strays",
    validate: no_parameters,
    labels: |_| Labels::each(vec!["forward", "reverse"], str::to_owned),
    plan,
};

/// The tail of the normal law is 0 in `f64` from this many deviations on.
const NEGLIGIBLE_DEVIATIONS: f64 = 40.0;

/// A walk stays within u deviations with the chance (4/π)·exp(−π²/(8u²)) at most. Below this u that
/// is 0 in `f64`, and the walk has so many steps that the standard's limits of k cut off nothing.
const LEAST_DEVIATIONS: f64 = 0.01;

fn plan(len: usize, _: &Parameters) -> Result<Plan, Error> {
    require_len(len, 1)?;
    let tails =
        KnownTails::new(move |excursion| cumulative_sums_tail(excursion as u64, len as u64));
    Ok(
        Plan::new(len, move |sample| Ok(statistics(sample.bits, &tails)))
            .trusted_from(LEAST_RECOMMENDED_LEN)
            // In simulations its p-values are as coarse as those of Frequency on twice the bits.
            .limited(Caveat::of_coin_flips(len.saturating_mul(2))),
    )
}

fn statistics(bits: Bits<'_>, tails: &KnownTails<impl Fn(f64) -> f64>) -> Vec<Statistic> {
    let walk = with_cpu!(bits.cpu, _ => extremes(bits.words, bits.len));
    // The sums of the suffixes are the distances of the walk from its end.
    let furthest_from = |origin: i64| {
        let excursion = (walk.max - origin).max(origin - walk.min) as u64;
        let p_value = tails.get(excursion as f64);
        Statistic::new(excursion as f64, p_value, vec![excursion])
    };
    vec![furthest_from(0), furthest_from(walk.sum)]
}

/// The p-value of the cumulative sums test: the standard's approximation of the chance that a walk of `len`
/// steps gets `excursion` away from zero.
///
/// It is clamped to [0, 1]. It has at most a few thousand terms.
///
/// ```
/// let p_value = prs_nist::special::cumulative_sums_tail(16, 100);
/// assert_eq!(format!("{p_value:.6}"), "0.219194");
/// ```
pub fn cumulative_sums_tail(excursion: u64, len: u64) -> f64 {
    if excursion == 0 {
        return 1.0;
    }
    if excursion > len {
        return 0.0;
    }
    let unit = excursion as f64 / (len as f64).sqrt();
    if unit < LEAST_DEVIATIONS {
        return 1.0;
    }
    // The standard's limits of k, truncated toward zero. Two rounds of four bands past the last one
    // that matters are kept, so that the truncation loses none.
    let reach = (NEGLIGIBLE_DEVIATIONS / unit) as u64 + 8;
    let ratio = (len / excursion).min(reach) as i64;
    let last = (ratio - 1) / 4;
    // The bands end at odd multiples of the unit, none of which is above `ratio` + 2.
    let tail = |multiple: i64| normal_two_sided(multiple as f64 * unit) / 2.0;
    let tails: Vec<f64> = (1..=ratio + 2).step_by(2).map(tail).collect();
    let above = |multiple: i64| tails[multiple as usize / 2];
    let band = |centre: i64| above(centre.abs() - 1) - above(centre.abs() + 1);
    // The band around 0 is taken from 1 beforehand, so that a small tail keeps its digits.
    let outside_middle = 2.0 * above(1);
    let others = ((1 - ratio) / 4..=last).filter(|&k| k != 0);
    let inside: f64 = others.map(|k| band(4 * k)).sum();
    let reflected: f64 = ((-ratio - 3) / 4..=last).map(|k| band(4 * k + 2)).sum();
    (outside_middle - inside + reflected).clamp(0.0, 1.0)
}

/// The plain twin: z.
pub fn plain(bits: impl Iterator<Item = bool>) -> u64 {
    plain_walk(bits).map(i64::unsigned_abs).max().unwrap_or(0)
}
