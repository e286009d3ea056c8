//! A search whose time has begun to pass, and from which several smaller ones are started.

use std::time::Duration;

use prs_measures::clock::Instant;

use crate::{Budget, Search};

pub(crate) struct Running<'a> {
    pub(crate) search: &'a Search,
    started: Instant,
}

impl<'a> Running<'a> {
    pub(crate) fn new(search: &'a Search) -> Self {
        let started = Instant::now();
        Self { search, started }
    }

    /// The time that is left, and all the work.
    pub(crate) fn budget_left(&self) -> Budget {
        self.search.current_budget().after(self.started.elapsed())
    }

    /// Whether time is up or the flag is raised.
    pub(crate) fn is_interrupted(&self) -> bool {
        self.search.is_cancelled() || self.budget_left().time == Some(Duration::ZERO)
    }

    /// With the time that is left, and this limit on its work.
    pub(crate) fn with_work(&self, work: Option<u64>) -> Search {
        let mut budget = self.budget_left();
        budget.work = work;
        self.search.clone().budget(budget)
    }
}
