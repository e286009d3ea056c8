//! One bound for W, C_ℓ and Q_ℓ of all three constructions, with small constants. It is not in the paper.
//!
//! The product u of ℓ shifts has a [`spectrum`] of at most B. As the period is prime, so do its terms
//! along any progression. Each sum of these measures is then a window of such a sequence, which the
//! [`lemma`] bounds.

pub(crate) mod complexity;
pub(crate) mod family;
pub(crate) mod lemma;
mod spectrum;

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
