//! The lower bound on the correlations of even order.
//!
//! It is not in the paper. C_k > √(⌊N/(k + 1)⌋/2) for an even k ≤ N. For an odd k it is false: alternating
//! signs have C_k = 1.
//!
//! Let m = ⌊N/(k + 1)⌋ ≥ 1, and deal the lags below km into 2m sets of k/2. A set gives the vector of its
//! first m products. The inner product of two such vectors is a sum of C_k. Their Gram matrix has the trace
//! 2m² and a rank of at most m, so the squares of its entries total 4m³ or more. The diagonal has 2m³ of
//! that, and there are 2m(2m − 1) other entries. So C_k² ≥ m²/(2m − 1) > m/2.

use super::stated::Stated;
use crate::{Hypothesis, Relation};

pub(crate) fn of_order(k: usize) -> Stated {
    let bound = format!("sqrt(floor(N/{})/2)", k.saturating_add(1));
    Stated {
        order: Some(k),
        least_len: k,
        condition: Some(Hypothesis::new(
            format!("the order {k} is even"),
            k.is_multiple_of(2),
        )),
        ..Stated::new("lower-c", &format!("C{k}"), Relation::Above, &bound)
    }
}
