//! Theorem C, of Liu, in section 3 of the paper: inverse sequences.
//!
//! It states no constant. If 0 is the only root of f and ℓ < p, then C_ℓ ≪ kℓ·√p·(log p)^(ℓ+1), as in
//! [Theorem B](super::theorem_b).
//!
//! The proof is that of Liu (2013). Section 3 of [the paper](https://doi.org/10.1007/978-3-319-76620-1_12)
//! states it in this form, with the reference.

use super::theorem_b::correlation_bound;
use super::{Definition, LeftSide};
use crate::draft::Draft;
use crate::examined::Question;
use crate::{Bound, Error, Hypothesis, Measure, Sizes};

/// With its order ℓ.
pub(crate) struct Correlation(pub(crate) usize);

impl Definition for Correlation {
    fn id(&self) -> &'static str {
        "theorem-c-c"
    }

    fn order(&self) -> Option<usize> {
        Some(self.0)
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let order = self.0;
        Ok(correlation_bound(draft, order, |setting| {
            [
                setting.of_polynomial(Question::HasZeroAsOnlyRoot),
                Hypothesis::new(format!("l < p, for l = {order}"), setting.p > order.into()),
            ]
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::Correlation(self.0))
    }
}
