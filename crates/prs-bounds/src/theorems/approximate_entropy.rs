//! The bound for ApproximateEntropy, section 2.12 of SP 800-22.
//!
//! It is not in the paper. With ν_X and ψ² as for [Serial](super::serial), χ² ≤ 2·ψ²_(m+1).
//!
//! **Proof.** Let p_X = ν_X/N, and D_m = Σ p_X·log(2^m·p_X) ≥ 0. Then χ² = 2N·(D_{m+1} − D_m) ≤ 2N·D_{m+1}.
//! As log x ≤ x − 1, D_{m+1} ≤ Σ p_X·(2^(m+1)·p_X − 1) = ψ²_{m+1}/N. ∎

use std::collections::BTreeMap;

use num_bigint::BigInt;
use prs_nist::Test;

use super::serial::{known_psi_squared, parseval_bound, psi_squared_lesson};
use super::{Definition, LeftSide, Lesson, Premise};
use crate::draft::{Draft, Sides, Statement, chi_square_tail};
use crate::sample::Sample;
use crate::{Bound, Enclosure, Error, Sizes};

pub(crate) struct ApproximateEntropy;

impl Definition for ApproximateEntropy {
    fn id(&self) -> &'static str {
        "approximate-entropy"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let m = facts.sizes.entropy_len;
        let sides = || {
            Some(Sides {
                bound: known_psi_squared(facts, m + 1) * 2,
                // χ² = 2N·(log 2 − ApEn), and ApEn ≥ 0.
                trivial: Enclosure::log_of(&4.into()) * &facts.len,
            })
        };
        let statement = Statement::at_most("chi^2", format!("2 psi^2(m+1), m = {m}"));
        Ok(draft
            .claim(statement, vec![draft.long_enough(m + 1)])
            .valued(sides)
            .testing(Test::ApproximateEntropy, |most| {
                Some(chi_square_tail(most, 1 << m))
            }))
    }

    fn in_certificate(&self, draft: Draft<'_>, complete_sums: &[BigInt]) -> Result<Bound, Error> {
        let pattern_len = draft.facts.sizes.entropy_len + 1;
        let psi_squared = parseval_bound(draft.facts, complete_sums, pattern_len, 0);
        let facts = &draft.facts.clone().psi_squared(pattern_len, psi_squared);
        self.bound(Draft { facts, ..draft })
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(chi_square)
    }

    fn lessons(&self, sample: &Sample<'_>) -> Result<Vec<Lesson>, Error> {
        psi_squared_lesson(sample, sample.sizes.entropy_len + 1)
    }

    fn rests_on(&self, sizes: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(sizes.entropy_len + 1))
    }
}

/// χ² = 2·Σ c·log(2c/c′) over the patterns of m + 1 terms, with c′ the count of the prefix.
fn chi_square(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let m = sample.sizes.entropy_len;
    let counts = sample.pattern_counts(m + 1)?;
    let (then_minus, then_plus) = counts.split_at(1 << m);
    // Collecting the weight of each logarithm lets equal ones cancel exactly.
    let mut weights: BTreeMap<u64, i64> = BTreeMap::new();
    for (&minus, &plus) in then_minus.iter().zip(then_plus) {
        for count in [minus, plus].into_iter().filter(|&count| count > 0) {
            *weights.entry(2 * count).or_default() += 2 * count as i64;
            *weights.entry(minus + plus).or_default() -= 2 * count as i64;
        }
    }
    Ok(Enclosure::weighted_logs(weights))
}
