//! The driver of the exhaustive searches.
//!
//! A search is a list of tasks, run in waves of growing size. A wave is planned from the best
//! value before it, so a limit on work stops at the same task with any number of threads. Ties
//! break by a fixed order, and only sums that lose to one already found are pruned.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use prs_core::internal::{extremes_reaching, map_all};
use prs_core::parts::PartError;
use prs_core::{CpuLevel, Extremes, with_cpu};

use super::meter::Meter;
use crate::parts::frontier::Rest;
use crate::parts::frontier::{Frontier, Scope};
use crate::product::progression_len;
use crate::{Interval, Search};

/// The work that makes a task worth handing to a thread: about 30 µs.
pub(crate) const GRAIN: f64 = (1 << 25) as f64;

/// The work between two reports of progress: a tenth of a second of popcounts.
pub(crate) const WAVE: f64 = (1u64 << 36) as f64;

/// Starting a pass costs about as much as this many of its terms.
pub(crate) const PASS_OVERHEAD: usize = 256;

/// The terms between two looks at the clock: well under a millisecond.
const POLL_TERMS: usize = 1 << 22;

/// Each wave has this many times the work of the one before, up to [`Space::largest_wave`].
const WAVE_GROWTH: f64 = 4.0;

/// A window of the products along a progression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Candidate {
    pub(crate) value: usize,
    pub(crate) step: usize,
    /// The factors of the progression's first product.
    pub(crate) positions: Vec<usize>,
    /// The products before the window.
    pub(crate) skipped: usize,
    pub(crate) terms: usize,
}

impl Candidate {
    /// The window between the highest and the lowest prefix sum.
    pub(crate) fn widest(walk: Extremes, step: usize, positions: Vec<usize>) -> Self {
        Self {
            value: (walk.max - walk.min) as usize,
            step,
            positions,
            skipped: walk.max_at.min(walk.min_at),
            terms: walk.max_at.abs_diff(walk.min_at),
        }
    }

    /// Whether it is a sum of `order` factors within `len` terms.
    pub(crate) fn fits(&self, order: usize, len: usize) -> bool {
        let products = |&last: &usize| progression_len(len, last, self.step);
        self.positions.len() == order
            && self.positions.is_sorted_by(|left, right| left < right)
            && (1..=len).contains(&self.step)
            && Some(self.skipped.saturating_add(self.terms)) <= self.positions.last().map(products)
    }

    /// The positions, moved to start at 0.
    pub(crate) fn lags(&self) -> Vec<usize> {
        self.positions
            .iter()
            .map(|position| position - self.positions[0])
            .collect()
    }

    /// Reads a sum over the product of `lags` as a sum over its factors.
    pub(crate) fn with_lags(self, lags: &[usize]) -> Self {
        Self {
            positions: lags.iter().map(|lag| self.positions[0] + lag).collect(),
            ..self
        }
    }
}

/// The greatest candidate is the best: the larger value, and then the smaller of all else.
impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.value.cmp(&other.value))
            .then(other.step.cmp(&self.step))
            .then_with(|| other.positions.cmp(&self.positions))
            .then(other.skipped.cmp(&self.skipped))
            .then(other.terms.cmp(&self.terms))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The sums that a measure maximises.
pub(crate) trait Space: Sync {
    type Task: Sync;

    /// The most work of a wave. Where it is above [`WAVE`], the tasks report by [`Scan::advance`].
    fn largest_wave(&self) -> f64;

    /// The next task that may hold a sum of size `best`, and its work.
    fn next_task(&mut self, best: usize) -> Option<(Self::Task, f64)>;

    /// Makes `next` a part of `task`, which it follows, if they are faster together.
    fn join(&self, _task: &mut Self::Task, _next: &Self::Task) -> bool {
        false
    }

    /// Offers every sum of `task` that reaches [`Scan::best`]. `None` if it was interrupted.
    fn run(&self, task: &Self::Task, scan: &mut Scan<'_>) -> Option<()>;

    /// A bound on every sum of `task` and of the tasks after it.
    fn ceiling(&self, task: &Self::Task) -> usize;

    /// Where `task` begins in the order of the sums, however those are cut into tasks.
    fn place(&self, task: &Self::Task) -> Vec<usize>;

    /// Makes the next task begin at `place`. `None` if there is no such place.
    #[must_use]
    fn seek(&mut self, place: &[usize]) -> Option<()>;
}

/// What the tasks of a wave share.
pub(crate) struct Shared<'a> {
    meter: &'a Meter<'a>,
    leader: Mutex<Candidate>,
    /// Its value, for the inner loops.
    best: AtomicUsize,
    advanced: Mutex<Advanced>,
}

/// The work of the whole search, as far as the tasks have told of it.
struct Advanced {
    done: f64,
    reported: f64,
}

impl<'a> Shared<'a> {
    /// For a wave that begins after the work `done`.
    pub(crate) fn new(meter: &'a Meter<'a>, leader: Candidate, done: f64) -> Self {
        let reported = done;
        Self {
            meter,
            best: AtomicUsize::new(leader.value),
            leader: Mutex::new(leader),
            advanced: Mutex::new(Advanced { done, reported }),
        }
    }

    pub(crate) fn scan(&self) -> Scan<'_> {
        Scan {
            shared: self,
            found: None,
            terms_since_poll: 0,
        }
    }
}

/// What one running task sees of the search.
pub(crate) struct Scan<'a> {
    shared: &'a Shared<'a>,
    found: Option<Candidate>,
    terms_since_poll: usize,
}

impl Scan<'_> {
    pub(crate) fn search(&self) -> &Search {
        self.shared.meter.search()
    }

    pub(crate) fn cpu(&self) -> CpuLevel {
        self.shared.meter.cpu()
    }

    /// Does `work` for each item, on all threads. `None` if any was interrupted.
    pub(crate) fn share<T: Send>(
        &mut self,
        items: Vec<T>,
        work: impl Fn(T, &mut Scan<'_>) -> Option<()> + Sync,
    ) -> Option<()> {
        let shared = self.shared;
        let results = map_all(items, |item| {
            let mut scan = shared.scan();
            let is_finished = !shared.meter.is_interrupted() && work(item, &mut scan).is_some();
            (scan.found, is_finished)
        });
        let mut are_finished = true;
        for (found, is_finished) in results {
            self.found = self.found.take().max(found);
            are_finished &= is_finished;
        }
        are_finished.then_some(())
    }

    /// Tells of `work` that a long task has done, and now and then reports it.
    pub(crate) fn advance(&self, work: f64) {
        let advanced = self.shared.advanced.lock();
        let mut advanced = advanced.unwrap_or_else(PoisonError::into_inner);
        advanced.done += work;
        if advanced.done - advanced.reported >= WAVE {
            advanced.reported = advanced.done;
            self.shared.meter.report_at(advanced.done, self.best());
        }
    }

    #[inline(always)]
    pub(crate) fn best(&self) -> usize {
        self.shared.best.load(Relaxed)
    }

    /// Notes a pass over `terms` terms, and now and then looks whether to stop.
    #[inline(always)]
    pub(crate) fn poll(&mut self, terms: usize) -> Option<()> {
        self.terms_since_poll += terms + PASS_OVERHEAD;
        if self.terms_since_poll >= POLL_TERMS {
            self.terms_since_poll = 0;
            return (!self.shared.meter.is_interrupted()).then_some(());
        }
        Some(())
    }

    /// Whether a window of this walk can beat the best so far, if none is above `ceiling`. One that can
    /// at best tie has to come first.
    pub(crate) fn can_lead(
        &self,
        ceiling: usize,
        step: usize,
        positions: &dyn Fn() -> Vec<usize>,
    ) -> bool {
        let at_best = || Candidate {
            value: ceiling,
            step,
            positions: positions(),
            skipped: 0,
            terms: 0,
        };
        ceiling >= self.best() && at_best() >= *self.leader()
    }

    fn leader(&self) -> MutexGuard<'_, Candidate> {
        let leader = self.shared.leader.lock();
        leader.unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn offer(&mut self, candidate: Candidate) {
        if candidate.value >= self.best() {
            let mut leader = self.leader();
            if candidate > *leader {
                leader.clone_from(&candidate);
            }
        }
        self.shared.best.fetch_max(candidate.value, Relaxed);
        self.found = self.found.take().max(Some(candidate));
    }

    /// Offers the widest window of the `len` terms in `products`, if it reaches the best.
    pub(crate) fn offer_walk(
        &mut self,
        products: &[u64],
        len: usize,
        step: usize,
        positions: &dyn Fn() -> Vec<usize>,
    ) -> Option<()> {
        let best = self.best();
        let walk = walk_reaching(products, len, best, self.cpu());
        if let Some(walk) = walk.filter(|walk| walk.max - walk.min >= best as i64) {
            self.offer(Candidate::widest(walk, step, positions()));
        }
        self.poll(len)
    }
}

/// The extremes of a walk, or `None` when popcounts alone show that its range is below `range`.
pub(crate) fn walk_reaching(
    words: &[u64],
    len: usize,
    range: usize,
    cpu: CpuLevel,
) -> Option<Extremes> {
    with_cpu!(cpu, _ => extremes_reaching(words, len, range))
}

/// The tasks that run together.
struct Wave<T> {
    tasks: Vec<T>,
    /// Whether the space or the budget ended before the wave was full.
    is_last: bool,
    /// The first task that the budget did not pay for.
    unpaid: Option<T>,
}

fn plan_wave<S: Space>(
    space: &mut S,
    best: usize,
    size: f64,
    meter: &mut Meter<'_>,
) -> Wave<S::Task> {
    let mut tasks = Vec::new();
    let mut work = 0.0;
    let mut unpaid = None;
    while work < size {
        let Some((task, task_work)) = space.next_task(best) else {
            break;
        };
        if meter.charge(task_work).is_none() {
            unpaid = Some(task);
            break;
        }
        work += task_work;
        if !tasks.last_mut().is_some_and(|last| space.join(last, &task)) {
            tasks.push(task);
        }
    }
    let is_last = work < size;
    Wave {
        tasks,
        is_last,
        unpaid,
    }
}

/// Searches `space` for a sum better than `first`, until it is exhausted or `meter` says stop.
pub(crate) fn maximise<S: Space>(
    space: S,
    first: Candidate,
    meter: &mut Meter<'_>,
) -> Interval<Candidate> {
    run_waves(space, first, meter, &|_| {}).into_interval()
}

/// The same from where `scope` has stopped. `space` holds only the sums of its part.
pub(crate) fn maximise_in<S: Space>(
    scope: Scope<'_>,
    mut space: S,
    mut first: Candidate,
    meter: &mut Meter<'_>,
) -> Result<Frontier, PartError> {
    if let Some(from) = scope.from {
        let rest = from.rest.as_ref().ok_or(PartError::Damaged)?;
        space.seek(&rest.place).ok_or(PartError::Damaged)?;
        first = first.max(from.best.clone());
    }
    Ok(run_waves(space, first, meter, scope.listener))
}

fn run_waves<S: Space>(
    mut space: S,
    mut best: Candidate,
    meter: &mut Meter<'_>,
    listener: &dyn Fn(&Frontier),
) -> Frontier {
    let mut size = GRAIN;
    loop {
        let done = meter.booked();
        let work_before = meter.in_all_runs();
        let wave = plan_wave(&mut space, best.value, size, meter);
        let frontier = |best: Candidate, next: Option<&S::Task>, work: f64| {
            let rest = next.map(|task| Rest {
                place: space.place(task),
                ceiling: space.ceiling(task),
            });
            Frontier { best, rest, work }
        };
        if let Some(next) = wave.tasks.first() {
            listener(&frontier(best.clone(), Some(next), work_before));
        }

        let shared = Shared::new(meter, best.clone(), done);
        let results = map_all(wave.tasks.iter().collect(), |task| {
            let mut scan = shared.scan();
            let is_finished = !meter.is_interrupted() && space.run(task, &mut scan).is_some();
            (scan.found, (!is_finished).then_some(task))
        });
        let mut interrupted = None;
        for (found, unfinished) in results {
            best = found.into_iter().fold(best, Candidate::max);
            interrupted = interrupted.or(unfinished);
        }
        meter.report(best.value);
        if interrupted.is_some() {
            return frontier(best, interrupted, work_before);
        }
        if wave.is_last {
            return frontier(best, wave.unpaid.as_ref(), meter.in_all_runs());
        }
        size = (WAVE_GROWTH * size).min(space.largest_wave());
    }
}
