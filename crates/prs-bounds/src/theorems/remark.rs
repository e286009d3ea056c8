//! The remark after Theorem 2, in section 5 of the paper.
//!
//! It is **false**. It claims Q_ℓ ≤ C_ℓ + 2ℓ for a Legendre sequence under the hypotheses of Theorem A. But
//! p = 271 and f = x² + 1 give Q₂ = 47 and C₂ = 42. It is here to be refuted, and nothing rests on it.

use super::theorem_a::Part;
use super::{Definition, LeftSide};
use crate::draft::{Draft, Sides, Statement};
use crate::setting::Kind;
use crate::{Bound, Error, Measure, Sizes};

/// With its order ℓ.
pub(crate) struct Remark(pub(crate) usize);

impl Definition for Remark {
    fn id(&self) -> &'static str {
        "remark-q"
    }

    fn order(&self) -> Option<usize> {
        Some(self.0)
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let order = self.0;
        let statement = Statement::at_most(
            Measure::Combined(order),
            format!("C{order} + {}", 2 * order),
        );
        let claim = draft.claim_about(Kind::Legendre, statement, &|setting| {
            let of_order = Part::Correlation(order).conditions(draft, setting);
            [vec![setting.squarefree()], of_order].concat()
        });
        Ok(claim.bound.valued(|| {
            Some(Sides {
                bound: facts.value(Measure::Correlation(order)) + 2 * order,
                trivial: facts.positions(order).into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::Combined(self.0))
    }

    fn searched_measures(&self, _: &Sizes) -> Vec<Measure> {
        vec![Measure::Correlation(self.0)]
    }
}
