//! The sum of each lane: too many ones in all, or in one bit of a word.

use crate::Witness;
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sharpen::most_promising;
use crate::refutation::tally;

const FIRST_LEN: usize = 1 << 12;

pub(in crate::refutation) struct Bias(pub(in crate::refutation) Steps);

impl Method for Bias {
    fn name(&self) -> &'static str {
        "bias"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        Scope::of_len(doubled(FIRST_LEN, 2 * level, available))
    }

    fn tasks(&self, scope: Scope, _: Scope) -> Vec<Task> {
        let task = |step: usize| {
            Task::new(tally::nanoseconds(scope.len, 1, step), move |sample| {
                let all = Witness::along(&[0], 1, sample.len);
                most_promising([tally::strongest_lane(sample, &all, step)].into_iter())
            })
        };
        tally::covering(self.0).into_iter().map(task).collect()
    }

    fn describe(&self, _: Scope) -> String {
        format!("the sum of each lane of {}", self.0)
    }
}
