//! Theorem A, of Goubin, Mauduit and Sárközy, in section 3 of the paper: Legendre sequences.
//!
//! Let f be squarefree of degree k > 0, and B = 10k·√p·log p. Then W < B. And C_ℓ < ℓ·B if
//! (i) ℓ = 2, or (ii) ℓ < p and 2 is a primitive root modulo p, or (iii) (4k)^ℓ < p.
//!
//! With 2 a primitive root that holds for every ℓ, so by Brandstätter and Winterhof
//! N − L ≤ (L + 1)·B. That is the bound on L of section 6.
//!
//! The proof is that of Goubin, Mauduit and Sárközy (2004). Section 3 of [the
//! paper](https://doi.org/10.1007/978-3-319-76620-1_12) states it in this form, with the reference.
//! [`weil`](super::weil) proves a sharper bound.

use num_bigint::BigInt;

use super::{Definition, LeftSide};
use crate::draft::{Draft, Sides, Statement};
use crate::setting::{Kind, Posed, Setting};
use crate::{
    Bound, ConstructionKind, Enclosure, Error, Hypothesis, Measure, Relation, Sizes, Status,
};

/// The 10 of B.
const CONSTANT: usize = 10;

#[derive(Clone, Copy)]
pub(crate) enum Part {
    W,
    Correlation(usize),
    LinearComplexity,
}

impl Definition for Part {
    fn id(&self) -> &'static str {
        match self {
            Self::W => "theorem-a-w",
            Self::Correlation(_) => "theorem-a-c",
            Self::LinearComplexity => "theorem-a-l",
        }
    }

    fn order(&self) -> Option<usize> {
        match *self {
            Self::Correlation(order) => Some(order),
            Self::W | Self::LinearComplexity => None,
        }
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let measure = self.measure();
        let statement = match self {
            Self::W => Statement::new(measure, Relation::Below, "10 k sqrt(p) log p"),
            Self::Correlation(_) => {
                Statement::new(measure, Relation::Below, "10 k l sqrt(p) log p")
            }
            Self::LinearComplexity => Statement::new(
                measure,
                Relation::AtLeast,
                "(N-B)/(1+B), B = 10 k sqrt(p) log p",
            ),
        };
        let Posed { bound, setting } = draft.claim_about(Kind::Legendre, statement, &|setting| {
            [vec![setting.squarefree()], self.conditions(draft, setting)].concat()
        });
        Ok(bound.valued(|| Some(self.sides(draft, setting?.unit(1)? * CONSTANT))))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(self.measure())
    }

    fn explicit_for(&self) -> &'static [ConstructionKind] {
        &[ConstructionKind::Legendre]
    }
}

/// Theorem E has the same parts, with T for p and another B.
impl Part {
    pub(super) fn measure(self) -> Measure {
        match self {
            Self::W => Measure::WellDistribution,
            Self::Correlation(order) => Measure::Correlation(order),
            Self::LinearComplexity => Measure::LinearComplexity,
        }
    }

    /// What this part asks beyond the bound on W.
    pub(super) fn conditions(self, draft: Draft<'_>, setting: &Setting<'_>) -> Vec<Hypothesis> {
        match self {
            Self::W => Vec::new(),
            Self::Correlation(order) => {
                vec![admissible_order(setting, order), draft.long_enough(order)]
            }
            Self::LinearComplexity => vec![setting.primitive_root_two()],
        }
    }

    pub(super) fn sides(self, draft: Draft<'_>, b: Enclosure) -> Sides {
        let len = Enclosure::from(&draft.facts.len);
        match self {
            Self::W => Sides {
                bound: b,
                trivial: len,
            },
            Self::Correlation(order) => Sides {
                bound: b * order,
                trivial: draft.facts.positions(order).into(),
            },
            Self::LinearComplexity => {
                // (N − B)/(1 + B), with B only once, so that the enclosure stays tight.
                let least_complexity = (len + 1) / (b + 1) - 1;
                Sides {
                    bound: least_complexity,
                    trivial: 0.into(),
                }
            }
        }
    }
}

/// The highest order that meets (i) or (iii), for a degree of at least 1.
pub(super) fn highest_plain_order(degree: usize, period: &BigInt) -> usize {
    let base = BigInt::from(degree) * 4u8;
    let powers = std::iter::successors(Some(base.clone()), |power| Some(power * &base));
    powers.take_while(|power| power < period).count().max(2)
}

/// One of the conditions (i) to (iii). The cheap ones are tried first.
pub(super) fn admissible_order(setting: &Setting<'_>, order: usize) -> Hypothesis {
    let period = setting.period.as_ref();
    let power = (BigInt::from(setting.degree) * 4u8).pow(order as u32);
    let status = if order == 2 || period.is_some_and(|period| power < *period) {
        Status::Met
    } else if period.is_none_or(|period| *period > order.into()) {
        setting.primitive_root_two().status
    } else {
        Status::NotMet
    };
    let name = setting.period_name();
    let conditions = format!("l = 2, or l < {name} with 2 a primitive root, or (4k)^l < {name}");
    Hypothesis::new(format!("{conditions}, for l = {order}"), status)
}
