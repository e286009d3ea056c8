//! Longest run of ones in a block, section 2.4 of SP 800-22. The paper calls its statistic X₂.
//!
//! Blocks are sorted into classes by their longest run of ones, and the counts take a χ² test.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use prs_core::internal::{low_mask, mark_matches, ones_of, word_at};
use prs_core::{View, with_cpu};

use super::Definition;
use crate::error::{check_memory, check_range};
use crate::paper::on_blocks;
use crate::passes::Bits;
use crate::passes::classes::Classes;
use crate::plan::{Labels, Plan, require_len};
use crate::{Error, Mode, Parameters};

pub(crate) const DEFINITION: Definition = Definition {
    name: "LongestRun",
    description: "longest runs of ones",
    validate,
    labels: Labels::single,
    plan,
};

/// The longest block for exact longest-run probabilities, which have M binary digits.
pub const MAX_EXACT_BLOCK_LEN: usize = 20_000;

const MAX_BLOCK_LEN: usize = 1 << 24;

/// The least length of the standard, which has 16 blocks of 8 bits.
const LEAST_STANDARD_LEN: usize = 128;

/// At that length the rarest class expects this many blocks.
const LEAST_EXPECTED: f64 = 3.0;

/// Where the standard names no classes, the two outer ones have more than this probability.
const LEAST_OUTER_PROBABILITY: f64 = 0.05;

/// What sts 2.1.2 uses for M = 10⁴.
const STS_PROBABILITIES: [f64; 7] = [0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    /// `None` for the standard's choice.
    block_len: Option<usize>,
}

impl Parameters {
    /// M of LongestRun, 1 to 2²⁴. By default 8, 128 and 10⁴ from n = 128, 6272 and 750000.
    pub fn longest_run_len(mut self, len: usize) -> Self {
        self.longest_run.block_len = Some(len);
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    let check = |len: usize| check_range("block length of LongestRun", len, 1..=MAX_BLOCK_LEN);
    parameters.longest_run.block_len.map_or(Ok(()), check)
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let chosen = parameters.longest_run.block_len;
    require_len(len, chosen.unwrap_or(LEAST_STANDARD_LEN))?;
    let block_len = chosen.unwrap_or(standard_block_len(len));
    let runs = class_runs(block_len);
    let exact = Classes::new(probabilities(block_len, runs.clone()));
    let classes = match parameters.mode {
        Mode::Compatible if block_len == 10_000 => exact.approximated_by(STS_PROBABILITIES.into()),
        Mode::Compatible | Mode::Exact => exact,
    };
    let trusted_len = classes
        .blocks_expecting(LEAST_EXPECTED)
        .saturating_mul(block_len);
    let count = move |bits: Bits<'_>| counts(bits, block_len, runs.clone());
    Ok(classes
        .plan(len, block_len, count)
        .trusted_from(trusted_len))
}

fn standard_block_len(len: usize) -> usize {
    match len {
        ..6272 => 8,
        6272..750_000 => 128,
        750_000.. => 10_000,
    }
}

/// The runs that have a class; shorter and longer ones join the first and the last.
fn class_runs(block_len: usize) -> RangeInclusive<usize> {
    match block_len {
        8 => 1..=4,
        128 => 4..=9,
        10_000 => 10..=16,
        _ => {
            let first_past = |from: usize, level: f64| {
                (from..block_len).find(|&run| probability_at_most(run, block_len) > level)
            };
            // No run above log₂ M − 5 has a probability of about e⁻⁸, far below the level.
            let start = (block_len.ilog2() as usize).saturating_sub(4);
            let shortest = first_past(start, LEAST_OUTER_PROBABILITY).unwrap_or(0);
            let longest = first_past(shortest + 1, 1.0 - LEAST_OUTER_PROBABILITY);
            shortest..=longest.unwrap_or(block_len)
        }
    }
}

/// The probability P(`len`) that no run of ones in `len` bits is longer than `run`.
///
/// A string first breaks the limit at its end if it ends in a zero and `run` + 1 ones, so
/// P(n) = P(n − 1) − P(n − `run` − 2)/2^(`run` + 2). At the very start no zero is needed, which
/// P(−1) = 2 allows for.
fn probability_at_most(run: usize, len: usize) -> f64 {
    let mut recent = VecDeque::from(vec![1.0; run + 1]);
    recent.push_front(2.0);
    let of_ending = 0.5f64.powi(run as i32 + 2);
    let mut latest = 1.0;
    for _ in run..len {
        latest -= of_ending * recent.pop_front().unwrap_or_default();
        recent.push_back(latest);
    }
    latest
}

/// The number 2^`len`·P(`len`) of such strings, by the same recurrence.
fn count_at_most(run: usize, len: usize) -> BigUint {
    let power = |exponent: usize| BigUint::from(1u8) << exponent;
    let mut recent: VecDeque<BigUint> = (0..=run).map(power).collect();
    recent.push_front(power(0));
    for _ in run..len {
        let oldest = recent.pop_front().unwrap_or_default();
        recent.push_back((&recent[run] << 1) - oldest);
    }
    recent.pop_back().unwrap_or_default()
}

fn probabilities(block_len: usize, runs: RangeInclusive<usize>) -> Vec<f64> {
    let inner = (*runs.start()..*runs.end()).map(|run| probability_at_most(run, block_len));
    let cumulative: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
    cumulative
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .collect()
}

/// How many of the 2^M blocks are in each class.
fn class_sizes(block_len: usize, runs: RangeInclusive<usize>) -> Vec<BigUint> {
    let mut cumulative = vec![BigUint::ZERO];
    cumulative.extend((*runs.start()..*runs.end()).map(|run| count_at_most(run, block_len)));
    cumulative.push(BigUint::from(1u8) << block_len);
    cumulative
        .windows(2)
        .map(|pair| &pair[1] - &pair[0])
        .collect()
}

/// The longest run of ones in each byte.
const LONGEST_IN_BYTE: [u8; 256] = {
    let mut runs = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        // This takes one bit off every run.
        runs[byte] = 1 + runs[byte & (byte >> 1)];
        byte += 1;
    }
    runs
};

/// The blocks in each class.
///
/// A block is in the first class unless it holds `shortest` + 1 ones in a row. So one vector pass
/// marks where that many begin, which is rare, and only the runs from those places are measured.
/// In the bytes of a short sequence it is not rare, so those go through a table.
fn counts(
    bits: Bits<'_>,
    block_len: usize,
    runs: RangeInclusive<usize>,
) -> Result<Vec<u64>, Error> {
    let (shortest, longest) = runs.into_inner();
    let mut counts = vec![0; longest - shortest + 1];
    if block_len == u8::BITS as usize {
        let bytes = bits.words.iter().flat_map(|word| word.to_le_bytes());
        for byte in bytes.take(bits.len / block_len) {
            let run = usize::from(LONGEST_IN_BYTE[usize::from(byte)]);
            counts[run.clamp(shortest, longest) - shortest] += 1;
        }
        return Ok(counts);
    }

    check_memory(size_of_val(bits.words))?;
    let mut marks = vec![0; bits.words.len()];
    with_cpu!(bits.cpu, _ => mark_matches(&mut marks, bits.words, 0, !0, shortest + 1));
    for end in (block_len..=bits.len).step_by(block_len) {
        let mut best = shortest;
        for first in (end - block_len..end).step_by(64) {
            let marks_in_block = word_at(&marks, first) & low_mask(end - first);
            for start in ones_of(marks_in_block).map(|place| first + place) {
                let run = word_at(bits.words, start).trailing_ones() as usize;
                best = best.max(run.min(end - start));
            }
            if best >= longest {
                break;
            }
        }
        counts[best.min(longest) - shortest] += 1;
    }
    Ok(counts)
}

/// X₂ = Σ(νᵢ − t·πᵢ)²/(t·πᵢ), the χ² of LongestRun with the exact πᵢ, in time N/64 + M².
///
/// ```
/// let sequence: prs_nist::Sequence = "0110011010".parse()?;
/// assert_eq!(prs_nist::paper::x2(&sequence, 2)?.to_string(), "5");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// M is 0, above N, or above [`MAX_EXACT_BLOCK_LEN`].
pub fn x2<'a>(sequence: impl Into<View<'a>>, block_len: usize) -> Result<BigRational, Error> {
    on_blocks(sequence.into(), block_len, MAX_EXACT_BLOCK_LEN, |bits| {
        exact_chi_square(bits, block_len)
    })
}

/// X₂ = 2^M/t·Σ νᵢ²/sizeᵢ − t, summed over one denominator so that only one gcd is taken.
fn exact_chi_square(bits: Bits<'_>, block_len: usize) -> Result<BigRational, Error> {
    let runs = class_runs(block_len);
    let counts = counts(bits, block_len, runs.clone())?;
    let sizes = class_sizes(block_len, runs).into_iter().map(BigInt::from);
    let mut numerator = BigInt::ZERO;
    let mut denominator = BigInt::from(1);
    for (count, size) in counts.into_iter().zip(sizes) {
        numerator = numerator * &size + &denominator * count * count;
        denominator *= size;
    }
    let blocks = BigInt::from(bits.len / block_len);
    let excess = (numerator << block_len) - &denominator * &blocks * &blocks;
    Ok(BigRational::new(excess, denominator * blocks))
}

/// The classes of X₂: each one's longest runs, and its exact probability πᵢ. Time M².
///
/// They are the standard's for M = 8, 128 and 10⁴. For any other M, the two outer classes are the
/// smallest that have a probability above 5%.
///
/// ```
/// let (runs, probability) = &prs_nist::paper::longest_run_classes(8)?[0];
/// assert_eq!(format!("{runs:?}: {probability}"), "0..=1: 55/256");
/// # Ok::<(), prs_nist::Error>(())
/// ```
///
/// # Errors
/// M is 0 or above [`MAX_EXACT_BLOCK_LEN`].
pub fn longest_run_classes(
    block_len: usize,
) -> Result<Vec<(RangeInclusive<usize>, BigRational)>, Error> {
    check_range("block length", block_len, 1..=MAX_EXACT_BLOCK_LEN)?;
    let runs = class_runs(block_len);
    let class = |(run, size): (usize, BigUint)| {
        let least = if run == *runs.start() { 0 } else { run };
        let most = if run == *runs.end() { block_len } else { run };
        let probability = BigRational::new(size.into(), BigInt::from(1) << block_len);
        (least..=most, probability)
    };
    let sizes = class_sizes(block_len, runs.clone());
    Ok(runs.clone().zip(sizes).map(class).collect())
}

/// The plain twin: the longest run of ones in each block.
#[inline]
pub fn plain(bits: &[bool], block_len: usize) -> Vec<usize> {
    let longest = |block: &[bool]| {
        block
            .split(|bit| !bit)
            .map(<[bool]>::len)
            .max()
            .unwrap_or(0)
    };
    bits.chunks_exact(block_len).map(longest).collect()
}
