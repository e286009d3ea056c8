//! The vector kernel of C_k, Q_k, Φ_k and S: it rules out 64 shifts in one pass of popcounts.
//!
//! Prefix sums taken at every B-th term give the range of a walk to within B. The kernel walks
//! over a few terms too many at both ends, which can only widen a range.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, i32x16, u32x16};

/// The shifts that one pass covers.
pub(crate) const SHIFTS: usize = 64;

/// Lanes shift one operand by 0 to 15 bits, and groups of lanes shift the other by whole bytes.
const GROUPS: usize = SHIFTS / 16;

const FRONT_BYTES: usize = 3;
const BACK_BYTES: usize = 40;

/// Packed terms that can be loaded at any byte, also a little outside them.
#[derive(Default)]
pub(crate) struct Padded(Vec<u8>);

impl Padded {
    pub(crate) fn new(words: &[u64]) -> Self {
        let mut padded = Self::default();
        padded.load(words);
        padded
    }

    #[inline(always)]
    pub(crate) fn load(&mut self, words: &[u64]) {
        self.0.resize(FRONT_BYTES + 8 * words.len() + BACK_BYTES, 0);
        for (bytes, word) in self.0[FRONT_BYTES..]
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .zip(words)
        {
            *bytes = word.to_le_bytes();
        }
    }

    #[inline(always)]
    fn quads(&self, byte: usize, count: usize) -> &[[u8; 4]] {
        &self.0[byte..].as_chunks().0[..count]
    }
}

/// Whether a pass can rule out anything: blocks must be short beside `range`, and sums fit a lane.
#[inline(always)]
pub(crate) fn can_screen(len: usize, range: usize) -> bool {
    range > 40 && len < 1 << 31
}

/// Bit s is clear only if the walk of `fixed[fixed_start + n] · moving[moving_start + s + n]` over
/// n < `len` has a range below `range`. `fixed_start` is a multiple of 8.
#[inline(always)]
pub(crate) fn screen<S: Simd>(
    simd: S,
    (fixed, fixed_start): (&Padded, usize),
    (moving, moving_start): (&Padded, usize),
    len: usize,
    range: usize,
) -> u64 {
    let count = (len + 22).div_ceil(32);
    let block = (range / 160).clamp(1, 16);
    let left = u32x16::from_fn(simd, |lane| (lane + moving_start % 8) as u32);
    let right = u32x16::splat(simd, 8 * FRONT_BYTES as u32) - left;
    let (earlier, current) = (
        fixed.quads(fixed_start / 8, count),
        fixed.quads(fixed_start / 8 + FRONT_BYTES, count),
    );
    let group = |index: usize| moving.quads(FRONT_BYTES + moving_start / 8 + 2 * index, count);
    let moving = [group(0), group(1), group(2), group(3)];

    // Each lane holds half of its prefix sum: the ones less half of the terms.
    let zero = [i32x16::splat(simd, 0); GROUPS];
    let (mut sums, mut highest, mut lowest) = (zero, zero, zero);
    let mut index = 0;
    while index < count {
        let end = count.min(index + block);
        let half = i32x16::splat(simd, 16 * (end - index) as i32);
        while index < end {
            let lanes =
                (splat(simd, current[index]) << left) | (splat(simd, earlier[index]) >> right);
            for group in 0..GROUPS {
                sums[group] += (lanes ^ splat(simd, moving[group][index]))
                    .count_ones()
                    .cast_signed();
            }
            index += 1;
        }
        for group in 0..GROUPS {
            sums[group] -= half;
            highest[group] = highest[group].max(sums[group]);
            lowest[group] = lowest[group].min(sums[group]);
        }
    }
    let needed = i32x16::splat(simd, (range - 32 * block).div_ceil(2) as i32);
    let mut survivors = 0;
    for group in 0..GROUPS {
        survivors |= (highest[group] - lowest[group])
            .simd_ge(needed)
            .to_bitmask()
            << (16 * group);
    }
    survivors
}

#[inline(always)]
fn splat<S: Simd>(simd: S, bytes: [u8; 4]) -> u32x16<S> {
    u32x16::splat(simd, u32::from_le_bytes(bytes))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::{CpuLevel, strategy, with_cpu};

    use super::*;

    proptest! {
        #![proptest_config(strategy::seeded(60))]

        #[test]
        fn a_shift_survives_its_own_range_and_not_a_much_larger_one(
            sequence in strategy::mixed(400..3000), start in 0..200usize, shift in 0..SHIFTS,
        ) {
            let (padded, len) = (Padded::new(sequence.as_words()), sequence.len() - start);
            let moving = sequence.slice(start + shift..)?;
            let walk = moving.product(sequence.slice(..moving.len())?)?.extremes();
            let range = ((walk.max - walk.min) as usize).max(41);
            for &cpu in CpuLevel::available() {
                let survives = |range: usize| {
                    with_cpu!(cpu, simd => screen(simd, (&padded, 0), (&padded, start), len, range)) >> shift & 1 == 1
                };
                prop_assert!(survives(range) || range == 41);
                prop_assert!(!survives(2 * range + 200));
            }
        }
    }
}
