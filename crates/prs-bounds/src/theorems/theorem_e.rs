//! Theorem E, in section 3 of the paper: elliptic-curve sequences.
//!
//! Let G generate the group of the curve, of prime order T, and let f be no square, of degree k in
//! the function field. Then W ≤ 6k·√p·log T. With B = 2k·√p·log T, the bounds on C_ℓ and L are
//! those of [Theorem A](super::theorem_a), under its conditions for T in place of p.
//!
//! The proof is that of Mérai (2009). Section 3 of [the
//! paper](https://doi.org/10.1007/978-3-319-76620-1_12) states it in this form, with the reference.
//! [`weil`](super::weil) proves a sharper bound.

use super::theorem_a::Part;
use super::{Definition, LeftSide};
use crate::draft::{Draft, Statement};
use crate::setting::{Kind, Posed};
use crate::{Bound, ConstructionKind, Error, Relation, Sizes};

pub(crate) struct TheoremE(pub(crate) Part);

impl Definition for TheoremE {
    fn id(&self) -> &'static str {
        match self.0 {
            Part::W => "theorem-e-w",
            Part::Correlation(_) => "theorem-e-c",
            Part::LinearComplexity => "theorem-e-l",
        }
    }

    fn order(&self) -> Option<usize> {
        self.0.order()
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let part = self.0;
        let measure = part.measure();
        let statement = match part {
            Part::W => Statement::at_most(measure, "6 k sqrt(p) log T"),
            Part::Correlation(_) => Statement::new(measure, Relation::Below, "2 l k sqrt(p) log T"),
            Part::LinearComplexity => Statement::new(
                measure,
                Relation::AtLeast,
                "(N-B)/(1+B), B = 2 k sqrt(p) log T",
            ),
        };
        let constant = match part {
            Part::W => 6,
            Part::Correlation(_) | Part::LinearComplexity => 2,
        };
        let Posed { bound, setting } = draft.claim_about(Kind::Elliptic, statement, &|setting| {
            part.conditions(draft, setting)
        });
        Ok(bound.valued(|| Some(part.sides(draft, setting?.unit(1)? * constant))))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(self.0.measure())
    }

    fn explicit_for(&self) -> &'static [ConstructionKind] {
        &[
            ConstructionKind::Elliptic,
            ConstructionKind::EllipticQuotient,
        ]
    }
}
