//! Frequency within a block, section 2.2 of SP 800-22. The paper calls its statistic X₁.
//!
//! χ² = 4M·Σ (πᵢ − ½)² = Σ Sᵢ²/M, where block i has the share πᵢ of ones and the sum Sᵢ. It has t
//! degrees of freedom.

use num_rational::BigRational;
use prs_core::internal::count_ones;
use prs_core::{View, with_cpu};

use super::{Definition, LEAST_RECOMMENDED_LEN, frequency};
use crate::assessment::Pool;
use crate::error::check_range;
use crate::paper::on_blocks;
use crate::passes::Bits;
use crate::plan::{Labels, Plan, require_len};
use crate::special::chi_square_tail;
use crate::{Advisory, Caveat, Error, Parameters, Statistic};

pub(crate) const DEFINITION: Definition = Definition {
    name: "BlockFrequency",
    description: "balance within blocks",
    validate,
    labels: Labels::single,
    plan,
};

/// The standard recommends M ≥ 20 and t < 100.
const LEAST_BLOCK_LEN: usize = 20;
const TOO_MANY_BLOCKS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    block_len: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { block_len: 128 }
    }
}

impl Parameters {
    /// M of BlockFrequency, at least 1: 128 by default.
    pub fn block_frequency_len(mut self, len: usize) -> Self {
        self.block_frequency.block_len = len;
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    let block_len = parameters.block_frequency.block_len;
    check_range("block length of BlockFrequency", block_len, 1..=usize::MAX)
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let block_len = parameters.block_frequency.block_len;
    require_len(len, block_len)?;
    let blocks = len / block_len;
    Ok(
        Plan::single(len, move |sample| statistic(sample.bits, block_len))
            .trusted_from(LEAST_RECOMMENDED_LEN)
            .advise_if(block_len < LEAST_BLOCK_LEN, Advisory::SmallBlocks)
            .unusual_if(blocks >= TOO_MANY_BLOCKS, "fewer than 100 blocks")
            .pooled(Pool::SquaredSums { blocks, block_len })
            // Sᵢ²/M has the variance 2·(1 − 1/M), where χ² has 2.
            .limited(Caveat::of_variance_error(1.0 / block_len as f64))
            .limited(Caveat::of_squares(blocks, (block_len as f64).sqrt() / 2.0)),
    )
}

/// Totals over the whole blocks.
struct BlockSums {
    /// Σ Sᵢ².
    squares: u128,
    ones: usize,
}

fn block_sums(bits: Bits<'_>, block_len: usize) -> BlockSums {
    let mut squares = 0;
    let mut ones = 0;
    with_cpu!(bits.cpu, _ => for block in 0..bits.len / block_len {
        let in_block = count_ones(bits.words, block * block_len, block_len);
        let sum = (2 * in_block).abs_diff(block_len);
        squares += (sum as u128).pow(2);
        ones += in_block;
    });
    BlockSums { squares, ones }
}

fn statistic(bits: Bits<'_>, block_len: usize) -> Statistic {
    let sums = block_sums(bits, block_len);
    let blocks = (bits.len / block_len) as u64;
    let value = sums.squares as f64 / block_len as f64;
    let counts = vec![blocks, sums.ones as u64];
    Statistic::new(value, chi_square_tail(value, blocks), counts).with_tally(sums.squares)
}

/// X₁ = 4M·Σ(πᵢ − ½)², the χ² of BlockFrequency, in time N/64 + t.
///
/// ```
/// let sequence: prs_nist::Sequence = "0110011010".parse()?;
/// assert_eq!(prs_nist::paper::x1(&sequence, 3)?.to_string(), "1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// M is 0 or above N.
pub fn x1<'a>(sequence: impl Into<View<'a>>, block_len: usize) -> Result<BigRational, Error> {
    on_blocks(sequence.into(), block_len, usize::MAX, |bits| {
        let squares = block_sums(bits, block_len).squares;
        Ok(BigRational::new(squares.into(), block_len.into()))
    })
}

/// The plain twin: χ².
#[inline]
pub fn plain(bits: &[bool], block_len: usize) -> f64 {
    let m = block_len as f64;
    let share = |block: &[bool]| frequency::plain(block) as f64 / m;
    let squares = bits
        .chunks_exact(block_len)
        .map(|block| (share(block) - 0.5).powi(2));
    4.0 * m * squares.sum::<f64>()
}
