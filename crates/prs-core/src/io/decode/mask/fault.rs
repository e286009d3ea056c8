//! What a mask refuses.

use crate::io::Problem;

/// What is wrong in a block, and the number of bytes before it.
pub(crate) struct Fault {
    pub(crate) offset: usize,
    pub(crate) problem: Problem,
}

impl Fault {
    pub(crate) fn new(offset: usize, problem: Problem) -> Self {
        Self { offset, problem }
    }

    pub(crate) fn odd_line(offset: usize, cause: impl Into<String>) -> Self {
        Self::new(offset, Problem::OddLine(cause.into()))
    }
}
