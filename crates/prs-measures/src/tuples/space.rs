//! Cuts the tuples into tasks of about equal work, in lexicographic order and step by step.

use std::ops::Range;
use std::sync::Arc;

use super::{Limits, Rows, scan};
use crate::blocks::{self, Planner, Screen};
use crate::measures::well_distribution::widest_window;
use crate::product::{Products, product_sign, xor_shifted};
use crate::search::waves::{Candidate, GRAIN, Scan, Space};
use crate::shifts::SHIFTS;

/// The first candidate is free of the budget, so its factors have at most this many terms in all.
const MAX_FIRST_TERMS: u64 = 1 << 34;

/// A task takes this many passes of the kernel over the same base at least, unless a pass is so
/// long that it fills a task alone.
const LEAST_PASSES: usize = 8;
const LONG_PASS_TERMS: usize = 1 << 22;

/// The work of multiplying one factor into the base: for each term, and for each time.
const FACTOR_TERM_WORK: f64 = 4.0;
const FACTOR_FIXED_WORK: f64 = 4096.0;

/// The work of moving one term to its row, which goes a bit at a time.
const DECIMATION_WORK: f64 = 256.0;

/// The tuples that begin with `prefix` and continue with a position in `next`.
pub(crate) struct Task<'a> {
    pub(super) rows: Arc<Rows<'a>>,
    pub(super) prefix: Vec<usize>,
    pub(super) next: Range<usize>,
}

/// The tuples from `prefix` and `next` on.
pub(crate) struct Tuples<'a> {
    limits: Limits,
    rows: Arc<Rows<'a>>,
    prefix: Vec<usize>,
    next: usize,
    planner: Planner,
}

impl<'a> Tuples<'a> {
    pub(crate) fn new(rows: Rows<'a>, limits: Limits) -> Self {
        Self {
            limits,
            rows: Arc::new(rows),
            prefix: Vec::new(),
            next: 0,
            planner: Planner::default(),
        }
    }

    /// The best window of the first tuple. If the order is huge it has fewer products to choose
    /// from, so that it is found at once.
    pub(crate) fn first_candidate(&self) -> Candidate {
        let order = self.limits.order;
        let step = self.rows.step;
        let cpu = self.rows.cpu;
        let affordable = (MAX_FIRST_TERMS / order as u64).max(1);
        let len = (self.limits.terms(order - 1, step) as u64).min(affordable) as usize;
        let mut words = vec![product_sign(order); len.div_ceil(64)];
        for position in 0..order {
            let row = &self.rows.get()[position % step];
            xor_shifted(&mut words, &row.words, position / step, cpu);
        }
        Candidate {
            step,
            positions: (0..order).collect(),
            ..widest_window(&Products { words, len }, cpu)
        }
    }

    /// Goes on after a prefix that is used up: to the next prefix, or else to the next step.
    fn move_on(&mut self, best: usize) -> Option<()> {
        if let Some(position) = self.prefix.pop() {
            self.next = position + 1;
            return Some(());
        }
        let next_step = self.rows.step + 1;
        if next_step > self.limits.max_step || self.limits.end(&[], next_step, best) == 0 {
            return None;
        }
        self.rows = Arc::new(self.rows.with_step(next_step)?);
        self.next = 0;
        Some(())
    }

    /// The next positions below `end`, each with the work `each`, as a task with its work.
    fn take(&mut self, each: f64, end: usize) -> (Task<'a>, f64) {
        let step = self.rows.step;
        let terms = self.limits.terms(self.next, step);
        let passes = if terms < LONG_PASS_TERMS {
            LEAST_PASSES
        } else {
            1
        };
        let unit = if self.is_at_last_position() {
            passes * SHIFTS * step
        } else {
            1
        };
        let filling = (GRAIN / each).ceil() as usize;
        let count = filling.next_multiple_of(unit).min(end - self.next);

        let of_factor = FACTOR_TERM_WORK * terms as f64 + FACTOR_FIXED_WORK;
        let is_new_step = step > 1 && self.next == self.prefix.len();
        let of_rows = if is_new_step {
            DECIMATION_WORK * self.limits.len as f64
        } else {
            0.0
        };
        let setup = self.prefix.len() as f64 * of_factor + of_rows;

        let task = Task {
            rows: Arc::clone(&self.rows),
            prefix: self.prefix.clone(),
            next: self.next..self.next + count,
        };
        self.next += count;
        (task, each * count as f64 + setup)
    }

    fn is_at_last_position(&self) -> bool {
        self.prefix.len() + 1 == self.limits.order
    }
}

impl<'a> Space for Tuples<'a> {
    type Task = Task<'a>;

    fn largest_wave(&self) -> f64 {
        let step = self.rows.step;
        blocks::wave(self.limits.terms(0, step), step)
    }

    fn next_task(&mut self, best: usize) -> Option<(Task<'a>, f64)> {
        loop {
            let step = self.rows.step;
            let end = self.limits.end(&self.prefix, step, best);
            let dealt = self.limits.dealt(&self.prefix, step, self.next);
            self.next = dealt.start;
            if self.next >= end {
                self.move_on(best)?;
                continue;
            }
            let each = self.limits.work_below(&self.prefix, self.next, step, best);
            if self.is_at_last_position() {
                return Some(self.take(each, end.min(dealt.end)));
            }
            let depth = self.prefix.len();
            if each * self.limits.dealt_share(depth + 1, step) <= GRAIN {
                // The task passes over the positions of other parts.
                return Some(self.take(each * self.limits.dealt_share(depth, step), end));
            }
            // One position alone is too much for a task, so it becomes part of the prefix.
            self.prefix.push(self.next);
            self.next += 1;
        }
    }

    /// Transforms gain from as many last positions at once as there are.
    fn join(&self, task: &mut Task<'a>, next: &Task<'a>) -> bool {
        let step = task.rows.step;
        let joins = task.prefix.len() + 1 == self.limits.order
            && blocks::are_long(self.limits.terms(task.next.start, step), Screen::Fastest)
            && next.rows.step == step
            && next.prefix == task.prefix
            && next.next.start == task.next.end;
        if joins {
            task.next.end = next.next.end;
        }
        joins
    }

    fn run(&self, task: &Task<'a>, scan: &mut Scan<'_>) -> Option<()> {
        scan::run(task, self.limits, &self.planner, scan)
    }

    fn ceiling(&self, task: &Task<'a>) -> usize {
        let first_positions = [&task.prefix[..], &[task.next.start]].concat();
        self.limits.ceiling(task.rows.step, &first_positions)
    }

    /// The step, and the first positions of the first tuple.
    fn place(&self, task: &Task<'a>) -> Vec<usize> {
        [&[task.rows.step], &task.prefix[..], &[task.next.start]].concat()
    }

    fn seek(&mut self, place: &[usize]) -> Option<()> {
        let (step, positions) = self.limits.read_place(place)?;
        let (&next, prefix) = positions.split_last()?;
        (step >= self.rows.step).then_some(())?;
        if step != self.rows.step {
            self.rows = Arc::new(self.rows.with_step(step)?);
        }
        self.prefix = prefix.to_vec();
        self.next = next;
        Some(())
    }
}
