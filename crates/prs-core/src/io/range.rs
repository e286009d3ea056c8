//! The values that integers should be uniform on.

use std::fmt;

/// The integers from one to another, both included. It prints as `1..6`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct IntegerRange {
    /// The first.
    pub least: i128,
    /// The last.
    pub greatest: i128,
}

impl IntegerRange {
    /// What is wrong with it as an option.
    pub(crate) fn fault(self) -> Option<String> {
        let ends = [self.least, self.greatest];
        let is_large = |number: i128| number.unsigned_abs() > u64::MAX.into();
        if self.least >= self.greatest {
            Some(format!("the range {self} has fewer than two values"))
        } else if ends.into_iter().any(is_large) || is_large(self.greatest - self.least) {
            Some("a range may have 2^64 values, each below 2^64 in size".to_owned())
        } else {
            None
        }
    }

    /// m, for one with no [`fault`](Self::fault).
    pub(crate) fn size(self) -> u128 {
        self.greatest.abs_diff(self.least) + 1
    }

    /// c, likewise.
    pub(crate) fn word_bits(self) -> usize {
        self.size().next_power_of_two().ilog2() as usize
    }
}

impl fmt::Display for IntegerRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.least, self.greatest)
    }
}
