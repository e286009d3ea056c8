//! The bound on W by C₂.
//!
//! It is not in the paper. W² ≤ N + 2(N − 1)·C₂ for N ≥ 2, with equality for two equal terms.
//!
//! A progression of t terms with the step b is a whole class modulo b of the interval I that it spans. The
//! squares of the sums of all those classes total |I| + 2·Σ_{0<j<t} Σ e(n)·e(n + jb), where n and n + jb
//! are in I. Each inner sum is one of C₂.

use super::stated::Stated;
use crate::Relation;

pub(crate) fn by_correlation() -> Stated {
    Stated {
        least_len: 2,
        ..Stated::new("w-by-c2", "W^2", Relation::AtMost, "N + 2(N - 1)*C2")
    }
}
