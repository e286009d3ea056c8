//! The bound on [blocks](super::blocks) for OverlappingTemplate, section 2.8 of SP 800-22.
//!
//! It is not in the paper. The classes are the blocks in which m ones in a row stand 0, 1, …, 4 times, or
//! more often.

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::{Parameters, Test};

use super::blocks::{Sorting, shares};
use crate::{Error, Sizes};

pub(crate) const CLASSES: usize = 6;

pub(crate) struct OverlappingTemplate;

impl Sorting for OverlappingTemplate {
    const ID: &'static str = "overlapping-template";
    const TEST: Test = Test::OverlappingTemplate;
    const SUBJECT: &'static str = "chi^2";

    fn block_len(sizes: &Sizes) -> usize {
        sizes.overlapping().block_len
    }

    fn describe(sizes: &Sizes) -> String {
        format!(
            "M = {}, m = {}",
            Self::block_len(sizes),
            sizes.overlapping().template_len
        )
    }

    fn parameters(sizes: &Sizes) -> Parameters {
        Parameters::new()
            .overlapping_template_len(sizes.overlapping().template_len)
            .overlapping_block_len(Self::block_len(sizes))
            .overlapping_classes(CLASSES)
    }

    /// Counts the strings of each class by their final run of ones, bit by bit. Runs of m − 1 and more
    /// are one state, from which a one makes a match.
    fn probabilities(sizes: &Sizes) -> Result<Vec<BigRational>, Error> {
        let m = sizes.overlapping().template_len;
        let mut strings = vec![vec![BigInt::ZERO; m]; CLASSES];
        strings[0][0] = 1.into();
        for _ in 0..Self::block_len(sizes) {
            let mut from_class_below = BigInt::ZERO;
            for by_run in &mut strings {
                // A one lengthens every run, and a zero ends it.
                let in_class = by_run.iter().sum();
                by_run.rotate_right(1);
                let matching = std::mem::replace(&mut by_run[0], in_class);
                by_run[m - 1] += std::mem::replace(&mut from_class_below, matching);
            }
            strings[CLASSES - 1][m - 1] += from_class_below;
        }
        Ok(shares(
            strings.iter().map(|by_run| by_run.iter().sum()),
            Self::block_len(sizes),
        ))
    }
}
