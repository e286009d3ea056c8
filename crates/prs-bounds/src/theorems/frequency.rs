//! The bound for Frequency, section 2.1 of SP 800-22.
//!
//! It is not in the paper. |S_N| ≤ C₁ ≤ W, as S_N is the sum of a window, and a window is a progression
//! with step 1.
//!
//! Over one whole period of a construction S_N is a complete sum, whose bound D₁ is far smaller.

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::Test;
use prs_nist::special::normal_two_sided;

use super::{Definition, LeftSide, Premise};
use crate::draft::{Draft, Sides, Statement};
use crate::enclosure::approximate;
use crate::{Bound, Enclosure, Error, Facts, Measure, Sizes};

/// The measures that bound the sum of a window. C₁ is always exact, and a lower bound on W.
pub(super) const WINDOW_MEASURES: [Measure; 2] =
    [Measure::WellDistribution, Measure::Correlation(1)];

pub(crate) struct Frequency;

impl Definition for Frequency {
    fn id(&self) -> &'static str {
        "frequency"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        Ok(with_tail(draft.facts, bound_on_window(draft, "|S|")))
    }

    fn in_certificate(&self, draft: Draft<'_>, complete_sums: &[BigInt]) -> Result<Bound, Error> {
        let facts = draft.facts;
        let Some(complete) = complete_sums.first() else {
            return self.bound(draft);
        };
        let sides = Sides {
            bound: widest_window(facts).min(complete),
            trivial: (&facts.len).into(),
        };
        let claim = draft.claim(Statement::at_most("|S|", "D1"), Vec::new());
        Ok(with_tail(facts, claim.valued(|| Some(sides))))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(|sample| Ok(sample.sequence.sum().abs().into()))
    }

    fn searched_measures(&self, _: &Sizes) -> Vec<Measure> {
        WINDOW_MEASURES.into()
    }

    fn rests_on(&self, _: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(1))
    }
}

fn with_tail(facts: &Facts, bound: Bound) -> Bound {
    bound.testing(Test::Frequency, |most| {
        Some(normal_two_sided(in_deviations(facts, most)))
    })
}

/// The claim for `subject`, which is the absolute sum of some window.
pub(super) fn bound_on_window(draft: Draft<'_>, subject: &str) -> Bound {
    let sides = Sides {
        bound: widest_window(draft.facts),
        trivial: (&draft.facts.len).into(),
    };
    let claim = draft.claim(Statement::at_most(subject, "C1 <= W"), Vec::new());
    claim.valued(|| Some(sides))
}

pub(super) fn widest_window(facts: &Facts) -> Enclosure {
    let c1 = facts.value(Measure::Correlation(1));
    c1.min(facts.value(Measure::WellDistribution))
}

/// `sum`/√N, formed so that it stays finite for any N.
pub(super) fn in_deviations(facts: &Facts, sum: &BigRational) -> f64 {
    approximate(&(sum * sum / &facts.len)).sqrt()
}
