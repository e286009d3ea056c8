//! The block and pattern lengths that the theorems are stated for.

use num_bigint::BigInt;
use prs_nist::paper::MAX_EXACT_BLOCK_LEN;

use crate::Error;
use crate::error::check_range;

/// The block and pattern lengths that the theorems are stated for. Ranges are checked on use.
///
/// Those of Serial, ApproximateEntropy and the templates default to the values of NIST's program.
///
/// ```
/// use prs_bounds::{Facts, Sizes, Status, Theorem};
/// // The paper's own M = 128 breaks the hypothesis of Theorem 1.
/// let bound = Facts::new(100_003).sizes(Sizes::new().block_frequency_len(128)).bound(Theorem::One)?;
/// assert_eq!(bound.status(), Status::NotMet);
/// # Ok::<(), prs_bounds::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Sizes {
    block_frequency_len: Option<usize>,
    pub(crate) longest_run_len: usize,
    pub(crate) normality_order: usize,
    pub(crate) serial_len: usize,
    pub(crate) entropy_len: usize,
    pub(crate) template_len: usize,
    pub(crate) template_blocks: usize,
}

impl Default for Sizes {
    fn default() -> Self {
        Self {
            block_frequency_len: None,
            longest_run_len: 8,
            normality_order: 3,
            serial_len: 16,
            entropy_len: 10,
            template_len: 9,
            template_blocks: 8,
        }
    }
}

impl Sizes {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// M of Theorem 1, at least 1. By default the least that meets its hypothesis.
    pub fn block_frequency_len(self, len: usize) -> Self {
        Self {
            block_frequency_len: Some(len),
            ..self
        }
    }

    /// M of Theorem 2, 1 to 20000: 8 by default. The standard's 128 and 10⁴ give a vacuous bound.
    pub fn longest_run_len(self, len: usize) -> Self {
        Self {
            longest_run_len: len,
            ..self
        }
    }

    /// k of the normality inequality, 1 to 20: 3 by default.
    pub fn normality_order(self, order: usize) -> Self {
        Self {
            normality_order: order,
            ..self
        }
    }

    /// m of Serial, 2 to 24: 16 by default.
    pub fn serial_len(self, len: usize) -> Self {
        Self {
            serial_len: len,
            ..self
        }
    }

    /// m of ApproximateEntropy, 1 to 23: 10 by default.
    pub fn entropy_len(self, len: usize) -> Self {
        Self {
            entropy_len: len,
            ..self
        }
    }

    /// m of NonOverlappingTemplate, 2 to 21: 9 by default.
    pub fn template_len(self, len: usize) -> Self {
        Self {
            template_len: len,
            ..self
        }
    }

    /// The number of blocks of NonOverlappingTemplate, 1 to 100: 8 by default.
    pub fn template_blocks(self, blocks: usize) -> Self {
        Self {
            template_blocks: blocks,
            ..self
        }
    }

    /// The least M with M ≥ 20 and M > N/100, unless one is chosen.
    pub(crate) fn block_frequency_len_for(&self, len: &BigInt) -> BigInt {
        self.block_frequency_len
            .map_or_else(|| (len / 100u8 + 1u8).max(20.into()), BigInt::from)
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        check_range(
            "block length of Theorem 1",
            self.block_frequency_len.unwrap_or(20),
            1,
            usize::MAX,
        )?;
        check_range(
            "block length of Theorem 2",
            self.longest_run_len,
            1,
            MAX_EXACT_BLOCK_LEN,
        )?;
        check_range(
            "order of normality",
            self.normality_order,
            1,
            crate::windows::MAX_WIDTH,
        )?;
        check_range("pattern length of Serial", self.serial_len, 2, 24)?;
        check_range(
            "pattern length of ApproximateEntropy",
            self.entropy_len,
            1,
            23,
        )?;
        check_range("template length", self.template_len, 2, 21)?;
        check_range("number of template blocks", self.template_blocks, 1, 100)
    }
}
