use std::collections::VecDeque;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use prs_core::internal::{low_mask, mark_matches, ones_of, word_at};
use prs_core::with_cpu;

use super::Bits;
use crate::Mode;

pub(crate) const MAX_BLOCK_LEN: usize = 1 << 24;

/// What sts 2.1.2 uses for M = 10⁴.
const STS_PROBABILITIES: [f64; 7] = [0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727];

/// The standard's block length for `len` bits.
pub(crate) fn default_block_len(len: usize) -> usize {
    match len {
        ..6272 => 8,
        6272..750_000 => 128,
        _ => 10_000,
    }
}

/// The runs that have a class; shorter and longer ones join the first and the last. Where the
/// standard names none, those two are the outermost with a probability of at least 5%.
pub(crate) fn classes(block_len: usize) -> RangeInclusive<usize> {
    match block_len {
        8 => 1..=4,
        128 => 4..=9,
        10_000 => 10..=16,
        _ => {
            let first_past = |from: usize, level: f64| {
                (from..block_len).find(|&run| at_most(run, block_len) > level)
            };
            let shortest =
                first_past((block_len.ilog2() as usize).saturating_sub(4), 0.05).unwrap_or(0);
            shortest..=first_past(shortest + 1, 0.95).unwrap_or(block_len)
        }
    }
}

/// The probability that no run of ones in `len` bits is longer than `run`.
fn at_most(run: usize, len: usize) -> f64 {
    // A string first breaks the limit at its end if it ends in a zero and `run + 1` ones. At the
    // very start no zero is needed, which the first entry allows for.
    let mut recent: VecDeque<f64> = std::iter::once(2.0)
        .chain(std::iter::repeat_n(1.0, run + 1))
        .collect();
    let (ending, mut latest) = (0.5f64.powi(run as i32 + 2), 1.0);
    for _ in run..len {
        latest -= ending * recent.pop_front().unwrap_or_default();
        recent.push_back(latest);
    }
    latest
}

/// The number of such strings, by the same recurrence.
fn count_at_most(run: usize, len: usize) -> BigUint {
    let power = |exponent: usize| BigUint::from(1u8) << exponent;
    let mut recent: VecDeque<BigUint> = std::iter::once(power(0))
        .chain((0..=run).map(power))
        .collect();
    for _ in run..len {
        let oldest = recent.pop_front().unwrap_or_default();
        recent.push_back((&recent[run] << 1) - oldest);
    }
    recent.pop_back().unwrap_or_default()
}

pub(crate) fn probabilities(
    block_len: usize,
    classes: RangeInclusive<usize>,
    mode: Mode,
) -> Vec<f64> {
    if block_len == 10_000 && mode == Mode::Compatible {
        return STS_PROBABILITIES.to_vec();
    }
    let below = (*classes.start()..*classes.end()).map(|run| at_most(run, block_len));
    let cumulative: Vec<f64> = [0.0].into_iter().chain(below).chain([1.0]).collect();
    cumulative
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .collect()
}

/// How many of the 2^M blocks are in each class.
pub(crate) fn class_sizes(block_len: usize, classes: RangeInclusive<usize>) -> Vec<BigUint> {
    let below = (*classes.start()..*classes.end()).map(|run| count_at_most(run, block_len));
    let cumulative: Vec<BigUint> = [BigUint::ZERO]
        .into_iter()
        .chain(below)
        .chain([BigUint::from(1u8) << block_len])
        .collect();
    cumulative
        .windows(2)
        .map(|pair| &pair[1] - &pair[0])
        .collect()
}

/// The blocks in each class. Only runs past the first class are looked at, and those are rare.
pub(crate) fn counts(bits: Bits<'_>, block_len: usize, classes: RangeInclusive<usize>) -> Vec<u64> {
    let (shortest, longest) = classes.into_inner();
    let mut counts = vec![0; longest - shortest + 1];
    let mut marks = vec![0; bits.words.len()];
    with_cpu!(bits.cpu, _ => mark_matches(&mut marks, bits.words, 0, !0, shortest + 1));
    for end in (block_len..=bits.len).step_by(block_len) {
        let mut best = shortest;
        for first in (end - block_len..end).step_by(64) {
            for start in
                ones_of(word_at(&marks, first) & low_mask(end - first)).map(|place| first + place)
            {
                best = best
                    .max((word_at(bits.words, start).trailing_ones() as usize).min(end - start));
            }
            if best >= longest {
                break;
            }
        }
        counts[best.min(longest) - shortest] += 1;
    }
    counts
}
