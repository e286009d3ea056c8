//! Berlekamp–Massey on each lane: a bit that follows a linear recurrence, however dense.
//!
//! A recurrence of length L shows in any 2L terms and a few more that have no error. So short windows
//! from all over the input also find a generator under light noise, and one that fails for a while.

use prs_core::View;

use crate::refute::method::{Method, Scope, Steps, Task, doubled};
use crate::refute::sample::{Sample, lanes_nanoseconds};
use crate::refute::schedule::WORK_PER_NANOSECOND;
use crate::{Measure, Recurrence, Search, Witness};

const FIRST_TERMS: usize = 128;

/// Seconds of work, and some 10 MB.
const MOST_TERMS: usize = 1 << 22;
const BYTES_PER_TERM: usize = 8;

/// Chance lets a recurrence hold for s terms past 2L, somewhere among t terms, about once in 2^s/t
/// times. A suspect has s − log₂ t of at least this.
const LEAST_SURPLUS: usize = 14;

/// A recurrence is tried on at least this many terms on both sides of its window.
const LEAST_MARGIN: usize = 1 << 12;

/// The windows of a task, times their step.
const LANES_PER_TASK: usize = 256;

const NANOSECONDS_PER_CALL: f64 = 500.0;

pub(super) enum Recurrences {
    /// One ever longer window, at the start.
    Leading(Steps),
    /// Ever more windows with this many terms of each lane.
    Scattered(Steps, usize),
}

impl Method for Recurrences {
    fn name(&self) -> &'static str {
        "recurrences"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        match *self {
            Self::Leading(steps) => {
                let terms = doubled(FIRST_TERMS, level, MOST_TERMS.min(available / steps.first));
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
        let mut tasks = Vec::new();
        match *self {
            Self::Leading(steps) => {
                for step in steps.all() {
                    let terms_in = |scope: Scope| scope.terms.min(scope.len / step);
                    if terms_in(scope) > terms_in(done) {
                        tasks.push(task(vec![0], step, terms_in(scope)));
                    }
                }
            }
            Self::Scattered(steps, terms) => {
                for step in steps.all() {
                    let windows_in =
                        |scope: Scope| scope.trials.min(most_windows(scope.len, step, terms));
                    let windows = windows_in(scope);
                    if scope.len == done.len && windows == windows_in(done) {
                        continue;
                    }
                    // The middles of equal parts, which lie between those of the pass before.
                    let room = (scope.len / step).saturating_sub(terms) as u64;
                    let row = |index: usize| {
                        (room * (2 * index as u64 + 1) / (2 * windows as u64)) as usize
                    };
                    let starts: Vec<usize> = (0..windows).map(|index| row(index) * step).collect();
                    let parts = starts.chunks(LANES_PER_TASK.div_ceil(step));
                    tasks.extend(parts.map(|starts| task(starts.to_vec(), step, terms)));
                }
            }
        }
        tasks
    }

    fn describe(&self, scope: Scope) -> String {
        let Scope { terms, trials, .. } = scope;
        match self {
            Self::Leading(steps) => format!("the first {terms} terms of each lane of {steps}"),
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

fn task(starts: Vec<usize>, step: usize, terms: usize) -> Task {
    let of_lane =
        NANOSECONDS_PER_CALL + Measure::LinearComplexity.work(terms) / WORK_PER_NANOSECOND;
    let of_window = lanes_nanoseconds(step, terms) + step as f64 * of_lane;
    let task = Task::new(starts.len() as f64 * of_window, move |sample| {
        let mut starts = sample.while_wanted(&starts);
        starts.find_map(|&start| in_window(sample, start, step, terms))
    });
    task.with_bytes(terms * (BYTES_PER_TERM + step / 8))
}

/// The recurrence with the fewest taps in any lane.
fn in_window(sample: Sample<'_>, start: usize, step: usize, terms: usize) -> Option<Witness> {
    let lanes = sample.lanes(start, step, terms);
    let of_lane = |(lane, words): (usize, &Vec<u64>)| {
        let (taps, holds_for) =
            short_recurrence(sample.search, View::from_words(words).slice(..terms).ok()?)?;
        let positions: Vec<usize> = taps.iter().map(|tap| start + lane + tap * step).collect();
        Some(Witness::along(&positions, step, start + holds_for * step))
    };
    let found = sample
        .while_wanted(lanes.iter().enumerate())
        .filter_map(of_lane);
    let sparsest = found.min_by_key(|found| found.lags().len())?;
    Some(sparsest.widened(terms.max(LEAST_MARGIN), sample.len))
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
