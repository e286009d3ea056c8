//! The inequality of Işık and Winterhof (*Maximum-order complexity and correlation measures*), with the
//! factor 2^(M/2) in place of their 2^(M+1).
//!
//! It is not in the paper. M ≥ N − 2^(M/2)·max_{k≤M+1} C_k, for the maximum-order complexity M.
//!
//! For a run x of M terms, let g(x) be the sum of the terms that follow it. They are all equal, so the
//! |g(x)| total N − M, and their squares at least (N − M)²/2^M. For a set S of lags below M, let ĝ(S) be
//! the sum of the g(x), each times the terms of x at those lags. That is a sum of C_k with k = |S| + 1. By
//! Parseval the mean of ĝ(S)² is Σ g(x)², so some |ĝ(S)| is at least (N − M)/2^(M/2).
//!
//! Such an S is found a lag at a time, and that witness decides it. Since C_k ≥ 1, a factor above N says no
//! more than N does, and is cut to that.

use prs_core::View;
use prs_core::internal::low_mask;

use super::brandstatter_winterhof::greatest_correlation;
use super::{Definition, LeftSide, Lesson};
use crate::draft::{Draft, Sides, Statement};
use crate::sample::Sample;
use crate::{Bound, Enclosure, Error, Finding, Measure, Relation, Search, Sizes};

pub(crate) struct IsikWinterhof;

impl Definition for IsikWinterhof {
    fn id(&self) -> &'static str {
        "isik-winterhof"
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let sides = || {
            let len = Enclosure::from(&facts.len);
            let complexity = facts.value(Measure::MaximumOrder);
            let exponent = (&complexity / 2).min(facts.len.bits());
            let factor = Enclosure::from(2).pow(exponent).ok()?.min(&len);
            Some(Sides {
                bound: len - factor * greatest_correlation(facts, &complexity)?,
                trivial: 0.into(),
            })
        };
        let statement = Statement::new(
            "M",
            Relation::AtLeast,
            "N - min(2^(M/2), N) max of Ck, k <= M+1",
        );
        Ok(draft.claim(statement, Vec::new()).valued(sides))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Measure(Measure::MaximumOrder)
    }

    fn lessons_of_finding(
        &self,
        sample: &Sample<'_>,
        finding: &Finding,
    ) -> Result<Vec<Lesson>, Error> {
        let len = sample.sequence.len() as u64;
        let needs_witness =
            |&order: &u64| order < u64::BITS.into() && 1 << order < (len - order).pow(2);
        let order = finding.to_u64().filter(needs_witness);
        let lesson =
            order.and_then(|order| large_sum(sample.sequence, order as usize, sample.search));
        Ok(Vec::from_iter(lesson))
    }
}

/// A value of g, and the terms of x that are left, as bits with the first one lowest.
struct Follower {
    run: u64,
    sum: i64,
}

/// A sum whose square is at least Σ g(x)², for runs of `order` terms. `None` if it is cancelled.
///
/// The first lag is either left out of S or taken, which adds or subtracts the values of g at two runs that
/// differ only there. Since (a + b)² + (a − b)² = 2a² + 2b², one choice does not lower the sum of squares.
fn large_sum(sequence: View<'_>, order: usize, search: &Search) -> Option<Lesson> {
    let follower = |start: usize| Follower {
        run: sequence.word_at(start) & low_mask(order),
        sum: sequence[start + order].value().into(),
    };
    let mut followers = Vec::from_iter((0..sequence.len() - order).map(follower));
    followers.sort_unstable_by_key(|follower| follower.run);
    join_equal_runs(&mut followers);
    let mut factors = 1;
    for _ in 0..order {
        if search.is_cancelled() {
            return None;
        }
        let pairs = followers
            .windows(2)
            .filter(|pair| pair[0].run / 2 == pair[1].run / 2);
        let is_taken = pairs.map(|pair| pair[0].sum * pair[1].sum).sum::<i64>() < 0;
        factors += usize::from(is_taken);
        for follower in &mut followers {
            if is_taken && follower.run.is_multiple_of(2) {
                follower.sum = -follower.sum;
            }
            follower.run /= 2;
        }
        join_equal_runs(&mut followers);
    }
    Some(Lesson::Witness {
        measure: Measure::Correlation(factors),
        sum: followers[0].sum.unsigned_abs(),
    })
}

/// They are neighbours.
fn join_equal_runs(followers: &mut Vec<Follower>) {
    followers.dedup_by(|next, kept| {
        let is_equal = next.run == kept.run;
        if is_equal {
            kept.sum += next.sum;
        }
        is_equal
    });
}
