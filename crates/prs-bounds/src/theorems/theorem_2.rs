//! Theorem 2, in section 5 of the paper: the Q_r bound X₂, the χ² of LongestRun.
//!
//! With t whole blocks of M terms, X₂ ≤ (Σ_{r=1..M} C(M, r)·Q_r)²/t.
//!
//! It follows from the [sharp form](super::theorem_2_sharp), and [the
//! paper](https://doi.org/10.1007/978-3-319-76620-1_12) has another proof. Either uses only the sums over
//! the blocks, so for small M those witnesses decide it.

use prs_nist::{Test, paper};

use super::blocks::greatest_chi_square;
use super::{Definition, LeftSide, Lesson, Premise};
use crate::draft::{Draft, Sides, Statement, chi_square_tail};
use crate::sample::Sample;
use crate::windows::{MAX_WIDTH, block_witnesses, sliding_witnesses};
use crate::{Bound, Error, Measure, Sizes};

pub(crate) struct Theorem2;

impl Definition for Theorem2 {
    fn id(&self) -> &'static str {
        "theorem-2"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let m = facts.sizes.longest_run_len;
        let t = &facts.len / m;
        let classes = paper::longest_run_classes(m)?;
        let sides = || {
            let sum = facts.binomial_sum(m, &|order| facts.value(Measure::Combined(order)));
            let probabilities = classes.iter().map(|(_, probability)| probability);
            Some(Sides {
                bound: sum.power(2) / &t,
                trivial: greatest_chi_square(probabilities, &t)?,
            })
        };
        let statement = Statement::at_most("X2", format!("(sum of C(M,r) Qr)^2/t, M = {m}"));
        let degrees = classes.len() as u64 - 1;
        Ok(draft
            .claim(statement, vec![draft.long_enough(m)])
            .valued(sides)
            .testing(Test::LongestRun, |most| {
                Some(chi_square_tail(most, degrees))
            }))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(|sample| {
            Ok(paper::x2(sample.sequence, sample.sizes.longest_run_len)?.into())
        })
    }

    fn lessons(&self, sample: &Sample<'_>) -> Result<Vec<Lesson>, Error> {
        let m = sample.sizes.longest_run_len;
        let mut lessons = block_witnesses(sample.sequence, m);
        if m <= MAX_WIDTH {
            // These have M times as many terms, and show better how little the bound says.
            lessons.extend(sliding_witnesses(sample.sequence, m)?);
        }
        Ok(lessons)
    }

    fn rests_on(&self, sizes: &Sizes) -> Option<Premise> {
        Some(Premise::Blocks(sizes.longest_run_len))
    }
}
