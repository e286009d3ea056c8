//! Theorem B, in section 3 of the paper: inverse sequences.
//!
//! It states no constant. If f is squarefree of degree 0 < k < p, then W ≪ k·√p·(log p)². If f has distinct
//! linear factors and 2 ≤ ℓ ≤ p/2^k, then C_ℓ ≪ kℓ·√p·(log p)^(ℓ+1).
//!
//! The proof is that of Mauduit and Sárközy (2005). Section 3 of [the
//! paper](https://doi.org/10.1007/978-3-319-76620-1_12) states it in this form, with the reference.
//! [`weil`](super::weil) proves a bound with constants.

use super::{Definition, LeftSide};
use crate::draft::{Draft, Statement};
use crate::examined::Question;
use crate::setting::{Kind, Posed, Setting};
use crate::{Bound, Error, Hypothesis, Measure, Sizes};

pub(crate) struct W;

impl Definition for W {
    fn id(&self) -> &'static str {
        "theorem-b-w"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let statement = Statement::at_most(Measure::WellDistribution, "k sqrt(p) (log p)^2");
        let Posed { bound, setting } = draft.claim_about(Kind::Inverse, statement, &|setting| {
            vec![setting.squarefree()]
        });
        Ok(bound.growing_as(|| setting?.unit(2)))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::WellDistribution)
    }
}

/// With its order ℓ.
pub(crate) struct Correlation(pub(crate) usize);

impl Definition for Correlation {
    fn id(&self) -> &'static str {
        "theorem-b-c"
    }

    fn order(&self) -> Option<usize> {
        Some(self.0)
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let order = self.0;
        Ok(correlation_bound(draft, order, |setting| {
            let is_in_range = order >= 2 && &setting.p >> setting.degree >= order.into();
            [
                setting.of_polynomial(Question::HasDistinctLinearFactors),
                Hypothesis::new(format!("2 <= l <= p/2^k, for l = {order}"), is_in_range),
            ]
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::Correlation(self.0))
    }
}

/// C_ℓ ≪ kℓ·√p·(log p)^(ℓ+1), under one condition on f and one on ℓ.
pub(super) fn correlation_bound(
    draft: Draft<'_>,
    order: usize,
    conditions: impl Fn(&Setting<'_>) -> [Hypothesis; 2],
) -> Bound {
    let statement = Statement::at_most(Measure::Correlation(order), "k l sqrt(p) (log p)^(l+1)");
    let Posed { bound, setting } = draft.claim_about(Kind::Inverse, statement, &|setting| {
        let [of_polynomial, of_order] = conditions(setting);
        vec![of_polynomial, of_order, draft.long_enough(order)]
    });
    bound.growing_as(|| Some(setting?.unit(order + 1)? * order))
}
