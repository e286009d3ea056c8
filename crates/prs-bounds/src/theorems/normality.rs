//! The normality inequality of Mauduit and Sárközy, at the end of section 2 of the paper.
//!
//! N_k ≤ 2^−k·Σ_{t=1..k} C(k, t)·C_t ≤ max_{t≤k} C_t.
//!
//! **Proof.** That a pattern X stands at n is 2^−k·Π (1 + xᵢ·e(n + i)). Expanded and summed over n < M,
//! that is M/2^k, and 2^−k times one sum of C_t for each set of t ≥ 1 places. ∎
//!
//! The proof uses the sums over the windows that the witness of N_k counts, so those decide it.

use super::{Definition, LeftSide, Lesson, Premise};
use crate::draft::{Draft, Sides, Statement};
use crate::prs_measures::Evidence;
use crate::sample::Sample;
use crate::windows::sliding_witnesses;
use crate::{Bound, Enclosure, Error, Facts, Finding, Measure, Sizes};

pub(crate) enum Form {
    Mean,
    Max,
}

impl Definition for Form {
    fn id(&self) -> &'static str {
        match self {
            Self::Mean => "normality",
            Self::Max => "normality-max",
        }
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let k = facts.sizes.normality_order;
        let formula = match self {
            Self::Mean => format!("sum of C({k},t) Ct/2^{k}"),
            Self::Max => format!("max of Ct, t <= {k}"),
        };
        let sides = || {
            let correlations = (1..=k).map(|order| facts.value(Measure::Correlation(order)));
            let bound = match self {
                Self::Mean => mean_bound(facts, k),
                Self::Max => correlations.reduce(|most, next| most.max(next))?,
            };
            let trivial = facts.greatest_normality(k);
            Some(Sides { bound, trivial })
        };
        let statement = Statement::at_most(Measure::Normality(k), formula);
        Ok(draft
            .claim(statement, vec![draft.long_enough(k)])
            .valued(sides))
    }

    fn left_side(&self, sizes: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::Normality(sizes.normality_order))
    }

    fn lessons_of_finding(
        &self,
        sample: &Sample<'_>,
        finding: &Finding,
    ) -> Result<Vec<Lesson>, Error> {
        let Some(Evidence::Pattern(count)) = &finding.witness else {
            return Ok(Vec::new());
        };
        let k = sample.sizes.normality_order;
        let counted = sample.sequence.slice(..count.positions + k - 1);
        sliding_witnesses(counted.unwrap_or(sample.sequence), k)
    }

    fn rests_on(&self, sizes: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(sizes.normality_order))
    }
}

/// 2^−k·Σ C(k, t)·C_t.
pub(crate) fn mean_bound(facts: &Facts, k: usize) -> Enclosure {
    facts.binomial_sum(k, &|order| facts.value(Measure::Correlation(order))) / (1u64 << k)
}
