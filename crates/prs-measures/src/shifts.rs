//! The vector kernel of C_k, Q_k, Φ_k and S: it rules out 64 shifts in one pass of popcounts.
//!
//! In scalar terms, for each shift s of the moving operand against the fixed one:
//!
//! ```text
//! for each block of B products:
//!     sum += popcount(fixed XOR moving shifted by s, over the block) − B/2
//!     highest, lowest = max(highest, sum), min(lowest, sum)
//! s survives if 2·(highest − lowest) + B ≥ range
//! ```
//!
//! Up to its sign, `sum` is half of the prefix sum of the products. Inside a block a walk gets at
//! most B/2 above the higher of its two ends, and as far below the lower. So a shift that does not
//! survive has a range below `range`. The kernel walks over a few terms too many at both ends,
//! which can only widen a range.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, i32x16, u32x16};
use prs_core::{CpuLevel, with_cpu};

/// The shifts that one pass covers.
pub(crate) const SHIFTS: usize = 64;

/// A pass takes about as long as the exact scan of this many shifts.
pub(crate) const PASS_COST: usize = 4;

/// A block is about the range over this. Longer blocks take fewer operations, but with this slack
/// only walks within 80% of the best survive, and those are rare.
pub(crate) const RANGE_OVER_SLACK: usize = 5;

/// The terms in a lane.
const QUAD_TERMS: usize = 32;

/// With this many quads in a block, its end costs nothing beside its popcounts.
const MAX_BLOCK_QUADS: usize = 16;

/// Up to here, the slack of the shortest block leaves half a range of 4 or less to rule out, and
/// nearly every walk has that.
const MAX_HOPELESS_RANGE: usize = QUAD_TERMS + 2 * 4;

/// Lanes delay the fixed operand by 0 to 15 bits, and groups of lanes advance the moving one by two
/// bytes each.
const LANES: usize = 16;
const GROUPS: usize = SHIFTS / LANES;

/// The moving operand is loaded from a whole byte, so the fixed one is delayed by up to 7 more bits.
/// A walk begins this many terms early at most.
const MAX_DELAY: usize = (LANES - 1) + 7;

/// What a load may reach before the first term, and after the last.
const FRONT_BYTES: usize = MAX_DELAY.div_ceil(8);
const BACK_BYTES: usize = (LANES * (GROUPS - 1) + MAX_DELAY + QUAD_TERMS).div_ceil(8);

/// Packed terms that can be loaded at any byte, also a little outside them.
#[derive(Default)]
pub(crate) struct Padded(Vec<u8>);

/// The terms of a [`Padded`] from `start` on.
#[derive(Clone, Copy)]
pub(crate) struct Operand<'a> {
    bytes: &'a [u8],
    start: usize,
}

impl Padded {
    pub(crate) fn new(words: &[u64]) -> Self {
        let mut padded = Self::default();
        padded.load(words);
        padded
    }

    pub(crate) fn load(&mut self, words: &[u64]) {
        self.0.resize(FRONT_BYTES + 8 * words.len() + BACK_BYTES, 0);
        let places = self.0[FRONT_BYTES..].as_chunks_mut::<8>().0;
        for (bytes, word) in places.iter_mut().zip(words) {
            *bytes = word.to_le_bytes();
        }
    }

    pub(crate) fn starting_at(&self, start: usize) -> Operand<'_> {
        let bytes = &self.0;
        Operand { bytes, start }
    }
}

impl<'a> Operand<'a> {
    /// `count` quads, from `offset` − [`FRONT_BYTES`] bytes after the byte of the first term.
    #[inline(always)]
    fn quads(self, offset: usize, count: usize) -> &'a [[u8; 4]] {
        &self.bytes[self.start / 8 + offset..].as_chunks().0[..count]
    }
}

/// Whether a pass can rule out anything: blocks must be short beside `range`, and sums fit a lane.
pub(crate) fn can_screen(len: usize, range: usize) -> bool {
    range > MAX_HOPELESS_RANGE && len <= i32::MAX as usize
}

/// Bit s is clear only if the walk of `fixed[n]`·`moving[s + n]` over n < `len` has a range below
/// `range`. `fixed` starts at a multiple of 8.
pub(crate) fn screen(
    fixed: Operand<'_>,
    moving: Operand<'_>,
    len: usize,
    range: usize,
    cpu: CpuLevel,
) -> u64 {
    with_cpu!(cpu, simd => screen_in_lanes(simd, fixed, moving, len, range))
}

#[inline(always)]
fn screen_in_lanes<S: Simd>(
    simd: S,
    fixed: Operand<'_>,
    moving: Operand<'_>,
    len: usize,
    range: usize,
) -> u64 {
    let count = (len + MAX_DELAY).div_ceil(QUAD_TERMS);
    let block = (range / (RANGE_OVER_SLACK * QUAD_TERMS)).clamp(1, MAX_BLOCK_QUADS);

    // A delayed quad has its low bits from a load that begins three bytes earlier.
    let delay = u32x16::from_fn(simd, |lane| (lane + moving.start % 8) as u32);
    let advance = u32x16::splat(simd, 8 * FRONT_BYTES as u32) - delay;
    let earlier = fixed.quads(0, count);
    let current = fixed.quads(FRONT_BYTES, count);
    let group = |index: usize| moving.quads(FRONT_BYTES + LANES / 8 * index, count);
    let moving = [group(0), group(1), group(2), group(3)];

    let mut sums = [i32x16::splat(simd, 0); GROUPS];
    let mut highest = sums;
    let mut lowest = sums;
    let mut index = 0;
    while index < count {
        let end = count.min(index + block);
        let half_block = i32x16::splat(simd, (QUAD_TERMS / 2 * (end - index)) as i32);
        while index < end {
            let delayed =
                (splat(simd, current[index]) << delay) | (splat(simd, earlier[index]) >> advance);
            for group in 0..GROUPS {
                let differing = delayed ^ splat(simd, moving[group][index]);
                sums[group] += differing.count_ones().cast_signed();
            }
            index += 1;
        }
        for group in 0..GROUPS {
            sums[group] -= half_block;
            highest[group] = highest[group].max(sums[group]);
            lowest[group] = lowest[group].min(sums[group]);
        }
    }

    let slack = QUAD_TERMS * block;
    let needed = i32x16::splat(simd, (range - slack).div_ceil(2) as i32);
    let mut survivors = 0;
    for group in 0..GROUPS {
        let reaches = (highest[group] - lowest[group]).simd_ge(needed);
        survivors |= reaches.to_bitmask() << (LANES * group);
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
    use prs_core::strategy;

    use super::*;

    proptest! {
        #![proptest_config(strategy::seeded(60))]

        #[test]
        fn a_shift_survives_its_own_range_and_not_a_much_larger_one(
            sequence in strategy::mixed(400..3000), start in 0..200usize, shift in 0..SHIFTS,
        ) {
            let padded = Padded::new(sequence.as_words());
            let len = sequence.len() - start;
            let moving = sequence.slice(start + shift..)?;
            let walk = moving.product(sequence.slice(..moving.len())?)?.extremes();
            let range = ((walk.max - walk.min) as usize).max(41);
            for &cpu in CpuLevel::available() {
                let survives = |range: usize| {
                    let survivors = screen(padded.starting_at(0), padded.starting_at(start), len, range, cpu);
                    survivors >> shift & 1 == 1
                };
                prop_assert!(survives(range) || range == 41);
                prop_assert!(!survives(2 * range + 200));
            }
        }
    }
}
