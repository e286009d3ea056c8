//! The pairs at all lags within each segment: an echo that lasts only for a while.

use super::autocorrelation::suspect_lags;
use crate::Witness;
use crate::refutation::method::{Method, Scope, Task, doubled};
use crate::refutation::sample::Sample;
use crate::refutation::spectrum::{self, BYTES_PER_POINT, Periodogram};

/// The segments of one task have this many terms in all.
const CHUNK_LEN: usize = 1 << 20;

pub(super) struct Echoes {
    /// The terms of a segment: a power of two.
    pub(super) points: usize,
}

impl Method for Echoes {
    fn name(&self) -> &'static str {
        "echoes"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        Scope::of_len(doubled(2 * self.points, level, available))
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let points = self.points;
        let task = |start: usize| {
            let firsts = (start..scope.len.min(start + CHUNK_LEN)).step_by(points);
            let nanoseconds = spectrum::nanoseconds(points, 2 * firsts.len());
            let run = move |sample: Sample<'_>| {
                let mut periodogram = Periodogram::new(points);
                let mut firsts = sample.while_wanted(firsts.clone());
                let found = firsts.find_map(|first| in_segment(sample, first, &mut periodogram));
                found.into_iter().flatten()
            };
            Task::new(nanoseconds, run).with_bytes(BYTES_PER_POINT * points)
        };
        (done.len..scope.len).step_by(CHUNK_LEN).map(task).collect()
    }

    fn describe(&self, _: Scope) -> String {
        format!("all lags in each segment of {} terms", self.points)
    }
}

fn in_segment(
    sample: Sample<'_>,
    first: usize,
    periodogram: &mut Periodogram,
) -> Option<[Witness; 2]> {
    let points = periodogram.points();
    let end = sample.len.min(first + points);
    let lags = suspect_lags(sample, sample.view().slice(first..end).ok()?, periodogram)?;
    // The echo may go on in the segments next to this one.
    let start = first.saturating_sub(points);
    Some(lags.map(|lag| Witness::along(&[start, start + lag], 1, sample.len.min(end + points))))
}
