use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::internal::{low_mask, word_at};
use prs_core::with_cpu;

use super::Bits;

/// The probabilities of full rank, of one less, and of the rest.
pub(crate) fn probabilities((rows, columns): (usize, usize)) -> Vec<f64> {
    let (rows, columns) = (rows as i32, columns as i32);
    let of_rank = |rank: i32| {
        let independent = |size: i32| {
            (0..rank)
                .map(|i| 1.0 - 2f64.powi(i - size))
                .product::<f64>()
        };
        2f64.powi(-(rows - rank) * (columns - rank)) * independent(rows) * independent(columns)
            / independent(rank)
    };
    let full = rows.min(columns);
    vec![
        of_rank(full),
        of_rank(full - 1),
        (0..full - 1).map(of_rank).sum(),
    ]
}

pub(crate) fn counts(bits: Bits<'_>, shape: (usize, usize)) -> Vec<u64> {
    with_cpu!(bits.cpu, simd => count_in_lanes(simd, bits, shape)).to_vec()
}

/// Eliminates one matrix in each lane. The pivot of a row is its lowest one, so no rows are swapped.
#[inline(always)]
fn count_in_lanes<S: Simd>(simd: S, bits: Bits<'_>, (rows, columns): (usize, usize)) -> [u64; 3] {
    let (matrices, zero) = (bits.len / (rows * columns), S::u64s::splat(simd, 0));
    let (mut counts, mut matrix) = ([0; 3], vec![zero; rows]);
    for first in (0..matrices).step_by(S::u64s::LEN) {
        for (index, row) in matrix.iter_mut().enumerate() {
            for (lane, word) in row.as_mut_slice().iter_mut().enumerate() {
                *word = word_at(bits.words, ((first + lane) * rows + index) * columns)
                    & low_mask(columns);
            }
        }
        let mut ranks = zero;
        for index in 0..rows {
            let row = matrix[index];
            let pivot = row & (zero - row);
            ranks = row.simd_eq(zero).select(ranks, ranks + 1);
            for later in &mut matrix[index + 1..] {
                *later = (*later & pivot).simd_eq(zero).select(*later, *later ^ row);
            }
        }
        for &rank in ranks.as_slice().iter().take(matrices - first) {
            counts[(rows.min(columns) - rank as usize).min(2)] += 1;
        }
    }
    counts
}
