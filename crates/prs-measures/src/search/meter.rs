//! The account of one call of a [`Search`]: the work and time that it has used.

use prs_core::CpuLevel;

use crate::clock::Instant;
use crate::parts::frontier::Scope;
use crate::{Budget, Progress, Search};

pub(crate) struct Meter<'a> {
    search: &'a Search,
    budget: Budget,
    started: Instant,
    done: f64,
    /// An estimate of the work of the whole search.
    total: f64,
    /// The work of the earlier runs of a search that is resumed.
    earlier: f64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(search: &'a Search, total: f64) -> Self {
        Self {
            search,
            budget: search.current_budget(),
            started: Instant::now(),
            done: 0.0,
            total,
            earlier: 0.0,
        }
    }

    /// For the sums of `scope`, where all sums take the work `total`.
    pub(crate) fn in_scope(search: &'a Search, total: f64, scope: Scope<'_>) -> Self {
        let earlier = scope.from.map_or(0.0, |from| from.work);
        Self {
            earlier: if earlier.is_finite() { earlier } else { 0.0 },
            ..Self::new(search, total / scope.part.count() as f64)
        }
    }

    pub(crate) fn cpu(&self) -> CpuLevel {
        self.search.cpu
    }

    pub(crate) fn search(&self) -> &Search {
        self.search
    }

    pub(crate) fn budget(&self) -> Budget {
        self.budget
    }

    /// A search with the flag and the time that is left, for a part whose work is booked already.
    pub(crate) fn time_left(&self) -> Search {
        let time = self
            .budget
            .time
            .map(|time| time.saturating_sub(self.started.elapsed()));
        Search {
            budget: Some(Budget { work: None, time }),
            listener: None,
            ..self.search.clone()
        }
    }

    /// Whether time is up or the flag is raised.
    pub(crate) fn is_interrupted(&self) -> bool {
        let is_up = |time| self.started.elapsed() >= time;
        self.search.is_cancelled() || self.budget.time.is_some_and(is_up)
    }

    /// Books `work` that is about to be done. `None` if it may not be.
    #[must_use]
    pub(crate) fn charge(&mut self, work: f64) -> Option<()> {
        let is_affordable = self
            .budget
            .work
            .is_none_or(|limit| self.done + work <= limit as f64);
        if !is_affordable || self.is_interrupted() {
            return None;
        }
        self.done += work;
        Some(())
    }

    /// The work that is booked.
    pub(crate) fn booked(&self) -> f64 {
        self.done
    }

    /// The same, with that of earlier runs.
    pub(crate) fn in_all_runs(&self) -> f64 {
        self.earlier + self.done
    }

    pub(crate) fn report(&self, lower: usize) {
        self.report_at(self.done, lower);
    }

    /// Reports while the work after `done` is booked, but still under way.
    pub(crate) fn report_at(&self, done: f64, lower: usize) {
        if let Some(listener) = &self.search.listener {
            listener(Progress {
                done: self.earlier + done.min(self.done),
                total: self.total.max(self.in_all_runs()),
                lower,
            });
        }
    }

    /// Runs a phase that may use half of what is left of the budget.
    pub(crate) fn with_half<T>(&mut self, phase: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.budget;
        self.budget = whole.halfway(self.done as u64, self.started.elapsed());
        let result = phase(self);
        self.budget = whole;
        result
    }
}
