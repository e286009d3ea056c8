//! The sums that the proofs use. Each is a lower bound on a measure, so the theorems that grow
//! with the measures are decided with no search.

use prs_core::View;
use prs_core::internal::low_mask;
use prs_measures::{Evidence, Finding, Measure, Search};

use crate::{Error, Facts, Theorem};

/// The widest windows whose histogram is transformed.
pub(crate) const MAX_WIDTH: usize = 20;

pub(crate) fn gather(
    facts: &mut Facts,
    theorem: Theorem,
    sequence: View<'_>,
    findings: &[Finding],
    search: &Search,
) -> Result<(), Error> {
    let evidence = |measure: Measure| {
        findings
            .iter()
            .find(|finding| finding.measure == measure)?
            .witness
            .as_ref()
    };
    let (block_len, order) = (facts.sizes.longest_run_len, facts.sizes.normality_order);
    match (
        theorem,
        evidence(Measure::Normality(order)),
        evidence(Measure::LinearComplexity),
    ) {
        (Theorem::Two, ..) if block_len <= MAX_WIDTH => {
            raise_by_windows(facts, Measure::Combined, sequence, block_len, block_len);
            // These have M times as many terms, and show better how little the bound says.
            raise_by_windows(facts, Measure::Correlation, sequence, block_len, 1);
        }
        (Theorem::Normality | Theorem::NormalityMax, Some(Evidence::Pattern(count)), _) => {
            let counted = sequence
                .slice(..count.positions + order - 1)
                .unwrap_or(sequence);
            raise_by_windows(facts, Measure::Correlation, counted, order, 1);
        }
        (Theorem::BrandstatterWinterhof, _, Some(Evidence::Recurrence(recurrence))) => {
            let witness = recurrence.to_witness();
            if witness.terms() > 0 {
                facts.raise(
                    Measure::Correlation(witness.lags().len()),
                    witness.evaluate(sequence)?.unsigned_abs(),
                );
            }
        }
        (Theorem::Runs, ..) => facts.raise(
            Measure::Correlation(2),
            search.correlation_with_lags(sequence, &[0, 1])?.value as u64,
        ),
        _ => {}
    }
    Ok(())
}

/// Entry S of the Walsh–Hadamard transform of the windows' histogram is, up to its sign, the sum
/// over the windows of the product of their terms at the places in S.
fn raise_by_windows(
    facts: &mut Facts,
    measure: fn(usize) -> Measure,
    sequence: View<'_>,
    width: usize,
    step: usize,
) {
    let mut sums = vec![0i64; 1 << width];
    for start in (0..=sequence.len() - width).step_by(step) {
        sums[(sequence.word_at(start) & low_mask(width)) as usize] += 1;
    }
    for half in (0..width).map(|place| 1 << place) {
        for (without, with) in sums
            .chunks_mut(2 * half)
            .map(|pair| pair.split_at_mut(half))
        {
            without
                .iter_mut()
                .zip(with)
                .for_each(|(left, right)| (*left, *right) = (*left + *right, *left - *right));
        }
    }
    let mut greatest = vec![0; width + 1];
    for (places, sum) in sums.into_iter().enumerate() {
        let order = places.count_ones() as usize;
        greatest[order] = sum.unsigned_abs().max(greatest[order]);
    }
    (1..=width).for_each(|order| facts.raise(measure(order), greatest[order]));
}
