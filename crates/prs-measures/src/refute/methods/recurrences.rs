//! Berlekamp–Massey on each lane: a bit that follows a linear recurrence, however dense.
//!
//! A recurrence of length L shows in any 2L terms and a few more that have no error. So short windows
//! from all over the input also find a generator under light noise, and one that fails for a while.

use prs_core::internal::block_complexities;
use prs_core::{Sequence, View};

use crate::refute::method::{Method, Scope, Steps, Task, doubled};
use crate::refute::sample::{Sample, lanes_nanoseconds};
use crate::refute::schedule::WORK_PER_NANOSECOND;
use crate::{Measure, Recurrence, Search, Witness};

const FIRST_TERMS: usize = 128;

/// Seconds of work, and some 10 MB.
const MOST_TERMS: usize = 1 << 22;
const BYTES_PER_TERM: usize = 8;

/// Enough for a state of 8 kB. The first lane then gives up its large share of the work.
const MOST_TERMS_OF_FIRST: usize = 1 << 17;

/// Chance lets a recurrence hold for s terms past 2L, somewhere among t terms, about once in 2^s/t
/// times. A suspect has s − log₂ t of at least this.
const LEAST_SURPLUS: usize = 14;

/// A recurrence is tried on at least this many terms on both sides of its window.
const LEAST_MARGIN: usize = 1 << 12;

/// Short windows share a task, until they fill the bits of the widest vector.
const BATCH_LANES: usize = 512;
const MOST_SLICED_TERMS: usize = 1 << 13;

/// The lanes of each step that are tried. Fewer of them go further in the same time.
#[derive(Clone, Copy)]
pub(super) enum Tried {
    All,
    /// Where the lowest bit of a word stands, in either order of its bytes and of their bits. That bit
    /// has no carry, so it is linear if any is.
    Edges,
    /// One is enough if all bits are linear.
    First,
}

impl Tried {
    fn of(self, step: usize) -> Vec<usize> {
        match self {
            Self::All => (0..step).collect(),
            Self::Edges if step > 8 && step.is_multiple_of(8) => vec![0, 7, step - 8, step - 1],
            Self::Edges => vec![0, step - 1],
            Self::First => vec![0],
        }
    }

    fn most_terms(self) -> usize {
        match self {
            Self::All | Self::Edges => MOST_TERMS,
            Self::First => MOST_TERMS_OF_FIRST,
        }
    }
}

pub(super) enum Recurrences {
    /// One ever longer window, at the start.
    Leading(Steps, Tried),
    /// Ever more windows with this many terms of each lane.
    Scattered(Steps, usize),
}

impl Method for Recurrences {
    fn name(&self) -> &'static str {
        "recurrences"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        match *self {
            Self::Leading(steps, lanes) => {
                let terms = doubled(
                    FIRST_TERMS,
                    level,
                    lanes.most_terms().min(available / steps.first),
                );
                // As many terms again, for the proof.
                let len = available.min(terms.saturating_mul(2 * steps.last));
                Scope {
                    terms,
                    ..Scope::of_len(len)
                }
            }
            Self::Scattered(steps, terms) => {
                let len = doubled(2 * terms * steps.last, 2 * level, available);
                Scope {
                    terms,
                    trials: doubled(1, level, most_windows(len, steps.first, terms)),
                    ..Scope::of_len(len)
                }
            }
        }
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let mut windows = Vec::new();
        match *self {
            Self::Leading(steps, lanes) => {
                for step in steps.all() {
                    let terms_in = |scope: Scope| scope.terms.min(scope.len / step);
                    let terms = terms_in(scope);
                    if terms > terms_in(done) {
                        windows.push(Window {
                            start: 0,
                            step,
                            terms,
                            lanes: lanes.of(step),
                        });
                    }
                }
            }
            Self::Scattered(steps, terms) => {
                for step in steps.all() {
                    let count_in =
                        |scope: Scope| scope.trials.min(most_windows(scope.len, step, terms));
                    let count = count_in(scope) as u64;
                    if scope.len == done.len && count_in(scope) == count_in(done) {
                        continue;
                    }
                    // The middles of equal parts, which lie between those of the pass before.
                    let room = (scope.len / step).saturating_sub(terms) as u64;
                    let rows =
                        (0..count).map(|index| (room * (2 * index + 1) / (2 * count)) as usize);
                    windows.extend(rows.map(|row| Window {
                        start: row * step,
                        step,
                        terms,
                        lanes: Tried::All.of(step),
                    }));
                }
            }
        }
        batches(windows).into_iter().map(Batch::task).collect()
    }

    fn describe(&self, scope: Scope) -> String {
        let Scope { terms, trials, .. } = scope;
        match self {
            Self::Leading(steps, lanes) => {
                let lanes = match lanes {
                    Tried::All => "each lane",
                    Tried::Edges => "the edge lanes",
                    Tried::First => "one lane",
                };
                format!("the first {terms} terms of {lanes} of {steps}")
            }
            Self::Scattered(steps, _) => {
                format!("{trials} windows of {terms} terms in each lane of {steps}")
            }
        }
    }
}

/// With the windows of earlier passes, these overlap by half.
fn most_windows(len: usize, step: usize, terms: usize) -> usize {
    len / step / terms
}

/// A recurrence that shows within `terms` terms of the progression of `step` from `start` on.
pub(in crate::refute) fn in_lane(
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
    batches(vec![window]).first()?.run(sample)
}

/// The first `terms` terms of some lanes of `step`, from `start` on.
struct Window {
    start: usize,
    step: usize,
    terms: usize,
    lanes: Vec<usize>,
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

/// The windows of one task. They have the same number of terms.
struct Batch {
    windows: Vec<Window>,
    terms: usize,
    lanes: usize,
}

fn batches(windows: Vec<Window>) -> Vec<Batch> {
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

    fn task(self) -> Task {
        let of_window = |window: &Window| lanes_nanoseconds(window.step, window.terms);
        let splitting: f64 = self.windows.iter().map(of_window).sum();
        let nanoseconds = splitting + self.nanoseconds_in_turn().min(self.nanoseconds_sliced());
        let widest = self
            .windows
            .iter()
            .map(|window| window.step)
            .fold(self.lanes, usize::max);
        let bytes = self.terms * (BYTES_PER_TERM + widest / 4);
        Task::new(nanoseconds, move |sample| self.run(sample)).with_bytes(bytes)
    }

    /// The recurrence with the fewest taps in the first window that has any.
    fn run(&self, sample: Sample<'_>) -> Option<Witness> {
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
