//! The bound for Universal, section 2.9 of SP 800-22.
//!
//! It is not in the paper. Take words of L terms, Q initial and K ≥ 1 tested ones, and q = 1 − 2^−L.
//! Maurer's f is the mean of log₂ A over the tested words, where A is the distance to the last equal word,
//! or the word's number if it is new. Its expected value is E = Σ_{i≥1} λᵢ·qⁱ, with λᵢ = log₂(1 + 1/i). The
//! theorem `universal` says that for any 1 ≤ s ≤ d ≤ Q,
//!
//! ```text
//! |f − E|·log 2 ≤ ε·Σ_{j=1..s} C(d, j)/j + C(d, s)/(s·2^(Ls)) + 2^L·(q^(d+1) + Q/K)/(d + 1),
//! ```
//!
//! where ε is the greatest Q_r/K for r ≤ (s + 1)L. The test has a rounded E, for which the bound gains
//! 10⁻⁶. L is 2, or that of [`Sizes`], and Q = 10·2^L. A check takes d = 4 and s = 3, with
//! witnesses from the windows of d + 1 words. A certificate takes the best d, and the best s up to 64: for
//! x mod 2¹²⁷ − 1 and L = 6, d = 176 and s = 8 give 0.0472.
//!
//! **Proof.** Let Gᵢ be the share of tested words with A > i, so that f = Σ_{i≥1} λᵢ·Gᵢ, and let δᵢ = Gᵢ −
//! qⁱ.
//!
//! 1. That a word equals those at j given distances up to d is a product of jL factors (1 + e·e′)/2.
//!    Expanded, that is 2^(−Lj) plus products of at most (j + 1)L terms, of total weight below 1. Each is
//!    summed over K places with the step L, so for j ≤ s the share of such words is within ε of 2^(−Lj).
//! 2. For i ≤ d, A > i says that none of the last i words matches. By Bonferroni's inequalities, Gᵢ lies
//!    between the sums of inclusion and exclusion up to s − 1 and up to s. So does qⁱ between the ideal
//!    ones, which differ by C(i, s)·2^(−Ls). Hence |δᵢ| ≤ ε·Σ_{j=1..s} C(i, j) + C(i, s)·2^(−Ls).
//! 3. The distances of one word add up to at most Q + K, so Σ_{i≥0} Gᵢ, the mean of A, is at most 2^L·(1 +
//!    Q/K). With τ = 2^L·(q^(d+1) + Q/K), that gives Σ_{i>d} Gᵢ ≤ τ − Σ_{i≤d} δᵢ. Also Σ_{i>d} qⁱ ≤ τ.
//! 4. As λ falls, |f − E| ≤ Σ_{i≤d} λᵢ·|δᵢ| + λ_{d+1}·τ. Now use λᵢ ≤ 1/(i·log 2) and Σ_{i=1..d} C(i,
//!    j)/i = C(d, j)/j. ∎
//!
//! **It never forces a pass**, and no least p-value is given. At α = 0.01 and the standard's L ≥ 6, a pass
//! needs |f − E| < 5.3/√K. For d ≤ 3 the last term alone gives over 21. For d ≥ 4 the first gives over
//! 5.7/√K, as every sequence has C₂ > √K by [`lower-c2`](super::even_correlation).

mod reach;
mod statistic;

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::Test;
use prs_nist::paper::universal_expectation;

pub(crate) use self::reach::{MAX_STEPS, Reach};
use super::{Definition, LeftSide, Lesson, Premise};
use crate::draft::{Draft, Sides, Statement};
use crate::sample::Sample;
use crate::windows::{MAX_WIDTH, stepped_witnesses};
use crate::{Bound, Enclosure, Error, Facts, Measure, Sizes};

/// The E of the test is within one part in so many of the true one.
const EXPECTATION_PARTS: u32 = 1_000_000;

/// The binary places that a power of q keeps.
const POWER_PLACES: usize = 160;

pub(crate) struct Universal;

/// L and Q.
#[derive(Clone, Copy)]
pub(crate) struct Words {
    pub(crate) len: usize,
    pub(crate) initial: usize,
}

impl Words {
    /// The terms that give one tested word.
    fn least_len(self) -> usize {
        (self.initial.saturating_add(1)).saturating_mul(self.len)
    }

    /// K.
    fn tested(self, facts: &Facts) -> BigInt {
        &facts.len / self.len - self.initial
    }

    /// The highest r of ε.
    fn highest_order(self, steps: usize) -> usize {
        (steps + 1) * self.len
    }

    /// ε for s steps.
    fn imbalance(self, facts: &Facts, steps: usize) -> Enclosure {
        let of_order = |order: usize| facts.value(Measure::Combined(order));
        let orders = 1..=self.highest_order(steps);
        let greatest = orders.fold(Enclosure::from(0), |most, order| most.max(of_order(order)));
        greatest / self.tested(facts)
    }

    /// E, as the test has it.
    fn expectation(self) -> Result<Enclosure, Error> {
        let printed = universal_expectation(self.len)?;
        Ok(BigRational::from_float(printed).unwrap_or_default().into())
    }

    /// q^n, the chance that n random words all differ from a given one.
    fn miss_chance(self, others: u64) -> Enclosure {
        let values = 1u32 << self.len;
        let q = Enclosure::from(values - 1) / values;
        let mut power = Enclosure::from(1);
        for place in (0..=others.ilog2()).rev() {
            power = power.power(2).rounded(POWER_PLACES);
            if others >> place & 1 == 1 {
                power = power * &q;
            }
        }
        power
    }
}

impl Definition for Universal {
    fn id(&self) -> &'static str {
        "universal"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        bound_for(draft, draft.facts.sizes.reach_in_check())
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(|sample| {
            let words = sample.sizes.universal_words();
            let mean = statistic::mean_logarithm(sample.sequence, words)?;
            Ok((mean - words.expectation()?).abs())
        })
    }

    /// The proof uses only sums over the K windows of d + 1 words that end in a tested word. With the
    /// default d, windows too wide to transform have L > 4, where the last term alone is enough.
    fn lessons(&self, sample: &Sample<'_>) -> Result<Vec<Lesson>, Error> {
        let words = sample.sizes.universal_words();
        let distance = sample.sizes.reach_in_check().distance;
        let width = (distance + 1) * words.len;
        if width > MAX_WIDTH {
            return Ok(Vec::new());
        }
        let first = (words.initial - distance) * words.len;
        let starts = (first..=sample.sequence.len() - width).step_by(words.len);
        Ok(stepped_witnesses(sample.sequence, starts, width))
    }

    fn rests_on(&self, sizes: &Sizes) -> Option<Premise> {
        let words = sizes.universal_words();
        let steps = (sizes.universal_reach).map_or(reach::most_steps(words), |reach| reach.steps);
        Some(Premise::Blocks(words.highest_order(steps)))
    }

    fn in_certificate(&self, draft: Draft<'_>, _: &[BigInt]) -> Result<Bound, Error> {
        let facts = draft.facts;
        let words = facts.sizes.universal_words();
        let has_choice =
            facts.sizes.universal_reach.is_none() && facts.len >= words.least_len().into();
        if has_choice {
            bound_for(draft, reach::best(facts, words))
        } else {
            self.bound(draft)
        }
    }
}

fn bound_for(draft: Draft<'_>, reach: Reach) -> Result<Bound, Error> {
    let facts = draft.facts;
    let words = facts.sizes.universal_words();
    let Reach { distance, steps } = reach;
    let right_side = format!("U(Qr/K), L = {}, d = {distance}, s = {steps}", words.len);
    let hypotheses = vec![draft.long_enough(words.least_len())];
    let claim = draft.claim(Statement::at_most("|f - E|", right_side), hypotheses);
    let expectation = words.expectation()?;
    let sides = || {
        Some(Sides {
            bound: greatest_deviation(facts, words, reach),
            trivial: trivial_deviation(facts, words, expectation)?,
        })
    };
    Ok(claim.valued(sides).testing(Test::Universal, |_| None))
}

fn greatest_deviation(facts: &Facts, words: Words, reach: Reach) -> Enclosure {
    let Reach { distance, steps } = reach;
    let mut binomial = BigInt::from(1);
    let mut weight = Enclosure::from(0);
    for matches in 1..=steps {
        binomial = binomial * (distance + 1 - matches) / matches;
        weight = weight + Enclosure::from(&binomial) / matches;
    }
    let of_measures = words.imbalance(facts, steps) * weight;
    let of_later_steps = Enclosure::from(binomial) / (BigInt::from(steps) << (words.len * steps));

    let beyond = distance as u64 + 1;
    let initial_share = Enclosure::from(words.initial) / words.tested(facts);
    let of_longer_distances =
        (words.miss_chance(beyond) + initial_share) * (1u32 << words.len) / beyond;

    let in_nats = of_measures + of_later_steps + of_longer_distances;
    in_nats / Enclosure::log_of(&2.into()) + Enclosure::from(1) / EXPECTATION_PARTS
}

/// A constant has f = 0. No f is above log₂ of the mean distance, which is at most 2^L·(1 + Q/K).
fn trivial_deviation(facts: &Facts, words: Words, expectation: Enclosure) -> Option<Enclosure> {
    let initial_share = Enclosure::from(words.initial) / words.tested(facts);
    let greatest_mean = (initial_share + 1).log2().ok()? + words.len;
    let greatest = expectation.max(greatest_mean - &expectation);
    Some(expectation.up_to(greatest))
}
