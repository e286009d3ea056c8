//! Several searches on one budget.

use std::fmt;

use prs_core::internal::sort_by;

use crate::clock::Instant;
use crate::{Measure, Search};

/// A search with no more work than this takes a few milliseconds at most.
const QUICK_WORK: f64 = 1e8;

type Run<'a, T, E> = dyn FnOnce(&Search) -> Result<T, E> + 'a;

/// A search that shares its budget with others, in [`Search::run_all`].
#[must_use]
pub struct Job<'a, T, E> {
    work: f64,
    /// Whether it is better finished than given a slice of the time.
    is_quick: bool,
    run: Box<Run<'a, T, E>>,
}

impl<'a, T, E> Job<'a, T, E> {
    /// A search of about this much [work](crate::Budget). `run` gets its share of the budget.
    pub fn new(work: f64, run: impl FnOnce(&Search) -> Result<T, E> + 'a) -> Self {
        Self {
            work,
            is_quick: work <= QUICK_WORK,
            run: Box::new(run),
        }
    }

    /// A search that costs as much as `measure` of `len` terms.
    pub fn of_measure(
        measure: Measure,
        len: usize,
        run: impl FnOnce(&Search) -> Result<T, E> + 'a,
    ) -> Self {
        let mut job = Self::new(measure.work(len), run);
        job.is_quick |= measure.definition().is_linear();
        job
    }
}

impl<T, E> fmt::Debug for Job<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Job")
            .field("work", &self.work)
            .finish_non_exhaustive()
    }
}

impl Search {
    /// Runs searches that share the budget, and returns their results in the order given.
    ///
    /// Each has an equal share of the work. The cheap ones run first and leave their time to the
    /// rest. One that takes milliseconds, or linear time, may use all the time that is left, since
    /// thousands of thin slices would finish none.
    ///
    /// ```
    /// use prs_measures::{Budget, Job, Measure, Search, Sequence};
    /// let members: [Sequence; 2] = ["+--++--+".parse()?, "++++-+-+".parse()?];
    /// let jobs = members.iter().map(|member| {
    ///     Job::of_measure(Measure::WellDistribution, 8, move |search| search.well_distribution(member))
    /// });
    /// let outcomes = Search::new().budget(Budget::work(1 << 20)).run_all(jobs)?;
    /// assert_eq!((outcomes[0].lower(), outcomes[1].lower()), (2, 4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// That of the first job to fail. No other is run after it.
    pub fn run_all<'a, T, E>(
        &self,
        jobs: impl IntoIterator<Item = Job<'a, T, E>>,
    ) -> Result<Vec<T>, E> {
        let started = Instant::now();
        let mut jobs: Vec<(usize, Job<'a, T, E>)> = jobs.into_iter().enumerate().collect();
        sort_by(&mut jobs, |(_, left), (_, right)| {
            left.work.total_cmp(&right.work)
        });
        let count = jobs.len();
        let whole = self.current_budget();
        let mut results: Vec<Option<T>> = (0..count).map(|_| None).collect();
        for (done, (index, job)) in jobs.into_iter().enumerate() {
            let turns = if job.is_quick { 1 } else { count - done };
            let share = whole.after(started.elapsed()).share_in_turns(count, turns);
            results[index] = Some((job.run)(&self.clone().budget(share))?);
        }
        Ok(results.into_iter().flatten().collect())
    }
}
