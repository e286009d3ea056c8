//! The bounds for six NIST tests that the paper leaves aside.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use prs_measures::Measure;
use prs_nist::Test;
use prs_nist::special::{cumulative_sums_tail, normal_two_sided};

use super::{Draft, chi_square_tail};
use crate::enclosure::approximate;
use crate::{Bound, Enclosure, Facts, Relation, Theorem};

/// A longer walk has the tail of one of 2⁶⁰ steps, to far within the margin of a least p-value.
const LONGEST_WALK: u64 = 1 << 60;

/// `sum`/√N, formed so that it stays finite for any N.
fn in_deviations(facts: &Facts, sum: &BigRational) -> f64 {
    approximate(&(sum * sum / &facts.len)).sqrt()
}

fn widest_window(facts: &Facts) -> Enclosure {
    facts
        .value(Measure::Correlation(1))
        .lesser(facts.value(Measure::WellDistribution))
}

pub(super) fn walk(draft: Draft<'_>) -> Bound {
    let (facts, is_frequency) = (draft.facts, draft.theorem == Theorem::Frequency);
    let claim = draft.claim(
        if is_frequency { "|S|" } else { "z" },
        Relation::AtMost,
        "C1 <= W",
        Vec::new(),
    );
    let bound = claim.valued(|| Some((widest_window(facts), (&facts.len).into())));
    if is_frequency {
        return bound.testing(Test::Frequency, |most| {
            Some(normal_two_sided(in_deviations(facts, most)))
        });
    }
    bound.testing(Test::CumulativeSums, |most| {
        Some(
            match facts.len.to_u64().filter(|&len| len <= LONGEST_WALK) {
                Some(len) => {
                    cumulative_sums_tail(most.to_integer().to_u64().unwrap_or(u64::MAX), len)
                }
                None => cumulative_sums_tail(
                    (in_deviations(facts, most) * LONGEST_WALK.isqrt() as f64).ceil() as u64,
                    LONGEST_WALK,
                ),
            },
        )
    })
}

pub(super) fn runs(draft: Draft<'_>) -> Bound {
    let facts = draft.facts;
    let tail = |most: &BigRational| {
        // The test centres V on N/2 − S²/2N, with deviation (1 − S²/N²)·√N/2. Past its frequency
        // pre-test, and for a constant sequence, its p-value is 0.
        let sum = widest_window(facts).upper;
        let (excess, share) = (&sum * &sum / &facts.len, approximate(&(&sum / &facts.len)));
        if excess > BigRational::from_integer(16.into()) || share >= 1.0 {
            return Some(0.0);
        }
        Some(normal_two_sided(
            in_deviations(facts, &(most + most + excess + BigInt::from(1))) / (1.0 - share * share),
        ))
    };
    (draft.claim(
        "|V - (N+1)/2|",
        Relation::AtMost,
        "C2/2",
        vec![draft.long_enough(2)],
    ))
    .valued(|| {
        Some((
            facts.value(Measure::Correlation(2)).over(2),
            Enclosure::ratio(facts.positions(2), 2),
        ))
    })
    .testing(Test::Runs, tail)
}

pub(crate) fn serial_bound(facts: &Facts, pattern_len: usize) -> Enclosure {
    facts
        .value(Measure::Normality(pattern_len))
        .plus(pattern_len - 1)
        .power(2)
        .times(1u64 << (2 * pattern_len))
        .over(&facts.len)
}

pub(super) fn serial(draft: Draft<'_>) -> Bound {
    let (facts, m) = (draft.facts, draft.facts.sizes.serial_len);
    let hypotheses = vec![draft.long_enough(m)];
    let bound = if draft.theorem == Theorem::Serial {
        let claim = draft.claim(
            "psi^2",
            Relation::AtMost,
            format!("4^m (Nm + m - 1)^2/N, m = {m}"),
            hypotheses,
        );
        claim.valued(|| {
            Some((
                serial_bound(facts, m),
                ((&facts.len << m) - &facts.len).into(),
            ))
        })
    } else {
        let claim = draft.claim(
            "del psi^2, del^2 psi^2",
            Relation::AtMost,
            format!("psi^2, m = {m}"),
            hypotheses,
        );
        claim.valued(|| Some((facts.psi_squared_value(m), (&facts.len << (m - 1)).into())))
    };
    // The second difference has the fewer degrees of freedom, and so the thinner tail.
    bound.testing(Test::Serial, |most| {
        Some(chi_square_tail(most, 1 << (m - 2)))
    })
}

pub(super) fn approximate_entropy(draft: Draft<'_>) -> Bound {
    let (facts, m) = (draft.facts, draft.facts.sizes.entropy_len);
    (draft.claim(
        "chi^2",
        Relation::AtMost,
        format!("2 psi^2(m+1), m = {m}"),
        vec![draft.long_enough(m + 1)],
    ))
    .valued(|| {
        Some((
            facts.psi_squared_value(m + 1).times(2),
            Enclosure::log(&4.into()).times(&facts.len),
        ))
    })
    .testing(Test::ApproximateEntropy, |most| {
        Some(chi_square_tail(most, 1 << m))
    })
}

pub(super) fn templates(draft: Draft<'_>) -> Bound {
    let (facts, m, blocks) = (
        draft.facts,
        draft.facts.sizes.template_len,
        draft.facts.sizes.template_blocks,
    );
    let block_len = &facts.len / blocks;
    let sides = || {
        let mean = Enclosure::ratio(&block_len + 1u8 - m, 1 << m);
        Some((
            facts.value(Measure::Normality(m)).times(2),
            Enclosure::from(&block_len / m).minus(&mean).greater(mean),
        ))
    };
    let variance = || {
        BigRational::new(
            &block_len * ((1 << m) - (2 * m - 1)),
            BigInt::from(1) << (2 * m),
        )
    };
    (draft.claim(
        "|Wj - mu|",
        Relation::AtMost,
        format!("2 Nm, m = {m}"),
        vec![draft.long_enough(m * blocks)],
    ))
    .valued(sides)
    .testing(Test::NonOverlappingTemplate, |most| {
        Some(chi_square_tail(
            &(most * most * BigInt::from(blocks) / variance()),
            blocks as u64,
        ))
    })
}
