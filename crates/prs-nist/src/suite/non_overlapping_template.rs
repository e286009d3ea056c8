//! Non-overlapping template matching, section 2.7 of SP 800-22.
//!
//! For each aperiodic template of m bits, let Wⱼ count its matches in block j. Then
//! χ² = Σ (Wⱼ − μ)²/σ² with μ = (M − m + 1)/2^m and σ² = M·(2^−m − (2m − 1)·2^−2m). It has one
//! degree of freedom for each block.

use std::mem::take;

use prs_core::Sequence;
use prs_core::internal::{low_mask, sequence_of};

use super::Definition;
use crate::assessment::Pool;
use crate::error::{check_memory, check_range};
use crate::known_tails::KnownTails;
use crate::passes::Bits;
use crate::passes::windows::{add_windows, empty_histogram};
use crate::plan::{Labels, Plan, require_len};
use crate::special::chi_square_tail;
use crate::{Caveat, Error, Parameters, Statistic, Test};

pub(crate) const DEFINITION: Definition = Definition {
    name: "NonOverlappingTemplate",
    description: "counts of short patterns",
    validate,
    labels,
    plan,
};

const MAX_TEMPLATE_LEN: usize = 21;

/// Each block has a histogram of 2^m counters, and all blocks together at most 2 to this power.
const MAX_COUNTER_BITS: usize = 28;

/// With this μ the counts are near enough to normal.
const LEAST_EXPECTED: usize = 20;

/// The bias of χ², in its deviations, up to which it is trusted.
const TRUSTED_SHIFT: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options {
    template_len: usize,
    blocks: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            template_len: 9,
            blocks: 8,
        }
    }
}

impl Parameters {
    /// m of NonOverlappingTemplate, 2 to 21: 9 by default. Every aperiodic template is tested.
    pub fn template_len(mut self, len: usize) -> Self {
        self.non_overlapping_template.template_len = len;
        self
    }

    /// The number of blocks of NonOverlappingTemplate, 1 to 2²⁸⁻ᵐ: 8 by default.
    pub fn template_blocks(mut self, blocks: usize) -> Self {
        self.non_overlapping_template.blocks = blocks;
        self
    }
}

fn validate(parameters: &Parameters) -> Result<(), Error> {
    let options = parameters.non_overlapping_template;
    check_range(
        "template length of NonOverlappingTemplate",
        options.template_len,
        2..=MAX_TEMPLATE_LEN,
    )?;
    check_range(
        "number of blocks of NonOverlappingTemplate",
        options.blocks,
        1..=1 << (MAX_COUNTER_BITS - options.template_len),
    )
}

/// Listing the templates takes time 2^m, so only a battery with this test does it.
fn labels(parameters: &Parameters) -> Labels {
    let len = parameters.non_overlapping_template.template_len;
    let is_chosen = parameters.tests.contains(&Test::NonOverlappingTemplate);
    let templates = if is_chosen {
        aperiodic(len)
    } else {
        Vec::new()
    };
    Labels::each(templates, move |template| {
        format!("{:b}", sequence_of(vec![template.into()], len))
    })
}

fn plan(len: usize, parameters: &Parameters) -> Result<Plan, Error> {
    let options = parameters.non_overlapping_template;
    let m = options.template_len;
    let blocks = options.blocks;
    require_len(len, m * blocks)?;
    let block_len = len / blocks;

    // The standard's σ² neglects the ends of a block, and is off by up to the share (m − 1)/M. The
    // mean t of χ² moves by that share, and its deviation is √(2t).
    let shift_times_block_len = (m - 1) as f64 * (blocks as f64 / 2.0).sqrt();
    let unbiased_block_len = (shift_times_block_len / TRUSTED_SHIFT).ceil() as usize;
    let trusted_block_len = unbiased_block_len.max(LEAST_EXPECTED << m);

    // Matches exclude each other at distances below m and are otherwise independent. Their total is
    // then distributed as a sum of independent indicators: its generating function is the
    // independence polynomial of a claw-free graph, whose roots are real (Chudnovsky and Seymour).
    let pool = Pool::Indicators {
        trials: blocks * options.positions(block_len),
        probability: options.chance_of_match(),
    };

    // A count with the mean μ has the excess kurtosis 1/μ, which widens χ² by the share 1/(2μ).
    let mean = options.mean(block_len);
    let templates = aperiodic(m);
    let tails = KnownTails::new(move |value| chi_square_tail(value, blocks as u64));
    Ok(Plan::new(len, move |sample| {
        let spare = sample.spare.take();
        statistics(sample.bits, &templates, options, &tails, spare)
    })
    .trusted_from(blocks.saturating_mul(trusted_block_len))
    .unusual_if(!(9..=10).contains(&m), "templates of 9 or 10 bits")
    .unusual_if((9..=10).contains(&m) && blocks > 100, "at most 100 blocks")
    .pooled(pool)
    .limited(Caveat::of_shift(shift_times_block_len / block_len as f64))
    .limited(Caveat::of_variance_error(1.0 / (2.0 * mean)))
    .limited(Caveat::of_squares(
        blocks,
        options.variance(block_len).sqrt(),
    )))
}

impl Options {
    fn positions(self, block_len: usize) -> usize {
        block_len + 1 - self.template_len
    }

    fn chance_of_match(self) -> f64 {
        0.5f64.powi(self.template_len as i32)
    }

    /// μ.
    fn mean(self, block_len: usize) -> f64 {
        self.positions(block_len) as f64 * self.chance_of_match()
    }

    /// σ².
    fn variance(self, block_len: usize) -> f64 {
        let chance = self.chance_of_match();
        let overlapping_places = (2 * self.template_len - 1) as f64;
        block_len as f64 * chance * (1.0 - overlapping_places * chance)
    }
}

/// The templates of `len` bits that cannot overlap themselves, in the order of the p-values of
/// NonOverlappingTemplate: ascending as binary numbers.
///
/// Time 2^`len`.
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
    check_range("template length", len, 2..=MAX_TEMPLATE_LEN)?;
    let as_sequence = |template: u32| sequence_of(vec![template.into()], len);
    Ok(aperiodic(len).into_iter().map(as_sequence).collect())
}

/// The same with the first bit lowest.
fn aperiodic(len: usize) -> Vec<u32> {
    let overlaps = |word: u32, shift: usize| word >> shift == word & low_mask(len - shift) as u32;
    (0..1u32 << len)
        .filter(|&word| !(1..len).any(|shift| overlaps(word, shift)))
        .map(|word| word.reverse_bits() >> (32 - len))
        .collect()
}

/// The standard goes on after the end of a match. Matches of an aperiodic template never overlap,
/// so that misses none, and one histogram of a block's windows serves all templates. The result
/// takes the place of whatever is in `statistics`.
fn statistics(
    bits: Bits<'_>,
    templates: &[u32],
    options: Options,
    tails: &KnownTails<impl Fn(f64) -> f64>,
    mut statistics: Vec<Statistic>,
) -> Result<Vec<Statistic>, Error> {
    let blocks = options.blocks;
    let block_len = bits.len / blocks;
    let missing = templates.len().saturating_sub(statistics.len());
    check_memory(missing * (blocks * size_of::<u64>() + size_of::<Statistic>()))?;
    statistics.resize(templates.len(), Statistic::new(0.0, 1.0, Vec::new()));
    for statistic in &mut statistics {
        statistic.counts.resize(blocks, 0);
    }
    let mut histogram = empty_histogram(options.template_len)?;
    for block in 0..blocks {
        let start = block * block_len;
        add_windows(&mut histogram, bits, start, options.positions(block_len));
        for (statistic, &template) in statistics.iter_mut().zip(templates) {
            // The other counters are never read, so they need no clearing.
            statistic.counts[block] = take(&mut histogram[template as usize]);
        }
    }

    let mean = options.mean(block_len);
    let variance = options.variance(block_len);
    for statistic in &mut statistics {
        let counts = take(&mut statistic.counts);
        // A signed number converts in one instruction.
        let square = |&count: &u64| (count as i64 as f64 - mean).powi(2);
        let value = counts.iter().map(square).sum::<f64>() / variance;
        let total: u64 = counts.iter().sum();
        *statistic = Statistic::new(value, tails.get(value), counts).with_tally(total);
    }
    Ok(statistics)
}

/// The plain twin: the matches in each block, where the search goes on after the end of a match.
#[inline]
pub fn plain(bits: &[bool], template: &[bool], blocks: usize) -> Vec<u64> {
    let find = |rest: &[bool]| {
        rest.windows(template.len())
            .position(|window| window == template)
    };
    let matches = |mut rest: &[bool]| {
        let mut count = 0;
        while let Some(start) = find(rest) {
            rest = &rest[start + template.len()..];
            count += 1;
        }
        count
    };
    let whole_blocks = bits.chunks_exact(bits.len() / blocks).take(blocks);
    whole_blocks.map(matches).collect()
}
