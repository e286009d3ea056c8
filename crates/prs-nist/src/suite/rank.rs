//! Binary matrix rank, section 2.5 of SP 800-22.
//!
//! Each block fills a matrix over F₂ row by row. The matrices are sorted into those of full rank,
//! of one less, and the rest, and the counts take a χ² test.

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::internal::{low_mask, word_at};
use prs_core::with_cpu;

use super::Definition;
use crate::error::check_range;
use crate::passes::Bits;
use crate::passes::classes::{Classes, plain_tally};
use crate::plan::{Labels, Plan, require_len};
use crate::{Error, Parameters};

pub(crate) const DEFINITION: Definition = Definition {
    name: "Rank",
    description: "linear dependence of rows",
    validate,
    labels: Labels::single,
    plan,
};

const CLASSES: usize = 3;

/// This gives the 38 matrices that the standard asks for.
const LEAST_EXPECTED: f64 = 5.0;

/// The shape of the matrices.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    rows: usize,
    columns: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rows: 32,
            columns: 32,
        }
    }
}

impl Parameters {
    /// The matrices of Rank, each side 2 to 64: 32 × 32 by default.
    pub fn rank_shape(mut self, rows: usize, columns: usize) -> Self {
        self.rank = Options { rows, columns };
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    check_range("number of rows of Rank", parameters.rank.rows, 2..=64)?;
    check_range("number of columns of Rank", parameters.rank.columns, 2..=64)
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let shape = parameters.rank;
    let block_len = shape.rows * shape.columns;
    require_len(len, block_len)?;
    let classes = Classes::new(probabilities(shape));
    let trusted_len = classes
        .blocks_expecting(LEAST_EXPECTED)
        .saturating_mul(block_len);
    let count = move |bits: Bits<'_>| {
        Ok(with_cpu!(bits.cpu, simd => count_in_lanes(simd, bits, shape)).into())
    };
    Ok(classes
        .plan(len, block_len, count)
        .trusted_from(trusted_len))
}

/// An M × Q matrix has rank r with the probability 2^−(M − r)(Q − r)·I(M)·I(Q)/I(r), where
/// I(s) = Π_{i<r} (1 − 2^(i − s)) is the chance that r vectors of s bits are independent.
fn probabilities(shape: Options) -> Vec<f64> {
    let rows = shape.rows as i32;
    let columns = shape.columns as i32;
    let of_rank = |rank: i32| {
        let independent = |size: i32| {
            (0..rank)
                .map(|i| 1.0 - 2f64.powi(i - size))
                .product::<f64>()
        };
        let defect = 2f64.powi(-(rows - rank) * (columns - rank));
        defect * independent(rows) * independent(columns) / independent(rank)
    };
    let full = rows.min(columns);
    let lower = (0..full - 1).map(of_rank).sum();
    vec![of_rank(full), of_rank(full - 1), lower]
}

/// Gaussian elimination, with one matrix in each lane and one row in each word.
///
/// In scalar terms: take the lowest one of each row in turn as its pivot, and add the row to every
/// later row that has a one there. A row that is not zero at its turn has a pivot that all later
/// rows lack, so those rows are independent and their number is the rank. No rows are swapped.
#[inline(always)]
fn count_in_lanes<S: Simd>(simd: S, bits: Bits<'_>, shape: Options) -> [u64; CLASSES] {
    let Options { rows, columns } = shape;
    let matrices = bits.len / (rows * columns);
    let zero = S::u64s::splat(simd, 0);
    let mut counts = [0; CLASSES];
    let mut matrix = vec![zero; rows];
    for first in (0..matrices).step_by(S::u64s::LEN) {
        for (index, row) in matrix.iter_mut().enumerate() {
            for (lane, word) in row.as_mut_slice().iter_mut().enumerate() {
                let start = ((first + lane) * rows + index) * columns;
                *word = word_at(bits.words, start) & low_mask(columns);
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
            let defect = rows.min(columns) - rank as usize;
            counts[defect.min(CLASSES - 1)] += 1;
        }
    }
    counts
}

/// The plain twin: the matrices in each class.
#[inline]
pub fn plain(bits: &[bool], rows: usize, columns: usize) -> Vec<u64> {
    let defect = |matrix: &[bool]| {
        let mut left: Vec<Vec<bool>> = matrix.chunks(columns).map(<[bool]>::to_vec).collect();
        let mut rank = 0;
        for column in 0..columns {
            let Some(index) = left.iter().position(|row| row[column]) else {
                continue;
            };
            let pivot = left.remove(index);
            rank += 1;
            for row in left.iter_mut().filter(|row| row[column]) {
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(bit, other)| *bit ^= other);
            }
        }
        rows.min(columns) - rank
    };
    plain_tally(CLASSES, bits.chunks_exact(rows * columns).map(defect))
}
