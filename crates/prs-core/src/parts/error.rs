//! Why parts cannot be named or merged.

use super::Part;

/// Why parts cannot be named or merged.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PartError {
    /// Numbers or text that name no [`Part`].
    #[error(
        "{0:?} is not a part; write I/N, with I from 1 to N and N at most {most}",
        most = Part::MAX_COUNT
    )]
    Invalid(String),
    /// There is nothing to merge.
    #[error("there are no parts to merge")]
    NoParts,
    /// Two parts of work that was split in different ways.
    #[error("the parts {0} and {1} come from different splits")]
    DifferentCounts(Part, Part),
    /// A part that is there twice.
    #[error("part {0} is given twice")]
    Doubled(Part),
    /// Shares of different measures, parameters or ranges.
    #[error("the parts do different work: {0} and {1}")]
    DifferentWork(String, String),
    /// Shares of different sequences or constructions.
    #[error("the parts have different inputs")]
    DifferentInputs,
    /// A saved share that no run can have made.
    #[error("the saved state of a part is damaged")]
    Damaged,
}
