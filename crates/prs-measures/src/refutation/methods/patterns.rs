//! Every parity of a small block of bits, whatever its order: values that are not uniform, a source
//! with memory, or leading bits that depend on those of the word before.
//!
//! The Walsh–Hadamard transform of the counts of a block's patterns has the sums of all its parities.

use prs_core::internal::{low_mask, ones_of, word_at};
use prs_core::{CpuLevel, with_cpu};

use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sample::Sample;
use crate::refutation::sharpen::most_promising;
use crate::{Testimony, Witness};

/// A run of terms has about as many patterns as there are terms, up to 1 MB of counts.
const FIRST_RUN_LEN: usize = 1 << 10;
const MOST_RUN_BITS: usize = 18;

/// The blocks in words: so many neighbouring bits of each of so many words. Their counts fit the
/// first-level cache.
const FIRST_WORDS_LEN: usize = 1 << 14;
const BLOCK_BITS: usize = 10;
const WORDS_OF_BLOCKS: [usize; 4] = [1, 2, 3, BLOCK_BITS];

/// The rows between two looks at the clock.
const POLL_ROWS: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) enum Patterns {
    /// Neighbouring terms, with step 1.
    Runs,
    Words,
}

impl Method for Patterns {
    fn name(&self) -> &'static str {
        "patterns"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let first_len = match self {
            Self::Runs => FIRST_RUN_LEN,
            Self::Words => FIRST_WORDS_LEN,
        };
        Scope::of_len(doubled(first_len, 2 * level, available))
    }

    fn tasks(&self, scope: Scope, _: Scope) -> Vec<Task> {
        let blocks = match self {
            Self::Runs => vec![Block {
                step: 1,
                bits: 1,
                words: run_bits(scope.len),
            }],
            Self::Words => {
                let of_step = |step: usize| {
                    let blocks = WORDS_OF_BLOCKS.map(|words| Block {
                        step,
                        bits: BLOCK_BITS / words,
                        words,
                    });
                    blocks
                        .into_iter()
                        .filter(move |block| block.words == 1 || block.bits < step)
                };
                Steps::WORDS.all().flat_map(of_step).collect()
            }
        };
        blocks
            .into_iter()
            .map(|block| block.task(scope.len))
            .collect()
    }

    fn describe(&self, scope: Scope) -> String {
        match self {
            Self::Runs => format!("every parity of {} neighbouring terms", run_bits(scope.len)),
            Self::Words => format!(
                "every parity of blocks of up to {BLOCK_BITS} bits in the words of {}",
                Steps::WORDS
            ),
        }
    }
}

fn run_bits(len: usize) -> usize {
    (len.max(2).ilog2() as usize).min(MOST_RUN_BITS)
}

/// `bits` neighbouring bits in each of `words` words.
#[derive(Clone, Copy)]
struct Block {
    step: usize,
    bits: usize,
    words: usize,
}

impl Block {
    fn width(self) -> usize {
        self.bits * self.words
    }

    fn task(self, len: usize) -> Task {
        const EACH_ROW: f64 = 2.5;
        const EACH_BUTTERFLY: f64 = 0.25;
        let transform = EACH_BUTTERFLY * (self.width() << self.width()) as f64;
        let nanoseconds = EACH_ROW * len as f64 + self.step as f64 * transform;
        let task = Task::new(nanoseconds, move |sample| {
            most_promising((0..self.step).filter_map(|lane| self.strongest(sample, lane)))
        });
        task.with_bytes(size_of::<i32>() << self.width())
    }

    /// The largest parity of the block that starts in `lane`.
    fn strongest(self, sample: Sample<'_>, lane: usize) -> Option<Testimony> {
        let position = |place: usize| lane + place / self.bits * self.step + place % self.bits;
        let all = Witness::along(
            &[lane, position(self.width() - 1).max(lane + 1)],
            self.step,
            sample.len,
        );
        let mut sums = self.count(sample, lane, all.terms())?;
        transform(&mut sums, sample.cpu);
        let highest = with_cpu!(sample.cpu, _ => sums[1..].iter().fold(0, |highest, sum| sum.abs().max(highest)));
        let set = 1 + sums[1..].iter().position(|sum| sum.abs() == highest)?;

        let positions: Vec<usize> = ones_of(set as u64).map(position).collect();
        let witness = Witness::along(&positions, self.step, sample.len).part(0..all.terms());
        // The transform takes bit 1 for −1.
        let sign = if positions.len().is_multiple_of(2) {
            1
        } else {
            -1
        };
        Some(Testimony::of_parity(witness, sign * i64::from(sums[set])))
    }

    /// How often each pattern stands in the first `rows` blocks. The first word has the low bits.
    fn count(self, sample: Sample<'_>, lane: usize, rows: usize) -> Option<Vec<i32>> {
        let mut counts = vec![0; 1 << self.width()];
        let mask = low_mask(self.bits);
        let top = self.width() - self.bits;
        let next = |pattern: usize, word: usize| {
            let field = word_at(sample.words, lane + word * self.step) & mask;
            pattern >> self.bits | (field as usize) << top
        };
        let mut pattern = (0..self.words - 1).fold(0, next);
        for first in (0..rows).step_by(POLL_ROWS) {
            if (sample.is_called_off)() {
                return None;
            }
            with_cpu!(sample.cpu, _ => for row in first..rows.min(first + POLL_ROWS) {
                pattern = next(pattern, row + self.words - 1);
                counts[pattern] += 1;
            });
        }
        Some(counts)
    }
}

/// Entry m becomes the sum of the entries x, each negated if x AND m has an odd number of ones.
///
/// Each round takes the butterflies of the lowest bit and moves that bit to the top, so that all have
/// the same loop.
fn transform(values: &mut Vec<i32>, cpu: CpuLevel) {
    let mut next = vec![0; values.len()];
    for _ in 0..values.len().ilog2() {
        let (sums, differences) = next.split_at_mut(values.len() / 2);
        let butterflies = sums
            .iter_mut()
            .zip(differences)
            .zip(values.as_chunks::<2>().0);
        with_cpu!(cpu, _ => for ((sum, difference), [even, odd]) in butterflies {
            *sum = even + odd;
            *difference = even - odd;
        });
        std::mem::swap(values, &mut next);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn no_parity_of_the_block_is_larger(
            sequence in mixed(300..3000), bits in 1..4usize, words in 2..4usize, step in 3..20usize, lane in 0..3usize,
        ) {
            Sample::on_every_level(&sequence, |sample| {
                let found = Block { step, bits, words }.strongest(sample, lane).unwrap();
                assert_eq!(found.witness().testify(&sequence).unwrap(), found);
                let plain = (1..1u64 << (bits * words)).map(|set| {
                    let lags = ones_of(set).map(|place| place / bits * step + place % bits).collect();
                    let terms = found.parity().unwrap().terms();
                    Witness::new(lane, step, terms, lags).unwrap().evaluate(&sequence).unwrap().abs()
                });
                assert_eq!(plain.max(), Some(found.sum().abs() as i64));
            });
        }
    }
}
