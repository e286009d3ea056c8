//! The histograms of the cyclic windows, which Serial and ApproximateEntropy share.

use std::collections::HashMap;

use prs_core::{CpuLevel, with_cpu};

use super::Bits;
use super::windows::{cyclic, without_last_bit};
use crate::Error;
use crate::error::check_memory;

/// The histogram for each pattern length from 0 up. A pattern's index has its first bit lowest.
pub(crate) struct Patterns {
    histograms: Vec<Vec<u64>>,
    len: usize,
    cpu: CpuLevel,
}

impl Patterns {
    /// Only the longest patterns are counted. Around a cycle each shorter window begins just one
    /// longer one, so the shorter histograms follow by addition.
    pub(crate) fn count(bits: Bits<'_>, longest: usize) -> Result<Self, Error> {
        // The shorter histograms together are as large as the longest.
        check_memory((2 * size_of::<u64>()) << longest)?;
        let shorter = |longer: &Vec<u64>| (longer.len() > 1).then(|| without_last_bit(longer));
        let counted = cyclic(bits, longest)?;
        let mut histograms: Vec<Vec<u64>> = std::iter::successors(Some(counted), shorter).collect();
        histograms.reverse();
        Ok(Self {
            histograms,
            len: bits.len,
            cpu: bits.cpu,
        })
    }

    pub(crate) fn histogram(&self, pattern_len: usize) -> &[u64] {
        &self.histograms[pattern_len]
    }

    /// Σ count² over the patterns of this length.
    pub(crate) fn sum_of_squares(&self, pattern_len: usize) -> u128 {
        let counts = self.histogram(pattern_len);
        if u32::try_from(self.len).is_err() {
            return counts.iter().map(|&count| u128::from(count).pow(2)).sum();
        }
        // The sum is at most n², so it fits a word.
        let mut sum = 0;
        with_cpu!(self.cpu, _ => for &count in counts {
            sum += u64::from(count as u32).pow(2);
        });
        sum.into()
    }

    /// The number of patterns of this length that occur.
    pub(crate) fn occurring(&self, pattern_len: usize) -> u64 {
        let counts = self.histogram(pattern_len);
        let mut occurring = 0;
        with_cpu!(self.cpu, _ => for &count in counts {
            occurring += u64::from(count > 0);
        });
        occurring
    }
}

/// The plain twin: the share of each pattern that occurs among the cyclic windows.
#[inline]
pub(crate) fn plain_shares(bits: &[bool], pattern_len: usize) -> Vec<f64> {
    let cycle = [bits, &bits[..pattern_len]].concat();
    let mut counts = HashMap::new();
    for start in 0..bits.len() {
        let window = &cycle[start..start + pattern_len];
        *counts.entry(window).or_insert(0.0) += 1.0;
    }
    let share = |count: f64| count / bits.len() as f64;
    counts.into_values().map(share).collect()
}
