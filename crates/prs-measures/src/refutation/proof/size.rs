//! How large a flaw is, with an interval that holds for the best witness of any search.
//!
//! The bounds are those of [`proven`](crate::refutation::proven#sizes). The first is sharper near ½, and
//! the second near 0 and 1. For one count and one side, the second is Markov's inequality for exp(λc)/Π(1 +
//! (e^λ − 1)·p_j), whose denominator is at most (1 + (e^λ − 1)·p)^t.

use std::f64::consts::LN_2;
use std::fmt;

use super::{AnyWitness, Testimony, code};

/// Bisection of a part of [0, 1] has reached neighbouring floats by then, down to 2⁻⁴⁰.
const BISECTIONS: usize = 96;

/// Both ends move out by this, which is far more than their rounding errors.
const MARGIN: f64 = 1.0 / (1u64 << 40) as f64;

/// How often the event of a witness happens, beside how often it should.
///
/// For a wave all four values are amplitudes: how far it moves the chance of a 1. It prints as
/// `53.0% (52.6% to 53.4%)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Size {
    /// The share of the trials in which it happened.
    pub share: f64,
    /// A lower bound on its chance, averaged over the trials.
    pub lower: f64,
    /// An upper bound on its chance, averaged over the trials.
    pub upper: f64,
    /// The chance of the event for independent fair terms.
    pub ideal: f64,
}

impl Size {
    /// An upper bound on the distance of the chance from the ideal.
    pub fn most_deviation(self) -> f64 {
        (self.upper - self.ideal).max(self.ideal - self.lower)
    }

    /// A lower bound on the distance of the chance from the ideal.
    pub fn least_deviation(self) -> f64 {
        (self.lower - self.ideal)
            .max(self.ideal - self.upper)
            .max(0.0)
    }

    /// Of a `share` of hits in so many `trials`, but for a chance of e^−`surprise`.
    fn of_hits(share: f64, trials: usize, ideal: f64, surprise: f64) -> Self {
        let t = trials as f64;
        let of_each = surprise + LN_2;
        let radius = ((of_each + LN_2) / (2.0 * t)).sqrt();
        let most_divergence = (of_each + libm::log(2.0 * t)) / t;
        let end_towards = |mut outside: f64| {
            let mut inside = share;
            for _ in 0..BISECTIONS {
                let middle = inside.midpoint(outside);
                if divergence(share, middle) <= most_divergence {
                    inside = middle;
                } else {
                    outside = middle;
                }
            }
            outside
        };
        Self {
            share,
            lower: (end_towards(0.0).max(share - radius) - MARGIN).max(0.0),
            upper: (end_towards(1.0).min(share + radius) + MARGIN).min(1.0),
            ideal,
        }
    }

    /// The decimals of a percentage that show two digits of the width of the interval.
    fn places(self) -> usize {
        let width = 100.0 * (self.upper - self.lower);
        (1.0 - libm::log10(width).floor()).clamp(1.0, 12.0) as usize
    }

    /// The interval alone, rounded outwards, as in `52.6% to 53.4%`.
    pub fn interval(self) -> String {
        let places = self.places();
        let scale = libm::exp10(places as f64);
        let least = (100.0 * self.lower * scale).floor() / scale;
        let most = (100.0 * self.upper * scale).ceil() / scale;
        format!("{least:.places$}% to {most:.places$}%")
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places();
        write!(f, "{:.places$}% ({})", 100.0 * self.share, self.interval())
    }
}

/// Kullback and Leibler's D(share‖chance).
fn divergence(share: f64, chance: f64) -> f64 {
    let part = |share: f64, chance: f64| match share {
        0.0 => 0.0,
        _ => share * libm::log(share / chance),
    };
    part(share, chance) + part(1.0 - share, 1.0 - chance)
}

impl Testimony {
    /// How large its flaw is. For a parity the event is the commoner sign of the product.
    ///
    /// For any source at all, the chance that the interval of *any* witness misses is at most `alpha`.
    /// So it holds although the witness was searched for. The chance of a trial is that given all earlier
    /// terms, which for independent trials is just their chance.
    ///
    /// ```
    /// use prs_measures::{AnyWitness, Sequence, Witness};
    /// let sequence: Sequence = (0..1 << 20).map(|n| n % 100 < 53).collect();
    /// let ones = AnyWitness::from(Witness::new(0, 1, 1 << 20, vec![0])?).testify(&sequence)?;
    /// assert_eq!(ones.size(1e-9).to_string(), "53.00% (52.62% to 53.38%)");
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    pub fn size(&self, alpha: f64) -> Size {
        self.size_of_sum(self.sum() * self.direction(), alpha)
    }

    /// −1 if the sentence is about the opposite of what the sum counts, and else 1.
    pub(crate) fn direction(&self) -> f64 {
        if self.sum() < 0.0 { -1.0 } else { 1.0 }
    }

    /// The size that `sum` would give. For a parity the event is the product +1.
    pub(crate) fn size_of_sum(&self, sum: f64, alpha: f64) -> Size {
        let witness = self.witness();
        let trials = witness.trials();
        let ideal = witness.ideal_share();
        if trials == 0 || !(alpha > 0.0 && alpha < 1.0) {
            return Size {
                share: if trials == 0 {
                    ideal
                } else {
                    witness.share(sum)
                },
                lower: if matches!(witness, AnyWitness::Wave(_)) {
                    -1.0
                } else {
                    0.0
                },
                upper: 1.0,
                ideal,
            };
        }
        let of_weight = code::bits(witness) as f64 * LN_2;
        let surprise = of_weight + self.allowance().natural_log() - libm::log(alpha);
        let share = witness.share(sum);
        match witness {
            AnyWitness::Wave(wave) => {
                let radius = witness.share(wave.radius(surprise));
                Size {
                    share,
                    lower: share - radius,
                    upper: share + radius,
                    ideal,
                }
            }
            AnyWitness::Parity(_) | AnyWitness::Relation(_) | AnyWitness::Repeats(_) => {
                Size::of_hits(share, trials, ideal, surprise)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The greatest chance that the interval misses the mean of the chances, over all sources that choose
    /// each of them from `choices` by looking at the past.
    fn worst_miss(trials: usize, choices: [f64; 2], surprise: f64) -> f64 {
        let missed = |hits: usize, seconds: usize| {
            let total = choices[0] * (trials - seconds) as f64 + choices[1] * seconds as f64;
            let size = Size::of_hits(hits as f64 / trials as f64, trials, 0.5, surprise);
            f64::from(!(size.lower..=size.upper).contains(&(total / trials as f64)))
        };
        let table = |len: usize, entry: &dyn Fn(usize, usize) -> f64| -> Vec<Vec<f64>> {
            let row = |hits| (0..=len).map(|seconds| entry(hits, seconds)).collect();
            (0..=len).map(row).collect()
        };
        let mut later = table(trials, &missed);
        for done in (0..trials).rev() {
            later = table(done, &|hits, seconds| {
                let with = |choice: usize| {
                    let chance = choices[choice];
                    chance * later[hits + 1][seconds + choice]
                        + (1.0 - chance) * later[hits][seconds + choice]
                };
                with(0).max(with(1))
            });
        }
        later[0][0]
    }

    #[test]
    fn no_source_is_missed_more_often_than_is_allowed_and_some_nearly_so() {
        for surprise in [1.0, 4.0, 9.0] {
            let sources = [[0.5, 0.5], [0.3, 0.7], [0.01, 0.5], [0.0, 0.05], [0.9, 1.0]];
            let misses = sources.map(|choices| worst_miss(80, choices, surprise));
            let worst = misses.into_iter().fold(0.0, f64::max) * libm::exp(surprise);
            assert!((0.02..=1.0).contains(&worst), "{misses:?}");
        }
    }

    #[test]
    fn a_rare_event_has_a_narrow_interval() {
        let never = Size::of_hits(0.0, 1_000_000, 0.5, 30.0);
        // (1 − p)^t = e^−x/4t.
        let end = -libm::expm1(-(30.0 + libm::log(4e6)) / 1e6);
        assert!(never.lower == 0.0 && (end..end + 1e-11).contains(&never.upper));
    }
}
