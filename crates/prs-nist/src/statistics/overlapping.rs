use prs_core::internal::{count_ones, mark_matches};
use prs_core::with_cpu;

use super::Bits;
use crate::{Mode, Parameters};

/// The probabilities of 0, 1, … matches in a block; the last class takes the rest.
pub(crate) fn probabilities(parameters: &Parameters) -> Vec<f64> {
    let Parameters {
        overlapping_template_len: len,
        overlapping_block_len: block_len,
        overlapping_classes: classes,
        ..
    } = *parameters;
    match parameters.mode {
        Mode::Exact => exact(len, block_len, classes),
        Mode::Compatible => compound_poisson(
            (block_len + 1 - len) as f64 * 0.5f64.powi(len as i32 + 1),
            classes,
        ),
    }
}

/// Follows the distribution of the class and of the final run of ones, bit by bit.
fn exact(len: usize, block_len: usize, classes: usize) -> Vec<f64> {
    let mut chances = vec![0.0; classes * len];
    chances[0] = 1.0;
    for _ in 0..block_len {
        let mut matched = 0.0;
        for (class, runs) in chances.chunks_mut(len).enumerate() {
            let (any, about_to_match) = (runs.iter().sum::<f64>(), runs[len - 1]);
            runs.rotate_right(1);
            runs[0] = any;
            runs[len - 1] += matched
                + if class + 1 == classes {
                    about_to_match
                } else {
                    0.0
                };
            // Flushing keeps the arithmetic off slow subnormal numbers.
            runs.iter_mut()
                .for_each(|chance| *chance = if *chance < 1e-290 { 0.0 } else { *chance / 2.0 });
            matched = about_to_match;
        }
    }
    chances.chunks(len).map(|runs| runs.iter().sum()).collect()
}

/// The approximation of sts: a Poisson number of clusters with mean `clusters`, of geometric size.
fn compound_poisson(clusters: f64, classes: usize) -> Vec<f64> {
    let mut chances = vec![(-clusters).exp()];
    for count in 1..classes - 1 {
        let term = |size: usize| size as f64 * 0.5f64.powi(size as i32) * chances[count - size];
        chances.push(clusters / count as f64 * (1..=count).map(term).sum::<f64>());
    }
    chances.push((1.0 - chances.iter().sum::<f64>()).max(0.0));
    chances
}

pub(crate) fn counts(bits: Bits<'_>, parameters: &Parameters) -> Vec<u64> {
    let Parameters {
        overlapping_template_len: len,
        overlapping_block_len: block_len,
        overlapping_classes: classes,
        ..
    } = *parameters;
    let (mut counts, mut marks) = (vec![0; classes], vec![0; bits.words.len()]);
    with_cpu!(bits.cpu, _ => {
        mark_matches(&mut marks, bits.words, 0, !0, len);
        for block in 0..bits.len / block_len {
            counts[count_ones(&marks, block * block_len, block_len + 1 - len).min(classes - 1)] += 1;
        }
    });
    counts
}
