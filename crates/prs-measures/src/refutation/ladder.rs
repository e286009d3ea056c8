//! The passes of one method, and how far it has come in them.

use std::collections::VecDeque;

use super::method::{Scope, Task};
use super::methods::Entry;
use super::prefix::Prefix;
use super::{Refuter, Searched};
use crate::search::meter::Meter;

/// Every scope has stopped growing by this level.
const LEVELS: u32 = 40;

struct Pass {
    scope: Scope,
    unfinished_tasks: usize,
}

/// A task that is about to run.
pub(super) struct Turn {
    pub(super) task: Task,
    pub(super) pass: usize,
    /// The length of its sample.
    pub(super) len: usize,
}

pub(super) struct Ladder {
    entry: Entry,
    next_level: u32,
    passes: Vec<Pass>,
    /// The tasks of the last pass that have not had their turn.
    waiting: VecDeque<Task>,
    nanoseconds: f64,
}

impl Ladder {
    pub(super) fn new(entry: Entry) -> Self {
        Self {
            next_level: entry.first_level,
            entry,
            passes: Vec::new(),
            waiting: VecDeque::new(),
            nanoseconds: 0.0,
        }
    }

    /// Its work so far, over its share. The least goes next.
    pub(super) fn used(&self) -> f64 {
        self.entry.wait + self.nanoseconds / self.entry.share
    }

    pub(super) fn is_done(&self) -> bool {
        self.waiting.is_empty() && self.next_level == LEVELS
    }

    /// Whether it is done, and no task was left out or cut short.
    pub(super) fn is_finished(&self) -> bool {
        self.is_done() && self.passes.iter().all(|pass| pass.unfinished_tasks == 0)
    }

    pub(super) fn retire(&mut self) {
        self.waiting.clear();
        self.next_level = LEVELS;
    }

    /// The next task, for which the prefix has grown if it can.
    pub(super) fn next(&mut self, prefix: &mut Prefix<'_>, meter: &Meter<'_>) -> Option<Turn> {
        while self.waiting.is_empty() && self.next_level < LEVELS {
            self.plan(prefix, meter);
        }
        let task = self.waiting.pop_front()?;
        self.nanoseconds += task.nanoseconds;
        let pass = self.passes.len() - 1;
        let len = self.passes[pass].scope.len;
        Some(Turn { task, pass, len })
    }

    fn plan(&mut self, prefix: &mut Prefix<'_>, meter: &Meter<'_>) {
        let method = &self.entry.method;
        let mut scope = method.scope(self.next_level, Refuter::MAX_LEN);
        let there = prefix.reach(scope.len, meter);
        if there < scope.len {
            scope = method.scope(self.next_level, there);
        }
        self.next_level += 1;
        let done = self
            .passes
            .last()
            .map_or(Scope::default(), |pass| pass.scope);
        if scope != done {
            self.waiting = method.tasks(scope, done).into();
        }
        if !self.waiting.is_empty() {
            let unfinished_tasks = self.waiting.len();
            self.passes.push(Pass {
                scope,
                unfinished_tasks,
            });
        }
    }

    pub(super) fn finish_task(&mut self, pass: usize) {
        self.passes[pass].unfinished_tasks -= 1;
    }

    /// The last pass that is finished, with all before it.
    pub(super) fn searched(&self) -> Option<Searched> {
        let finished = self
            .passes
            .iter()
            .take_while(|pass| pass.unfinished_tasks == 0);
        let scope = finished.last()?.scope;
        Some(Searched {
            method: self.entry.method.name(),
            scope: self.entry.method.describe(scope),
            len: scope.len,
        })
    }
}
