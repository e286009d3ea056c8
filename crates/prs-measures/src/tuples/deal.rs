//! Which tuples fall to one part.
//!
//! A row is all tuples that differ only in their last position. Rows are dealt in turn, by the sum
//! of their positions. With the order 2, a step has only as many rows as its size. Where those are
//! too few to be fair, every row is cut into runs of lags.

use std::ops::Range;

use prs_core::parts::Part;

use super::Limits;
use crate::parts::runs::next_run;
use crate::shifts::SHIFTS;

/// One row more or less is then at most a quarter of a part's share of a step.
const LEAST_ROWS_PER_PART: usize = 4;

impl Limits {
    /// The next run of positions from `from` on that may follow `prefix` in this part.
    #[inline]
    pub(super) fn dealt(self, prefix: &[usize], step: usize, from: usize) -> Range<usize> {
        if self.dealt_depth(step) != Some(prefix.len()) {
            return from..usize::MAX;
        }
        let count = self.part.count();
        if prefix.len() + 1 == self.order {
            let first = prefix[0];
            let part = self.part.rotated(step - 1 + first);
            // Gaps count from 0, so that a run begins with a whole pass of the kernel.
            let gaps = next_run(part, self.max_lag, SHIFTS * step, from - first - 1);
            let position = |gap: usize| gap.saturating_add(first + 1);
            return position(gaps.start)..position(gaps.end);
        }
        // Step b has b first positions, so the count of rows goes on from one step to the next.
        let earlier_rows = step as u64 * (step as u64 - 1) / 2;
        let of_prefix: u64 = prefix.iter().map(|&position| position as u64).sum();
        let turn = ((earlier_rows + of_prefix + from as u64) % count as u64) as usize;
        let own_turn = self.part.number() - 1;
        let position = from + (own_turn + count - turn) % count;
        position..position + 1
    }

    /// The share of the tuples that this part has, of those that begin with `depth` of its positions.
    pub(super) fn dealt_share(self, depth: usize, step: usize) -> f64 {
        match self.dealt_depth(step) {
            Some(dealt) if depth <= dealt => 1.0 / self.part.count() as f64,
            Some(_) | None => 1.0,
        }
    }

    /// How many positions come before the one that decides the part. The order 1 takes linear time,
    /// and is not dealt.
    #[inline]
    fn dealt_depth(self, step: usize) -> Option<usize> {
        match self.order {
            _ if self.part == Part::WHOLE => None,
            0 | 1 => None,
            2 if step < LEAST_ROWS_PER_PART * self.part.count() => Some(1),
            order => Some(order - 2),
        }
    }
}
