//! The bound for NonOverlappingTemplate, section 2.7 of SP 800-22.
//!
//! It is not in the paper. Let W_j count an aperiodic template of m terms in block j, and let μ be its
//! mean. Then |W_j − μ| ≤ 2·N_m for every block and template.
//!
//! **Proof.** An aperiodic template cannot overlap itself, so W_j counts all its matches at the M − m + 1
//! positions of block j, and μ = (M − m + 1)/2^m. So W_j − μ is the difference between the deviations of
//! two prefixes, each at most N_m. ∎

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::{Parameters, Test};

use super::{Definition, LeftSide, Premise};
use crate::draft::{Draft, Sides, Statement, chi_square_tail};
use crate::sample::Sample;
use crate::{Bound, Enclosure, Error, Measure, Sizes};

pub(crate) struct NonOverlappingTemplate;

impl Definition for NonOverlappingTemplate {
    fn id(&self) -> &'static str {
        "non-overlapping-template"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let m = facts.sizes.template_len;
        let blocks = facts.sizes.template_blocks;
        let block_len = &facts.len / blocks;
        let patterns = 1usize << m;
        let sides = || {
            // A block has from 0 to ⌊M/m⌋ matches.
            let mean = Enclosure::from(&block_len + 1u8 - m) / patterns;
            let above_mean = Enclosure::from(&block_len / m) - &mean;
            Some(Sides {
                bound: facts.value(Measure::Normality(m)) * 2,
                trivial: above_mean.max(mean),
            })
        };
        // Every block may deviate fully, and σ² = M·(2^m − (2m − 1))/4^m.
        let tail = |most: &BigRational| {
            let scaled_variance = &block_len * (patterns - (2 * m - 1));
            let variance = BigRational::new(scaled_variance, BigInt::from(patterns).pow(2));
            let chi_square = most * most * BigInt::from(blocks) / variance;
            Some(chi_square_tail(&chi_square, blocks as u64))
        };
        let statement = Statement::at_most("|Wj - mu|", format!("2 Nm, m = {m}"));
        Ok(draft
            .claim(statement, vec![draft.long_enough(m * blocks)])
            .valued(sides)
            .testing(Test::NonOverlappingTemplate, tail))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(greatest_deviation)
    }

    fn searched_measures(&self, sizes: &Sizes) -> Vec<Measure> {
        vec![Measure::Normality(sizes.template_len)]
    }

    fn rests_on(&self, sizes: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(sizes.template_len))
    }
}

fn greatest_deviation(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let m = sample.sizes.template_len;
    let blocks = sample.sizes.template_blocks;
    let positions = (sample.sequence.len() / blocks + 1 - m) as u64;
    let parameters = Parameters::new().template_len(m).template_blocks(blocks);
    let counts = sample.counts(Test::NonOverlappingTemplate, parameters)?;
    // μ = positions/2^m.
    let scaled = counts
        .into_iter()
        .map(|matches| (matches << m).abs_diff(positions));
    Ok(Enclosure::from(scaled.max().unwrap_or(0)) / (1u64 << m))
}
