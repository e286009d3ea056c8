//! The NIST statistics on the left sides, exactly, from the counts of `prs-nist`.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use prs_core::View;
use prs_nist::{Parameters, Test, paper};

use crate::logarithm::scaled_logarithm;
use crate::{Enclosure, Error, Sizes, Theorem};

/// The left side of `theorem`, unless that is a measure. Its hypotheses on the length are met.
pub(crate) fn left_side(
    theorem: Theorem,
    sequence: View<'_>,
    sizes: &Sizes,
    parameters: &Parameters,
) -> Result<Option<Enclosure>, Error> {
    let len = sequence.len();
    let counts = |test: Test| -> Result<Vec<u64>, Error> {
        let parameters = parameters
            .clone()
            .template_len(sizes.template_len)
            .template_blocks(sizes.template_blocks);
        Ok(test
            .run(sequence, &parameters)?
            .statistics()
            .iter()
            .flat_map(|statistic| statistic.counts.clone())
            .collect())
    };
    Ok(match theorem {
        Theorem::One | Theorem::OneSharp => Some(
            paper::x1(
                sequence,
                sizes
                    .block_frequency_len_for(&len.into())
                    .try_into()
                    .unwrap_or(usize::MAX),
            )?
            .into(),
        ),
        Theorem::Two => Some(paper::x2(sequence, sizes.longest_run_len)?.into()),
        Theorem::Frequency => counts(Test::Frequency)?
            .into_iter()
            .reduce(u64::abs_diff)
            .map(Enclosure::from),
        Theorem::CumulativeSums => counts(Test::CumulativeSums)?
            .into_iter()
            .max()
            .map(Enclosure::from),
        Theorem::Runs => counts(Test::Runs)?
            .first()
            .map(|runs| Enclosure::ratio((2 * runs).abs_diff(len as u64 + 1), 2)),
        Theorem::Serial => Some(psi_squared(sequence, sizes.serial_len)?),
        Theorem::SerialDifferences => {
            let psi = |less: usize| psi_squared(sequence, sizes.serial_len - less);
            let (full, shorter) = (psi(0)?, psi(1)?);
            Some(
                full.minus(&shorter)
                    .greater(full.minus(shorter.times(2)).plus(psi(2)?)),
            )
        }
        Theorem::ApproximateEntropy => Some(entropy_chi_squared(sequence, sizes.entropy_len)?),
        Theorem::NonOverlappingTemplate => {
            let (m, positions) = (
                sizes.template_len,
                (len / sizes.template_blocks + 1 - sizes.template_len) as u64,
            );
            let deviations = counts(Test::NonOverlappingTemplate)?
                .into_iter()
                .map(|matches| (matches << m).abs_diff(positions));
            deviations
                .max()
                .map(|scaled| Enclosure::ratio(scaled, 1 << m))
        }
        _ => None,
    })
}

/// ψ²_m = 2^m·Σ count²/N − N.
pub(crate) fn psi_squared(sequence: View<'_>, pattern_len: usize) -> Result<Enclosure, Error> {
    if pattern_len == 0 {
        return Ok(0.into());
    }
    let squares: u128 = paper::cyclic_pattern_counts(sequence, pattern_len)?
        .into_iter()
        .map(|count| u128::from(count).pow(2))
        .sum();
    Ok(Enclosure::ratio(squares << pattern_len, sequence.len()).minus(sequence.len()))
}

/// χ² = 2·Σ c·ln(2c/c′) over the patterns of m + 1 terms, with c′ the count of the prefix.
fn entropy_chi_squared(sequence: View<'_>, pattern_len: usize) -> Result<Enclosure, Error> {
    let counts = paper::cyclic_pattern_counts(sequence, pattern_len + 1)?;
    let (with_minus, with_plus) = counts.split_at(1 << pattern_len);
    // Collecting the weight of each logarithm lets equal ones cancel exactly.
    let mut weights: BTreeMap<u64, i64> = BTreeMap::new();
    for (&minus, &plus) in with_minus.iter().zip(with_plus) {
        for count in [minus, plus].into_iter().filter(|&count| count > 0) {
            *weights.entry(2 * count).or_default() += 2 * count as i64;
            *weights.entry(minus + plus).or_default() -= 2 * count as i64;
        }
    }
    let mut ends = [BigInt::ZERO, BigInt::ZERO];
    for (number, weight) in weights {
        let mut terms = scaled_logarithm(&number.into()).map(|end| end * weight);
        terms.sort();
        ends.iter_mut()
            .zip(terms)
            .for_each(|(end, term)| *end += term);
    }
    Ok(Enclosure::scaled(ends))
}
