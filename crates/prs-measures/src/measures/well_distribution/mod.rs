//! The search for W: one task for each step, while a progression is long enough to win.

mod columns;

use prs_core::internal::extremes;
use prs_core::{CpuLevel, with_cpu};

use crate::Interval;
use crate::budget::Meter;
use crate::product::{decimate, progression_len};
use crate::waves::{Candidate, Scan, Space, maximise};

struct Steps<'a> {
    words: &'a [u64],
    len: usize,
    step: usize,
}

/// W of the first `len` bits of `words`.
pub(crate) fn search(words: &[u64], len: usize, meter: &mut Meter<'_>) -> Interval<Candidate> {
    let words = &[words, &[0; columns::PADDING_WORDS]].concat();
    maximise(
        Steps {
            words,
            len,
            step: 1,
        },
        widest_window(words, len, meter.cpu()),
        meter,
    )
}

/// The best progression of step 1.
pub(crate) fn widest_window(words: &[u64], len: usize, cpu: CpuLevel) -> Candidate {
    Candidate::widest(with_cpu!(cpu, _ => extremes(words, len)), 1, vec![0])
}

impl Space for Steps<'_> {
    type Task = usize;

    const WAVE: f64 = (1u64 << 33) as f64;

    fn next_task(&mut self, best: usize) -> Option<(usize, f64)> {
        self.step += 1;
        // A later step cannot win a tie.
        (self.ceiling(&self.step) > best).then_some((self.step, self.len as f64))
    }

    fn run(&self, &step: &usize, scan: &mut Scan<'_>) -> Option<()> {
        if self.ceiling(&step) < scan.best() {
            return Some(());
        }
        with_cpu!(scan.cpu(), simd => {
            let bounds = columns::range_bounds(simd, self.words, self.len, step, scan)?;
            let mut row = Vec::new();
            for (first, bound) in bounds.into_iter().enumerate() {
                let len = progression_len(self.len, first, step);
                if bound.min(len) >= scan.best() {
                    decimate(&mut row, self.words, first, step, len);
                    scan.offer_walk(&row, len, step, || vec![first])?;
                }
            }
            Some(())
        })
    }

    fn ceiling(&self, &step: &usize) -> usize {
        self.len.div_ceil(step)
    }
}
