use prs_core::with_cpu;

use super::{Bits, sliced};
use crate::Mode;

pub(crate) const MAX_BLOCK_LEN: usize = 1 << 16;

/// What sts 2.1.2 uses. The first entry is a misprint of 1/96.
const STS_PROBABILITIES: [f64; 7] = [0.01047, 0.03125, 0.125, 0.5, 0.25, 0.0625, 0.020833];

/// The standard's T = (−1)^M·(L − μ) + 2/9 is within ½ of a whole number, which names the class.
fn class(complexity: usize, block_len: usize) -> usize {
    let excess = complexity as isize - block_len.div_ceil(2) as isize;
    (if block_len.is_multiple_of(2) {
        excess
    } else {
        -excess
    }
    .clamp(-3, 3)
        + 3) as usize
}

pub(crate) fn probabilities(block_len: usize, mode: Mode) -> Vec<f64> {
    if mode == Mode::Compatible {
        return STS_PROBABILITIES.to_vec();
    }
    let mut probabilities = vec![0.0; 7];
    for complexity in 0..=block_len {
        // Rueppel's count of the blocks with this complexity, as a power of two.
        let count = (2 * (block_len - complexity)).min((2 * complexity).saturating_sub(1));
        probabilities[class(complexity, block_len)] += (count as f64 - block_len as f64).exp2();
    }
    probabilities
}

pub(crate) fn counts(bits: Bits<'_>, block_len: usize) -> Vec<u64> {
    let mut counts = vec![0; 7];
    let tally = |complexity: usize| counts[class(complexity, block_len)] += 1;
    with_cpu!(bits.cpu, simd => sliced::complexities(simd, bits, block_len, tally));
    counts
}
