//! The bounds for Serial, section 2.11 of SP 800-22.
//!
//! They are not in the paper. Let ν_X count the pattern X among the N windows of the sequence read as a
//! cycle, and ψ²_m = (2^m/N)·Σ_X (ν_X − N/2^m)². Then ψ²_m ≤ 4^m·(N_m + m − 1)²/N, and ∇ψ², ∇²ψ² ≤ ψ²_m.
//!
//! **Proof.** Of the N windows, N + 1 − m lie inside the sequence, and there the count of X is within N_m
//! of (N + 1 − m)/2^m. The other m − 1 move the deviation by at most m − 1. So each of the 2^m squares is
//! at most (N_m + m − 1)².
//!
//! For a set S of places in a window, let c_S be the cyclic sum of the products of the terms at those
//! places. By Parseval's identity N·ψ²_m = Σ c_S² over the non-empty S in {0, …, m − 1}. The sets without m
//! − 1 give N·ψ²_{m−1}, and by a shift so do those without 0. Hence ∇ψ² is the part with m − 1 in S, and
//! ∇²ψ² the part with both 0 and m − 1 in S. Every term is a square. ∎
//!
//! A certificate bounds those squares one by one. With D_r a bound on the cyclic sums of r factors, N·ψ²_m
//! ≤ Σ C(m, r)·D_r². ∇ψ² has the sets of places that hold the last one, and ∇²ψ² those that hold the first
//! too.

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::Test;

use super::{Definition, LeftSide, Lesson, Premise};
use crate::draft::{Draft, Sides, Statement, chi_square_tail};
use crate::sample::Sample;
use crate::{Bound, Enclosure, Error, Facts, Measure, Sizes};

/// The bound on ψ²_m.
pub(crate) struct PsiSquared;

impl Definition for PsiSquared {
    fn id(&self) -> &'static str {
        "serial"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let m = facts.sizes.serial_len;
        let sides = || {
            Some(Sides {
                bound: psi_squared_bound(facts, m),
                trivial: facts.greatest_psi_squared(m),
            })
        };
        let statement = Statement::at_most("psi^2", format!("4^m (Nm + m - 1)^2/N, m = {m}"));
        Ok(draft
            .claim(statement, vec![draft.long_enough(m)])
            .valued(sides)
            .testing(Test::Serial, |most| Some(tail(most, m))))
    }

    fn in_certificate(&self, draft: Draft<'_>, complete_sums: &[BigInt]) -> Result<Bound, Error> {
        let facts = draft.facts;
        let m = facts.sizes.serial_len;
        let holding = |places: usize| parseval_bound(facts, complete_sums, m, places);
        let sides = || {
            Some(Sides {
                bound: holding(0),
                trivial: facts.greatest_psi_squared(m),
            })
        };
        // Difference d has 2^(m − d) degrees of freedom.
        let tail_of =
            |difference: usize| chi_square_tail(&holding(difference).upper, 1 << (m - difference));
        let statement = Statement::at_most("psi^2", format!("sum of C(m,r) Dr^2/N, m = {m}"));
        Ok(draft
            .claim(statement, vec![draft.long_enough(m)])
            .valued(sides)
            .testing(Test::Serial, |_| Some(tail_of(1).min(tail_of(2)))))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(|sample| psi_squared(sample, sample.sizes.serial_len))
    }

    fn searched_measures(&self, sizes: &Sizes) -> Vec<Measure> {
        vec![Measure::Normality(sizes.serial_len)]
    }

    fn rests_on(&self, sizes: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(sizes.serial_len))
    }
}

/// The bound on ∇ψ² and ∇²ψ².
pub(crate) struct Differences;

impl Definition for Differences {
    fn id(&self) -> &'static str {
        "serial-differences"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let m = facts.sizes.serial_len;
        let sides = || {
            Some(Sides {
                bound: known_psi_squared(facts, m),
                // ∇ψ² of a constant sequence.
                trivial: (&facts.len << (m - 1)).into(),
            })
        };
        let statement = Statement::at_most("del psi^2, del^2 psi^2", format!("psi^2, m = {m}"));
        Ok(draft
            .claim(statement, vec![draft.long_enough(m)])
            .valued(sides)
            .testing(Test::Serial, |most| Some(tail(most, m))))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(greater_difference)
    }

    fn lessons(&self, sample: &Sample<'_>) -> Result<Vec<Lesson>, Error> {
        psi_squared_lesson(sample, sample.sizes.serial_len)
    }
}

/// The second difference has the fewer degrees of freedom, and so the thinner tail.
fn tail(statistic: &BigRational, m: usize) -> f64 {
    chi_square_tail(statistic, 1 << (m - 2))
}

/// 4^m·(N_m + m − 1)²/N.
fn psi_squared_bound(facts: &Facts, m: usize) -> Enclosure {
    let deviation = facts.value(Measure::Normality(m)) + (m - 1);
    deviation.power(2) * (1u64 << (2 * m)) / &facts.len
}

/// Σ D_|S|²/N over the non-empty sets S of m places that hold `held` given ones.
pub(super) fn parseval_bound(
    facts: &Facts,
    complete_sums: &[BigInt],
    m: usize,
    held: usize,
) -> Enclosure {
    let square = |order: usize| {
        // At most m − 1 of the cyclic windows wrap around.
        let by_windows = facts.value(Measure::Correlation(order)) + (m - 1);
        let complete = complete_sums.get(order - 1).unwrap_or(&facts.len);
        by_windows.min(complete).power(2)
    };
    let with_more = facts.binomial_sum(m - held, &|more| square(held + more));
    let with_no_more = if held == 0 { 0.into() } else { square(held) };
    (with_more + with_no_more) / &facts.len
}

/// ψ²_m as it is given, or else from 0 to its bound.
pub(super) fn known_psi_squared(facts: &Facts, m: usize) -> Enclosure {
    let up_to_bound = || Enclosure::from(0).up_to(psi_squared_bound(facts, m));
    facts
        .psi_squared
        .get(&m)
        .cloned()
        .unwrap_or_else(up_to_bound)
}

pub(super) fn psi_squared_lesson(
    sample: &Sample<'_>,
    pattern_len: usize,
) -> Result<Vec<Lesson>, Error> {
    let value = psi_squared(sample, pattern_len)?;
    Ok(vec![Lesson::PsiSquared { pattern_len, value }])
}

/// ψ²_m = 2^m·Σ ν²/N − N.
fn psi_squared(sample: &Sample<'_>, m: usize) -> Result<Enclosure, Error> {
    let n = sample.sequence.len();
    let counts = sample.pattern_counts(m)?.into_iter();
    let squares: u128 = counts.map(|count| u128::from(count).pow(2)).sum();
    Ok(Enclosure::from(squares << m) / n - n)
}

fn greater_difference(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let m = sample.sizes.serial_len;
    let full = psi_squared(sample, m)?;
    let shorter = psi_squared(sample, m - 1)?;
    let shortest = psi_squared(sample, m - 2)?;
    let first = &full - &shorter;
    let second = full - shorter * 2 + shortest;
    Ok(first.max(second))
}
