//! Runs the methods in turn, cheapest first, until one has a proof.
//!
//! The method that has had the least work for its share gives the next task. Tasks run in rounds, and
//! of those with a proof the first in the round's order counts. Rounds are planned from estimates and
//! not from the clock, so a budget of work gives the same result with any number of threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use prs_core::internal::{map_all, sort_by, thread_count};

use super::Searched;
use super::ladder::{Ladder, Turn};
use super::method::Task;
use super::methods::Entry;
use super::prefix::Prefix;
use super::sample::Sample;
use super::sharpen::sharpen;
use crate::Testimony;
use crate::search::meter::Meter;

/// A unit of [work](crate::Budget) is about one term of a sum in a vector kernel.
pub(super) const WORK_PER_NANOSECOND: f64 = 1000.0;

/// A round has this part of all work before it, and at least a millisecond.
const ROUND_PART: f64 = 0.25;
const LEAST_ROUND_NANOSECONDS: f64 = 1e6;

/// The tasks that run at the same time take at most this together, however many threads there are.
const MOST_BYTES: usize = 320 << 20;

/// What any task may take beside its stated bytes, as when it evaluates a suspect.
const SPARE_BYTES: usize = 1 << 22;

/// Progress is reported after each task of at least this length.
const REPORTED_NANOSECONDS: f64 = 1e6;

/// A testimony that refutes, and the length of the sample in which it was found.
pub(super) struct Proof {
    pub(super) testimony: Testimony,
    pub(super) len: usize,
}

struct Job {
    ladder: usize,
    turn: Turn,
}

/// What became of a job that was run to its end.
struct Done {
    index: usize,
    strongest: Option<Testimony>,
}

pub(super) struct Hunt<'a, 'b, 'c> {
    pub(super) prefix: Prefix<'c>,
    pub(super) meter: &'a mut Meter<'b>,
    pub(super) alpha: f64,
    /// The strongest testimony that is no proof.
    pub(super) closest: Option<Testimony>,
    /// The estimates of all tasks so far.
    pub(super) nanoseconds: f64,
    ladders: Vec<Ladder>,
    /// The jobs that are paid for, and not done.
    round: Vec<Job>,
}

impl<'a, 'b, 'c> Hunt<'a, 'b, 'c> {
    pub(super) fn new(
        methods: Vec<Entry>,
        prefix: Prefix<'c>,
        meter: &'a mut Meter<'b>,
        alpha: f64,
    ) -> Self {
        Self {
            prefix,
            meter,
            alpha,
            closest: None,
            nanoseconds: 0.0,
            ladders: methods.into_iter().map(Ladder::new).collect(),
            round: Vec::new(),
        }
    }

    /// Goes on until a proof, or until all tasks so far come to `most_nanoseconds`. A method gives one
    /// proof at most.
    pub(super) fn next_proof(&mut self, most_nanoseconds: f64) -> Option<Proof> {
        loop {
            if self.round.is_empty() {
                self.plan_round(most_nanoseconds);
            }
            if self.round.is_empty() || self.is_stopped() {
                return None;
            }
            if let Some(proof) = self.run_round() {
                return Some(proof);
            }
        }
    }

    pub(super) fn searched(&self) -> Vec<Searched> {
        self.ladders.iter().filter_map(Ladder::searched).collect()
    }

    /// Whether every method has made its last pass.
    pub(super) fn is_exhausted(&self) -> bool {
        !self.is_stopped() && self.ladders.iter().all(Ladder::is_finished)
    }

    /// Calls `work` with the first `len` terms of the prefix.
    pub(super) fn with_sample<T>(&self, len: usize, work: impl FnOnce(Sample<'_>) -> T) -> T {
        let meter = &*self.meter;
        with_sample(
            self.prefix.words(),
            len,
            meter,
            &|| meter.is_interrupted(),
            work,
        )
    }

    pub(super) fn note(&mut self, testimony: Testimony) {
        self.closest = self
            .closest
            .take()
            .into_iter()
            .chain([testimony])
            .reduce(Testimony::stronger);
    }

    fn is_stopped(&self) -> bool {
        self.meter.is_interrupted() || self.prefix.has_failed()
    }

    fn plan_round(&mut self, most_nanoseconds: f64) {
        let length = LEAST_ROUND_NANOSECONDS.max(ROUND_PART * self.nanoseconds);
        let end = most_nanoseconds.min(self.nanoseconds + length);
        while self.nanoseconds < end && !self.is_stopped() {
            let open = self
                .ladders
                .iter_mut()
                .enumerate()
                .filter(|(_, ladder)| !ladder.is_done());
            let Some((index, ladder)) =
                open.min_by(|(_, left), (_, right)| left.used().total_cmp(&right.used()))
            else {
                break;
            };
            let Some(turn) = ladder.next(&mut self.prefix, self.meter) else {
                continue;
            };
            if self
                .meter
                .charge(turn.task.nanoseconds * WORK_PER_NANOSECOND)
                .is_none()
            {
                ladder.retire();
                continue;
            }
            self.nanoseconds += turn.task.nanoseconds;
            self.round.push(Job {
                ladder: index,
                turn,
            });
        }
        // The longest first, so that the threads end together.
        sort_by(&mut self.round, |left, right| {
            right
                .turn
                .task
                .nanoseconds
                .total_cmp(&left.turn.task.nanoseconds)
        });
    }

    fn run_round(&mut self) -> Option<Proof> {
        let mut results = run_all(&self.round, self.prefix.words(), self.meter, self.alpha);
        sort_by(&mut results, |left, right| left.index.cmp(&right.index));
        for Done { index, strongest } in results {
            let Job { ladder, turn } = &self.round[index];
            let ladder = *ladder;
            let len = turn.len;
            match strongest {
                Some(testimony) if testimony.refutes_at(self.alpha) => {
                    self.ladders[ladder].retire();
                    self.round.drain(..=index);
                    self.round.retain(|job| job.ladder != ladder);
                    return Some(Proof { testimony, len });
                }
                weaker => {
                    self.ladders[ladder].finish_task(turn.pass);
                    weaker
                        .into_iter()
                        .for_each(|testimony| self.note(testimony));
                }
            }
        }
        self.round.clear();
        None
    }
}

/// Each thread takes the next job, until one has a proof. The jobs before that one still end.
fn run_all(jobs: &[Job], words: &[u64], meter: &Meter<'_>, alpha: f64) -> Vec<Done> {
    let next = AtomicUsize::new(0);
    let first_proof = AtomicUsize::new(usize::MAX);
    let run_next = || {
        let index = next.fetch_add(1, Relaxed);
        let Turn { task, len, .. } = &jobs.get(index)?.turn;
        let is_called_off = || first_proof.load(Relaxed) < index || meter.is_interrupted();
        if is_called_off() {
            return None;
        }
        let strongest = with_sample(words, *len, meter, &is_called_off, |sample| {
            strongest(task, sample)
        });
        if task.nanoseconds >= REPORTED_NANOSECONDS {
            meter.report(0);
        }
        if strongest
            .as_ref()
            .is_some_and(|found| found.refutes_at(alpha))
        {
            first_proof.fetch_min(index, Relaxed);
        } else if is_called_off() {
            return None;
        }
        Some(Done { index, strongest })
    };
    let bytes = jobs
        .iter()
        .map(|job| job.turn.task.bytes)
        .max()
        .unwrap_or(0)
        + SPARE_BYTES;
    let workers = thread_count()
        .min(jobs.len())
        .min(MOST_BYTES / bytes)
        .max(1);
    let results = map_all(vec![(); workers], |()| {
        Vec::from_iter(std::iter::from_fn(run_next))
    });
    results.into_iter().flatten().collect()
}

/// Runs a task, and evaluates its suspects.
pub(super) fn strongest(task: &Task, sample: Sample<'_>) -> Option<Testimony> {
    let suspects = (task.run)(sample);
    let testimonies = sample
        .while_wanted(&suspects)
        .filter_map(|suspect| sharpen(sample, suspect));
    testimonies.reduce(Testimony::stronger)
}

fn with_sample<T>(
    words: &[u64],
    len: usize,
    meter: &Meter<'_>,
    is_called_off: &(dyn Fn() -> bool + Sync),
    work: impl FnOnce(Sample<'_>) -> T,
) -> T {
    work(Sample {
        words: &words[..len.div_ceil(64)],
        len,
        cpu: meter.cpu(),
        search: &meter.time_left(),
        is_called_off,
    })
}
