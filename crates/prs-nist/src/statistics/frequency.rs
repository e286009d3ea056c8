//! The tests that need only popcounts: Frequency, BlockFrequency, CumulativeSums and Runs.

use prs_core::internal::{bit, count_ones, extremes, funnel};
use prs_core::with_cpu;

use super::Bits;
use crate::Statistic;
use crate::special::{chi_square_tail, cumulative_sums_tail, normal_two_sided};

fn ones(bits: Bits<'_>) -> usize {
    with_cpu!(bits.cpu, _ => count_ones(bits.words, 0, bits.len))
}

pub(crate) fn frequency(bits: Bits<'_>) -> Statistic {
    let ones = ones(bits);
    let value = (2 * ones).abs_diff(bits.len) as f64 / (bits.len as f64).sqrt();
    Statistic::new(
        value,
        normal_two_sided(value),
        vec![(bits.len - ones) as u64, ones as u64],
    )
}

/// Σ over the whole blocks of the square of their sum, and the ones in them.
pub(crate) fn block_squares(bits: Bits<'_>, block_len: usize) -> (u128, usize) {
    let (mut squares, mut total) = (0, 0);
    with_cpu!(bits.cpu, _ => for block in 0..bits.len / block_len {
        let ones = count_ones(bits.words, block * block_len, block_len);
        squares += ((2 * ones).abs_diff(block_len) as u128).pow(2);
        total += ones;
    });
    (squares, total)
}

pub(crate) fn block_frequency(bits: Bits<'_>, block_len: usize) -> Statistic {
    let (squares, ones) = block_squares(bits, block_len);
    let (value, blocks) = (
        squares as f64 / block_len as f64,
        (bits.len / block_len) as u64,
    );
    Statistic::new(
        value,
        chi_square_tail(value, blocks),
        vec![blocks, ones as u64],
    )
}

pub(crate) fn cumulative_sums(bits: Bits<'_>) -> Vec<Statistic> {
    let walk = with_cpu!(bits.cpu, _ => extremes(bits.words, bits.len));
    let from = |origin: i64| {
        let excursion = (walk.max - origin).max(origin - walk.min) as u64;
        Statistic::new(
            excursion as f64,
            cumulative_sums_tail(excursion, bits.len as u64),
            vec![excursion],
        )
    };
    vec![from(0), from(walk.sum)]
}

pub(crate) fn runs(bits: Bits<'_>) -> Statistic {
    let last = bits.words[bits.words.len() - 1];
    let mut changes = u64::from((last ^ last >> 1).count_ones());
    with_cpu!(bits.cpu, _ => for (&word, &next) in bits.words.iter().zip(&bits.words[1..]) {
        changes += u64::from((word ^ funnel(word, next, 1)).count_ones());
    });
    // A last bit of 1 has already counted, against the zero after it.
    let (runs, ones) = (
        changes + u64::from(!bit(bits.words, bits.len - 1)),
        ones(bits),
    );
    let (value, counts) = (runs as f64, vec![runs, ones as u64]);
    let sum = (2 * ones).abs_diff(bits.len) as u128;
    if sum * sum > 16 * bits.len as u128 || sum == bits.len as u128 {
        let chance = normal_two_sided(sum as f64 / (bits.len as f64).sqrt());
        return Statistic {
            chance,
            ..Statistic::new(value, 0.0, counts)
        };
    }
    let (n, share) = (bits.len as f64, ones as f64 / bits.len as f64);
    let spread = 2.0 * share * (1.0 - share);
    Statistic::new(
        value,
        normal_two_sided((value - n * spread) / (n.sqrt() * spread)),
        counts,
    )
}
