//! Berlekamp–Massey on each lane: a bit that follows a linear recurrence, however dense.
//!
//! A recurrence of length L shows in any 2L terms and a few more that have no error. So short windows
//! from all over the input also find a generator under light noise, and one that fails for a while.

mod batch;

use std::ops::Range;

pub(in crate::refutation) use self::batch::in_lane;
use self::batch::{Batch, Window, batches};
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};

const FIRST_TERMS: usize = 128;

/// Seconds of work.
const MOST_TERMS: usize = 1 << 22;

/// Enough for a state of 8 kB. The first lane then gives up its large share of the work.
const MOST_TERMS_OF_FIRST: usize = 1 << 17;

/// The windows of a task that scatters them have about this many terms in all their lanes.
const SCATTERED_TASK_TERMS: usize = 1 << 21;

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
        match *self {
            Self::Leading(steps, lanes) => {
                let window = |step: usize| {
                    let terms_in = |scope: Scope| scope.terms.min(scope.len / step);
                    let terms = terms_in(scope);
                    (terms > terms_in(done)).then(|| Window {
                        start: 0,
                        step,
                        terms,
                        lanes: lanes.of(step),
                    })
                };
                let task = |batch: Batch| {
                    let bytes = batch.bytes();
                    Task::new(batch.nanoseconds(), move |sample| batch.run(sample))
                        .with_bytes(bytes)
                };
                batches(steps.all().filter_map(window))
                    .into_iter()
                    .map(task)
                    .collect()
            }
            Self::Scattered(steps, terms) => {
                let scatter = |step: usize| {
                    let of = |scope: Scope| Scatter {
                        len: scope.len,
                        step,
                        terms,
                        count: scope.trials.min(most_windows(scope.len, step, terms)),
                    };
                    (of(scope) != of(done)).then(|| of(scope))
                };
                steps
                    .all()
                    .filter_map(scatter)
                    .flat_map(Scatter::tasks)
                    .collect()
            }
        }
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
                format!("windows of {terms} terms, {trials} in each lane of {steps}")
            }
        }
    }
}

/// With the windows of earlier passes, these overlap by half.
fn most_windows(len: usize, step: usize, terms: usize) -> usize {
    len / step / terms
}

/// Windows in the middles of `count` equal parts, which lie between those of the pass before.
#[derive(Clone, Copy, PartialEq)]
struct Scatter {
    len: usize,
    step: usize,
    terms: usize,
    count: usize,
}

impl Scatter {
    /// A task makes its own windows, since those of a whole pass would outweigh the input.
    fn tasks(self) -> impl Iterator<Item = Task> {
        let each_task = SCATTERED_TASK_TERMS.div_ceil(self.step * self.terms);
        let first_batches = self.batches(0..each_task.min(self.count));
        let of_first: f64 = first_batches.iter().map(Batch::nanoseconds).sum();
        (0..self.count).step_by(each_task).map(move |first| {
            let indices = first..self.count.min(first + each_task);
            Task::new(of_first, move |sample| {
                sample
                    .while_wanted(self.batches(indices.clone()))
                    .find_map(|batch| batch.run(sample))
            })
        })
    }

    fn batches(self, indices: Range<usize>) -> Vec<Batch> {
        let Self { step, terms, .. } = self;
        let room = (self.len / step).saturating_sub(terms) as u64;
        let row = |index: usize| (room * (2 * index as u64 + 1) / (2 * self.count as u64)) as usize;
        batches(indices.map(|index| Window {
            start: row(index) * step,
            step,
            terms,
            lanes: Tried::All.of(step),
        }))
    }
}
