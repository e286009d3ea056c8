//! From a suspect to its strongest sum: the lane and the window with the least p-value.

use std::f64::consts::LN_2;
use std::ops::Range;

use prs_core::internal::count_ones;
use prs_core::with_cpu;

use super::sample::Sample;
use super::tally::strongest_lane;
use crate::product::decimate;
use crate::refutation::proof::{code, tail};
use crate::{AnyWitness, Testimony, Witness};

/// The ends of a window are sought among about this many points, and then again in its neighbourhood.
const MOST_BLOCKS: usize = 1 << 16;

/// Up to this many terms each is a block. Above, a block has at least half a word.
const MOST_SINGLE_TERMS: usize = 1 << 12;
const LEAST_BLOCK: usize = 32;

/// The products that are held at a time.
const CHUNK_LEN: usize = 1 << 22;

/// A whole sum is also tried with its number of terms cut to this many binary digits or fewer.
const MOST_ROUND_DIGITS: u32 = 8;

/// About the time of [`sharpen`] for a suspect of step 1.
pub(super) fn nanoseconds(terms: usize) -> f64 {
    const EACH_BLOCK: f64 = 25.0;
    const EACH_WORD: f64 = 2.0;
    EACH_BLOCK * (terms / block_len(terms)) as f64 + EACH_WORD * (terms / 64) as f64
}

/// `None` if the task is called off, or the suspect has no terms.
pub(super) fn sharpen(sample: Sample<'_>, suspect: &AnyWitness) -> Option<Testimony> {
    let parity = match suspect {
        AnyWitness::Parity(parity) => parity,
        AnyWitness::Wave(_) | AnyWitness::Relation(_) | AnyWitness::Repeats(_) => {
            return suspect.testify(sample.view()).ok();
        }
    };
    let own = strongest_window(sample, parity)?;
    if parity.step() == 1 || is_exact(&own) {
        return Some(own);
    }
    let lane = strongest_lane(sample, &with_step_one(parity), parity.step());
    let other = lane.parity().filter(|&lane| lane != parity);
    let other = other.and_then(|lane| strongest_window(sample, lane));
    Some(other.into_iter().fold(own, Testimony::stronger))
}

/// Whether all its products are equal, or its relation holds in every trial.
pub(super) fn is_exact(testimony: &Testimony) -> bool {
    let terms = match testimony.witness() {
        AnyWitness::Parity(parity) => parity.terms(),
        AnyWitness::Relation(relation) => relation.words().terms(),
        AnyWitness::Wave(_) | AnyWitness::Repeats(_) => return false,
    };
    testimony.sum().abs() == terms as f64
}

/// The sum over all products from the first of `parity` to its last.
pub(super) fn with_step_one(parity: &Witness) -> Witness {
    let positions: Vec<usize> = parity
        .lags()
        .iter()
        .map(|lag| parity.start() + lag)
        .collect();
    Witness::along(&positions, 1, parity.needed_len())
}

/// The strongest of `candidates`, if it would have p < 1 with a round number of terms.
pub(super) fn most_promising(candidates: impl Iterator<Item = Testimony>) -> Option<Witness> {
    let strongest = candidates.reduce(Testimony::stronger)?;
    let parity = strongest.parity().filter(|parity| parity.terms() > 0)?;
    let spared_bits = code::window_bits(0, parity.terms()) - code::window_bits(0, 1);
    (strongest.surprise + spared_bits as f64 * LN_2 > 0.0).then(|| parity.clone())
}

/// The strongest window of `whole` that a short search finds.
pub(super) fn strongest_window(sample: Sample<'_>, whole: &Witness) -> Option<Testimony> {
    let walk = Walk::new(sample, whole)?;
    let blocks = walk.strongest();
    let window = whole.part(walk.products(&blocks));
    let found = Testimony::of_parity(window, walk.sum(&blocks));

    let around = blocks.start.saturating_sub(2)..walk.blocks().min(blocks.end + 2);
    let around = whole.part(walk.products(&around));
    if block_len(around.terms()) < walk.block_len {
        return Some(found.stronger(strongest_window(sample, &around)?));
    }
    Some(found)
}

fn block_len(terms: usize) -> usize {
    if terms <= MOST_SINGLE_TERMS {
        1
    } else {
        (terms / MOST_BLOCKS).next_power_of_two().max(LEAST_BLOCK)
    }
}

/// The prefix sums of a witness, at the ends of its blocks. The last block may be short.
struct Walk<'a> {
    whole: &'a Witness,
    block_len: usize,
    sums: Vec<i64>,
}

impl<'a> Walk<'a> {
    fn new(sample: Sample<'_>, whole: &'a Witness) -> Option<Self> {
        let block_len = block_len(whole.terms());
        let step = whole.step();
        let chunk_terms = CHUNK_LEN.div_ceil(step).next_multiple_of(block_len);
        let mut sums = vec![0];
        let mut sum = 0;
        let mut row = Vec::new();
        for first in (0..whole.terms()).step_by(chunk_terms) {
            if (sample.is_called_off)() {
                return None;
            }
            let chunk = whole.part(first..whole.terms().min(first + chunk_terms));
            let span = (chunk.terms() - 1) * step + 1;
            let products = sample.products(chunk.start(), chunk.lags(), span);
            decimate(&mut row, &products, 0, step, chunk.terms(), sample.cpu);
            with_cpu!(sample.cpu, _ => for start in (0..chunk.terms()).step_by(block_len) {
                let len = block_len.min(chunk.terms() - start);
                sum += 2 * count_ones(&row, start, len) as i64 - len as i64;
                sums.push(sum);
            });
        }
        (whole.terms() > 0).then_some(Self {
            whole,
            block_len,
            sums,
        })
    }

    fn blocks(&self) -> usize {
        self.sums.len() - 1
    }

    fn products(&self, blocks: &Range<usize>) -> Range<usize> {
        blocks.start * self.block_len..self.whole.terms().min(blocks.end * self.block_len)
    }

    fn sum(&self, blocks: &Range<usize>) -> i64 {
        self.sums[blocks.end] - self.sums[blocks.start]
    }

    /// The surprise of a window, but for the cost of the step and the lags, which all share.
    fn merit(&self, blocks: &Range<usize>) -> f64 {
        let products = self.products(blocks);
        let start = self.whole.start() + products.start * self.whole.step();
        let exponent = tail::of_signs(self.sum(blocks), products.len());
        tail::surprise(exponent, code::window_bits(start, products.len()))
    }

    fn best(&self, windows: impl Iterator<Item = Range<usize>>) -> Option<Range<usize>> {
        let is_inside = |blocks: &Range<usize>| !blocks.is_empty() && blocks.end <= self.blocks();
        let rated = windows
            .filter(is_inside)
            .map(|blocks| (self.merit(&blocks), blocks));
        let best = rated.max_by(|(left, _), (right, _)| left.total_cmp(right));
        best.map(|(_, blocks)| blocks)
    }

    /// Climbs from the whole, and from the best window of a length that is a power of two.
    fn strongest(&self) -> Range<usize> {
        let whole = 0..self.blocks();
        let sizes = (0..=self.blocks().ilog2()).map(|power| 1usize << power);
        let highest_of_size = |size: usize| {
            let starts = (0..=self.blocks() - size).step_by(size.div_ceil(4));
            starts
                .map(|start| start..start + size)
                .max_by_key(|blocks| self.sum(blocks).abs())
        };
        let local = self.best(sizes.filter_map(highest_of_size));
        let climbed = local
            .into_iter()
            .chain([whole.clone()])
            .map(|from| self.climb(from));
        self.best(climbed).unwrap_or(whole)
    }

    /// Moves the ends by powers of two, or rounds the length down, while that helps.
    fn climb(&self, mut blocks: Range<usize>) -> Range<usize> {
        loop {
            let Range { start, end } = blocks;
            let distances = (0..=self.blocks().ilog2()).map(|power| 1usize << power);
            let moved = distances.flat_map(|distance| {
                [
                    start.saturating_sub(distance)..end,
                    start + distance..end,
                    start..end.saturating_sub(distance),
                    start..self.blocks().min(end + distance),
                ]
            });
            let rounded = (0..MOST_ROUND_DIGITS).map(|later_digits| {
                let dropped = blocks.len().ilog2().saturating_sub(later_digits);
                start..start + (blocks.len() >> dropped << dropped)
            });
            match self.best(moved.chain(rounded)) {
                Some(next) if self.merit(&next) > self.merit(&blocks) => blocks = next,
                _ => return blocks,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    proptest! {
        #![proptest_config(seeded(80))]

        #[test]
        fn the_sum_is_true_and_no_weaker_than_the_suspect(
            sequence in mixed(200..30_000), step in prop_oneof![1..4usize, 1..70usize],
            positions in proptest::collection::btree_set(0..150usize, 1..5),
        ) {
            let suspect = AnyWitness::from(Witness::along(&Vec::from_iter(positions), step, sequence.len()));
            let before = suspect.testify(&sequence)?;
            Sample::on_every_level(&sequence, |sample| {
                let found = sharpen(sample, &suspect).unwrap();
                assert_eq!(found.witness().testify(&sequence).unwrap(), found);
                assert!(found.surprise >= before.surprise);
            });
        }
    }
}
