//! Termwise products of shifted copies of a sequence, and their subsequences.

use prs_core::internal::{bit, combine_shifted, word_at};
use prs_core::{CpuLevel, with_cpu};

use crate::gf2;

/// From this many lags on, one polynomial product is faster than a pass for each.
const MANY_LAGS: usize = 4096;

/// The word that turns an XOR of `order` bits into the bit of their product.
pub(crate) fn product_sign(order: usize) -> u64 {
    if order.is_multiple_of(2) { !0 } else { 0 }
}

/// Bit n is the product of the terms at n + d for d in `lags`. Bits from `len` on mean nothing.
pub(crate) fn lagged_product(words: &[u64], lags: &[usize], len: usize, cpu: CpuLevel) -> Vec<u64> {
    let mut product = vec![product_sign(lags.len()); len.div_ceil(64)];
    if lags.len() < MANY_LAGS {
        with_cpu!(cpu, _ => for &lag in lags {
            combine_shifted(&mut product, words, lag, |left, right| left ^ right);
        });
    } else {
        let last = lags[lags.len() - 1];
        let mut taps = vec![0; last / 64 + 1];
        for place in lags.iter().map(|lag| last - lag) {
            taps[place / 64] |= 1 << (place % 64);
        }
        combine_shifted(
            &mut product,
            &gf2::multiply(&taps, words, cpu),
            last,
            |left, right| left ^ right,
        );
    }
    product
}

/// Replaces `row` by the `len` bits at `first`, `first + step`, …, and then zeros.
#[inline(always)]
pub(crate) fn decimate(row: &mut Vec<u64>, words: &[u64], first: usize, step: usize, len: usize) {
    row.clear();
    for start in (0..len).step_by(64) {
        let (position, count) = (first + start * step, (len - start).min(64));
        row.push(match step {
            1 => word_at(words, position),
            _ => (0..count).fold(0, |word, index| {
                word | u64::from(bit(words, position + index * step)) << index
            }),
        });
    }
}

/// The number of positions `first`, `first + step`, … that are below `len`.
#[inline(always)]
pub(crate) fn progression_len(len: usize, first: usize, step: usize) -> usize {
    len.saturating_sub(first).div_ceil(step)
}
