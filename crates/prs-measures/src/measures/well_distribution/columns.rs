//! The vector kernel of W: all residues of one step advance together.
//!
//! Written in rows of `step` terms, a sequence has its progressions as columns. Carry-save adders
//! count the ones of every column over a block of B rows, which gives each range to within B.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, mask8x64, u8x64};

use crate::waves::Scan;

/// The words that must follow the terms, so that a row can be loaded anywhere.
pub(super) const PADDING_WORDS: usize = 9;

/// The rows that one tree of adders takes.
const GROUP_ROWS: usize = 16;

/// A count must fit a byte.
const MAX_GROUPS: usize = 15;

/// Half of the prefix sums of 64 columns, and their extremes at the ends of blocks.
#[derive(Clone)]
#[repr(align(64))]
struct Walks {
    sums: [i32; 64],
    highest: [i32; 64],
    lowest: [i32; 64],
}

/// For each residue of `step`, a bound on the range of its walk. `None` if interrupted.
#[inline(always)]
pub(super) fn range_bounds<S: Simd>(
    simd: S,
    words: &[u64],
    len: usize,
    step: usize,
    scan: &mut Scan<'_>,
) -> Option<Vec<usize>> {
    let groups = len.div_ceil(step).div_ceil(GROUP_ROWS);
    if groups * GROUP_ROWS >= 1 << 31 {
        return Some(vec![usize::MAX; step]);
    }
    let block_groups = (scan.best() / (5 * GROUP_ROWS)).clamp(1, MAX_GROUPS);
    let mut walks = vec![
        Walks {
            sums: [0; 64],
            highest: [0; 64],
            lowest: [0; 64]
        };
        step.div_ceil(64)
    ];
    for first_group in (0..groups).step_by(block_groups) {
        let count = block_groups.min(groups - first_group);
        for (index, walks) in walks.chunks_mut(S::u64s::LEN).enumerate() {
            let start = first_group * GROUP_ROWS * step + 64 * S::u64s::LEN * index;
            let planes = count_columns(simd, words, start, step, count);
            for (lane, walks) in walks.iter_mut().enumerate() {
                let mut ones = u8x64::splat(simd, 0);
                for (place, plane) in planes.iter().enumerate() {
                    ones = mask8x64::from_bitmask(simd, plane.as_slice()[lane])
                        .select(ones + (1 << place), ones);
                }
                walks.advance(ones.to_array(), (count * GROUP_ROWS / 2) as i32);
            }
        }
        scan.poll(count * GROUP_ROWS * step)?;
    }
    let spreads = walks
        .iter()
        .flat_map(|walks| walks.highest.iter().zip(&walks.lowest));
    Some(
        spreads
            .take(step)
            .map(|(high, low)| 2 * (high - low) as usize + block_groups * GROUP_ROWS)
            .collect(),
    )
}

impl Walks {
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
) -> [S::u64s; 8] {
    assert!(words.len() >= PADDING_WORDS);
    let mut planes = [S::u64s::splat(simd, 0); 8];
    for group in 0..groups {
        let position = start + group * GROUP_ROWS * step;
        let first = add_eight_rows(simd, &mut planes, words, position, step);
        let second = add_eight_rows(simd, &mut planes, words, position + 8 * step, step);
        let mut carry = add::<S>(&mut planes[3], first, second);
        for plane in &mut planes[4..] {
            (*plane, carry) = (*plane ^ carry, *plane & carry);
        }
    }
    planes
}

/// Returns the carry of weight 8.
#[inline(always)]
fn add_eight_rows<S: Simd>(
    simd: S,
    planes: &mut [S::u64s; 8],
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

#[inline(always)]
fn row<S: Simd>(simd: S, words: &[u64], position: usize) -> S::u64s {
    let (lanes, shift) = (S::u64s::LEN, (position % 64) as u64);
    let words = &words[(position / 64).min(words.len() - PADDING_WORDS)..][..=lanes];
    let (low, high) = (
        S::u64s::from_slice(simd, &words[..lanes]),
        S::u64s::from_slice(simd, &words[1..]),
    );
    let shift = S::u64s::splat(simd, shift);
    (low >> shift) | ((high + high) << (shift ^ S::u64s::splat(simd, 63)))
}
