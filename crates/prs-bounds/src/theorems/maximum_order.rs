//! The bound on the maximum-order complexity by L.
//!
//! It is not in the paper. M ≤ L, since under a linear recurrence each run of L terms fixes the next term.

use super::stated::Stated;
use crate::Relation;

pub(crate) fn by_linear_complexity() -> Stated {
    Stated::new("m-by-l", "M", Relation::AtMost, "L")
}
