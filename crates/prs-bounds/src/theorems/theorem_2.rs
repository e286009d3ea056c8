//! Theorem 2, in section 5 of the paper: the Q_r bound X₂, the χ² of LongestRun.
//!
//! With t whole blocks of M terms, X₂ ≤ (Σ_{r=1..M} C(M, r)·Q_r)²/t.
//!
//! The proof uses only the sums over the blocks, so for small M those witnesses decide it.

use prs_nist::{Test, paper};

use super::{Definition, LeftSide, Lesson};
use crate::draft::{Draft, Sides, Statement, chi_square_tail};
use crate::sample::Sample;
use crate::windows::{MAX_WIDTH, block_witnesses, sliding_witnesses};
use crate::{Bound, Enclosure, Error, Measure, Sizes};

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
            // X₂ is greatest with every block in the rarest class.
            let rarest = classes.iter().map(|(_, probability)| probability).min()?;
            Some(Sides {
                bound: facts.binomial_sum(m, Measure::Combined).power(2) / &t,
                trivial: (Enclosure::from(rarest.recip()) - 1) * &t,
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
        if m > MAX_WIDTH {
            return Ok(Vec::new());
        }
        let mut lessons = block_witnesses(sample.sequence, m);
        // These have M times as many terms, and show better how little the bound says.
        lessons.extend(sliding_witnesses(sample.sequence, m)?);
        Ok(lessons)
    }
}
