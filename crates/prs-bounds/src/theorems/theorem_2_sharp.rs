//! Theorem 2 with the square inside the sum: X₂ ≤ Σ C(M, r)·Q_r²/t.
//!
//! It is not in the paper. For t whole blocks of M terms, it is the bound on [blocks](super::blocks) for
//! LongestRun, and up to 2^M − 1 times smaller.

use num_rational::BigRational;
use prs_nist::{Parameters, Test, paper};

use super::blocks::Sorting;
use crate::{Error, Sizes};

pub(crate) struct LongestRun;

impl Sorting for LongestRun {
    const ID: &'static str = "theorem-2-sharp";
    const TEST: Test = Test::LongestRun;
    const SUBJECT: &'static str = "X2";

    fn block_len(sizes: &Sizes) -> usize {
        sizes.longest_run_len
    }

    fn parameters(sizes: &Sizes) -> Parameters {
        Parameters::new().longest_run_len(sizes.longest_run_len)
    }

    fn probabilities(sizes: &Sizes) -> Result<Vec<BigRational>, Error> {
        let classes = paper::longest_run_classes(sizes.longest_run_len)?;
        Ok(classes
            .into_iter()
            .map(|(_, probability)| probability)
            .collect())
    }
}
