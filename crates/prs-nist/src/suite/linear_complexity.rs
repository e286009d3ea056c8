//! Linear complexity, section 2.10 of SP 800-22. The paper calls its statistic X₃.
//!
//! Let a block have the linear complexity L, whose mean is μ. Blocks are sorted into seven classes
//! by T = (−1)^M·(L − μ) + 2/9, cut at ±0.5, ±1.5 and ±2.5. The counts take a χ² test.

use prs_core::View;
use prs_core::internal::block_complexities;

use super::{Definition, MILLION};
use crate::error::check_range;
use crate::paper::on_blocks;
use crate::passes::Bits;
use crate::passes::classes::{Classes, plain_tally};
use crate::plan::{Labels, Plan, require_len};
use crate::{Error, Mode, Parameters};

pub(crate) const DEFINITION: Definition = Definition {
    name: "LinearComplexity",
    description: "short linear recurrences",
    validate,
    labels: Labels::single,
    plan,
};

const MAX_BLOCK_LEN: usize = 1 << 16;

/// The classes are the whole numbers nearest to T, up to this size.
const OUTERMOST: isize = 3;
const CLASSES: usize = 2 * OUTERMOST as usize + 1;

/// What the standard asks for.
const LEAST_BLOCKS: usize = 200;

/// What sts 2.1.2 uses. The first entry is a misprint of 1/96.
const STS_PROBABILITIES: [f64; CLASSES] = [0.01047, 0.03125, 0.125, 0.5, 0.25, 0.0625, 0.020833];

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    block_len: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { block_len: 500 }
    }
}

impl Parameters {
    /// M of LinearComplexity, 1 to 2¹⁶: 500 by default.
    pub fn linear_complexity_len(mut self, len: usize) -> Self {
        self.linear_complexity.block_len = len;
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    let block_len = parameters.linear_complexity.block_len;
    check_range(
        "block length of LinearComplexity",
        block_len,
        1..=MAX_BLOCK_LEN,
    )
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let block_len = parameters.linear_complexity.block_len;
    require_len(len, block_len)?;
    let exact = exact_classes(block_len);
    let classes = match parameters.mode {
        Mode::Exact => exact,
        Mode::Compatible => exact.approximated_by(STS_PROBABILITIES.into()),
    };
    Ok(classes
        .plan(len, block_len, move |bits| Ok(counts(bits, block_len)))
        .trusted_from(LEAST_BLOCKS * block_len)
        .recommended_from(MILLION)
        .unusual_if(
            !(500..=5000).contains(&block_len),
            "blocks of 500 to 5000 bits",
        ))
}

/// T is within ½ of the whole number (−1)^M·(L − ⌈M/2⌉), which names the class.
fn class(complexity: usize, block_len: usize) -> usize {
    let excess = complexity as isize - block_len.div_ceil(2) as isize;
    let nearest = if block_len.is_multiple_of(2) {
        excess
    } else {
        -excess
    };
    (nearest.clamp(-OUTERMOST, OUTERMOST) + OUTERMOST) as usize
}

/// By Rueppel's count, 2^min(2M − 2L, 2L − 1) blocks have the complexity L ≥ 1, and one has L = 0.
fn exact_classes(block_len: usize) -> Classes {
    let mut probabilities = vec![0.0; CLASSES];
    for complexity in 0..=block_len {
        let exponent = (2 * (block_len - complexity)).min((2 * complexity).saturating_sub(1));
        let probability = (exponent as f64 - block_len as f64).exp2();
        probabilities[class(complexity, block_len)] += probability;
    }
    Classes::new(probabilities)
}

fn counts(bits: Bits<'_>, block_len: usize) -> Vec<u64> {
    let mut counts = vec![0; CLASSES];
    block_complexities(
        bits.words,
        block_len,
        bits.len / block_len,
        bits.cpu,
        &mut |complexity| {
            counts[class(complexity, block_len)] += 1;
        },
    );
    counts
}

/// X₃ = Σ(vⱼ − t·πⱼ)²/(t·πⱼ), the χ² of LinearComplexity with the exact πⱼ, in time N·M/512.
///
/// ```
/// // Each of the four blocks of two bits once: every class has just its expected count.
/// let sequence: prs_nist::Sequence = "00011011".parse()?;
/// assert_eq!(prs_nist::paper::x3(&sequence, 2)?, 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// M is 0, above N, or above 2¹⁶.
pub fn x3<'a>(sequence: impl Into<View<'a>>, block_len: usize) -> Result<f64, Error> {
    on_blocks(sequence.into(), block_len, MAX_BLOCK_LEN, |bits| {
        Ok(exact_classes(block_len)
            .statistic(counts(bits, block_len))
            .value)
    })
}

/// The plain twin: the classes of the standard's T, for blocks with these linear complexities.
pub fn plain(complexities: impl Iterator<Item = usize>, block_len: usize) -> Vec<u64> {
    let m = block_len as f64;
    let sign = if block_len.is_multiple_of(2) {
        1.0
    } else {
        -1.0
    };
    let mean = m / 2.0 + (9.0 - sign) / 36.0 - (m / 3.0 + 2.0 / 9.0) / m.exp2();
    let class = |complexity: usize| {
        let t = sign * (complexity as f64 - mean) + 2.0 / 9.0;
        let limits = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5];
        limits.iter().filter(|&&limit| t > limit).count()
    };
    plain_tally(CLASSES, complexities.map(class))
}
