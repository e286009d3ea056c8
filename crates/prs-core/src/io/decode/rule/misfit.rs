//! The numbers that a rule does not take.

use std::fmt;

use crate::io::{IntegerRange, median};

/// Why a number gives no terms. It prints as the end of a sentence about the number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    NoTerm,
    NotWhole,
    NotFinite,
    NoFraction,
    TooWide(usize),
    MixedSigns(usize),
    Outside(IntegerRange),
    TooMany,
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoTerm => f.write_str("is not one of the two values of the bits before it"),
            Self::NotWhole => f.write_str("is not a whole number with all its digits"),
            Self::NotFinite => f.write_str("is not a finite number"),
            Self::NoFraction => f.write_str("is outside the range from 0 to below 1"),
            Self::TooWide(width) => write!(f, "does not fit in {width} bits"),
            Self::MixedSigns(width) => write!(
                f,
                "and the numbers before it do not fit in {width} bits, with a sign or without"
            ),
            Self::Outside(range) => write!(f, "is outside the range {range}"),
            Self::TooMany => write!(
                f,
                "is past the limit of {} numbers for a median; give the threshold as a number",
                median::MAX_NUMBERS
            ),
        }
    }
}
