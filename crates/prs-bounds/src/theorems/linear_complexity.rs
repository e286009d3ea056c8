//! The bound on [blocks](super::blocks) for LinearComplexity, section 2.10 of SP 800-22.
//!
//! The paper calls that statistic X₃, and leaves it open.
//!
//! The class of a block of complexity L is (−1)^M·(L − ⌈M/2⌉), kept within ±3.

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::{Parameters, Test};

use super::blocks::{Sorting, shares};
use crate::{Error, Sizes};

const OUTERMOST: isize = 3;

pub(crate) struct LinearComplexity;

impl Sorting for LinearComplexity {
    const ID: &'static str = "linear-complexity";
    const TEST: Test = Test::LinearComplexity;
    const SUBJECT: &'static str = "X3";

    fn block_len(sizes: &Sizes) -> usize {
        sizes.linear_complexity_len
    }

    fn parameters(sizes: &Sizes) -> Parameters {
        Parameters::new().linear_complexity_len(sizes.linear_complexity_len)
    }

    /// By Rueppel's count, 2^min(2M − 2L, 2L − 1) blocks have the complexity L ≥ 1, and one has L = 0.
    fn probabilities(sizes: &Sizes) -> Result<Vec<BigRational>, Error> {
        let m = sizes.linear_complexity_len;
        let sign = if m.is_multiple_of(2) { 1 } else { -1 };
        let mut blocks = vec![BigInt::ZERO; 2 * OUTERMOST as usize + 1];
        for complexity in 0..=m {
            let excess = complexity as isize - m.div_ceil(2) as isize;
            let class = (sign * excess).clamp(-OUTERMOST, OUTERMOST) + OUTERMOST;
            let exponent = (2 * (m - complexity)).min((2 * complexity).saturating_sub(1));
            blocks[class as usize] += BigInt::from(1) << exponent;
        }
        Ok(shares(blocks, m))
    }
}
