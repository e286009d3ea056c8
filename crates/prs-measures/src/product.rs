//! Termwise products of shifted copies of a sequence, and their subsequences.
//!
//! Bit 1 is +1, so the product of k terms is the XOR of their bits, negated if k is even.

use prs_core::internal::{bit, combine_shifted, word_at};
use prs_core::{CpuLevel, View, with_cpu};

use crate::error::check_order;
use crate::witness::check_lags;
use crate::{Error, gf2};

/// From this many lags on, one polynomial product is faster than a pass for each.
const MANY_LAGS: usize = 4096;

/// The word that turns an XOR of `order` bits into the bit of their product.
pub(crate) fn product_sign(order: usize) -> u64 {
    if order.is_multiple_of(2) { !0 } else { 0 }
}

/// XORs the bits of `source` from `position` on into `target`.
pub(crate) fn xor_shifted(target: &mut [u64], source: &[u64], position: usize, cpu: CpuLevel) {
    with_cpu!(cpu, _ => combine_shifted(target, source, position, |left, right| left ^ right));
}

/// Bit n is the product of the terms at n + d for some lags d. Bits from `len` on mean nothing.
pub(crate) struct Products {
    pub(crate) words: Vec<u64>,
    pub(crate) len: usize,
}

impl Products {
    /// The first `len` products for rising `lags`.
    pub(crate) fn new(terms: &[u64], lags: &[usize], len: usize, cpu: CpuLevel) -> Self {
        let mut words = vec![product_sign(lags.len()); len.div_ceil(64)];
        if lags.len() < MANY_LAGS {
            for &lag in lags {
                xor_shifted(&mut words, terms, lag, cpu);
            }
        } else {
            // Coefficient n + D of Σ x^(D − d) times the terms is the XOR of those at n + d.
            let last = lags[lags.len() - 1];
            let mut taps = vec![0; last / 64 + 1];
            for place in lags.iter().map(|lag| last - lag) {
                taps[place / 64] |= 1 << (place % 64);
            }
            xor_shifted(&mut words, &gf2::multiply(&taps, terms, cpu), last, cpu);
        }
        Self { words, len }
    }

    /// All products for lags of the caller's.
    pub(crate) fn checked(
        sequence: View<'_>,
        lags: &[usize],
        cpu: CpuLevel,
    ) -> Result<Self, Error> {
        check_order(1, sequence.len())?;
        check_lags(lags)?;
        let len = sequence.len().saturating_sub(lags[lags.len() - 1]);
        if len == 0 {
            return Err(Error::OutsideSequence);
        }
        Ok(Self::new(&sequence.to_words(), lags, len, cpu))
    }
}

/// Replaces `row` by the `len` bits at `first`, `first + step`, …, and then zeros.
pub(crate) fn decimate(
    row: &mut Vec<u64>,
    words: &[u64],
    first: usize,
    step: usize,
    len: usize,
    cpu: CpuLevel,
) {
    row.clear();
    with_cpu!(cpu, _ => for start in (0..len).step_by(64) {
        let position = first + start * step;
        let term = |index: usize| u64::from(bit(words, position + index * step)) << index;
        row.push(match step {
            1 => word_at(words, position),
            _ => (0..(len - start).min(64)).fold(0, |word, index| word | term(index)),
        });
    });
}

/// The number of positions `first`, `first + step`, … that are below `len`.
#[inline(always)]
pub(crate) fn progression_len(len: usize, first: usize, step: usize) -> usize {
    len.saturating_sub(first).div_ceil(step)
}

/// The lags of the product of two shifted products, moved to start at 0. A term that stands twice
/// cancels, so they are those that are in just one of the two.
pub(crate) fn multiply_lags(
    left: &[usize],
    left_shift: usize,
    right: &[usize],
    right_shift: usize,
) -> Vec<usize> {
    let mut all: Vec<usize> = left
        .iter()
        .map(|lag| lag + left_shift)
        .chain(right.iter().map(|lag| lag + right_shift))
        .collect();
    all.sort_unstable();
    let single: Vec<usize> = all
        .chunk_by(|a, b| a == b)
        .filter(|run| run.len() == 1)
        .map(|run| run[0])
        .collect();
    single.iter().map(|lag| lag - single[0]).collect()
}
