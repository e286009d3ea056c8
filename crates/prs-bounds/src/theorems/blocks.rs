//! The bound for any NIST test that sorts blocks into classes.
//!
//! It is not in the paper. For t blocks of M terms and the exact probabilities of the classes, χ² ≤
//! Σ_{r=1..M} C(M, r)·Q_r²/t.
//!
//! **Proof.** By Cauchy–Schwarz, merging classes never raises χ². By Parseval's identity, the χ² of all 2^M
//! patterns is Σ c_S²/t over the non-empty sets S of places, where c_S sums the product at S over the
//! blocks. That is a sum of Q_|S| with the step M. ∎
//!
//! The bound is vacuous unless N is far above 2^M. In a certificate, an order takes the trivial bound if
//! its hypotheses fail, or if it is past 64 + log₂ N.

use std::marker::PhantomData;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use prs_nist::paper::MAX_EXACT_BLOCK_LEN;
use prs_nist::{Parameters, Test};

use super::{Definition, LeftSide, Lesson, Premise};
use crate::draft::{Draft, Sides, Statement, chi_square_tail};
use crate::sample::Sample;
use crate::windows::block_witnesses;
use crate::{Bound, Enclosure, Error, Hypothesis, Measure, Sizes};

/// How one test sorts blocks.
pub(crate) trait Sorting: 'static {
    const ID: &'static str;
    const TEST: Test;
    /// The name of its χ².
    const SUBJECT: &'static str;

    /// M.
    fn block_len(sizes: &Sizes) -> usize;

    /// Its sizes in words.
    fn describe(sizes: &Sizes) -> String {
        format!("M = {}", Self::block_len(sizes))
    }

    fn parameters(sizes: &Sizes) -> Parameters;

    /// Exactly, in the order of the test's counts. M is at most [`MAX_EXACT_BLOCK_LEN`].
    fn probabilities(sizes: &Sizes) -> Result<Vec<BigRational>, Error>;
}

pub(crate) struct Blocks<S>(PhantomData<S>);

impl<S> Blocks<S> {
    pub(crate) const BOUND: Self = Self(PhantomData);
}

impl<S: Sorting> Definition for Blocks<S> {
    fn id(&self) -> &'static str {
        S::ID
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let m = S::block_len(&facts.sizes);
        let t = &facts.len / m;
        let mut hypotheses = vec![draft.long_enough(m)];
        if m > MAX_EXACT_BLOCK_LEN {
            hypotheses.push(Hypothesis::new(
                format!("M <= {MAX_EXACT_BLOCK_LEN}, for exact probabilities"),
                false,
            ));
        }
        let right_side = format!("sum of C(M,r) Qr^2/t, {}", S::describe(&facts.sizes));
        let claim = draft.claim(Statement::at_most(S::SUBJECT, right_side), hypotheses);

        let mut possible = if claim.is_not_refuted() {
            S::probabilities(&facts.sizes)?
        } else {
            Vec::new()
        };
        possible.retain(|probability| !probability.is_zero());
        let sides = || {
            let squares =
                facts.binomial_sum(m, &|order| facts.value(Measure::Combined(order)).power(2));
            Some(Sides {
                bound: squares / &t,
                trivial: greatest_chi_square(possible.iter(), &t)?,
            })
        };
        let degrees = (possible.len() as u64).saturating_sub(1).max(1);
        Ok(claim
            .valued(sides)
            .testing(S::TEST, |most| Some(chi_square_tail(most, degrees))))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(chi_square::<S>)
    }

    fn lessons(&self, sample: &Sample<'_>) -> Result<Vec<Lesson>, Error> {
        Ok(block_witnesses(
            sample.sequence,
            S::block_len(&sample.sizes),
        ))
    }

    fn rests_on(&self, sizes: &Sizes) -> Option<Premise> {
        Some(Premise::Blocks(
            S::block_len(sizes).min(MAX_EXACT_BLOCK_LEN),
        ))
    }
}

/// χ² is greatest with all `blocks` in the rarest class.
pub(super) fn greatest_chi_square<'a>(
    probabilities: impl Iterator<Item = &'a BigRational>,
    blocks: &BigInt,
) -> Option<Enclosure> {
    Some((Enclosure::from(probabilities.min()?.recip()) - 1) * blocks)
}

/// The probabilities of classes that have these numbers of the 2^`block_len` blocks.
pub(super) fn shares(
    class_sizes: impl IntoIterator<Item = BigInt>,
    block_len: usize,
) -> Vec<BigRational> {
    let share = |size: BigInt| BigRational::new(size, BigInt::from(1) << block_len);
    class_sizes.into_iter().map(share).collect()
}

/// χ² = Σ νᵢ²/(t·πᵢ) − t.
fn chi_square<S: Sorting>(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let counts = sample.counts(S::TEST, S::parameters(&sample.sizes))?;
    let blocks: u64 = counts.iter().sum();
    let classes = counts.into_iter().zip(S::probabilities(&sample.sizes)?);
    let terms = classes
        .filter(|&(count, _)| count > 0)
        .map(|(count, probability)| probability.recip() * BigInt::from(count).pow(2));
    Ok(Enclosure::from(terms.sum::<BigRational>()) / blocks - blocks)
}
