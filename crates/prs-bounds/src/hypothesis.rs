//! The conditions of a theorem, and whether they are met.

use std::fmt;

use prs_constructions::{Answer, Doubt};

/// One condition of a theorem.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Hypothesis {
    /// The condition, for people to read.
    pub statement: String,
    /// Whether it is met.
    pub status: Status,
}

/// Whether a [`Hypothesis`] is met. It prints as `met`, `assumed`, `unknown` or `not-met`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// Proven.
    Met,
    /// Taken as met: it rests on a probable prime, or on the caller's word in
    /// [`Facts::modulus`](crate::Facts::modulus).
    Assumed,
    /// Neither proven nor refuted.
    Unknown(Doubt),
    /// Refuted.
    NotMet,
}

impl Hypothesis {
    pub(crate) fn new(statement: impl Into<String>, status: impl Into<Status>) -> Self {
        Self {
            statement: statement.into(),
            status: status.into(),
        }
    }
}

impl Status {
    /// Whether the conclusion may be drawn: `Met` or `Assumed`.
    pub fn is_granted(self) -> bool {
        matches!(self, Self::Met | Self::Assumed)
    }

    pub(crate) fn weaker(self, other: Self) -> Self {
        std::cmp::min_by_key(self, other, |status| status.strength())
    }

    pub(crate) fn strength(self) -> u8 {
        match self {
            Self::NotMet => 0,
            Self::Unknown(_) => 1,
            Self::Assumed => 2,
            Self::Met => 3,
        }
    }
}

impl From<Answer> for Status {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Yes => Self::Met,
            Answer::No => Self::NotMet,
            Answer::Unknown(Doubt::ProbablePrime) => Self::Assumed,
            Answer::Unknown(doubt) => Self::Unknown(doubt),
        }
    }
}

impl From<bool> for Status {
    fn from(is_met: bool) -> Self {
        Answer::from(is_met).into()
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Met => "met",
            Self::Assumed => "assumed",
            Self::Unknown(_) => "unknown",
            Self::NotMet => "not-met",
        })
    }
}
