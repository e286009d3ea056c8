//! The statistics of Mérai, Rivat and Sárközy, exactly where the theorems need them so.
//!
//! Each takes the t = ⌊N/M⌋ whole blocks of M terms, and ignores the rest.
//!
//! ```
//! use prs_nist::{Sequence, paper};
//! let sequence: Sequence = "0110011010".parse()?;
//! assert_eq!(paper::x1(&sequence, 3)?.to_string(), "1");
//! assert_eq!(paper::x2(&sequence, 2)?.to_string(), "5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_core::{CpuLevel, View};

use crate::error::check_range;
use crate::statistics::{
    Bits, frequency, goodness_of_fit, linear_complexity, longest_run, windows,
};
use crate::{Error, Mode, Reason};

/// The longest block for exact longest-run probabilities, which have M binary digits.
pub const MAX_EXACT_BLOCK_LEN: usize = 20_000;

fn on_blocks<T>(
    sequence: View<'_>,
    block_len: usize,
    most: usize,
    statistic: impl FnOnce(Bits<'_>) -> T,
) -> Result<T, Error> {
    check_range("block length", block_len, 1..=most)?;
    if sequence.len() < block_len {
        return Err(Error::NotApplicable(Reason::TooShort { needed: block_len }));
    }
    Ok(statistic(Bits {
        words: &sequence.to_words(),
        len: sequence.len(),
        cpu: CpuLevel::detect(),
    }))
}

/// X₁ = 4M·Σ(πᵢ − ½)², the χ² of BlockFrequency, in time N/64 + t.
///
/// # Errors
/// M is 0 or above N.
pub fn x1<'a>(sequence: impl Into<View<'a>>, block_len: usize) -> Result<BigRational, Error> {
    on_blocks(sequence.into(), block_len, usize::MAX, |bits| {
        BigRational::new(
            frequency::block_squares(bits, block_len).0.into(),
            block_len.into(),
        )
    })
}

/// X₂ = Σ(νᵢ − t·πᵢ)²/(t·πᵢ), the χ² of LongestRun with the exact πᵢ, in time N/64 + M².
///
/// # Errors
/// M is 0, above N, or above [`MAX_EXACT_BLOCK_LEN`].
pub fn x2<'a>(sequence: impl Into<View<'a>>, block_len: usize) -> Result<BigRational, Error> {
    on_blocks(sequence.into(), block_len, MAX_EXACT_BLOCK_LEN, |bits| {
        let (classes, blocks) = (
            longest_run::classes(block_len),
            BigInt::from(bits.len / block_len),
        );
        let (counts, sizes) = (
            longest_run::counts(bits, block_len, classes.clone()),
            longest_run::class_sizes(block_len, classes),
        );
        // X₂ = 2^M/t·Σ ν²/size − t, summed over one denominator so that only one gcd is taken.
        let (mut numerator, mut denominator) = (BigInt::ZERO, BigInt::from(1));
        for (count, size) in counts.into_iter().zip(sizes.into_iter().map(BigInt::from)) {
            numerator = numerator * &size + &denominator * count * count;
            denominator *= size;
        }
        BigRational::new(
            (numerator << block_len) - &denominator * &blocks * &blocks,
            denominator * blocks,
        )
    })
}

/// The classes of X₂: each one's longest runs, and its exact probability πᵢ.
///
/// They are the standard's for M = 8, 128 and 10⁴. For any other M, the two outer classes are the
/// smallest that have a probability above 5%.
///
/// # Errors
/// M is 0 or above [`MAX_EXACT_BLOCK_LEN`].
pub fn longest_run_classes(
    block_len: usize,
) -> Result<Vec<(RangeInclusive<usize>, BigRational)>, Error> {
    check_range("block length", block_len, 1..=MAX_EXACT_BLOCK_LEN)?;
    let classes = longest_run::classes(block_len);
    let runs = |run: usize| {
        (if run == *classes.start() { 0 } else { run })..=(if run == *classes.end() {
            block_len
        } else {
            run
        })
    };
    let sizes = longest_run::class_sizes(block_len, classes.clone()).into_iter();
    Ok(classes
        .clone()
        .map(runs)
        .zip(sizes.map(|size| BigRational::new(size.into(), BigInt::from(1) << block_len)))
        .collect())
}

/// X₃ = Σ(vⱼ − t·πⱼ)²/(t·πⱼ), the χ² of LinearComplexity with the exact πⱼ, in time N·M/512.
///
/// # Errors
/// M is 0, above N, or above 2¹⁶.
pub fn x3<'a>(sequence: impl Into<View<'a>>, block_len: usize) -> Result<f64, Error> {
    on_blocks(
        sequence.into(),
        block_len,
        linear_complexity::MAX_BLOCK_LEN,
        |bits| {
            let probabilities = linear_complexity::probabilities(block_len, Mode::Exact);
            goodness_of_fit(linear_complexity::counts(bits, block_len), &probabilities).value
        },
    )
}

/// How often each pattern of m terms occurs among the N windows of the sequence read as a cycle.
/// Serial and ApproximateEntropy are functions of these counts. The first term of a pattern is the
/// lowest bit of its index. Time N + 2^m.
///
/// # Errors
/// m is 0, above N, or above 24.
pub fn cyclic_pattern_counts<'a>(
    sequence: impl Into<View<'a>>,
    pattern_len: usize,
) -> Result<Vec<u64>, Error> {
    on_blocks(sequence.into(), pattern_len, 24, |bits| {
        windows::cyclic(bits, pattern_len)
    })
}
