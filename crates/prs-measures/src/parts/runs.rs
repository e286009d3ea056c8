//! Deals a range of shifts to the parts in wide runs, since both screens gain from neighbours.

use std::ops::Range;

use prs_core::parts::Part;

/// Dealt forth and back, two runs a part even out a cost that falls steadily. Four also even out
/// one that rises and then falls, and give each part some long walks, whose sums prune the others.
const RUNS_PER_PART: usize = 4;

/// What `part` has next of `0..span` from `from` on. Its runs begin at multiples of `unit`.
pub(crate) fn next_run(part: Part, span: usize, unit: usize, from: usize) -> Range<usize> {
    if part == Part::WHOLE {
        return from..usize::MAX;
    }
    let width = span.div_ceil(RUNS_PER_PART * part.count()).max(1);
    let width = width.next_multiple_of(unit) as u64;
    let run = part.next_dealt(from as u64 / width);
    let start_of = |run: u64| usize::try_from(run * width).unwrap_or(usize::MAX);
    start_of(run).max(from)..start_of(run + 1)
}
