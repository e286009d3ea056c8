//! A sequence, thinned out to what a chart can show of its walk.

use prs_bounds::Sequence;

use crate::report::document::Walk;

const MOST_PARTS: usize = 800;

pub fn outline(sequence: &Sequence) -> Walk {
    let len = sequence.len();
    let mut sum = 0;
    let count = len.min(MOST_PARTS);
    let end = |part: usize| (len as u64 * part as u64 / count as u64) as usize;
    let parts = (0..count)
        .filter_map(|part| sequence.slice(end(part)..end(part + 1)).ok())
        .map(|part| {
            let before = sum;
            let extremes = part.extremes();
            sum += extremes.sum;
            if part.len() == 1 {
                (sum, sum)
            } else {
                (before + extremes.min, before + extremes.max)
            }
        });
    Walk {
        len,
        parts: parts.collect(),
    }
}
