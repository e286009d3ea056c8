//! Word-level tools that the `prs` crates share. Not part of the public API.
//!
//! They are always inlined, so that they take on the CPU level of the kernel that calls them.

pub use crate::dispatch::*;
pub use crate::fingerprint::{Fingerprint, Fingerprinter};
pub use crate::memory::is_available;
pub use crate::sliced::block_complexities;
pub use crate::sorting::sort_by;
pub use crate::threads::{beside, join, map_all, thread_count};
pub use crate::walk::{extremes, extremes_reaching, peak_above_end};

use fearless_simd::Simd;
use fearless_simd::prelude::*;

use crate::Sequence;

/// A word with its lowest `bits` bits set; all of them from 64 on.
#[inline(always)]
pub const fn low_mask(bits: usize) -> u64 {
    if bits >= 64 { !0 } else { (1 << bits) - 1 }
}

/// The 64 bits from bit `shift` of `low` on, continued by `high`. `shift` is below 64.
#[inline(always)]
pub const fn funnel(low: u64, high: u64, shift: usize) -> u64 {
    (low >> shift) | ((high << 1) << (63 - shift))
}

/// The 64 bits from `position` on, with zeros past the end.
#[inline(always)]
pub fn word_at(words: &[u64], position: usize) -> u64 {
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    funnel(word(position / 64), word(position / 64 + 1), position % 64)
}

/// Replaces each word of `target` by `combine` of it and the bits of `source` from `position` on.
#[inline(always)]
pub fn combine_shifted(
    target: &mut [u64],
    source: &[u64],
    position: usize,
    combine: impl Fn(u64, u64) -> u64,
) {
    let source = source.get(position / 64..).unwrap_or(&[]);
    let shift = position % 64;
    let paired = target.len().min(source.len().saturating_sub(1));
    let (body, tail) = target.split_at_mut(paired);
    let following = source.get(1..).unwrap_or(&[]);
    for ((word, &low), &high) in body.iter_mut().zip(source).zip(following) {
        *word = combine(*word, funnel(low, high, shift));
    }
    for (index, word) in tail.iter_mut().enumerate() {
        *word = combine(*word, word_at(source, 64 * (paired + index) + shift));
    }
}

/// Sets bit i of `target` if the `length` low bits of `pattern` stand in `source` at `position` + i.
#[inline(always)]
pub fn mark_matches(
    target: &mut [u64],
    source: &[u64],
    position: usize,
    pattern: u64,
    length: usize,
) {
    target.fill(!0);
    for offset in 0..length {
        let flip = (pattern >> offset & 1).wrapping_sub(1);
        combine_shifted(target, source, position + offset, |marks, bits| {
            marks & (bits ^ flip)
        });
    }
}

/// The number of ones among `len` bits from `start` on, which must lie inside `words`.
#[inline(always)]
pub fn count_ones(words: &[u64], start: usize, len: usize) -> usize {
    if len == 0 {
        return 0;
    }
    let last = start + len - 1;
    let mut ones = 0;
    for word in &words[start / 64..=last / 64] {
        ones += word.count_ones() as usize;
    }
    let before = words[start / 64] & low_mask(start % 64);
    let after = words[last / 64] >> (last % 64) >> 1;
    ones - (before.count_ones() + after.count_ones()) as usize
}

/// Whether bit `position` is set.
#[inline(always)]
pub fn bit(words: &[u64], position: usize) -> bool {
    words[position / 64] >> (position % 64) & 1 == 1
}

/// The places of the ones of `word`, in rising order.
#[inline(always)]
pub fn ones_of(word: u64) -> impl Iterator<Item = usize> {
    let rest = |word: u64| (word != 0).then_some(word);
    std::iter::successors(rest(word), move |word| rest(word & (word - 1)))
        .map(|word| word.trailing_zeros() as usize)
}

/// The first `len` bits of `words` as a sequence, with zeros for those that are missing.
pub fn sequence_of(mut words: Vec<u64>, len: usize) -> Sequence {
    words.resize(len.div_ceil(64), 0);
    Sequence::cut(words, len)
}

/// Transposes the 64 × 64 bit matrix in each lane, by exchanging the two off-diagonal quarters of
/// ever smaller squares.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, square: &mut [S::u64s; 64]) {
    for size in [32, 16, 8, 4, 2, 1] {
        // `size` ones and `size` zeros in turn.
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
