//! Berlekamp–Massey on hundreds of blocks at once: each bit of a vector belongs to one block.
//!
//! In place of the polynomials C and B it keeps their products U and V with the block, from the
//! current position on. A step adds V to U if U begins with 1, and on a jump makes the old U the new V.

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::internal::word_at;

use super::Bits;

/// The steps that share one pass over U and V.
const FUSED_STEPS: usize = 4;

/// Calls `tally` with the linear complexity of each whole block, in order.
#[inline(always)]
pub(super) fn complexities<S: Simd>(
    simd: S,
    bits: Bits<'_>,
    block_len: usize,
    mut tally: impl FnMut(usize),
) {
    let (blocks, width, zero) = (
        bits.len / block_len,
        64 * S::u64s::LEN,
        S::u64s::splat(simd, 0),
    );
    let mut series = vec![[zero; 2]; block_len];
    // n − 2L in two's complement, lowest digit first.
    let mut slack = vec![zero; block_len.ilog2() as usize + 2];
    for first in (0..blocks).step_by(width) {
        let mut previous = !zero;
        for (offset, series) in (0..).step_by(64).zip(series.chunks_mut(64)) {
            let mut square = [zero; 64];
            for (row, words) in square.iter_mut().enumerate() {
                for (lane, word) in words.as_mut_slice().iter_mut().enumerate() {
                    *word = word_at(bits.words, (first + 64 * lane + row) * block_len + offset);
                }
            }
            transpose::<S>(simd, &mut square);
            for (pair, terms) in series.iter_mut().zip(square) {
                *pair = [terms, std::mem::replace(&mut previous, terms)];
            }
        }
        slack.fill(zero);
        let mut left = block_len;
        while left >= FUSED_STEPS {
            steps::<S, FUSED_STEPS>(&mut series[..left], &mut slack);
            left -= FUSED_STEPS;
        }
        for left in (1..=left).rev() {
            steps::<S, 1>(&mut series[..left], &mut slack);
        }
        for block in 0..width.min(blocks - first) {
            let digit =
                |digits: &S::u64s| (digits.as_slice()[block / 64] >> (block % 64) & 1) as isize;
            let value = slack
                .iter()
                .rev()
                .fold(-digit(&slack[slack.len() - 1]), |value, digits| {
                    2 * value + digit(digits)
                });
            tally((block_len as isize - value) as usize / 2);
        }
    }
}

/// Transposes the 64 × 64 bit matrix in each lane.
#[inline(always)]
fn transpose<S: Simd>(simd: S, square: &mut [S::u64s; 64]) {
    for size in [32, 16, 8, 4, 2, 1] {
        let low = S::u64s::splat(simd, u64::MAX / ((1 << size) + 1));
        for pair in square.chunks_exact_mut(2 * size) {
            let (upper, lower) = pair.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let exchanged = ((*upper >> size as u32) ^ *lower) & low;
                *upper ^= exchanged << size as u32;
                *lower ^= exchanged;
            }
        }
    }
}

/// One step, through which the coefficients of U and V stream.
#[derive(Clone, Copy)]
struct Stage<S: Simd> {
    differs: S::u64s,
    jumps: S::u64s,
    /// The new V is one place behind.
    delayed: S::u64s,
}

impl<S: Simd> Stage<S> {
    #[inline(always)]
    fn start([u, v]: [S::u64s; 2], slack: &mut [S::u64s]) -> Self {
        let jumps = u & !slack[slack.len() - 1];
        // A jump turns n − 2L into its complement, and any other step adds 1.
        let mut carry = !jumps;
        for digit in slack {
            (*digit, carry) = (*digit ^ jumps ^ carry, *digit & carry);
        }
        Self {
            differs: u,
            jumps,
            delayed: v,
        }
    }

    #[inline(always)]
    fn pass(&mut self, [u, v]: [S::u64s; 2]) -> [S::u64s; 2] {
        [
            u ^ (v & self.differs),
            std::mem::replace(&mut self.delayed, v ^ ((u ^ v) & self.jumps)),
        ]
    }
}

/// Takes `COUNT` steps, which leaves `COUNT` fewer coefficients at the front of `series`.
#[inline(always)]
fn steps<S: Simd, const COUNT: usize>(series: &mut [[S::u64s; 2]], slack: &mut [S::u64s]) {
    let mut stages = [Stage::<S>::start(series[0], slack); COUNT];
    for index in 1..COUNT {
        let mut pair = series[index];
        for stage in &mut stages[..index] {
            pair = stage.pass(pair);
        }
        stages[index] = Stage::start(pair, slack);
    }
    for index in COUNT..series.len() {
        let mut pair = series[index];
        for stage in &mut stages {
            pair = stage.pass(pair);
        }
        series[index - COUNT] = pair;
    }
}
