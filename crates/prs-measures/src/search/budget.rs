//! What limits a search, and what it tells while it runs.

use std::time::Duration;

/// How long one call of a [`Search`](crate::Search) may run. The default has no limit.
///
/// A unit of work is about one term of one sum, and [`Measure::work`](crate::Measure::work)
/// estimates a whole search. A limit on work gives the same result on every machine; a limit on
/// time does not. Even a budget of zero pays for one witness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Budget {
    /// The most work.
    pub work: Option<u64>,
    /// The most wall-clock time.
    pub time: Option<Duration>,
}

impl Budget {
    /// No limit.
    pub const UNLIMITED: Self = Self {
        work: None,
        time: None,
    };

    /// A limit on work.
    pub const fn work(units: u64) -> Self {
        Self {
            work: Some(units),
            time: None,
        }
    }

    /// A limit on time.
    pub const fn time(time: Duration) -> Self {
        Self {
            work: None,
            time: Some(time),
        }
    }

    /// One of `parts` equal shares; 0 parts count as 1.
    ///
    /// ```
    /// use prs_measures::Budget;
    /// assert_eq!(Budget::work(100).share(3), Budget::work(33));
    /// ```
    #[must_use]
    pub fn share(self, parts: u32) -> Self {
        let parts = parts.max(1);
        Self {
            work: self.work.map(|work| work / u64::from(parts)),
            time: self.time.map(|time| time / parts),
        }
    }
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The work done.
    pub done: f64,
    /// An estimate of the work of the whole search, at least `done`.
    pub total: f64,
    /// The lower bound so far.
    pub lower: usize,
}
