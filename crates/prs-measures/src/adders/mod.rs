//! Rules out hundreds of shifts in one pass, with one bit of a vector for each.
//!
//! Let the walk of the shift s go over the products y(n)·x(n + s) of a fixed and a moving operand. After
//! e terms it stands at
//!
//! ```text
//! walk(e) = 4·A(e) − 2·(P(s + e) − P(s)) − F(e),
//! ```
//!
//! where A(e) counts the n < e with y(n) = x(n + s) = +1, P(m) the +1 among the first m terms of x, and
//! F(e) is the sum of the first e terms of y. Only A depends on both operands, and it needs only the n
//! with y(n) = +1. For each of those, one load gives x(n + s) for all shifts, and carry-save adders count.
//!
//! At the end of each block, the three terms are rounded down to multiples of a unit. That gives the
//! *level* of the walk, which fits a byte.
//!
//! | step | module |
//! |---|---|
//! | lay out both operands | [`operands`] |
//! | count, and note the highest and the lowest level in each stretch of blocks | [`kernel`] |
//! | for a walk whose levels are far enough apart, find its extremes in the few stretches near them | [`peaks`] |
//!
//! So a walk that comes close to the best, or ties with it, costs little more than any other. A pass takes
//! all its walks a little further than the longest, with −1 past the end of x. That can only widen a range.

mod kernel;
mod operands;
mod peaks;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::{CpuLevel, with_cpu};

use self::kernel::{Notes, Pass};
pub(crate) use self::operands::{Fixed, Moving};

/// The shifts of a pass in the widest vectors.
pub(crate) const MAX_LANES: usize = 512;

/// A pass takes about as long as the exact scan of this many shifts.
pub(crate) const PASS_COST: usize = 16;

/// The operands take five bytes a term, and past this the transforms win on every CPU level.
const MAX_TERMS: usize = 1 << 24;

/// Below this range, the shortest block leaves too little to rule out.
const LEAST_RANGE: usize = 160;

/// With fewer passes, popcounts are done before the fixed operand is laid out.
const LEAST_PASSES: usize = 2;

/// A range is at most this many units. With a block of at most half as many, a level that is about to
/// wrap around has long shown that its walk survives.
const MAX_RANGE_UNITS: usize = 96;

/// Each of the three terms of a level is rounded by less than one unit.
const ROUNDING_UNITS: usize = 3;

/// Whether the adders serve for so many `shifts` of a moving operand of `len` terms.
pub(crate) fn can_screen(len: usize, shifts: usize, range: usize, cpu: CpuLevel) -> bool {
    range >= LEAST_RANGE && len <= MAX_TERMS && shifts >= LEAST_PASSES * 8 * vector_bytes(cpu)
}

/// How many walks of a search have survived their screens. After popcounts, each takes an exact scan.
#[derive(Default)]
pub(crate) struct Crowd {
    screened: AtomicUsize,
    survivors: AtomicUsize,
}

impl Crowd {
    /// While the best sum is still small, any search has up to this many.
    const EARLY_SURVIVORS: usize = 300;
    /// One scan takes about as long as the adders lose on this many shifts.
    const SHIFTS_PER_SCAN: usize = 100;

    pub(crate) fn note(&self, screened: usize, survivors: usize) {
        self.screened.fetch_add(screened, Relaxed);
        self.survivors.fetch_add(survivors, Relaxed);
    }

    /// A vector popcount is faster than the adders, unless many walks come close to the best.
    pub(crate) fn favours_adders(&self, cpu: CpuLevel) -> bool {
        let has_vector_popcount = cpu.min(CpuLevel::detect()) >= CpuLevel::Avx512;
        let usual = Self::EARLY_SURVIVORS + self.screened.load(Relaxed) / Self::SHIFTS_PER_SCAN;
        !has_vector_popcount || self.survivors.load(Relaxed) > usual
    }
}

fn vector_bytes(cpu: CpuLevel) -> usize {
    fn of<S: Simd>(_: S) -> usize {
        S::u8s::LEN
    }
    with_cpu!(cpu, simd => of(simd))
}

/// A shift that is not ruled out.
#[derive(Debug, PartialEq)]
pub(crate) struct Survivor {
    pub(crate) shift: usize,
    /// A bound on the range of its walk, and mostly that range itself.
    pub(crate) ceiling: usize,
}

/// The screen of one pair of operands.
pub(crate) struct Adders<'a> {
    fixed: &'a Fixed,
    moving: &'a Moving,
    notes: Notes,
    cpu: CpuLevel,
}

impl<'a> Adders<'a> {
    pub(crate) fn new(fixed: &'a Fixed, moving: &'a Moving, cpu: CpuLevel) -> Self {
        Self {
            fixed,
            moving,
            notes: Notes::default(),
            cpu,
        }
    }

    /// Those of `shifts` whose walk may have a range of `range`, which is at least that for which the
    /// fixed operand was laid out.
    pub(crate) fn screen(&mut self, shifts: Range<usize>, range: usize) -> Vec<Survivor> {
        // A unit is a multiple of 4, so that it rounds A by whole bits.
        let unit = range.div_ceil(MAX_RANGE_UNITS).next_power_of_two().max(4);
        let terms = self.moving.len - shifts.start;
        let pass = Pass {
            fixed: self.fixed,
            moving: self.moving,
            first_shift: shifts.start,
            blocks: self.fixed.blocks_up_to(terms),
            unit,
        };
        // Inside a block, a walk gets at most half a block above the higher of its ends, and as far below.
        let least_apart = (range - self.fixed.block_len).div_ceil(unit) - ROUNDING_UNITS;
        let mut lanes = pass.run(least_apart, &mut self.notes, self.cpu);
        lanes.retain(|&lane| lane < shifts.len());
        if lanes.is_empty() {
            return Vec::new();
        }
        let ceilings = peaks::ceilings(pass, &self.notes, &lanes, range, self.cpu);
        let survivor = |(lane, ceiling): (usize, usize)| Survivor {
            shift: shifts.start + lane,
            ceiling,
        };
        let survivors = lanes.into_iter().zip(ceilings).map(survivor);
        survivors.filter(|found| found.ceiling >= range).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::{Sequence, strategy};

    use super::*;

    /// The range of the first `terms` products, with −1 past the end of either operand.
    fn plain(fixed: &[bool], moving: &[bool], shift: usize, terms: usize) -> usize {
        let is_plus = |terms: &[bool], n: usize| terms.get(n) == Some(&true);
        let mut sum = 0;
        let mut highest = 0;
        let mut lowest = 0;
        for n in 0..terms {
            let agree = is_plus(fixed, n) == is_plus(moving, n + shift);
            sum += if agree { 1 } else { -1 };
            highest = sum.max(highest);
            lowest = sum.min(lowest);
        }
        (highest - lowest) as usize
    }

    fn operand() -> impl Strategy<Value = Sequence> {
        let pieces = prop::collection::vec(strategy::mixed(3000..9000), 1..4);
        let joined = pieces.prop_map(|pieces| pieces.iter().flat_map(Sequence::iter).collect());
        prop_oneof![joined, strategy::uniform(3000..40_000)]
    }

    proptest! {
        #![proptest_config(strategy::seeded(300))]

        #[test]
        fn a_shift_survives_up_to_its_range_and_its_ceiling_is_tight(
            fixed in operand(), moving in operand(),
            first in 0..900usize, lane in 0..MAX_LANES, percent in 30..=100usize,
        ) {
            let len = fixed.len().min(moving.len());
            let [fixed, moving] = [fixed, moving].map(|terms| Sequence::from(terms.slice(..len).unwrap()));
            let [fixed_terms, moving_terms] = [&fixed, &moving].map(Sequence::to_bools);
            for &cpu in CpuLevel::available() {
                let lanes = 8 * vector_bytes(cpu);
                let shift = first + lane % lanes;
                let range = plain(&fixed_terms, &moving_terms, shift, len - shift);
                let longer = plain(&fixed_terms, &moving_terms, shift, len + 2 * peaks::PIECE);
                let least = (range * percent / 100).max(LEAST_RANGE);
                let of_fixed = Fixed::new(fixed.as_words(), len, least, cpu);
                let of_moving = Moving::new(moving.as_words(), len, cpu);
                let mut adders = Adders::new(&of_fixed, &of_moving, cpu);
                for asked in [least, range.max(least), least.max(longer + 1), 2 * longer + least] {
                    let survivors = adders.screen(first..first + lanes, asked);
                    match survivors.iter().find(|found| found.shift == shift) {
                        None => prop_assert!(range < asked, "{}", cpu),
                        Some(Survivor { ceiling: usize::MAX, .. }) => prop_assert!(asked < 2 * longer),
                        Some(found) => prop_assert!((range..=longer).contains(&found.ceiling), "{}", cpu),
                    }
                }
            }
        }
    }
}
