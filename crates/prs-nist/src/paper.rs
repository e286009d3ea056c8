//! The statistics of Mérai, Rivat and Sárközy, exactly where the theorems need them so.
//!
//! Each takes the t = ⌊N/M⌋ whole blocks of M terms, and ignores the rest.
//!
//! ```
//! use prs_nist::{Sequence, paper};
//! let sequence: Sequence = "0110011010".parse()?;
//! assert_eq!(paper::x1(&sequence, 3)?.to_string(), "1");
//! assert_eq!(paper::x2(&sequence, 2)?.to_string(), "5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use prs_core::{CpuLevel, View};

use crate::Error;
use crate::error::check_range;
use crate::passes::{Bits, windows};
use crate::plan::require_len;
pub use crate::suite::block_frequency::x1;
pub use crate::suite::linear_complexity::x3;
pub use crate::suite::longest_run::{MAX_EXACT_BLOCK_LEN, longest_run_classes, x2};
pub use crate::suite::universal::universal_expectation;

/// Computes `statistic`, if the block length is from 1 to `most` and there is a whole block.
pub(crate) fn on_blocks<T>(
    sequence: View<'_>,
    block_len: usize,
    most: usize,
    statistic: impl FnOnce(Bits<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    check_range("block length", block_len, 1..=most)?;
    require_len(sequence.len(), block_len)?;
    statistic(Bits {
        words: &sequence.to_words(),
        len: sequence.len(),
        cpu: CpuLevel::detect(),
    })
}

/// How often each pattern of m terms occurs among the N windows of the sequence read as a cycle.
///
/// Serial and ApproximateEntropy are functions of these counts. The first term of a pattern is the lowest bit
/// of its index. Time N + 2^m.
///
/// ```
/// let sequence: prs_nist::Sequence = "00101".parse()?;
/// assert_eq!(prs_nist::paper::cyclic_pattern_counts(&sequence, 2)?, [1, 2, 2, 0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// m is 0, above N, or above 24.
pub fn cyclic_pattern_counts<'a>(
    sequence: impl Into<View<'a>>,
    pattern_len: usize,
) -> Result<Vec<u64>, Error> {
    on_blocks(sequence.into(), pattern_len, 24, |bits| {
        windows::cyclic(bits, pattern_len)
    })
}
