//! One pass of the adders. In scalar terms, for each shift s:
//!
//! ```text
//! for each stretch of blocks:
//!     note the level, and the bits of A below the unit
//!     for each block:
//!         A += x(n + s), for each position n of the block
//!         level = ⌊4·A/unit⌋ − ⌊2·P(s + e)/unit⌋ + ⌊2·P(s)/unit⌋ − ⌊F(e)/unit⌋
//!     note the highest and the lowest level of the stretch
//! ```
//!
//! A is held in *planes*: plane k has bit k of the counts of all shifts.

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::internal::ones_of;
use prs_core::{CpuLevel, with_cpu};

use super::operands::{Fixed, GROUP, Moving, TERMS_PER_GROUP};
use super::{MAX_LANES, MAX_TERMS};

/// The blocks of a stretch.
pub(super) const STRETCH: usize = 16;

/// The planes that a group changes by whole adders. One carry goes on from there.
const GROUP_PLANES: usize = GROUP.ilog2() as usize;

const LEVEL_PLANES: usize = u8::BITS as usize;
const MAX_PLANES: usize = MAX_TERMS.ilog2() as usize + LEVEL_PLANES;

#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub(super) fixed: &'a Fixed,
    pub(super) moving: &'a Moving,
    pub(super) first_shift: usize,
    pub(super) blocks: usize,
    /// A power of two, from 4 on.
    pub(super) unit: usize,
}

/// What a pass notes of each stretch. Each list has all lanes of the first stretch, then of the next.
#[derive(Default)]
pub(super) struct Notes {
    pub(super) starts: Vec<i8>,
    pub(super) highest: Vec<i8>,
    pub(super) lowest: Vec<i8>,
    /// The planes of A below the unit, at its start.
    pub(super) low_planes: Vec<u8>,
}

impl Pass<'_> {
    pub(super) fn stretches(self) -> usize {
        self.blocks.div_ceil(STRETCH)
    }

    /// The number of bits of A below the unit.
    pub(super) fn low_planes(self) -> usize {
        (self.unit / 4).ilog2() as usize
    }

    /// The lanes whose highest and lowest level are at least `least_apart` apart.
    pub(super) fn run(self, least_apart: usize, notes: &mut Notes, cpu: CpuLevel) -> Vec<usize> {
        for levels in [&mut notes.starts, &mut notes.highest, &mut notes.lowest] {
            levels.resize(self.stretches() * self.moving.lanes(), 0);
        }
        let plane_bytes = self.low_planes() * self.moving.vector_bytes;
        notes.low_planes.resize(self.stretches() * plane_bytes, 0);
        let rounded = &self.moving.rounded(self.unit)[self.first_shift..];
        with_cpu!(cpu, simd => self.run_in_lanes(simd, rounded, least_apart as u8, notes))
    }

    #[inline(always)]
    fn run_in_lanes<S: Simd>(
        self,
        simd: S,
        rounded: &[u8],
        least_apart: u8,
        notes: &mut Notes,
    ) -> Vec<usize> {
        const { assert!(8 * S::u8s::LEN <= MAX_LANES) };
        let width = S::u8s::LEN;
        let terms = &self.moving.interleaved[self.first_shift..];
        let groups = self.fixed.positions.as_chunks::<GROUP>().0;
        let block_groups = self.fixed.block_len / TERMS_PER_GROUP;
        let low_planes = self.low_planes();

        let mut planes = [S::u32s::splat(simd, 0); MAX_PLANES];
        let mut levels = [S::i8s::splat(simd, 0); 8];
        let mut highest_of_all = levels;
        let mut lowest_of_all = levels;
        for stretch in 0..self.stretches() {
            store(&levels, &mut notes.starts, stretch);
            for (index, plane) in planes[..low_planes].iter().enumerate() {
                let place = (stretch * low_planes + index) * width;
                plane
                    .to_bytes()
                    .store_slice(&mut notes.low_planes[place..place + width]);
            }
            let mut highest = levels;
            let mut lowest = levels;
            for block in stretch * STRETCH..self.blocks.min((stretch + 1) * STRETCH) {
                let groups = &groups[block * block_groups..][..block_groups];
                add_groups(
                    simd,
                    terms,
                    groups,
                    &mut planes[..low_planes + LEVEL_PLANES],
                );
                let end = self.fixed.boundaries[block + 1];
                let of_fixed = (end.sum >> self.unit.ilog2()) as u8;
                let counts = transposed::<S>(&planes[low_planes..]);
                let at_start = &rounded[..8 * width];
                let at_end = &rounded[end.terms..][..8 * width];
                for part in 0..8 {
                    let lanes = part * width..(part + 1) * width;
                    let of_moving = S::u8s::from_slice(simd, &at_end[lanes.clone()])
                        - S::u8s::from_slice(simd, &at_start[lanes]);
                    levels[part] = (counts[part].to_bytes() - of_moving - of_fixed).cast_signed();
                    highest[part] = highest[part].max(levels[part]);
                    lowest[part] = lowest[part].min(levels[part]);
                }
            }
            store(&highest, &mut notes.highest, stretch);
            store(&lowest, &mut notes.lowest, stretch);
            for part in 0..8 {
                highest_of_all[part] = highest_of_all[part].max(highest[part]);
                lowest_of_all[part] = lowest_of_all[part].min(lowest[part]);
            }
        }

        let mut lanes = Vec::new();
        for part in 0..8 {
            let apart = (highest_of_all[part] - lowest_of_all[part]).cast_unsigned();
            for lane in ones_of(apart.simd_ge(least_apart).to_bitmask()) {
                lanes.push(part * width + lane);
            }
        }
        lanes
    }
}

#[inline(always)]
fn store<V: SimdBase<S, Element = i8>, S: Simd>(levels: &[V; 8], notes: &mut [i8], stretch: usize) {
    let places = notes[stretch * 8 * V::LEN..].chunks_exact_mut(V::LEN);
    for (levels, place) in levels.iter().zip(places) {
        levels.store_slice(place);
    }
}

/// Adds the `terms` at the positions of `groups` to the counts in `planes`, which wrap around.
#[inline(always)]
fn add_groups<S: Simd>(simd: S, terms: &[u8], groups: &[[u32; GROUP]], planes: &mut [S::u32s]) {
    let (low, high) = planes
        .split_first_chunk_mut::<GROUP_PLANES>()
        .expect("a level has more");
    let mut tree = Tree {
        simd,
        terms,
        planes: *low,
    };
    for group in groups {
        let mut carry = tree.add_32(group);
        for plane in high.iter_mut() {
            (*plane, carry) = (*plane ^ carry, *plane & carry);
        }
    }
    *low = tree.planes;
}

/// Harley and Seal's tree. Each method adds so many terms, and returns the carries of that weight.
struct Tree<'a, S: Simd> {
    simd: S,
    terms: &'a [u8],
    planes: [S::u32s; GROUP_PLANES],
}

impl<S: Simd> Tree<'_, S> {
    #[inline(always)]
    fn add_32(&mut self, positions: &[u32]) -> S::u32s {
        let halves = [self.add_16(&positions[..16]), self.add_16(&positions[16..])];
        self.add_to_plane(4, halves)
    }

    #[inline(always)]
    fn add_16(&mut self, positions: &[u32]) -> S::u32s {
        let halves = [self.add_8(&positions[..8]), self.add_8(&positions[8..])];
        self.add_to_plane(3, halves)
    }

    #[inline(always)]
    fn add_8(&mut self, positions: &[u32]) -> S::u32s {
        let halves = [self.add_4(&positions[..4]), self.add_4(&positions[4..])];
        self.add_to_plane(2, halves)
    }

    #[inline(always)]
    fn add_4(&mut self, positions: &[u32]) -> S::u32s {
        let halves = [self.add_2(&positions[..2]), self.add_2(&positions[2..])];
        self.add_to_plane(1, halves)
    }

    #[inline(always)]
    fn add_2(&mut self, positions: &[u32]) -> S::u32s {
        self.add_to_plane(0, [self.load(positions[0]), self.load(positions[1])])
    }

    /// A full adder.
    #[inline(always)]
    fn add_to_plane(&mut self, plane: usize, [left, right]: [S::u32s; 2]) -> S::u32s {
        let either = left ^ right;
        let carry = (left & right) | (either & self.planes[plane]);
        self.planes[plane] ^= either;
        carry
    }

    /// The last bytes are zeros, and stand for every position past the end.
    #[inline(always)]
    fn load(&self, position: u32) -> S::u32s {
        let start = (position as usize).min(self.terms.len() - S::u8s::LEN);
        let bytes = &self.terms[start..start + S::u8s::LEN];
        S::u32s::from_bytes(S::u8s::from_slice(self.simd, bytes))
    }
}

/// The first eight planes as bytes: bit k of vector i is bit i of plane k, in each byte.
#[inline(always)]
fn transposed<S: Simd>(planes: &[S::u32s]) -> [S::u32s; LEVEL_PLANES] {
    let mut rows = *planes.first_chunk().expect("there are planes for a level");
    swap_corners::<S, 1>(&mut rows, 0x5555_5555);
    swap_corners::<S, 2>(&mut rows, 0x3333_3333);
    swap_corners::<S, 4>(&mut rows, 0x0F0F_0F0F);
    rows
}

/// Swaps the two corners off the diagonal, in each square of twice `SIZE` bits.
#[inline(always)]
fn swap_corners<S: Simd, const SIZE: usize>(rows: &mut [S::u32s; LEVEL_PLANES], low_columns: u32) {
    for upper in 0..LEVEL_PLANES {
        if upper & SIZE == 0 {
            let differing = ((rows[upper] >> SIZE as u32) ^ rows[upper + SIZE]) & low_columns;
            rows[upper + SIZE] ^= differing;
            rows[upper] ^= differing << SIZE as u32;
        }
    }
}
