//! The bound on [blocks](super::blocks) for Rank, section 2.5 of SP 800-22.
//!
//! It is not in the paper. A block is a matrix. The classes are full rank, one less, and the rest.

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::{Parameters, Test};

use super::blocks::{Sorting, shares};
use crate::{Error, Sizes};

pub(crate) struct Rank;

impl Sorting for Rank {
    const ID: &'static str = "rank";
    const TEST: Test = Test::Rank;
    const SUBJECT: &'static str = "chi^2";

    fn block_len(sizes: &Sizes) -> usize {
        sizes.rank_rows * sizes.rank_columns
    }

    fn describe(sizes: &Sizes) -> String {
        format!("M = {}x{}", sizes.rank_rows, sizes.rank_columns)
    }

    fn parameters(sizes: &Sizes) -> Parameters {
        Parameters::new().rank_shape(sizes.rank_rows, sizes.rank_columns)
    }

    /// A matrix of rank r is a product of two of that rank, in as many ways as F₂^r has bases.
    fn probabilities(sizes: &Sizes) -> Result<Vec<BigRational>, Error> {
        let of_rank = |rank: usize| {
            independent(rank, sizes.rank_rows) * independent(rank, sizes.rank_columns)
                / independent(rank, rank)
        };
        let full = sizes.rank_rows.min(sizes.rank_columns);
        let lower = (0..full - 1).map(of_rank).sum();
        Ok(shares(
            [of_rank(full), of_rank(full - 1), lower],
            Self::block_len(sizes),
        ))
    }
}

/// The number of lists of `count` independent vectors of `size` bits.
fn independent(count: usize, size: usize) -> BigInt {
    let power = |exponent: usize| BigInt::from(1) << exponent;
    (0..count)
        .map(|earlier| power(size) - power(earlier))
        .product()
}
