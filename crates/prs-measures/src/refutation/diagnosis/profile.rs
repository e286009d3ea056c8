//! One sum, slice by slice along the input.

use std::ops::Range;

use prs_core::View;
use prs_core::internal::map_all;

use crate::{AnyWitness, Error};

const MOST_SLICES: usize = 128;

/// With fewer trials a slice would show only noise.
const LEAST_TRIALS: usize = 64;

/// How the share of a witness changes along the input, for a chart.
///
/// ```
/// use prs_measures::refutation::Profile;
/// use prs_measures::{Sequence, Witness};
/// let sequence: Sequence = (0..256).map(|n| n >= 192 || n % 2 == 0).collect();
/// let ones = Profile::new(&Witness::new(0, 1, 256, vec![0])?.into(), &sequence)?;
/// assert!(ones.slices().map(|slice| slice.share).eq([0.5, 0.5, 0.5, 1.0]));
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    pub(crate) whole: AnyWitness,
    /// That of each slice, rounded to a whole number.
    pub(crate) sums: Vec<i64>,
}

/// A run of trials in a [`Profile`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slice {
    /// The positions at which its trials end.
    pub terms: Range<usize>,
    /// The share of its trials that are hits, as in a [`Size`](super::super::Size).
    pub share: f64,
    /// The mean of the share for independent fair terms.
    pub ideal: f64,
    /// The standard deviation of the share for independent fair terms.
    pub deviation: f64,
}

impl Profile {
    /// The trials of `witness` in up to 128 slices of equal length, in the time of
    /// [`AnyWitness::testify`]. The event of a parity is the product +1.
    ///
    /// # Errors
    /// Those of that method.
    pub fn new<'a>(witness: &AnyWitness, sequence: impl Into<View<'a>>) -> Result<Self, Error> {
        let sequence = sequence.into();
        if witness.needed_len() > sequence.len() {
            return Err(Error::OutsideSequence);
        }
        let count = Self::slice_count(witness);
        let sum = |index: usize| {
            let slice = witness.part(trials(witness, count, index..index + 1));
            Ok(slice.testify(sequence)?.sum().round() as i64)
        };
        let sums = map_all(Vec::from_iter(0..count), sum);
        Ok(Self {
            whole: witness.clone(),
            sums: sums.into_iter().collect::<Result<_, Error>>()?,
        })
    }

    pub(crate) fn slice_count(witness: &AnyWitness) -> usize {
        let trials = witness.trials();
        (trials / LEAST_TRIALS).clamp(trials.min(1), MOST_SLICES)
    }

    /// The sum that is sliced.
    pub fn witness(&self) -> &AnyWitness {
        &self.whole
    }

    /// The slices, in order.
    pub fn slices(&self) -> impl ExactSizeIterator<Item = Slice> {
        self.slices_towards(1.0)
    }

    /// With each sum times `direction`.
    pub(super) fn slices_towards(&self, direction: f64) -> impl ExactSizeIterator<Item = Slice> {
        self.sums.iter().enumerate().map(move |(index, &sum)| {
            let part = self.part(index..index + 1);
            let ideal = part.ideal_share();
            let trials = part.trials() as f64;
            let variance = match part {
                // Σ e·w has the variance t/2, and the amplitude is that over t.
                AnyWitness::Wave(_) => 0.5 / trials,
                AnyWitness::Parity(_) | AnyWitness::Relation(_) | AnyWitness::Repeats(_) => {
                    ideal * (1.0 - ideal) / trials
                }
            };
            Slice {
                terms: part.stretch(),
                share: part.share(direction * sum as f64),
                ideal,
                deviation: variance.sqrt(),
            }
        })
    }

    /// The run of slices with the least p-value.
    pub(super) fn strongest_run(&self) -> Option<AnyWitness> {
        let count = self.sums.len();
        let runs = (0..count).flat_map(|first| (first + 1..=count).map(move |end| first..end));
        let rated = runs.map(|run| {
            let sum: i64 = self.sums[run.clone()].iter().sum();
            self.part(run).with_sum(sum as f64)
        });
        let best = rated.max_by(|left, right| left.exponent().total_cmp(&right.exponent()))?;
        Some(best.witness().clone())
    }

    fn part(&self, slices: Range<usize>) -> AnyWitness {
        let trials = trials(&self.whole, self.sums.len(), slices);
        self.whole.part(trials)
    }
}

/// Those in some of `count` slices.
fn trials(whole: &AnyWitness, count: usize, slices: Range<usize>) -> Range<usize> {
    let first = |slice: usize| (whole.trials() as u128 * slice as u128 / count as u128) as usize;
    first(slices.start)..first(slices.end)
}
