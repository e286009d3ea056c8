//! Theorem 1, in section 4 of the paper: W bounds X₁, the χ² of BlockFrequency.
//!
//! If M ≥ 20, M > N/100 and there are t < 100 blocks, then X₁ ≤ 2·10⁴·W²/N.
//!
//! Its proof gives more. X₁ = Σ Sᵢ²/M over the sums Sᵢ of the blocks, and each |Sᵢ| ≤ W. So
//! X₁ ≤ t·W²/M for every M. That is the sharp form.
//!
//! Under the hypotheses t/M ≤ N/M² < 10⁴/N, which gives the theorem with half its constant.

use num_traits::ToPrimitive;
use prs_nist::{Test, paper};

use super::{Definition, LeftSide, Premise, frequency};
use crate::draft::{Draft, Sides, Statement, chi_square_tail};
use crate::sample::Sample;
use crate::{Bound, Enclosure, Error, Hypothesis, Measure, Sizes};

/// With more blocks the tail of χ² takes too long to sum.
const MAX_DEGREES: u64 = 1 << 40;

pub(crate) enum Form {
    Printed,
    Sharp,
}

impl Definition for Form {
    fn id(&self) -> &'static str {
        match self {
            Self::Printed => "theorem-1",
            Self::Sharp => "theorem-1-sharp",
        }
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let n = &facts.len;
        let m = facts.sizes.block_frequency_len_for(n);
        let t = n / &m;

        let mut hypotheses = vec![Hypothesis::new("N >= M", *n >= m)];
        let formula = match self {
            Self::Printed => {
                hypotheses.push(Hypothesis::new("M >= 20", m >= 20.into()));
                hypotheses.push(Hypothesis::new("M > N/100, so t < 100", &m * 100u8 > *n));
                "2*10^4 W^2/N"
            }
            Self::Sharp => "t W^2/M",
        };
        let sides = || {
            let w_squared = facts.value(Measure::WellDistribution).power(2);
            let bound = match self {
                Self::Printed => w_squared * 20_000 / n,
                Self::Sharp => w_squared * &t / &m,
            };
            // A constant sequence has |Sᵢ| = M.
            let trivial = (&t * &m).into();
            Some(Sides { bound, trivial })
        };
        let degrees = t.to_u64().filter(|&blocks| blocks <= MAX_DEGREES);
        Ok(draft
            .claim(
                Statement::at_most("X1", format!("{formula}, M = {m}")),
                hypotheses,
            )
            .valued(sides)
            .testing(Test::BlockFrequency, |most| {
                Some(chi_square_tail(most, degrees?))
            }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(x1)
    }

    fn searched_measures(&self, _: &Sizes) -> Vec<Measure> {
        frequency::WINDOW_MEASURES.into()
    }

    fn rests_on(&self, _: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(1))
    }
}

fn x1(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let block_len = sample.sizes.block_frequency_len_of(sample.sequence.len());
    Ok(paper::x1(sample.sequence, block_len)?.into())
}
