//! What limits a search, how that is divided, and what a search tells while it runs.
//!
//! Work is divided in advance, so that no result depends on the machine. Time is divided as it passes.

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
        self.share_in_turns(parts as usize, parts as usize)
    }

    /// The share of one of `jobs`, of which `turns` run one after another and the rest beside them.
    /// A count of 0 is taken for 1.
    ///
    /// ```
    /// use prs_measures::Budget;
    /// use std::time::Duration;
    /// // Eight parts on four machines.
    /// let share = Budget::time(Duration::from_secs(60)).share_in_turns(8, 2);
    /// assert_eq!(share, Budget::time(Duration::from_secs(30)));
    /// assert_eq!(Budget::work(800).share_in_turns(8, 2), Budget::work(100));
    /// ```
    #[must_use]
    pub fn share_in_turns(self, jobs: usize, turns: usize) -> Self {
        let turns = u32::try_from(turns.max(1)).unwrap_or(u32::MAX);
        Self {
            work: self.work.map(|work| work / jobs.max(1) as u64),
            time: self.time.map(|time| time / turns),
        }
    }

    /// What is left once `elapsed` has passed. The work stays as it is.
    ///
    /// ```
    /// use prs_measures::Budget;
    /// use std::time::Duration;
    /// let minute = Budget::time(Duration::from_secs(60));
    /// assert_eq!(minute.after(Duration::from_secs(45)), minute.share(4));
    /// ```
    #[must_use]
    pub fn after(self, elapsed: Duration) -> Self {
        Self {
            time: self.time.map(|time| time.saturating_sub(elapsed)),
            ..self
        }
    }

    /// How long a slow input may keep a search waiting in all: half of the time.
    pub fn patience(self) -> Option<Duration> {
        self.share(2).time
    }

    /// The budget that ends once half of what is left after `done` and `elapsed` is used too.
    pub(crate) fn halfway(self, done: u64, elapsed: Duration) -> Self {
        Self {
            work: self.work.map(|work| work.midpoint(done.min(work))),
            time: self
                .time
                .map(|time| time - time.saturating_sub(elapsed) / 2),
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
