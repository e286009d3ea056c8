//! The answers to questions of algebra: yes, no, or unknown with the reason.

use std::fmt;

use num_bigint::BigUint;

/// The answer to a question of algebra. `Yes` and `No` are proven.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The statement is proven.
    Yes,
    /// The statement is disproven.
    No,
    /// Neither could be proven.
    Unknown(Doubt),
}

/// Why a question is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// The answer is yes, if some numbers that pass the Baillie–PSW test are prime. No composite
    /// is known to pass it.
    ProbablePrime,
    /// A number such as p − 1 has no factors that a short search finds.
    /// [`Prime::with_factors`](crate::Prime::with_factors) supplies them.
    NotFactored,
    /// Points are counted only for p below 2⁶⁴. [`Curve::with_order`](crate::Curve::with_order)
    /// supplies their number.
    OrderNotKnown,
    /// The degree and the prime are together too large for an answer within seconds.
    TooCostly,
}

impl Answer {
    /// Whether both statements hold: `No` if either is, and otherwise the greater doubt.
    ///
    /// ```
    /// use prs_constructions::{Answer, Doubt};
    /// let open = Answer::Unknown(Doubt::NotFactored);
    /// assert_eq!([open.and(Answer::Yes), open.and(Answer::No)], [open, Answer::No]);
    /// ```
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        std::cmp::min_by_key(self, other, |answer| answer.strength())
    }

    /// Either: `Yes` if one is, and otherwise the lesser doubt.
    ///
    /// ```
    /// use prs_constructions::{Answer, Doubt};
    /// let open = Answer::Unknown(Doubt::NotFactored);
    /// assert_eq!([open.or(Answer::Yes), open.or(Answer::No)], [Answer::Yes, open]);
    /// ```
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        std::cmp::max_by_key(self, other, |answer| answer.strength())
    }

    fn strength(self) -> u8 {
        match self {
            Self::No => 0,
            Self::Unknown(Doubt::ProbablePrime) => 2,
            Self::Unknown(_) => 1,
            Self::Yes => 3,
        }
    }
}

impl From<bool> for Answer {
    fn from(is_so: bool) -> Self {
        if is_so { Self::Yes } else { Self::No }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Yes => f.write_str("yes"),
            Self::No => f.write_str("no"),
            Self::Unknown(doubt) => write!(f, "unknown: {doubt}"),
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ProbablePrime => "it rests on a probable prime",
            Self::NotFactored => "it needs factors of a number such as p - 1 that were not found",
            Self::OrderNotKnown => "the order of the curve is counted only for p below 2^64",
            Self::TooCostly => "the degree and the prime are too large to decide it",
        })
    }
}

/// The order of a group or of a point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// Counted, or supplied and proven.
    Proven(BigUint),
    /// Right if some probable primes are prime; see [`Doubt::ProbablePrime`].
    Probable(BigUint),
    /// Not known.
    Unknown(Doubt),
}

impl Order {
    /// The order, proven or probable.
    pub fn value(&self) -> Option<&BigUint> {
        match self {
            Self::Proven(value) | Self::Probable(value) => Some(value),
            Self::Unknown(_) => None,
        }
    }

    /// How sure the value is. Never `No`.
    pub fn certainty(&self) -> Answer {
        match self {
            Self::Proven(_) => Answer::Yes,
            Self::Probable(_) => Answer::Unknown(Doubt::ProbablePrime),
            Self::Unknown(doubt) => Answer::Unknown(*doubt),
        }
    }

    pub(crate) fn new(value: BigUint, certainty: Answer) -> Self {
        match certainty {
            Answer::Yes => Self::Proven(value),
            Answer::Unknown(Doubt::ProbablePrime) => Self::Probable(value),
            Answer::Unknown(doubt) => Self::Unknown(doubt),
            Answer::No => Self::Unknown(Doubt::NotFactored),
        }
    }
}
