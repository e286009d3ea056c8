//! A lower bound on the linear complexity of the Legendre, inverse and elliptic sequences.
//!
//! This is not in the paper. L is at least the least l such that l plus the [bound](super) on C_(l+1) is N
//! or more. An order whose hypotheses fail takes the trivial bound. For a Legendre sequence with 2 a
//! primitive root that is about 0.54·N/(k√p), and without it at most log p/log 4k.
//!
//! **Proof.** By Brandstätter and Winterhof, some C_r with r ≤ L + 1 is at least N − L. So L ≥ ℓ if the
//! orders up to ℓ meet their conditions, and ℓ − 1 plus the bound on C_ℓ is below N. As B grows with the
//! order, that bound serves the lower orders too.

use num_bigint::BigInt;

use super::lemma::window_bound;
use super::{Posed, claim};
use crate::draft::{Draft, Sides};
use crate::setting::{Kind, Setting};
use crate::theorems::theorem_a::highest_plain_order;
use crate::theorems::{Definition, LeftSide};
use crate::{Bound, ConstructionKind, Enclosure, Error, Measure, Relation, Sizes};

pub(crate) struct Complexity;

impl Definition for Complexity {
    fn id(&self) -> &'static str {
        "weil-l"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let right_side = "least l: l + lemma(B(l+1)) >= N";
        let Posed { mut bound, setting } = claim(
            draft,
            Measure::LinearComplexity,
            Relation::AtLeast,
            |_| right_side.to_owned(),
            |_| Vec::new(),
        );
        let Some(setting) = setting.filter(|_| bound.is_not_refuted()) else {
            return Ok(bound);
        };
        let Some(period) = &setting.period else {
            return Ok(bound);
        };

        let mut least = greatest_telling_order(&setting, &draft.facts.len, period);
        match setting.kind {
            Kind::Inverse => least = least.min(period - setting.degree),
            Kind::Legendre | Kind::Elliptic => {
                let plain = BigInt::from(highest_plain_order(setting.degree, period));
                if least > plain {
                    let primitive_root = setting.primitive_root_two();
                    if primitive_root.status.is_granted() {
                        bound.hypotheses.push(primitive_root);
                    } else {
                        least = plain;
                    }
                }
            }
        }
        Ok(bound.valued(|| {
            Some(Sides {
                bound: least.into(),
                trivial: 0.into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::LinearComplexity)
    }

    fn explicit_for(&self) -> &'static [ConstructionKind] {
        ConstructionKind::ALL
    }
}

/// By bisection, an ℓ such that ℓ − 1 plus the bound on C_ℓ is below N, where that fails for ℓ + 1. Or 0.
/// It is below the period.
fn greatest_telling_order(setting: &Setting<'_>, len: &BigInt, period: &BigInt) -> BigInt {
    let each_factor = setting.spectrum_of_each_factor();
    let spectrum = |order: &BigInt| match setting.kind {
        Kind::Legendre | Kind::Elliptic => &each_factor * order,
        Kind::Inverse => setting.spectrum(usize::try_from(order).unwrap_or(usize::MAX)),
    };
    // No bound is below its B, which here is N or more. For an inverse sequence Λ > 2.
    let mut too_high = match setting.kind {
        Kind::Legendre | Kind::Elliptic => (Enclosure::from(len) / &each_factor)
            .upper
            .ceil()
            .to_integer(),
        Kind::Inverse => len.bits().into(),
    };
    let mut telling = BigInt::ZERO;
    while &too_high - &telling > 1.into() {
        let middle: BigInt = (&telling + &too_high) / 2u8;
        if &middle - 1u8 + window_bound(&spectrum(&middle), len, period) < *len {
            telling = middle;
        } else {
            too_high = middle;
        }
    }
    telling
}
