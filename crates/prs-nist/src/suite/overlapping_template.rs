//! Overlapping template matching, section 2.8 of SP 800-22.
//!
//! Blocks are sorted by how often m ones in a row stand in them, overlaps included: 0, 1, …, K − 1
//! times, or more. The counts take a χ² test.

use prs_core::internal::{count_ones, mark_matches};
use prs_core::with_cpu;

use super::{Definition, MILLION};
use crate::error::{check_memory, check_range};
use crate::passes::Bits;
use crate::passes::classes::{Classes, plain_tally};
use crate::plan::{Labels, Plan, require_len};
use crate::{Error, Mode, Parameters};

pub(crate) const DEFINITION: Definition = Definition {
    name: "OverlappingTemplate",
    description: "clusters of ones",
    validate,
    labels: Labels::single,
    plan,
};

/// The standard asks for this many blocks in the rarest class.
const LEAST_EXPECTED: f64 = 5.0;

/// Smaller probabilities are taken as 0, which keeps the arithmetic off slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-290;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    template_len: usize,
    block_len: usize,
    classes: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            template_len: 9,
            block_len: 1032,
            classes: 6,
        }
    }
}

impl Parameters {
    /// m of OverlappingTemplate, 2 to 21: 9 by default.
    pub fn overlapping_template_len(mut self, len: usize) -> Self {
        self.overlapping_template.template_len = len;
        self
    }

    /// M of OverlappingTemplate, long enough for every class and at most 2²⁰: 1032 by default.
    pub fn overlapping_block_len(mut self, len: usize) -> Self {
        self.overlapping_template.block_len = len;
        self
    }

    /// The number K + 1 of classes of OverlappingTemplate, 2 to 16: 6 by default.
    pub fn overlapping_classes(mut self, classes: usize) -> Self {
        self.overlapping_template.classes = classes;
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    let options = parameters.overlapping_template;
    check_range(
        "template length of OverlappingTemplate",
        options.template_len,
        2..=21,
    )?;
    check_range(
        "number of classes of OverlappingTemplate",
        options.classes,
        2..=16,
    )?;
    // A block of ones has M − m + 1 matches, and must reach the last class.
    let least_block_len = options.template_len + options.classes - 2;
    check_range(
        "block length of OverlappingTemplate",
        options.block_len,
        least_block_len..=1 << 20,
    )
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let options = parameters.overlapping_template;
    let block_len = options.block_len;
    require_len(len, block_len)?;
    let exact = Classes::new(exact_probabilities(options));
    let classes = match parameters.mode {
        Mode::Exact => exact,
        Mode::Compatible => exact.approximated_by(compound_poisson(options)),
    };
    let trusted_len = classes
        .blocks_expecting(LEAST_EXPECTED)
        .saturating_mul(block_len);
    let is_unusual = !(9..=10).contains(&options.template_len);
    Ok(classes
        .plan(len, block_len, move |bits| counts(bits, options))
        .trusted_from(trusted_len)
        .recommended_from(MILLION)
        .unusual_if(is_unusual, "templates of 9 or 10 bits"))
}

/// Follows the joint distribution of the class and of the final run of ones, bit by bit. Runs of
/// m − 1 and more are one state: from there a one makes a match.
fn exact_probabilities(options: Options) -> Vec<f64> {
    let m = options.template_len;
    let mut chances = vec![0.0; options.classes * m];
    chances[0] = 1.0;
    for _ in 0..options.block_len {
        let mut from_class_below = 0.0;
        for (class, by_run) in chances.chunks_mut(m).enumerate() {
            let in_class: f64 = by_run.iter().sum();
            let about_to_match = by_run[m - 1];
            let is_last_class = class + 1 == options.classes;
            let staying = if is_last_class { about_to_match } else { 0.0 };
            // A one lengthens every run, and a zero ends it. Each has the chance ½.
            by_run.rotate_right(1);
            by_run[0] = in_class;
            by_run[m - 1] += from_class_below + staying;
            for chance in by_run {
                *chance = if *chance < NEGLIGIBLE {
                    0.0
                } else {
                    *chance / 2.0
                };
            }
            from_class_below = about_to_match;
        }
    }
    chances
        .chunks(m)
        .map(|by_run| by_run.iter().sum())
        .collect()
}

/// The approximation of sts: a Poisson number of clusters, with the mean η = (M − m + 1)/2^(m + 1),
/// of which a share 2^−s has s matches. Then P(u) = η/u·Σ_s s·2^−s·P(u − s).
fn compound_poisson(options: Options) -> Vec<f64> {
    let positions = options.block_len + 1 - options.template_len;
    let clusters = positions as f64 * 0.5f64.powi(options.template_len as i32 + 1);
    let mut chances = vec![(-clusters).exp()];
    for count in 1..options.classes - 1 {
        let term = |size: usize| size as f64 * 0.5f64.powi(size as i32) * chances[count - size];
        chances.push(clusters / count as f64 * (1..=count).map(term).sum::<f64>());
    }
    let rest = 1.0 - chances.iter().sum::<f64>();
    chances.push(rest.max(0.0));
    chances
}

/// The AND of m shifted copies marks every match, and a popcount counts those of a block.
fn counts(bits: Bits<'_>, options: Options) -> Result<Vec<u64>, Error> {
    let block_len = options.block_len;
    let positions = block_len + 1 - options.template_len;
    check_memory(size_of_val(bits.words))?;
    let mut marks = vec![0; bits.words.len()];
    let mut counts = vec![0; options.classes];
    with_cpu!(bits.cpu, _ => {
        mark_matches(&mut marks, bits.words, 0, !0, options.template_len);
        for block in 0..bits.len / block_len {
            let matches = count_ones(&marks, block * block_len, positions);
            counts[matches.min(options.classes - 1)] += 1;
        }
    });
    Ok(counts)
}

/// The plain twin: the blocks in each class.
#[inline]
pub fn plain(bits: &[bool], template_len: usize, block_len: usize, classes: usize) -> Vec<u64> {
    let matches = |block: &[bool]| {
        let windows = block.windows(template_len);
        windows.filter(|window| !window.contains(&false)).count()
    };
    plain_tally(classes, bits.chunks_exact(block_len).map(matches))
}
