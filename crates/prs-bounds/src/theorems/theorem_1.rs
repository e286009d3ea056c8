//! The paper's theorems about every sequence.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use prs_measures::Measure;
use prs_nist::Test;
use prs_nist::paper::longest_run_classes;

use super::{Draft, chi_square_tail};
use crate::{Bound, Enclosure, Error, Facts, Hypothesis, Relation, Theorem};

/// With more blocks the tail of χ² takes too long to sum.
const MAX_DEGREES: u64 = 1 << 40;

pub(super) fn theorem_1(draft: Draft<'_>) -> Bound {
    let (len, block_len) = (
        &draft.facts.len,
        draft.facts.sizes.block_frequency_len_for(&draft.facts.len),
    );
    let (blocks, mut hypotheses) = (
        len / &block_len,
        vec![Hypothesis::new("N >= M", *len >= block_len)],
    );
    let (formula, factor) = if draft.theorem == Theorem::One {
        hypotheses.push(Hypothesis::new("M >= 20", block_len >= 20.into()));
        hypotheses.push(Hypothesis::new(
            "M > N/100, so t < 100",
            &block_len * 100u8 > *len,
        ));
        ("2*10^4 W^2/N", Enclosure::ratio(20_000, len.clone()))
    } else {
        (
            "t W^2/M",
            Enclosure::ratio(blocks.clone(), block_len.clone()),
        )
    };
    let degrees = blocks.to_u64().filter(|&blocks| blocks <= MAX_DEGREES);
    (draft.claim(
        "X1",
        Relation::AtMost,
        format!("{formula}, M = {block_len}"),
        hypotheses,
    ))
    .valued(|| {
        Some((
            draft
                .facts
                .value(Measure::WellDistribution)
                .power(2)
                .times(factor),
            (&blocks * block_len).into(),
        ))
    })
    .testing(Test::BlockFrequency, |most| {
        Some(chi_square_tail(most, degrees?))
    })
}

/// Σ C(n, r)·`measure`(r) over r = 1..n. The measures are whole, which spares a gcd for each term.
fn binomial_sum(facts: &Facts, n: usize, measure: fn(usize) -> Measure) -> Enclosure {
    let (mut binomial, mut lower, mut upper) = (BigInt::from(1), BigInt::ZERO, BigInt::ZERO);
    for order in 1..=n {
        binomial = binomial * (n + 1 - order) / order;
        let value = facts.value(measure(order));
        lower += &binomial * value.lower.to_integer();
        upper += &binomial * value.upper.to_integer();
    }
    Enclosure::from(lower).up_to(upper)
}

pub(super) fn theorem_2(draft: Draft<'_>) -> Result<Bound, Error> {
    let block_len = draft.facts.sizes.longest_run_len;
    let (blocks, classes) = (
        &draft.facts.len / block_len,
        longest_run_classes(block_len)?,
    );
    let sides = || {
        // X₂ is greatest with every block in the rarest class.
        let rarest = classes.iter().map(|(_, probability)| probability).min()?;
        let extreme = Enclosure::from(rarest.recip()).minus(1).times(&blocks);
        Some((
            binomial_sum(draft.facts, block_len, Measure::Combined)
                .power(2)
                .over(&blocks),
            extreme,
        ))
    };
    let claim = draft.claim(
        "X2",
        Relation::AtMost,
        format!("(sum of C(M,r) Qr)^2/t, M = {block_len}"),
        vec![draft.long_enough(block_len)],
    );
    Ok(claim.valued(sides).testing(Test::LongestRun, |most| {
        Some(chi_square_tail(most, classes.len() as u64 - 1))
    }))
}

pub(crate) fn normality_bound(facts: &Facts, order: usize) -> Enclosure {
    binomial_sum(facts, order, Measure::Correlation).over(1 << order)
}

pub(super) fn normality(draft: Draft<'_>) -> Bound {
    let (facts, order, is_mean) = (
        draft.facts,
        draft.facts.sizes.normality_order,
        draft.theorem == Theorem::Normality,
    );
    let formula = if is_mean {
        format!("sum of C({order},t) Ct/2^{order}")
    } else {
        format!("max of Ct, t <= {order}")
    };
    draft
        .claim(
            Measure::Normality(order),
            Relation::AtMost,
            formula,
            vec![draft.long_enough(order)],
        )
        .valued(|| {
            let greatest = (1..=order)
                .map(|order| facts.value(Measure::Correlation(order)))
                .reduce(Enclosure::greater)?;
            let value = if is_mean {
                normality_bound(facts, order)
            } else {
                greatest
            };
            Some((
                value,
                Enclosure::ratio((1 << order) - 1, 1 << order).times(facts.positions(order)),
            ))
        })
}

pub(super) fn brandstatter_winterhof(draft: Draft<'_>) -> Bound {
    let (facts, complexity) = (draft.facts, draft.facts.value(Measure::LinearComplexity));
    // No order past the first that nothing is known about can have more terms than that one.
    let is_unknown = |&order: &usize| {
        facts.value(Measure::Correlation(order)).upper.to_integer() >= facts.positions(order)
    };
    let known = facts.measures.keys().filter_map(|measure| {
        if let Measure::Correlation(order) = measure {
            Some(*order)
        } else {
            None
        }
    });
    let first_unknown = (1..)
        .take_while(|&order| facts.len >= order.into())
        .find(is_unknown);
    let orders: Vec<usize> = (1..=first_unknown.or(facts.len.to_usize()).unwrap_or(1))
        .chain(known)
        .collect();
    let greatest_within = |complexity: BigInt| {
        let orders = orders
            .iter()
            .filter(|&&order| complexity >= (order - 1).into());
        orders
            .map(|&order| facts.value(Measure::Correlation(order)))
            .reduce(Enclosure::greater)
    };
    draft
        .claim(
            "L",
            Relation::AtLeast,
            "N - max of Ck, k <= L+1",
            Vec::new(),
        )
        .valued(|| {
            let greatest = greatest_within(complexity.lower.to_integer())?
                .up_to(greatest_within(complexity.upper.to_integer())?);
            Some((Enclosure::from(&facts.len).minus(greatest), 0.into()))
        })
}
