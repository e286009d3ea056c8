//! The answer that a script acts on.

use std::fmt;

/// What a [`Hearing`](super::Hearing) comes to. The order is from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Ruling {
    /// No proof was found, which proves nothing.
    NotRefuted,
    /// The input is refuted, but all flaws that were found are proven to be within the tolerance.
    Tolerated,
    /// No proof was found, and none could have been: nothing was searched, or the input is too short. With
    /// a tolerance, also if it is too short to rule out a larger bias or correlation.
    NoVerdict,
    /// The input is proven not to be random, and no tolerance is proven to cover that.
    Refuted,
}

impl Ruling {
    /// Whether it is [`Refuted`](Self::Refuted).
    pub fn is_failure(self) -> bool {
        self == Self::Refuted
    }

    /// Whether it is that, or there is [no verdict](Self::NoVerdict).
    pub fn is_strict_failure(self) -> bool {
        self >= Self::NoVerdict
    }
}

impl fmt::Display for Ruling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotRefuted => "not refuted",
            Self::Tolerated => "tolerated",
            Self::NoVerdict => "no verdict",
            Self::Refuted => "refuted",
        })
    }
}
