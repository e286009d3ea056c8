use crate::measure::{Measure, binomial};
use crate::product::progression_len;
use crate::shifts::SHIFTS;

/// Which tuples a search has to look at.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The number of positions.
    pub(crate) len: usize,
    pub(crate) order: usize,
    pub(crate) max_step: usize,
    /// The most that P_k − P₁ may be; at least `order − 1` and at most `len`.
    pub(crate) max_lag: usize,
    /// A period of the terms, or `len`. Closing a wider gap by one period gives the same products
    /// and more of them, so no best tuple has one.
    pub(crate) period: usize,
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
        }
    }

    /// About the work of the whole search on random terms.
    pub(crate) fn work(self) -> f64 {
        let measure = if self.max_step > 1 {
            Measure::Combined
        } else {
            Measure::Correlation
        };
        let steps = if self.max_step > 1 {
            (self.len as f64).sqrt()
        } else {
            1.0
        };
        measure(self.order)
            .work(self.len)
            .min(binomial(self.max_lag, self.order - 1) * self.len as f64 * steps)
    }

    /// The number of products of a tuple that ends at `last`.
    #[inline(always)]
    pub(super) fn terms(self, last: usize, step: usize) -> usize {
        progression_len(self.len, last, step)
    }

    /// One past the greatest P_k of a tuple that starts at `first` and has at least `best` products.
    #[inline(always)]
    fn last_end(self, first: Option<usize>, step: usize, best: usize) -> usize {
        let by_length = self
            .len
            .saturating_sub(best.saturating_sub(1).saturating_mul(step));
        first.map_or(by_length, |first| by_length.min(first + self.max_lag + 1))
    }

    /// One past the greatest position that may follow `prefix`.
    #[inline(always)]
    pub(super) fn end(self, prefix: &[usize], step: usize, best: usize) -> usize {
        let by_room = self
            .last_end(prefix.first().copied(), step, best)
            .saturating_sub(self.order - 1 - prefix.len());
        by_room.min(
            prefix
                .last()
                .map_or(step.min(self.period), |previous| previous + self.period + 1),
        )
    }

    /// About the work of all tuples that begin with `prefix` and then `position`.
    pub(super) fn work_below(
        self,
        prefix: &[usize],
        position: usize,
        step: usize,
        best: usize,
    ) -> f64 {
        let first = prefix.first().copied().unwrap_or(position);
        let end = self.last_end(Some(first), step, best);
        let (room, remaining) = (end - position - 1, self.order - 1 - prefix.len());
        let periodic = (0..remaining.min(64)).fold(1.0, |count, _| count * self.period as f64);
        let tuples =
            binomial(room, remaining).min(if remaining > 64 { f64::MAX } else { periodic });
        let terms = self.terms(position + room - room / (remaining + 1), step);
        let fills_lanes = (end - first).min(self.period) >= step * SHIFTS;
        tuples * (terms + 256) as f64 * if fills_lanes { 1.0 } else { 16.0 }
    }
}
