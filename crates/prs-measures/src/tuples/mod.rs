//! The search over tuples of positions behind C_k, Q_k and Φ_k.
//!
//! Every sum is a window of the products along a progression. Going back along it as far as
//! possible gives positions P₁ < … < P_k with P₁ below the step, so those tuples are all there is
//! to search. C_k has step 1 and Q_k every step. Φ_k has the members of a family interleaved, and
//! their number as its step.

mod limits;
mod period;
mod rows;
mod scan;

use std::ops::Range;
use std::sync::Arc;

use prs_core::internal::{combine_shifted, extremes};
use prs_core::{CpuLevel, with_cpu};

pub(crate) use self::limits::Limits;
pub(crate) use self::period::short_period;
pub(crate) use self::rows::Rows;
use crate::product::product_sign;
use crate::shifts::SHIFTS;
use crate::waves::{Candidate, GRAIN, Scan, Space};

/// The tuples that begin with `prefix` and continue with a position in `next`.
pub(crate) struct Task<'a> {
    rows: Arc<Rows<'a>>,
    prefix: Vec<usize>,
    next: Range<usize>,
}

/// The tuples from `prefix` and `next` on, in lexicographic order and step by step.
pub(crate) struct Tuples<'a> {
    limits: Limits,
    rows: Arc<Rows<'a>>,
    prefix: Vec<usize>,
    next: usize,
}

impl<'a> Tuples<'a> {
    pub(crate) fn new(rows: Rows<'a>, limits: Limits) -> Self {
        Self {
            limits,
            rows: Arc::new(rows),
            prefix: Vec::new(),
            next: 0,
        }
    }

    /// The best window of the first tuple. If the order is huge it has fewer products to choose
    /// from, so that it is found at once.
    pub(crate) fn first_candidate(&self, cpu: CpuLevel) -> Candidate {
        let (order, step) = (self.limits.order, self.rows.step);
        let len = self
            .limits
            .terms(order - 1, step)
            .min(((1 << 34) / order as u64).max(1) as usize);
        let mut products = vec![product_sign(order); len.div_ceil(64)];
        let walk = with_cpu!(cpu, _ => {
            for position in 0..order {
                let row = &self.rows.get()[position % step];
                combine_shifted(&mut products, &row.words, position / step, |left, right| left ^ right);
            }
            extremes(&products, len)
        });
        Candidate::widest(walk, step, (0..order).collect())
    }
}

impl<'a> Space for Tuples<'a> {
    type Task = Task<'a>;

    fn next_task(&mut self, best: usize) -> Option<(Task<'a>, f64)> {
        let limits = self.limits;
        loop {
            let step = self.rows.step;
            let end = limits.end(&self.prefix, step, best);
            if self.next >= end {
                if let Some(position) = self.prefix.pop() {
                    self.next = position + 1;
                } else if step < limits.max_step && limits.end(&[], step + 1, best) > 0 {
                    (self.rows, self.next) = (Arc::new(self.rows.next_step()?), 0);
                } else {
                    return None;
                }
                continue;
            }
            let is_last = self.prefix.len() + 1 == limits.order;
            let each = limits.work_below(&self.prefix, self.next, step, best);
            if each > GRAIN && !is_last {
                self.prefix.push(self.next);
                self.next += 1;
                continue;
            }
            let terms = limits.terms(self.next, step);
            let passes = if terms < 1 << 22 { 8 } else { 1 };
            let unit = if is_last { passes * SHIFTS * step } else { 1 };
            let count = ((GRAIN / each).ceil() as usize)
                .next_multiple_of(unit)
                .min(end - self.next);
            let is_new_step = step > 1 && self.next == self.prefix.len();
            let setup = self.prefix.len() as f64 * (4.0 * terms as f64 + 4096.0)
                + if is_new_step {
                    256.0 * limits.len as f64
                } else {
                    0.0
                };
            let next = self.next..self.next + count;
            self.next = next.end;
            let task = Task {
                rows: Arc::clone(&self.rows),
                prefix: self.prefix.clone(),
                next,
            };
            return Some((task, each * count as f64 + setup));
        }
    }

    fn run(&self, task: &Task<'a>, scan: &mut Scan<'_>) -> Option<()> {
        with_cpu!(scan.cpu(), simd => scan::run(simd, task, self.limits, scan))
    }

    fn ceiling(&self, task: &Task<'a>) -> usize {
        let (limits, step) = (self.limits, task.rows.step);
        let position = |index: usize| task.prefix.get(index).copied().unwrap_or(task.next.start);
        // Once P₁ can rise no more, no later tuple of this step has a smaller P₂.
        let least_last = if !task.prefix.is_empty() && position(0) + 1 == step {
            position(1) + limits.order - 2
        } else {
            position(0) + limits.order - 1
        };
        let next_step = if step < limits.max_step {
            limits.terms(limits.order - 1, step + 1)
        } else {
            0
        };
        limits.terms(least_last, step).max(next_step)
    }
}
