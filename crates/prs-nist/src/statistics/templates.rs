use prs_core::Sequence;
use prs_core::internal::{low_mask, sequence_of};

use super::Bits;
use super::windows::add_windows;
use crate::error::check_range;
use crate::special::chi_square_tail;
use crate::{Error, Statistic};

/// The templates of `len` bits that cannot overlap themselves, in the order of the p-values of
/// NonOverlappingTemplate: ascending as binary numbers. Time 2^`len`.
///
/// ```
/// let templates = prs_nist::aperiodic_templates(9)?;
/// assert_eq!((templates.len(), format!("{:b}", templates[1])), (148, "000000011".into()));
/// # Ok::<(), prs_nist::Error>(())
/// ```
///
/// # Errors
/// [`Error::OutOfRange`] unless `len` is 2 to 21.
pub fn aperiodic_templates(len: usize) -> Result<Vec<Sequence>, Error> {
    check_range("template length", len, 2..=21)?;
    Ok(aperiodic(len)
        .into_iter()
        .map(|template| sequence_of(vec![template.into()], len))
        .collect())
}

/// The same with the first bit lowest.
pub(crate) fn aperiodic(len: usize) -> Vec<u32> {
    let is_aperiodic =
        |&word: &u32| (1..len).all(|shift| word >> shift != word & low_mask(len - shift) as u32);
    (0..1u32 << len)
        .filter(is_aperiodic)
        .map(|word| word.reverse_bits() >> (32 - len))
        .collect()
}

/// Matches of an aperiodic template never overlap, so one histogram of a block serves them all.
pub(crate) fn non_overlapping(
    bits: Bits<'_>,
    templates: &[u32],
    len: usize,
    blocks: usize,
) -> Vec<Statistic> {
    let block_len = bits.len / blocks;
    let mut matches: Vec<Vec<u64>> = templates
        .iter()
        .map(|_| Vec::with_capacity(blocks))
        .collect();
    let mut histogram = vec![0; 1 << len];
    for block in 0..blocks {
        histogram.fill(0);
        add_windows(&mut histogram, bits, block * block_len, block_len + 1 - len);
        matches
            .iter_mut()
            .zip(templates)
            .for_each(|(counts, &template)| counts.push(histogram[template as usize]));
    }
    let chance = 0.5f64.powi(len as i32);
    let mean = (block_len + 1 - len) as f64 * chance;
    let variance = block_len as f64 * chance * (1.0 - (2 * len - 1) as f64 * chance);
    let statistic = |counts: Vec<u64>| {
        let value = counts
            .iter()
            .map(|&count| (count as f64 - mean).powi(2))
            .sum::<f64>()
            / variance;
        Statistic::new(value, chi_square_tail(value, blocks as u64), counts)
    };
    matches.into_iter().map(statistic).collect()
}
