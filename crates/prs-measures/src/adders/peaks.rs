//! The exact ranges of the walks that survive a pass, from the few stretches that can hold an extreme.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, i16x32, u8x64, u64x8};
use prs_core::internal::{ones_of, peak_above_end};
use prs_core::{CpuLevel, with_cpu};

use super::ROUNDING_UNITS;
use super::kernel::{Notes, Pass, STRETCH};

const PIECE_WORDS: usize = 32;

/// The terms that are counted in one go.
pub(super) const PIECE: usize = 64 * PIECE_WORDS;

/// The search for the highest point of each walk, or with the `sign` −1 of each negated walk.
struct Peaks<'a> {
    pass: Pass<'a>,
    notes: &'a Notes,
    sign: i8,
}

#[derive(Default)]
struct Candidates {
    /// A lane, and a stretch that can hold its peak.
    stretches: Vec<(usize, usize)>,
    /// The lanes whose level may have wrapped around.
    wrapped: Vec<usize>,
}

/// [`PIECE`] terms of one walk.
struct Piece {
    lane: usize,
    first_term: usize,
    /// The walk at its start, up to a constant of the lane.
    start: i64,
    /// A bound on the walk within it.
    ceiling: i64,
}

/// For each of `lanes` the range of its walk, or less than `range` if that is. `usize::MAX` if its level
/// may have wrapped around.
pub(super) fn ceilings(
    pass: Pass<'_>,
    notes: &Notes,
    lanes: &[usize],
    range: usize,
    cpu: CpuLevel,
) -> Vec<usize> {
    let search = |sign: i8, floors: Vec<i64>| {
        let peaks = Peaks { pass, notes, sign };
        with_cpu!(cpu, simd => peaks.find(simd, lanes, floors))
    };
    // No walk is below its start, which is within one unit of 0.
    let highest = search(1, vec![-(pass.unit as i64); pass.moving.lanes()]);
    let too_low = |highest: &Option<i64>| range as i64 - 1 - highest.unwrap_or_default();
    let negated_lowest = search(-1, highest.iter().map(too_low).collect());
    let ceiling = |&lane: &usize| match highest[lane].zip(negated_lowest[lane]) {
        Some((highest, negated_lowest)) => (highest + negated_lowest) as usize,
        None => usize::MAX,
    };
    lanes.iter().map(ceiling).collect()
}

impl Peaks<'_> {
    /// By lane, the larger of its floor and its peak. `None` if its level may have wrapped around.
    #[inline(always)]
    fn find<S: Simd>(&self, simd: S, lanes: &[usize], floors: Vec<i64>) -> Vec<Option<i64>> {
        let Candidates { stretches, wrapped } = self.candidates(simd, lanes, &floors);
        // First only the ends of words, so that few words are left to look into.
        let mut peaks = floors;
        let mut pieces = Vec::with_capacity(stretches.len());
        for (lane, stretch) in stretches {
            let boundaries = &self.pass.fixed.boundaries;
            let mut first_term = boundaries[stretch * STRETCH].terms;
            let end = boundaries[self.pass.blocks.min((stretch + 1) * STRETCH)].terms;
            let mut start = i64::from(self.sign) * self.walk_at_start(lane, stretch);
            peaks[lane] = peaks[lane].max(start);
            while first_term < end {
                let [ends, ceilings] = outline(simd, &self.steps(simd, lane, first_term));
                peaks[lane] = peaks[lane].max(start + i64::from(ends.reduce_max()));
                let ceiling = start + i64::from(ceilings.reduce_max());
                pieces.push(Piece {
                    lane,
                    first_term,
                    start,
                    ceiling,
                });
                start += i64::from(ends[PIECE_WORDS - 1]);
                first_term += PIECE;
            }
        }
        for piece in pieces {
            let peak = &mut peaks[piece.lane];
            if piece.ceiling <= *peak {
                continue;
            }
            let words = self.steps(simd, piece.lane, piece.first_term);
            let [ends, ceilings] = outline(simd, &words);
            for index in ones_of(ceilings.simd_gt((*peak - piece.start) as i16).to_bitmask()) {
                let above_end = peak_above_end(words[index]);
                *peak = (*peak).max(piece.start + i64::from(ends[index]) + above_end);
            }
        }
        let mut peaks = Vec::from_iter(peaks.into_iter().map(Some));
        wrapped.into_iter().for_each(|lane| peaks[lane] = None);
        peaks
    }

    /// The levels of one vector of lanes in one stretch, at their most extreme.
    #[inline(always)]
    fn levels<S: Simd>(&self, simd: S, stretch: usize, first_lane: usize) -> S::i8s {
        let place = stretch * self.pass.moving.lanes() + first_lane;
        let lanes = place..place + S::i8s::LEN;
        if self.sign > 0 {
            S::i8s::from_slice(simd, &self.notes.highest[lanes])
        } else {
            // This is −1 − level, which does not overflow. The −1 is the same in all stretches.
            !S::i8s::from_slice(simd, &self.notes.lowest[lanes])
        }
    }

    #[inline(always)]
    fn candidates<S: Simd>(&self, simd: S, lanes: &[usize], floors: &[i64]) -> Candidates {
        let width = S::i8s::LEN;
        let block_len = self.pass.fixed.block_len;
        let unit = self.pass.unit;
        let most_change = (block_len.div_ceil(unit) + ROUNDING_UNITS) as i8;
        // At the ends of blocks, walk/unit − level lies in an interval of the length ROUNDING_UNITS: (−2, 1),
        // or (0, 3) for the negated walk. Between them the walk gains at most half a block. So a stretch that
        // is `most_hidden` below the top level, or below the floor, holds no point above that.
        let most_hidden = ((block_len / 2).div_ceil(unit) + ROUNDING_UNITS) as i8;
        let mut found = Candidates::default();
        for lanes in lanes.chunk_by(|left, right| left / width == right / width) {
            let first_lane = lanes[0] / width * width;
            let mut top = S::i8s::splat(simd, i8::MIN);
            for stretch in 0..self.pass.stretches() {
                top = top.max(self.levels(simd, stretch, first_lane));
            }
            // No level is above this in the lanes that are not searched.
            let mut too_low = S::i8s::splat(simd, i8::MAX);
            for &lane in lanes {
                let top = top[lane % width];
                if top > i8::MAX - most_change {
                    found.wrapped.push(lane);
                    continue;
                }
                let by_floor = ((floors[lane] >> unit.ilog2()) - i64::from(most_hidden))
                    .clamp(i8::MIN.into(), i8::MAX.into()) as i8;
                too_low[lane % width] = by_floor.max(top - most_hidden);
            }
            for stretch in 0..self.pass.stretches() {
                let is_near = self.levels(simd, stretch, first_lane).simd_gt(too_low);
                for lane in ones_of(is_near.to_bitmask()) {
                    found.stretches.push((first_lane + lane, stretch));
                }
            }
        }
        found
    }

    /// The level, and what its rounding has dropped.
    #[inline(always)]
    fn walk_at_start(&self, lane: usize, stretch: usize) -> i64 {
        let Pass {
            fixed,
            moving,
            unit,
            ..
        } = self.pass;
        let width = moving.vector_bytes;
        let start = fixed.boundaries[stretch * STRETCH];
        let level = self.notes.starts[stretch * self.pass.moving.lanes() + lane];
        let mut of_count = 0;
        for plane in 0..self.pass.low_planes() {
            let byte = self.notes.low_planes
                [(stretch * self.pass.low_planes() + plane) * width + lane % width];
            of_count |= i64::from(byte >> (lane / width) & 1) << plane;
        }
        let of_moving = 2 * moving.ones_before(self.pass.first_shift + lane + start.terms) as i64;
        let below_unit = unit as i64 - 1;
        i64::from(level) * unit as i64 + 4 * of_count
            - (of_moving & below_unit)
            - (start.sum & below_unit)
    }

    /// The products of a piece, with a one for each step towards the peak. `first_term` is a multiple of 8.
    #[inline(always)]
    fn steps<S: Simd>(&self, simd: S, lane: usize, first_term: usize) -> [u64; PIECE_WORDS] {
        let moved = self.pass.first_shift + lane + first_term;
        let offset = (moved % 8) as u32;
        let fixed = &self.pass.fixed.bytes[first_term / 8..][..PIECE / 8];
        let moving = &self.pass.moving.bytes[moved / 8..][..=PIECE / 8];
        let to_steps = if self.sign > 0 { u64::MAX } else { 0 };
        let mut words = [0; PIECE_WORDS];
        for (part, words) in words.as_chunks_mut::<8>().0.iter_mut().enumerate() {
            let first = 64 * part;
            // Where the two loads overlap they have the same terms.
            let shifted = load(simd, &moving[first..]) >> offset
                | load(simd, &moving[first + 1..]) << (8 - offset);
            (load(simd, &fixed[first..]) ^ shifted ^ to_steps).store_slice(words);
        }
        words
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, bytes: &[u8]) -> u64x8<S> {
    let words = u64x8::from_bytes(u8x64::from_slice(simd, &bytes[..64]));
    if cfg!(target_endian = "big") {
        words.swap_bytes()
    } else {
        words
    }
}

/// The walk at the end of each word, and a bound on it within that word.
#[inline(always)]
fn outline<S: Simd>(simd: S, words: &[u64; PIECE_WORDS]) -> [i16x32<S>; 2] {
    let [first, second, third, fourth] = words.as_chunks::<8>().0 else {
        unreachable!("a piece has four vectors")
    };
    let early = count_ones(simd, first).narrow(count_ones(simd, second));
    let late = count_ones(simd, third).narrow(count_ones(simd, fourth));
    let ones = early.narrow(late).cast_signed();
    let mut ends = ones + ones - 64;
    ends += ends.shift_elements_right::<1>(0);
    ends += ends.shift_elements_right::<2>(0);
    ends += ends.shift_elements_right::<4>(0);
    ends += ends.shift_elements_right::<8>(0);
    ends += ends.shift_elements_right::<16>(0);
    // From its highest point, a word has at most its zeros left to go down.
    [ends, ends - ones + 64]
}

#[inline(always)]
fn count_ones<S: Simd>(simd: S, words: &[u64; 8]) -> u64x8<S> {
    u64x8::from_slice(simd, words).count_ones()
}
