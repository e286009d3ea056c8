//! The level that makes one term of each number.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::value::short_decimal;

/// The level that divides numbers into the terms −1 and +1. They are compared as `f64`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Threshold {
    /// A number at or above this one is +1. Fractions are refused if they are rounded so coarsely that
    /// those on the threshold would bias the terms.
    Value(f64),
    /// The median of the whole input, which is read at once and may have 2²⁶ numbers. Those equal
    /// to it all go to the side that has fewer, or to +1 if neither has. If they are so many that
    /// the terms are biased, the input is refused. Several inputs need a [`MedianPool`](super::MedianPool).
    Median,
}

impl Threshold {
    fn key(self) -> Option<u64> {
        match self {
            Self::Value(value) => Some(value.to_bits()),
            Self::Median => None,
        }
    }
}

impl PartialEq for Threshold {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Threshold {}

impl Hash for Threshold {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Display for Threshold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => f.write_str(&short_decimal(*value)),
            Self::Median => f.write_str("median"),
        }
    }
}
