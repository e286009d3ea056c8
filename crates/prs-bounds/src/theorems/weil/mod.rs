//! One bound for W, C_ℓ and Q_ℓ of the Legendre, inverse and elliptic sequences, with small constants.
//!
//! It is not in the paper. Each sum of these measures is a window of a product of shifts. [`spectrum`]
//! bounds the Fourier sums of that product by B, and the [`lemma`] turns B into a bound on the window.
//!
//! Take u(n) = e(n + d₁)⋯e(n + d_ℓ). If P is prime, the terms of u along any progression have the same
//! Fourier sums in another order. So for any window of N ≤ P terms, also one that crosses the end of a
//! period, one bound with M = N + 1 − ℓ serves W (ℓ = 1), C_ℓ and Q_ℓ. Their ids are `weil-w`, `weil-c2`, …
//! and `weil-q2`, …. A window of two periods has C₂ ≥ P, so no such bound can hold past one period.
//!
//! | construction | hypotheses | B |
//! |---|---|---|
//! | Legendre | those of [Theorem A](super::theorem_a); P = p | kℓ·(√p + 1) |
//! | elliptic | those of [Theorem E](super::theorem_e); P = T | sℓ·(√p + 1) |
//! | inverse | degree k > 0, and k + ℓ ≤ p; P = p | 2kℓ·√p·Λ^ℓ + kℓ, with Λ = (2/π)·(log p + 2), printed as `A` |
//!
//! Given only p and a degree, [`Facts::modulus`](crate::Facts::modulus) and `prs find threshold` assume a
//! Legendre sequence, and `Facts::group` assumes a function u(x) + v(x)·y on a curve. `Facts::kind` and
//! `--construction` choose another construction.

pub mod complexity;
pub mod family;
pub mod lemma;
pub mod spectrum;

use super::{Definition, LeftSide};
use crate::draft::{Draft, Sides, Statement};
use crate::setting::{Kind, Posed, Setting};
use crate::{Bound, ConstructionKind, Error, Hypothesis, Measure, Relation, Sizes};

#[derive(Clone, Copy)]
pub(crate) enum Sums {
    W,
    Correlation(usize),
    Combined(usize),
}

impl Sums {
    fn measure(self) -> Measure {
        match self {
            Self::W => Measure::WellDistribution,
            Self::Correlation(order) => Measure::Correlation(order),
            Self::Combined(order) => Measure::Combined(order),
        }
    }
}

impl Definition for Sums {
    fn id(&self) -> &'static str {
        match self {
            Self::W => "weil-w",
            Self::Correlation(_) => "weil-c",
            Self::Combined(_) => "weil-q",
        }
    }

    fn order(&self) -> Option<usize> {
        match *self {
            Self::W => None,
            Self::Correlation(order) | Self::Combined(order) => Some(order),
        }
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let order = self.order().unwrap_or(1);
        let right_side = |kind: Kind| format!("lemma(B), B = {}", spectrum::formula(kind));
        let conditions = |setting: &Setting<'_>| {
            let long_enough = (order > 1).then(|| draft.long_enough(order));
            setting
                .order_condition(order)
                .into_iter()
                .chain(long_enough)
                .collect()
        };
        let Posed { mut bound, setting } = claim(
            draft,
            self.measure(),
            Relation::AtMost,
            right_side,
            conditions,
        );
        if let Some(setting) = setting
            .as_ref()
            .filter(|setting| setting.kind == Kind::Elliptic)
        {
            bound.statement += &format!(", s = {}", setting.places());
        }
        Ok(bound.valued(|| {
            let setting = setting?;
            let terms = draft.facts.positions(order);
            let most =
                lemma::window_bound(&setting.spectrum(order), &terms, setting.period.as_ref()?);
            Some(Sides {
                bound: most.into(),
                trivial: terms.into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(self.measure())
    }

    fn explicit_for(&self) -> &'static [ConstructionKind] {
        ConstructionKind::ALL
    }
}

/// A claim about whichever construction the facts have, under the conditions of B and then `more`.
fn claim<'a>(
    draft: Draft<'a>,
    measure: Measure,
    relation: Relation,
    right_side: impl FnOnce(Kind) -> String,
    more: impl Fn(&Setting<'_>) -> Vec<Hypothesis>,
) -> Posed<'a> {
    let Some(kind) = Kind::of(draft.facts) else {
        let statement = Statement::new(measure, relation, right_side(Kind::Legendre));
        let unmet = Hypothesis::new(
            "it is a Legendre, inverse or elliptic-curve sequence",
            false,
        );
        return Posed {
            bound: draft.claim(statement, vec![unmet]),
            setting: None,
        };
    };
    let statement = Statement::new(measure, relation, right_side(kind));
    draft.claim_about(kind, statement, &|setting| {
        [setting.spectrum_conditions(), more(setting)].concat()
    })
}
