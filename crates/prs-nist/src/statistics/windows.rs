//! Histograms of overlapping windows. A pattern's index has its first bit lowest.

use prs_core::internal::{low_mask, word_at};
use prs_core::with_cpu;

use super::Bits;

/// Windows this long have a histogram that stays in the first-level cache.
const CACHED_LEN: usize = 12;

/// The windows that 32-bit counters can take.
const PART: usize = 1 << 31;

/// Adds the `len`-bit windows at `start`, `start + 1`, … (`count` of them) to `histogram`.
pub(super) fn add_windows(histogram: &mut [u64], bits: Bits<'_>, start: usize, count: usize) {
    for done in (0..count).step_by(PART) {
        let (start, count) = (start + done, PART.min(count - done));
        with_cpu!(bits.cpu, _ => if histogram.len() <= 1 << (CACHED_LEN - 3) && count >= 64 * histogram.len() {
            add_strided::<4>(histogram, bits.words, start, count);
        } else {
            add_strided::<1>(histogram, bits.words, start, count);
        });
    }
}

/// Counts a longer window at every `STRIDE`-th position; it holds `STRIDE` of the wanted ones.
#[inline(always)]
fn add_strided<const STRIDE: usize>(histogram: &mut [u64], words: &[u64], start: usize, count: usize) {
    let (mask, whole) = (histogram.len() - 1, count / 32 * 32);
    let mut longer = vec![0u32; histogram.len() << (STRIDE - 1)];
    let longer_mask = longer.len().saturating_sub(1);
    for position in (start..start + whole).step_by(32) {
        let word = word_at(words, position);
        for offset in 0..32 / STRIDE {
            longer[(word >> (STRIDE * offset)) as usize & longer_mask] += 1;
        }
    }
    for position in start + whole..start + count {
        histogram[word_at(words, position) as usize & mask] += 1;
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
    zero.iter().zip(one).map(|(&zero, &one)| zero + one).collect()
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
