//! The lower bound on the symmetry measure.
//!
//! It is not in the paper. S > √(N/8) − 1 for N ≥ 2.
//!
//! The mean of |Σ e(n)·zⁿ|⁴ on the unit circle is at least the square of that of |Σ e(n)·zⁿ|², which is N.
//! So the squares of the 2N − 1 coefficients of (Σ e(n)·zⁿ)² total N² or more. Each coefficient is twice a
//! sum of S, and one or two products in the middle. So (2N − 1)·(2S + 2)² ≥ N².

use super::stated::Stated;
use crate::Relation;

pub(crate) fn lower_bound() -> Stated {
    Stated {
        least_len: 2,
        ..Stated::new("lower-s", "S", Relation::Above, "sqrt(N/8) - 1")
    }
}
