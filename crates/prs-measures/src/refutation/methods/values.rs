//! Values that are too rare or too common: a range of words, or the difference 0 of a stale read.

use crate::refutation::arithmetic::arc::{CELL_NANOSECONDS, Tally};
use crate::refutation::arithmetic::channel::{Channel, Channels, WORD_NANOSECONDS};
use crate::refutation::method::{Method, Scope, Task, doubled};
use crate::refutation::sample::Sample;
use crate::{AnyWitness, Testimony, WordOrder};

const FIRST_LEN: usize = 1 << 12;

/// Ranges are told by this many of the highest bits.
const TOP_BITS: usize = 16;

/// A cell has at least this many words on average, or one could not show that it is empty.
const LEAST_IN_CELL: usize = 16;

/// A word is compared with this many before it.
const STALE_LAGS: usize = 4;

const COUNT_NANOSECONDS: f64 = 5.0;

pub(in crate::refutation) struct Values(pub(in crate::refutation) Channels);

impl Method for Values {
    fn name(&self) -> &'static str {
        "values"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        Scope::of_len(doubled(FIRST_LEN, 2 * level, available))
    }

    fn tasks(&self, scope: Scope, _: Scope) -> Vec<Task> {
        let task = |channel: Channel| {
            let words = channel.count(scope.len);
            let cell_bits = (words / LEAST_IN_CELL).checked_ilog2()? as usize;
            let cell_bits = cell_bits.clamp(1, channel.top(TOP_BITS).width);
            let of_words = (WORD_NANOSECONDS + COUNT_NANOSECONDS) * words as f64;
            let of_cells = CELL_NANOSECONDS * f64::from(1 << cell_bits);
            let run = move |sample: Sample<'_>| suspect(sample, channel, cell_bits);
            Some(Task::new(of_words + of_cells, run).with_bytes(128 << cell_bits))
        };
        // A single value shows in every order, and must not be reported with its bits reversed.
        let channels = self.0.all().into_iter();
        let of_files = channels.filter(|channel| channel.order != WordOrder::Reversed);
        of_files.filter_map(task).collect()
    }

    fn describe(&self, _: Scope) -> String {
        format!("ranges of values and stale reads in {}", self.0)
    }
}

fn suspect(sample: Sample<'_>, channel: Channel, cell_bits: usize) -> Option<AnyWitness> {
    const CHUNK: usize = 1 << 16;
    let words = channel.count(sample.len);
    let mut in_cells = vec![0; 1 << cell_bits];
    let mut stale = [0; STALE_LAGS];
    let mut before = [None; STALE_LAGS];
    for first in sample.while_wanted((0..words).step_by(CHUNK)) {
        for n in first..words.min(first + CHUNK) {
            let word = channel.word(sample, n);
            in_cells[(word >> (channel.width - cell_bits)) as usize] += 1;
            for (count, earlier) in stale.iter_mut().zip(before) {
                *count += usize::from(earlier == Some(word));
            }
            before = std::array::from_fn(|lag| {
                if lag == 0 {
                    Some(word)
                } else {
                    before[lag - 1]
                }
            });
        }
    }
    if (sample.is_called_off)() {
        return None;
    }

    let top = channel.top(TOP_BITS);
    let cell_len = 1u64 << (top.width - cell_bits);
    let cells = (0..).step_by(cell_len as usize).zip(in_cells);
    let one_word = top.vanishing(&[(0, 1)], 1, sample.len)?;
    let range = Tally::new(cells, cell_len).strongest(&one_word.within(sample.len, words));
    let stale_reads = (1..).zip(stale).filter_map(|(lag, count)| {
        let equal = channel.vanishing(&[(0, -1), (lag, 1)], 1, sample.len)?;
        Some(Testimony::of_relation(equal, count))
    });
    range
        .into_iter()
        .chain(stale_reads)
        .reduce(Testimony::stronger)?
        .promising()
}
