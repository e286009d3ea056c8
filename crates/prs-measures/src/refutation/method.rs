//! The interface of a method of search.
//!
//! A method makes passes of rising level, each some two to four times as costly as the one before.
//! It only points at suspects. They are evaluated exactly elsewhere, so its thresholds and sizes can
//! cost power, and never truth.

use std::fmt;
use std::ops::RangeInclusive;

use super::sample::Sample;
use crate::AnyWitness;

pub(super) trait Method {
    fn name(&self) -> &'static str;

    /// What the pass of this level covers, if the input has `available` terms. It stops growing.
    fn scope(&self, level: u32, available: usize) -> Scope;

    /// The tasks of a pass. They may leave out what the pass before, of scope `done`, has covered.
    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task>;

    /// What a finished pass has tried, for a report.
    fn describe(&self, scope: Scope) -> String;
}

/// The extent of a pass. A method leaves at 0 what it has no use for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Scope {
    /// The length of the prefix that it reads.
    pub(super) len: usize,
    /// The largest lag.
    pub(super) lag: usize,
    /// The terms of a lane that one trial looks at.
    pub(super) terms: usize,
    /// The number of trials, where those are a sample.
    pub(super) trials: usize,
}

impl Scope {
    pub(super) fn of_len(len: usize) -> Self {
        Self {
            len,
            ..Self::default()
        }
    }
}

/// `first`·2^`level`, but at most `most`.
pub(super) fn doubled(first: usize, level: u32, most: usize) -> usize {
    first.saturating_mul(2usize.saturating_pow(level)).min(most)
}

/// The steps that a method tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Steps {
    pub(super) first: usize,
    pub(super) last: usize,
}

impl Steps {
    pub(super) const ONE: Self = Self { first: 1, last: 1 };
    pub(super) const WORDS: Self = Self { first: 2, last: 64 };
    pub(super) const ONE_AND_WORDS: Self = Self {
        first: 1,
        last: Self::WORDS.last,
    };

    pub(super) const fn only(step: usize) -> Self {
        Self {
            first: step,
            last: step,
        }
    }

    /// From past [`WORDS`](Self::WORDS) to `last`.
    pub(super) const fn wide(last: usize) -> Self {
        Self {
            first: Self::WORDS.last + 1,
            last,
        }
    }

    pub(super) fn all(self) -> RangeInclusive<usize> {
        self.first..=self.last
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last {
            write!(f, "step {}", self.first)
        } else {
            write!(f, "steps {} to {}", self.first, self.last)
        }
    }
}

type Run = dyn Fn(Sample<'_>) -> Vec<AnyWitness> + Send + Sync;

/// The work of one thread. What it finds depends on the sample alone.
pub(super) struct Task {
    /// About its time on one core with AVX2. Such figures are fitted, and only share out the budget.
    pub(super) nanoseconds: f64,
    /// About the most memory that it takes, where that can pass a few megabytes.
    pub(super) bytes: usize,
    pub(super) run: Box<Run>,
}

impl Task {
    /// A parity that `run` gives stands for its whole neighbourhood: any window and lane of it.
    pub(super) fn new<I: IntoIterator<Item: Into<AnyWitness>>>(
        nanoseconds: f64,
        run: impl Fn(Sample<'_>) -> I + Send + Sync + 'static,
    ) -> Self {
        Self {
            nanoseconds,
            bytes: 0,
            run: Box::new(move |sample| run(sample).into_iter().map(Into::into).collect()),
        }
    }

    pub(super) fn with_bytes(self, bytes: usize) -> Self {
        Self { bytes, ..self }
    }
}
