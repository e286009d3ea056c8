//! Every pair of near terms in every lane: one bit of a word that leans towards another.

use crate::Witness;
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sharpen::most_promising;
use crate::refutation::tally;

const FIRST_LEN: usize = 1 << 14;
const NEAR_LAG: usize = 64;

/// Far lags are tried on no more terms than this.
const FAR_LEN: usize = 1 << 18;
const MOST_LAG: usize = 1 << 16;

pub(super) enum Pairs {
    /// Near lags, on ever more terms.
    Near,
    /// Ever more lags.
    Far,
    /// Near lags in the lanes of one step and of its divisors, which gets far more terms for its work.
    InWords(usize),
}

impl Pairs {
    fn steps(&self) -> Steps {
        match *self {
            Self::Near | Self::Far => Steps::ONE_AND_WORDS,
            Self::InWords(step) => Steps::only(step),
        }
    }
}

impl Method for Pairs {
    fn name(&self) -> &'static str {
        "pairs"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let (len, lag) = match self {
            Self::Near | Self::InWords(_) => (doubled(FIRST_LEN, 2 * level, available), NEAR_LAG),
            Self::Far => (
                available.min(FAR_LEN),
                doubled(2 * NEAR_LAG, level, MOST_LAG),
            ),
        };
        Scope {
            lag: lag.min(len / 2),
            ..Scope::of_len(len)
        }
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let done_lag = match self {
            Self::Near | Self::InWords(_) => 0,
            Self::Far => done.lag.max(NEAR_LAG),
        };
        let steps = tally::covering(self.steps());
        let of_step = |&step: &usize| tally::nanoseconds(scope.len, 2, step);
        let nanoseconds = steps.iter().map(of_step).sum();
        let task = |lag: usize| {
            let steps = steps.clone();
            Task::new(nanoseconds, move |sample| {
                let all = Witness::along(&[0, lag], 1, sample.len);
                let steps = sample.while_wanted(&steps);
                most_promising(steps.map(|&step| tally::strongest_lane(sample, &all, step)))
            })
        };
        (done_lag + 1..=scope.lag).map(task).collect()
    }

    fn describe(&self, scope: Scope) -> String {
        format!("lags up to {} in each lane of {}", scope.lag, self.steps())
    }
}
