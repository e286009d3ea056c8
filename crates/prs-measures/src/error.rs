//! The errors of this crate.

use prs_core::internal::is_available;
use prs_core::parts::PartError;

use crate::agenda::Quantity;
use crate::{MAX_PATTERN_LEN, Measure, WordsError};

/// Why a measure is not defined for its arguments.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A sequence with no terms.
    #[error("the sequence is empty")]
    Empty,
    /// The order k is 0.
    #[error("the order must be at least 1")]
    ZeroOrder,
    /// Fewer terms than the order.
    #[error("order {order} needs at least {order} terms, but there are only {len}")]
    OrderExceedsLength {
        /// The order k.
        order: usize,
        /// The number of terms.
        len: usize,
    },
    /// N_k past [`MAX_PATTERN_LEN`].
    #[error("normality takes patterns of at most {MAX_PATTERN_LEN} terms, not {0}")]
    PatternTooLong(usize),
    /// A largest lag that leaves no room for k different lags.
    #[error("order {order} needs a largest lag of at least {}, not {max_lag}", order - 1)]
    MaxLagTooSmall {
        /// The order k.
        order: usize,
        /// The largest lag allowed.
        max_lag: usize,
    },
    /// Lags that do not rise strictly.
    #[error("the lags must be different and in rising order")]
    LagsNotIncreasing,
    /// A progression with step 0.
    #[error("the step must be at least 1")]
    ZeroStep,
    /// A witness or lag that reads past the end.
    #[error("the lags or the witness reach outside the sequence")]
    OutsideSequence,
    /// A family with too few members.
    #[error("the family needs at least {needed} members, but has {found}")]
    TooFewMembers {
        /// The least number for this measure.
        needed: usize,
        /// The number given.
        found: usize,
    },
    /// A family whose members differ in length.
    #[error("member {member} of the family has {len} terms, but member 0 has {expected}")]
    UnequalLengths {
        /// The first member that differs.
        member: usize,
        /// The length of that member.
        len: usize,
        /// The length of member 0.
        expected: usize,
    },
    /// Text that names no [`Measure`].
    #[error("{0:?} is not a measure; use {names}, as in C2", names = Measure::names())]
    UnknownMeasure(String),
    /// A [`Wave`](crate::Wave) whose frequency or phase is out of range.
    #[error("a wave needs a frequency from 0 to below 1, and a phase from -2 pi to 2 pi")]
    BadWave,
    /// A significance level that is no chance.
    #[error("the level alpha must be above 0 and below 1")]
    BadAlpha,
    /// A [`Share`](crate::Share) that cannot be resumed.
    #[error(transparent)]
    Part(#[from] PartError),
    /// Text that names no [`Quantity`].
    #[error("{}, or for a family Phik, family-complexity, distance, avalanche, collisions, even-correlation or odd-correlation", Self::UnknownMeasure(.0.clone()))]
    UnknownQuantity(String),
    /// A largest lag with no C_k or Q_k to limit.
    #[error("a largest lag needs a Ck or Qk")]
    NoLags,
    /// An error in one quantity of an [agenda](crate::agenda).
    #[error("{quantity}: {cause}")]
    Of {
        /// What was asked for.
        quantity: Quantity,
        /// Why it cannot be found.
        cause: Box<Error>,
    },
    /// One term, for the normality measure.
    #[error("the normality measure needs at least 2 terms, but there is only 1")]
    OneTerm,
    /// More terms than [`Measure::max_len`].
    #[error("{len} terms are more than the limit of {} for the {}", measure.max_len(), measure.description())]
    TooLong {
        /// The measure.
        measure: Measure,
        /// The number of terms.
        len: usize,
    },
    /// A search for which the system grants no memory.
    #[error("out of memory: the search needs {bytes} bytes")]
    OutOfMemory {
        /// About what it needs.
        bytes: usize,
    },
    /// A witness of whole words that breaks a hypothesis of its p-value.
    #[error(transparent)]
    Words(#[from] WordsError),
    /// The fault of a [`Generator`](crate::Generator).
    #[error(transparent)]
    Generator(#[from] prs_core::GeneratorError),
    /// A [`Layout`](crate::Layout) that makes no sequence of these streams.
    #[error("a layout needs a width of at least 1, or two different members below {streams}")]
    BadLayout {
        /// The number of streams.
        streams: usize,
    },
    /// More than [`Refuter::MAX_STREAMS`](crate::Refuter::MAX_STREAMS).
    #[error(
        "a search across streams takes at most {} of them",
        crate::Refuter::MAX_STREAMS
    )]
    TooManyStreams,
    /// A [tolerance](crate::Refuter::tolerance) that no chance, or every chance, is within.
    #[error("the tolerance must be above 0 and below 0.5")]
    BadTolerance,
    /// Members that are too long for the even or odd correlation.
    #[error("members of {len} terms are longer than the limit of {most}")]
    MembersTooLong {
        /// The length of the members.
        len: usize,
        /// The limit.
        most: usize,
    },
}

pub(crate) fn check_memory(bytes: usize) -> Result<(), Error> {
    is_available(bytes)
        .then_some(())
        .ok_or(Error::OutOfMemory { bytes })
}

pub(crate) fn check_order(order: usize, len: usize) -> Result<(), Error> {
    match (order, len) {
        (_, 0) => Err(Error::Empty),
        (0, _) => Err(Error::ZeroOrder),
        _ if order > len => Err(Error::OrderExceedsLength { order, len }),
        _ => Ok(()),
    }
}
