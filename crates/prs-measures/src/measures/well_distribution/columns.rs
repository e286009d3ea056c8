//! The vector kernel of W: all residues of one step advance together.
//!
//! Written in rows of `step` terms, a sequence has its progressions as columns. In scalar terms:
//!
//! ```text
//! for each block of B rows, and each column:
//!     sum += (the ones of the column in the block) − B/2        half of the prefix sum
//!     highest, lowest = max(highest, sum), min(lowest, sum)
//! bound = 2·(highest − lowest) + B
//! ```
//!
//! Inside a block a walk gets at most B/2 above the higher of its two ends, and as far below the
//! lower. So the range is at most the bound, and a column whose bound is below the best sum is
//! ruled out. Whatever is read past the last term only extends a walk, which cannot narrow its
//! range. The ones are counted by carry-save adders, with one column in each bit of a vector.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, mask8x64, u8x64};
use prs_core::with_cpu;

use crate::search::waves::Scan;
use crate::shifts::RANGE_OVER_SLACK;

/// The words that must follow the terms, so that a row can be loaded anywhere: the eight of the
/// widest vector, and one for the shift.
pub(super) const PADDING_WORDS: usize = 9;

/// The rows that one tree of adders takes.
const GROUP_ROWS: usize = 16;

/// The count of a block has this many binary digits, and fits a byte.
const PLANES: usize = 8;
const MAX_GROUPS: usize = u8::MAX as usize / GROUP_ROWS;

/// Half of the prefix sums of 64 columns, and their extremes at the ends of blocks.
#[derive(Clone)]
#[repr(align(64))]
struct Walks {
    sums: [i32; 64],
    highest: [i32; 64],
    lowest: [i32; 64],
}

/// For each residue of `step`, a bound on the range of its walk. `None` if interrupted.
pub(super) fn range_bounds(
    words: &[u64],
    len: usize,
    step: usize,
    scan: &mut Scan<'_>,
) -> Option<Vec<usize>> {
    let groups = len.div_ceil(step).div_ceil(GROUP_ROWS);
    if groups * GROUP_ROWS > i32::MAX as usize {
        return Some(vec![usize::MAX; step]);
    }
    let block_groups = (scan.best() / (RANGE_OVER_SLACK * GROUP_ROWS)).clamp(1, MAX_GROUPS);
    let mut walks = vec![Walks::START; step.div_ceil(64)];
    with_cpu!(scan.cpu(), simd => {
        for first_group in (0..groups).step_by(block_groups) {
            let count = block_groups.min(groups - first_group);
            add_block(simd, &mut walks, words, first_group * GROUP_ROWS * step, step, count);
            scan.poll(count * GROUP_ROWS * step)?;
        }
        Some(())
    })?;
    let block_rows = block_groups * GROUP_ROWS;
    let extremes = walks
        .iter()
        .flat_map(|walks| walks.highest.iter().zip(&walks.lowest));
    let bound = |(highest, lowest): (&i32, &i32)| 2 * (highest - lowest) as usize + block_rows;
    Some(extremes.take(step).map(bound).collect())
}

/// Advances all columns by `groups` groups of rows, from the position `start`.
#[inline(always)]
fn add_block<S: Simd>(
    simd: S,
    walks: &mut [Walks],
    words: &[u64],
    start: usize,
    step: usize,
    groups: usize,
) {
    for (index, walks) in walks.chunks_mut(S::u64s::LEN).enumerate() {
        let first_column = 64 * S::u64s::LEN * index;
        let planes = count_columns(simd, words, start + first_column, step, groups);
        for (lane, walks) in walks.iter_mut().enumerate() {
            let mut ones = u8x64::splat(simd, 0);
            for (place, plane) in planes.iter().enumerate() {
                let has_digit = mask8x64::from_bitmask(simd, plane.as_slice()[lane]);
                ones = has_digit.select(ones + (1 << place), ones);
            }
            walks.advance(ones.to_array(), (groups * GROUP_ROWS / 2) as i32);
        }
    }
}

impl Walks {
    const START: Self = Self {
        sums: [0; 64],
        highest: [0; 64],
        lowest: [0; 64],
    };

    #[inline(always)]
    fn advance(&mut self, ones: [u8; 64], half_rows: i32) {
        for (column, ones) in ones.into_iter().enumerate() {
            self.sums[column] += i32::from(ones) - half_rows;
            self.highest[column] = self.highest[column].max(self.sums[column]);
            self.lowest[column] = self.lowest[column].min(self.sums[column]);
        }
    }
}

/// The binary digits of the number of ones in each column, over `groups` groups of rows.
#[inline(always)]
fn count_columns<S: Simd>(
    simd: S,
    words: &[u64],
    start: usize,
    step: usize,
    groups: usize,
) -> [S::u64s; PLANES] {
    // Checked once here, so that the loads need no check of their own.
    assert!(words.len() >= PADDING_WORDS);
    let mut planes = [S::u64s::splat(simd, 0); PLANES];
    for group in 0..groups {
        let position = start + group * GROUP_ROWS * step;
        let first = add_eight_rows(simd, &mut planes, words, position, step);
        let second = add_eight_rows(simd, &mut planes, words, position + 8 * step, step);
        let mut carry = add::<S>(&mut planes[3], first, second);
        for plane in &mut planes[4..] {
            let next_carry = *plane & carry;
            *plane ^= carry;
            carry = next_carry;
        }
    }
    planes
}

/// Returns the carry of weight 8.
#[inline(always)]
fn add_eight_rows<S: Simd>(
    simd: S,
    planes: &mut [S::u64s; PLANES],
    words: &[u64],
    position: usize,
    step: usize,
) -> S::u64s {
    let mut fours = [S::u64s::splat(simd, 0); 2];
    for (half, fours) in fours.iter_mut().enumerate() {
        let at = position + 4 * half * step;
        let first = add::<S>(
            &mut planes[0],
            row(simd, words, at),
            row(simd, words, at + step),
        );
        let second = add::<S>(
            &mut planes[0],
            row(simd, words, at + 2 * step),
            row(simd, words, at + 3 * step),
        );
        *fours = add::<S>(&mut planes[1], first, second);
    }
    add::<S>(&mut planes[2], fours[0], fours[1])
}

/// A full adder in every bit: it adds into `sum` and returns the carry.
#[inline(always)]
fn add<S: Simd>(sum: &mut S::u64s, left: S::u64s, right: S::u64s) -> S::u64s {
    let either = left ^ right;
    let carry = (left & right) | (either & *sum);
    *sum ^= either;
    carry
}

/// The bits from `position` on, as many as a vector holds.
#[inline(always)]
fn row<S: Simd>(simd: S, words: &[u64], position: usize) -> S::u64s {
    let lanes = S::u64s::LEN;
    let first_word = (position / 64).min(words.len() - PADDING_WORDS);
    let words = &words[first_word..][..=lanes];
    let low = S::u64s::from_slice(simd, &words[..lanes]);
    let high = S::u64s::from_slice(simd, &words[1..]);
    let shift = S::u64s::splat(simd, (position % 64) as u64);
    // A shift by 64 − `shift` in two steps, as one by 64 is not defined.
    (low >> shift) | ((high + high) << (shift ^ S::u64s::splat(simd, 63)))
}
