//! Roth's lower bound on W, with a constant.
//!
//! It is not in the paper. W > N^¼/5.
//!
//! Let H = ⌊√N⌋, and e(n) = 0 outside the sequence. Let T be the total of (Σ_{j<H} e(n + jb))² over all n
//! and 0 < b < 2H. Fewer than 4HN of those sums meet the sequence, so T < 4HN·W².
//!
//! By Parseval, T is the integral over θ of |Σ e(n)·exp(2πinθ)|² times Σ_b |Σ_{j<H} exp(2πijbθ)|². By
//! Dirichlet, some bθ is within 1/(2H) of an integer, and the sum of that b is at least 2H/π in size. So T
//! ≥ 4H²N/π². Then W² > H/π² > √N/(2π²) > √N/25.

use super::stated::Stated;
use crate::Relation;

pub(crate) fn theorem() -> Stated {
    Stated::new("roth", "W", Relation::Above, "N^(1/4)/5")
}
