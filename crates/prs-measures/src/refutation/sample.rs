//! The prefix that a task reads, and the sequences that are derived from it.

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::internal::{count_ones, low_mask, transpose, word_at};
use prs_core::{CpuLevel, View, with_cpu};

use crate::Search;
use crate::product::Products;

#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    /// Bits from `len` on mean nothing.
    pub(super) words: &'a [u64],
    pub(super) len: usize,
    pub(super) cpu: CpuLevel,
    /// For a measure that a task computes: it has the flag, and the time that was left lately.
    pub(super) search: &'a Search,
    /// Whether the result of this task is no longer wanted.
    pub(super) is_called_off: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Sample<'a> {
    pub(super) fn view(self) -> View<'a> {
        let view = View::from_words(self.words).slice(..self.len);
        view.expect("a sample lies within its words")
    }

    pub(super) fn up_to(self, len: usize) -> Self {
        Self {
            len: len.min(self.len),
            ..self
        }
    }

    /// The items of `all`, until the task is called off.
    pub(super) fn while_wanted<I: IntoIterator>(self, all: I) -> impl Iterator<Item = I::Item> {
        all.into_iter().take_while(move |_| !(self.is_called_off)())
    }

    /// Bit n < `len` is the product of the terms at `start` + n + d over `lags`. Later bits are 0.
    pub(super) fn products(self, start: usize, lags: &[usize], len: usize) -> Vec<u64> {
        let end = start + len + lags[lags.len() - 1];
        let words = &self.words[start / 64..end.div_ceil(64)];
        let lags: Vec<usize> = lags.iter().map(|lag| lag + start % 64).collect();
        let mut products = Products::new(words, &lags, len, self.cpu).words;
        if let Some(last) = products.get_mut(len / 64) {
            *last &= low_mask(len % 64);
        }
        products
    }

    /// The first `rows` terms of the progressions of `step` from `start`, `start` + 1, … on: one for
    /// each residue. Later bits mean nothing.
    pub(super) fn lanes(self, start: usize, step: usize, rows: usize) -> Vec<Vec<u64>> {
        if step == 1 {
            return vec![self.products(start, &[0], rows)];
        }
        let mut lanes = vec![vec![0; rows.div_ceil(64)]; step];
        for (first, lanes) in (start..).step_by(64).zip(lanes.chunks_mut(64)) {
            with_cpu!(self.cpu, simd => fill_lanes(simd, lanes, self.words, first, step));
        }
        lanes
    }
}

/// Takes 64 rows of 64 terms as a square, and transposes as many squares at once as a vector has words.
#[inline(always)]
fn fill_lanes<S: Simd>(simd: S, lanes: &mut [Vec<u64>], words: &[u64], first: usize, step: usize) {
    let mut squares = [S::u64s::splat(simd, 0); 64];
    for block in (0..lanes[0].len()).step_by(S::u64s::LEN) {
        for (row, vector) in squares.iter_mut().enumerate() {
            let of_square =
                |square: usize| word_at(words, first + (64 * (block + square) + row) * step);
            *vector = S::u64s::from_fn(simd, of_square);
        }
        transpose(simd, &mut squares);
        for (lane, vector) in lanes.iter_mut().zip(&squares) {
            for (word, transposed) in lane[block..].iter_mut().zip(vector.as_slice()) {
                *word = *transposed;
            }
        }
    }
}

/// About the time of [`Sample::lanes`].
pub(super) fn lanes_nanoseconds(step: usize, rows: usize) -> f64 {
    const EACH_ROW: f64 = 2.0;
    const EACH_LANE: f64 = 40.0;
    match step {
        1 => rows as f64 / 64.0,
        _ => EACH_ROW * (rows * step.div_ceil(64)) as f64 + EACH_LANE * step as f64,
    }
}

/// The sum of the first `len` bits as signs.
pub(super) fn sum_of_signs(words: &[u64], len: usize, cpu: CpuLevel) -> i64 {
    2 * with_cpu!(cpu, _ => count_ones(words, 0, len)) as i64 - len as i64
}

#[cfg(test)]
impl Sample<'_> {
    /// Calls `test` with all of `sequence`, on every CPU level.
    pub(super) fn on_every_level(sequence: &prs_core::Sequence, mut test: impl FnMut(Sample<'_>)) {
        for &cpu in CpuLevel::available() {
            test(Sample {
                words: sequence.as_words(),
                len: sequence.len(),
                cpu,
                search: &Search::new().cpu(cpu),
                is_called_off: &|| false,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::internal::bit;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    proptest! {
        #![proptest_config(seeded(80))]

        #[test]
        fn lanes_are_the_progressions(sequence in mixed(300..20_000), start in 0..100usize, step in prop_oneof![1..9usize, 1..150usize]) {
            let bits = sequence.to_bools();
            let rows = (bits.len() - start) / step;
            Sample::on_every_level(&sequence, |sample| {
                let lanes = sample.lanes(start, step, rows);
                for index in 0..rows * step {
                    assert_eq!(bit(&lanes[index % step], index / step), bits[start + index]);
                }
            });
        }
    }
}
