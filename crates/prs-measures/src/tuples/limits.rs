//! Which tuples a search has to look at, and what they cost.
//!
//! Two rules prune, and both keep every best sum:
//!
//! - A tuple with fewer products than the best sum so far cannot reach it. The products end where
//!   P_k leaves the sequence, so that limits P_k, and with it every earlier position.
//! - If the terms have a period, closing a wider gap between two positions by one period gives the
//!   same products and more of them. So no best tuple has such a gap.

use prs_core::parts::Part;

use crate::measure::{Measure, binomial};
use crate::product::progression_len;
use crate::search::waves::PASS_OVERHEAD;
use crate::shifts::SHIFTS;

/// A product that is scanned alone costs about as much as this many in the lanes of the kernel.
const UNSCREENED_COST: f64 = 16.0;

/// A period of 2 or more to this power is above any budget, so no higher one is worked out.
const MAX_PERIOD_POWER: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The number of positions.
    pub(crate) len: usize,
    pub(crate) order: usize,
    pub(crate) max_step: usize,
    /// The most that P_k − P₁ may be; at least `order − 1` and at most `len`.
    pub(crate) max_lag: usize,
    /// A period of the terms, or `len`.
    pub(crate) period: usize,
    /// Only the tuples that are [dealt](super::deal) to this part.
    pub(crate) part: Part,
}

impl Limits {
    /// Every tuple of the steps up to `max_step`.
    pub(crate) fn all(len: usize, order: usize, max_step: usize) -> Self {
        Self {
            len,
            order,
            max_step,
            max_lag: len,
            period: len,
            part: Part::WHOLE,
        }
    }

    /// About the work of the whole search on random terms: that of the measure, or N terms for each
    /// set of lags and each of about √N steps, whichever is less.
    pub(crate) fn work(self) -> f64 {
        let n = self.len as f64;
        let of_one_step = binomial(self.max_lag, self.order - 1) * n;
        if self.max_step > 1 {
            Measure::Combined(self.order)
                .work(self.len)
                .min(of_one_step * n.sqrt())
        } else {
            Measure::Correlation(self.order)
                .work(self.len)
                .min(of_one_step)
        }
    }

    /// The same for the tuples of its part.
    pub(crate) fn own_work(self) -> f64 {
        self.work() / self.part.count() as f64
    }

    /// The number of products of a tuple that ends at `last`.
    #[inline]
    pub(super) fn terms(self, last: usize, step: usize) -> usize {
        progression_len(self.len, last, step)
    }

    /// The step and the first positions that a saved place stands for, if there is such a place.
    pub(super) fn read_place(self, place: &[usize]) -> Option<(usize, &[usize])> {
        let (&step, positions) = place.split_first()?;
        let is_place = step <= self.max_step
            && positions.len() <= self.order
            && positions.is_sorted_by(|left, right| left < right)
            && *positions.first()? < step
            && *positions.last()? < self.len;
        is_place.then_some((step, positions))
    }

    /// The [`ceiling`](Self::ceiling) of a saved place.
    pub(crate) fn ceiling_at(self, place: &[usize]) -> Option<usize> {
        let (step, positions) = self.read_place(place)?;
        Some(self.ceiling(step, positions))
    }

    /// The most products of any tuple from the one that begins with `positions` on: those of the
    /// tuple with the least P_k that is left, in this step or in the next.
    pub(super) fn ceiling(self, step: usize, positions: &[usize]) -> usize {
        let least_last = match *positions {
            // Once P₁ can rise no more, no later tuple of this step has a smaller P₂.
            [first, second, ..] if first + 1 == step => second.saturating_add(self.order - 2),
            _ => positions[0].saturating_add(self.order - 1),
        };
        let in_this_step = self.terms(least_last, step);
        if step < self.max_step {
            in_this_step.max(self.terms(self.order - 1, step + 1))
        } else {
            in_this_step
        }
    }

    /// One past the greatest P_k of a tuple that starts at `first` and has at least `best` products.
    #[inline]
    fn last_end(self, first: Option<usize>, step: usize, best: usize) -> usize {
        let span = best.saturating_sub(1).saturating_mul(step);
        let by_length = self.len.saturating_sub(span);
        first.map_or(by_length, |first| by_length.min(first + self.max_lag + 1))
    }

    /// One past the greatest position that may follow `prefix`.
    #[inline]
    pub(super) fn end(self, prefix: &[usize], step: usize, best: usize) -> usize {
        let later_positions = self.order - 1 - prefix.len();
        let last_end = self.last_end(prefix.first().copied(), step, best);
        let by_gap = match prefix.last() {
            Some(previous) => previous + self.period + 1,
            None => step.min(self.period),
        };
        last_end.saturating_sub(later_positions).min(by_gap)
    }

    /// About the work of all tuples that begin with `prefix` and then `position`: their number,
    /// times the products of an average one, times the cost of a product.
    pub(super) fn work_below(
        self,
        prefix: &[usize],
        position: usize,
        step: usize,
        best: usize,
    ) -> f64 {
        let first = prefix.first().copied().unwrap_or(position);
        let end = self.last_end(Some(first), step, best);
        let room = end - position - 1;
        let remaining = self.order - 1 - prefix.len();

        // Each remaining position has a place in the room, and within a period of the one before.
        let by_period = match remaining {
            ..=MAX_PERIOD_POWER => (0..remaining).map(|_| self.period as f64).product(),
            _ => f64::MAX,
        };
        let tuples = binomial(room, remaining).min(by_period);

        // The greatest of r places drawn from a room leaves a share 1/(r + 1) of it, on average.
        let mean_last = position + room - room / (remaining + 1);
        let terms = self.terms(mean_last, step) + PASS_OVERHEAD;

        let fills_lanes = (end - first).min(self.period) >= step * SHIFTS;
        let cost = if fills_lanes { 1.0 } else { UNSCREENED_COST };
        tuples * terms as f64 * cost
    }
}
