//! Bounds on a whole family of Legendre or inverse sequences.
//!
//! They are not in the paper. Call f and g *translates* if f(x + d) = c·g(x) modulo p for some d and some c
//! ≠ 0. Take a family of Legendre sequences, or of inverse ones, with degrees from 1 to k < p, no two of
//! them translates, and a window of N ≤ p terms from any start in each.
//!
//! | id | further hypothesis | statement |
//! |---|---|---|
//! | `weil-phi2` | every f is squarefree | Φ₂ has the bound of the [lemma], with the B of C₂ |
//! | `weil-phi3`, … | every f is irreducible | Φ_ℓ has it, with the B of C_ℓ, for every ℓ |
//! | `family-distance` | those of `weil-phi2` | two members differ in at least (N − Φ₂)/2 terms; over a whole period B replaces Φ₂ |
//!
//! **Proof.** No two of the ℓ shifted polynomials of a sum differ only by a constant factor: different
//! members are no translates, and f(x + d) = c·f(x) forces d = 0 as k < p. Irreducible ones are then
//! coprime, and of two squarefree ones, one has a root that the other lacks. Either way some root is a
//! simple root of just one. So their product is no constant times a square, and Σ hᵢ/fᵢ(x + dᵢ) has a pole
//! there, which is all that B needs. The lemma takes M = N + 1 − ⌈ℓ/F⌉ for F members, as factors from
//! different members need no shift. Two members at the distance δ have the unshifted sum N − 2δ. ∎
//!
//! The last three rows show what the hypotheses rule out.
//!
//! | Legendre family | result |
//! |---|---|
//! | x³¹ + i for i = 1..20, p = 100003 | Φ₂ = 1806 ≤ 50731; distance 50002 ≥ 40168 |
//! | x + i for i = 1..3, p = 10007: translates, as in the Legendre PRF | Φ₂ = 10006 |
//! | x² + 3x + 1 and x² − 3x + 1, p = 10007: translates | Φ₂ = 10004 |
//! | x(x + 1), (x + 1)(x + 3) and x(x + 3), p = 10007: squarefree, and no translates | their product is a square, so Φ₃ ≥ 10005 |

use num_bigint::BigInt;
use prs_measures::FamilyMeasure;

use super::{lemma, spectrum};
use crate::draft::{Draft, Sides, Statement};
use crate::family::kinship::Kinship;
use crate::setting::{Kind, Setting};
use crate::theorems::{Definition, LeftSide};
use crate::{Bound, Error, Facts, Hypothesis, Relation, Sizes};

pub(crate) struct CrossCorrelation(pub(crate) usize);

impl Definition for CrossCorrelation {
    fn id(&self) -> &'static str {
        "weil-phi"
    }

    fn order(&self) -> Option<usize> {
        Some(self.0)
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let order = self.0;
        let subject = FamilyMeasure::CrossCorrelation(order);
        let Some((kinship, setting)) = family_of(draft.facts) else {
            return Ok(of_no_family(draft, Statement::at_most(subject, "lemma(B)")));
        };
        let statement = Statement::at_most(subject, format!("lemma(B), {}", b_in_words(&setting)));
        // Factors from different members may all be unshifted, so a sum can be longer than one of C_ℓ.
        let shifts = kinship.least_shifts(order);
        let terms = draft.facts.positions(shifts);
        let mut hypotheses = kinship.hypotheses(order, &draft.facts.len);
        hypotheses.extend((shifts > 1).then(|| draft.long_enough(shifts)));
        Ok(draft.claim(statement, hypotheses).valued(|| {
            let most = lemma::window_bound(&setting.spectrum(order), &terms, &setting.p);
            Some(Sides {
                bound: most.into(),
                trivial: terms.into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::OfFamily(FamilyMeasure::CrossCorrelation(self.0))
    }
}

pub(crate) struct Distance;

impl Definition for Distance {
    fn id(&self) -> &'static str {
        "family-distance"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        const ORDER: usize = 2;
        let at_least = |right_side: &str| {
            Statement::new(FamilyMeasure::Distance, Relation::AtLeast, right_side)
        };
        let Some((kinship, setting)) = family_of(draft.facts) else {
            return Ok(of_no_family(draft, at_least("(N - lemma(B))/2")));
        };
        let len = &draft.facts.len;
        let is_whole_period = *len == setting.p;
        let most_sum = if is_whole_period { "B" } else { "lemma(B)" };
        let statement = at_least(&format!(
            "(N - {most_sum})/2, {}, l = {ORDER}",
            b_in_words(&setting)
        ));
        let mut hypotheses = kinship.hypotheses(ORDER, len);
        hypotheses.push(Hypothesis::new(
            "there are two members or more",
            kinship.has_pairs(),
        ));
        Ok(draft.claim(statement, hypotheses).valued(|| {
            let b = setting.spectrum(ORDER);
            let most_sum: BigInt = if is_whole_period {
                b.upper.to_integer()
            } else {
                lemma::window_bound(&b, len, &setting.p)
            };
            let doubled = (len - most_sum).max(BigInt::ZERO);
            Some(Sides {
                // A distance is whole, so the half is rounded up.
                bound: ((doubled + 1u8) / 2u8).into(),
                trivial: 0.into(),
            })
        }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::OfFamily(FamilyMeasure::Distance)
    }
}

fn family_of(facts: &Facts) -> Option<(&Kinship, Setting<'_>)> {
    Some((
        facts.family.as_deref()?,
        Setting::of(facts, Kind::of(facts)?)?,
    ))
}

fn of_no_family(draft: Draft<'_>, statement: Statement) -> Bound {
    let unmet = Hypothesis::new("it is a family of Legendre or inverse sequences", false);
    draft.claim(statement, vec![unmet])
}

fn b_in_words(setting: &Setting<'_>) -> String {
    format!(
        "B = {}, k = {}",
        spectrum::formula(setting.kind),
        setting.degree
    )
}
