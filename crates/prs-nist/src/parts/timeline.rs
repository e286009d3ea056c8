//! Where among the streams of a source its flaws are, in memory that does not grow with their number.
//!
//! Consecutive streams share a bin, 2^k of them for the least k that leaves at most 1024 bins. That k
//! depends only on the greatest number of a stream, so timelines merge in any order.

use std::collections::BTreeMap;
use std::ops::Range;

#[cfg(feature = "serde")]
use prs_core::schema::{Version, text};

use crate::Test;

const MOST_BINS: u64 = 1024;

/// If a bias is the same everywhere, the luckiest run of bins beats all of them by about this much in the
/// exponent of its tail, or less.
const LUCK: f64 = 12.0;

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Timeline {
    #[cfg(feature = "serde")]
    version: Version<1>,
    /// By the number of their first stream.
    #[cfg_attr(feature = "serde", serde(with = "as_list"))]
    bins: BTreeMap<u64, Bin>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Bin {
    last: u64,
    streams: u64,
    /// `None` without the Frequency test, which counts them.
    ones: Option<u64>,
    worst: Option<Worst>,
}

/// The stream with the least overall p-value of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Worst {
    #[cfg_attr(feature = "serde", serde(with = "text"))]
    pub(crate) p_value: f64,
    pub(crate) stream: u64,
    pub(crate) test: Test,
}

/// Consecutive streams that the tests reject one by one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Failing {
    /// The numbers of the streams. Of up to 1024 streams each of these fails, and else one in each 512th of
    /// the source.
    pub streams: Range<u64>,
    /// The one with the least p-value, or the first of those.
    pub worst: u64,
    /// The overall p-value of the worst stream, as a sequence by itself.
    pub p_value: f64,
    /// The test with the strongest evidence against it.
    pub test: Test,
}

/// The ones in some consecutive streams.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Balance {
    /// The numbers from the first of them to the last.
    pub streams: Range<u64>,
    /// The number of bits in those streams.
    pub bits: u64,
    /// The ones among those.
    pub ones: u64,
}

impl Balance {
    /// The share of ones.
    pub fn share(&self) -> f64 {
        self.ones as f64 / self.bits.max(1) as f64
    }

    /// The standard deviation of that share for independent fair bits.
    pub fn deviation(&self) -> f64 {
        0.5 / (self.bits.max(1) as f64).sqrt()
    }

    /// Hoeffding's x: such bits stray so far with a chance of at most 2·exp(−x).
    fn exponent(&self) -> f64 {
        ((self.share() - 0.5) / self.deviation()).powi(2) / 2.0
    }

    /// With later streams.
    pub(crate) fn and(self, later: &Self) -> Self {
        Self {
            streams: self.streams.start..later.streams.end,
            bits: self.bits.saturating_add(later.bits),
            ones: self.ones.saturating_add(later.ones),
        }
    }
}

impl Worst {
    fn or(self, other: Self) -> Self {
        let is_worse = (other.p_value, other.stream) < (self.p_value, self.stream);
        if is_worse { other } else { self }
    }
}

impl Bin {
    fn and(self, other: Self) -> Self {
        let both = self.ones.zip(other.ones);
        Self {
            last: self.last.max(other.last),
            streams: self.streams.saturating_add(other.streams),
            ones: both.map(|(own, other)| own.saturating_add(other)),
            worst: self.worst.into_iter().chain(other.worst).reduce(Worst::or),
        }
    }
}

impl Timeline {
    pub(crate) fn add(&mut self, stream: u64, ones: Option<u64>, worst: Option<Worst>) {
        self.take_in(Bin {
            last: stream,
            streams: 1,
            ones,
            worst,
        });
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        other.bins.values().for_each(|&bin| self.take_in(bin));
    }

    fn take_in(&mut self, bin: Bin) {
        let before = self.width();
        let width = before.max(width_up_to(bin.last));
        let moved = if width > before {
            std::mem::take(&mut self.bins)
        } else {
            BTreeMap::new()
        };
        for bin in moved.into_values().chain([bin]) {
            let entry = self.bins.entry(bin.last - bin.last % width);
            entry.and_modify(|own| *own = own.and(bin)).or_insert(bin);
        }
    }

    /// The streams that share a bin.
    fn width(&self) -> u64 {
        let last = self.bins.last_key_value().map_or(0, |(_, bin)| bin.last);
        width_up_to(last)
    }

    pub(crate) fn streams(&self) -> u64 {
        let each = self.bins.values().map(|bin| bin.streams);
        each.fold(0, u64::saturating_add)
    }

    /// The runs of bins with a stream whose p-value is below `level`.
    pub(crate) fn failing(&self, level: f64) -> Vec<Failing> {
        let mut runs: Vec<(Range<u64>, Worst)> = Vec::new();
        for (&first, bin) in &self.bins {
            let Some(worst) = bin.worst.filter(|worst| worst.p_value < level) else {
                continue;
            };
            let end = bin.last.saturating_add(1);
            match runs.last_mut().filter(|(streams, _)| streams.end == first) {
                Some((streams, so_far)) => (streams.end, *so_far) = (end, so_far.or(worst)),
                None => runs.push((first..end, worst)),
            }
        }
        let failing = |(streams, worst): (Range<u64>, Worst)| Failing {
            streams,
            worst: worst.stream,
            p_value: worst.p_value,
            test: worst.test,
        };
        runs.into_iter().map(failing).collect()
    }

    /// That of each bin, for streams of `len` bits.
    pub(crate) fn balances(&self, len: usize) -> Option<Vec<Balance>> {
        let balance = |(&first, bin): (&u64, &Bin)| {
            Some(Balance {
                streams: first..bin.last.saturating_add(1),
                bits: bin.streams.saturating_mul(len as u64),
                ones: bin.ones?,
            })
        };
        self.bins.iter().map(balance).collect()
    }
}

fn width_up_to(last: u64) -> u64 {
    (last / MOST_BINS + 1).next_power_of_two()
}

/// The run of `balances` with the most evident bias, if its p-value times the number of runs is below `alpha`.
pub(crate) fn most_biased(balances: &[Balance], alpha: f64) -> Option<Balance> {
    let runs_from = |first: usize| {
        let longer = |run: &mut Option<Balance>, next: &Balance| {
            *run = Some(run.take().map_or(next.clone(), |run| run.and(next)));
            run.clone()
        };
        balances[first..].iter().scan(None, longer)
    };
    let whole = runs_from(0).last()?;
    let runs = (0..balances.len()).flat_map(runs_from);
    let best = runs.max_by(|left, right| left.exponent().total_cmp(&right.exponent()))?;
    let count = (balances.len() * (balances.len() + 1) / 2) as f64;
    let least_exponent = (2.0 * count / alpha).ln();
    let is_alike = whole.exponent() > least_exponent.max(best.exponent() - LUCK);
    let chosen = if is_alike { whole } else { best };
    (chosen.exponent() > least_exponent).then_some(chosen)
}

/// A map with numbers for keys cannot be read from within a flattened record.
#[cfg(feature = "serde")]
mod as_list {
    use serde::{Deserialize, Deserializer, Serializer};

    use super::{BTreeMap, Bin, Timeline};

    pub(super) fn serialize<S: Serializer>(
        bins: &BTreeMap<u64, Bin>,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        out.collect_seq(bins.values())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<BTreeMap<u64, Bin>, D::Error> {
        let mut timeline = Timeline::default();
        Vec::deserialize(from)?
            .into_iter()
            .for_each(|bin| timeline.take_in(bin));
        Ok(timeline.bins)
    }
}
