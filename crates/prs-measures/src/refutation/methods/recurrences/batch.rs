//! The linear complexities of many lanes at once, and the recurrences of those that stand out.

use prs_core::internal::block_complexities;
use prs_core::{Sequence, View};

use crate::refutation::sample::{Sample, lanes_nanoseconds};
use crate::refutation::schedule::WORK_PER_NANOSECOND;
use crate::{Measure, Recurrence, Search, Witness};

/// Chance lets a recurrence hold for s terms past 2L, somewhere among t terms, about once in 2^s/t
/// times. A suspect has s − log₂ t of at least this.
const LEAST_SURPLUS: usize = 14;

/// A recurrence is tried on at least this many terms on both sides of its window.
const LEAST_MARGIN: usize = 1 << 12;

/// Short windows share a batch, until they fill the bits of the widest vector.
const BATCH_LANES: usize = 512;
const MOST_SLICED_TERMS: usize = 1 << 13;

const BYTES_PER_TERM: usize = 8;

/// A recurrence that shows within `terms` terms of the progression of `step` from `start` on.
pub(in crate::refutation) fn in_lane(
    sample: Sample<'_>,
    start: usize,
    step: usize,
    terms: usize,
) -> Option<Witness> {
    let window = Window {
        start,
        step,
        terms,
        lanes: vec![0],
    };
    batches([window]).first()?.run(sample)
}

/// The first `terms` terms of some lanes of `step`, from `start` on.
pub(super) struct Window {
    pub(super) start: usize,
    pub(super) step: usize,
    pub(super) terms: usize,
    pub(super) lanes: Vec<usize>,
}

impl Window {
    /// The suspect of one lane, which has the given terms.
    fn suspect(&self, sample: Sample<'_>, lane: usize, terms: View<'_>) -> Option<Witness> {
        let (taps, holds_for) = short_recurrence(sample.search, terms)?;
        let position = |tap: &usize| self.start + lane + tap * self.step;
        let positions: Vec<usize> = taps.iter().map(position).collect();
        let exact = Witness::along(&positions, self.step, self.start + holds_for * self.step);
        Some(exact.widened(self.terms.max(LEAST_MARGIN), sample.len))
    }
}

/// Windows that are run together. They have the same number of terms.
pub(super) struct Batch {
    windows: Vec<Window>,
    terms: usize,
    lanes: usize,
}

pub(super) fn batches(windows: impl IntoIterator<Item = Window>) -> Vec<Batch> {
    let mut batches: Vec<Batch> = Vec::new();
    for window in windows {
        let has_room = |batch: &&mut Batch| {
            batch.terms == window.terms
                && batch.terms <= MOST_SLICED_TERMS
                && batch.lanes + window.lanes.len() <= BATCH_LANES
        };
        match batches.last_mut().filter(has_room) {
            Some(batch) => {
                batch.lanes += window.lanes.len();
                batch.windows.push(window);
            }
            None => batches.push(Batch {
                terms: window.terms,
                lanes: window.lanes.len(),
                windows: vec![window],
            }),
        }
    }
    batches
}

impl Batch {
    /// About the time of the lanes one by one.
    fn nanoseconds_in_turn(&self) -> f64 {
        const EACH_CALL: f64 = 500.0;
        const EACH_UNIT: f64 = 2.0 / WORK_PER_NANOSECOND;
        self.lanes as f64 * (EACH_CALL + EACH_UNIT * Measure::LinearComplexity.work(self.terms))
    }

    /// About that of the quadratic algorithm on a vector of lanes at once.
    fn nanoseconds_sliced(&self) -> f64 {
        const VECTOR_LANES: usize = 256;
        const EACH_SQUARE: f64 = 0.5;
        const EACH_TERM: f64 = 30.0;
        let terms = self.terms as f64;
        self.lanes.div_ceil(VECTOR_LANES) as f64 * terms * (EACH_TERM + EACH_SQUARE * terms)
    }

    pub(super) fn nanoseconds(&self) -> f64 {
        let of_window = |window: &Window| lanes_nanoseconds(window.step, window.terms);
        let splitting: f64 = self.windows.iter().map(of_window).sum();
        splitting + self.nanoseconds_in_turn().min(self.nanoseconds_sliced())
    }

    pub(super) fn bytes(&self) -> usize {
        let steps = self.windows.iter().map(|window| window.step);
        self.terms * (BYTES_PER_TERM + steps.fold(self.lanes, usize::max) / 4)
    }

    /// The recurrence with the fewest taps in the first window that has any.
    pub(super) fn run(&self, sample: Sample<'_>) -> Option<Witness> {
        let mut all = Sequence::with_capacity(self.lanes * self.terms);
        for window in &self.windows {
            let lanes = sample.lanes(window.start, window.step, self.terms);
            for &lane in &window.lanes {
                all.append(View::from_words(&lanes[lane]).slice(..self.terms).ok()?);
            }
        }
        let mut lanes = all
            .blocks(self.terms)
            .ok()?
            .zip(self.complexities(sample, &all));
        self.windows.iter().find_map(|window| {
            let of_window = window.lanes.iter().copied().zip(lanes.by_ref());
            // L is low while a recurrence holds, and high for a while after it has failed.
            let odd = of_window.filter(|(_, (_, complexity))| {
                self.terms.abs_diff(2 * complexity) >= LEAST_SURPLUS
            });
            let odd: Vec<(usize, View<'_>)> = odd.map(|(lane, (terms, _))| (lane, terms)).collect();
            let suspects = sample
                .while_wanted(odd)
                .filter_map(|(lane, terms)| window.suspect(sample, lane, terms));
            suspects.min_by_key(|suspect| suspect.lags().len())
        })
    }

    /// Of each lane, or of the first few if the task is called off.
    fn complexities(&self, sample: Sample<'_>, all: &Sequence) -> Vec<usize> {
        if self.nanoseconds_sliced() < self.nanoseconds_in_turn() {
            let mut found = Vec::new();
            block_complexities(
                all.as_words(),
                self.terms,
                self.lanes,
                sample.cpu,
                &mut |complexity| found.push(complexity),
            );
            return found;
        }
        let of_lane =
            |lane: View<'_>| Some(sample.search.linear_complexity(lane).ok()?.exact()?.value);
        sample
            .while_wanted(all.blocks(self.terms).into_iter().flatten())
            .map_while(of_lane)
            .collect()
    }
}

/// The taps of a recurrence that holds for longer than chance allows, and the terms that it holds for.
fn short_recurrence(search: &Search, lane: View<'_>) -> Option<(Vec<usize>, usize)> {
    let recurrence_of = |terms: View<'_>| -> Option<Recurrence> {
        Some(search.linear_complexity(terms).ok()?.exact()?.witness)
    };
    let profile = recurrence_of(lane)?;
    let surpluses = (1..)
        .zip(profile.profile())
        .map(|(len, complexity)| (len, usize::saturating_sub(len, 2 * complexity)));
    let (len, surplus) = surpluses.max_by_key(|&(_, surplus)| surplus)?;
    if surplus < LEAST_SURPLUS + lane.len().ilog2() as usize {
        return None;
    }
    // Odd parity takes a factor 1 + x too many, unless the terms are negated.
    let part = lane.slice(..len).ok()?;
    let both = [
        recurrence_of(part)?.taps(),
        recurrence_of(part.negated().view())?.taps(),
    ];
    Some((both.into_iter().min_by_key(Vec::len)?, len))
}
