//! Histograms of overlapping windows. A pattern's index has its first bit lowest.

use prs_core::internal::{low_mask, word_at};
use prs_core::with_cpu;

use super::Bits;

/// Windows this long have a histogram that stays in the first-level cache.
const CACHED_LEN: usize = 12;

/// The windows that 32-bit counters can take.
const PART: usize = 1 << 31;

/// Adds the `len`-bit windows at `start`, `start + 1`, … (`count` of them) to `histogram`.
/// The kernels take them in groups of 32.
pub(super) fn add_windows(histogram: &mut [u64], bits: Bits<'_>, start: usize, count: usize) {
    for done in (0..count).step_by(PART) {
        let (start, count) = (start + done, PART.min(count - done));
        with_cpu!(bits.cpu, _ => if histogram.len() <= 1 << (CACHED_LEN - 3) && count >= 64 * histogram.len() {
            add_strided(histogram, bits.words, start, count / 32);
        } else {
            add_paired(histogram, bits.words, start, count / 32);
        });
        for position in start + count / 32 * 32..start + count {
            histogram[word_at(bits.words, position) as usize & (histogram.len() - 1)] += 1;
        }
    }
}

/// Counts two windows as one that is a bit longer, in bytes, so that the table stays in a cache.
#[inline(always)]
fn add_paired(histogram: &mut [u64], words: &[u64], start: usize, groups: usize) {
    let mut pairs = vec![0u8; 2 * histogram.len()];
    let (mask, pair_mask) = (histogram.len() - 1, pairs.len().saturating_sub(1));
    for group in 0..groups {
        let word = word_at(words, start + 32 * group);
        for offset in 0..16 {
            let pair = (word >> (2 * offset)) as usize & pair_mask;
            pairs[pair] = pairs[pair].wrapping_add(1);
            if pairs[pair] == 0 {
                carry(histogram, [pair & mask, pair >> 1]);
            }
        }
    }
    let (zero, one) = pairs.split_at(histogram.len());
    for ((sum, as_second), (&zero, &one)) in histogram
        .iter_mut()
        .zip(pairs.as_chunks::<2>().0)
        .zip(zero.iter().zip(one))
    {
        *sum += u64::from(
            [zero, one, as_second[0], as_second[1]]
                .map(u16::from)
                .iter()
                .sum::<u16>(),
        );
    }
}

#[cold]
fn carry(histogram: &mut [u64], windows: [usize; 2]) {
    windows
        .into_iter()
        .for_each(|window| histogram[window] += 256);
}

/// Counts a longer window at every fourth position; it holds four of the wanted ones.
#[inline(always)]
fn add_strided(histogram: &mut [u64], words: &[u64], start: usize, groups: usize) {
    const STRIDE: usize = 4;
    let mut longer = vec![0u32; histogram.len() << (STRIDE - 1)];
    let longer_mask = longer.len().saturating_sub(1);
    for group in 0..groups {
        let word = word_at(words, start + 32 * group);
        for offset in 0..32 / STRIDE {
            longer[(word >> (STRIDE * offset)) as usize & longer_mask] += 1;
        }
    }
    // The last window is the top bits. Adding the two halves then drops the last bit.
    for offset in (0..STRIDE).rev() {
        for (sum, counts) in histogram.iter_mut().zip(longer.chunks_exact(1 << offset)) {
            *sum += u64::from(counts.iter().sum::<u32>());
        }
        longer = without_last_bit(&longer);
    }
}

/// The histogram of the windows that are one bit shorter.
#[inline(always)]
pub(super) fn without_last_bit<T: Copy + std::ops::Add<Output = T>>(histogram: &[T]) -> Vec<T> {
    let (zero, one) = histogram.split_at(histogram.len() / 2);
    zero.iter()
        .zip(one)
        .map(|(&zero, &one)| zero + one)
        .collect()
}

/// The histogram of all n windows of `len` ≤ n bits, with the sequence read as a cycle.
pub(crate) fn cyclic(bits: Bits<'_>, len: usize) -> Vec<u64> {
    let (mut histogram, inside) = (vec![0; 1 << len], bits.len + 1 - len);
    add_windows(&mut histogram, bits, 0, inside);
    let seam = word_at(bits.words, inside) | bits.words[0] << (len - 1);
    for offset in 0..len - 1 {
        histogram[(seam >> offset & low_mask(len)) as usize] += 1;
    }
    histogram
}
