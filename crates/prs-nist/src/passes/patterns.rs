//! The counts of the cyclic windows, which Serial and ApproximateEntropy share.
//!
//! Only the longest windows are read. Around a cycle each shorter window begins just one longer one,
//! and ends just one, so the shorter counts follow by addition. A pattern's index has its first bit
//! lowest.

use std::collections::HashMap;

use prs_core::{CpuLevel, with_cpu};

use super::Bits;
use super::windows::{cyclic, cyclic_list, without_last_bit};
use crate::Error;
use crate::error::check_memory;

/// Listing a window takes about as long as clearing and summing this many counters.
const COUNTERS_PER_LISTED: usize = 8;

/// A test reads the patterns of its own length, and those that are up to this much shorter.
const MAX_DROPPED: usize = 2;

/// With this many marks for each window, few windows share one by chance.
const MARKS_PER_WINDOW: usize = 16;

#[derive(Clone)]
pub(crate) struct Patterns {
    counts: Counts,
    len: usize,
    cpu: CpuLevel,
}

#[derive(Clone)]
enum Counts {
    /// One for each pattern length from 0 up. Those that are not served are empty.
    Histograms(Vec<Vec<u64>>),
    /// For far fewer windows than there are patterns.
    Listed(List),
}

#[derive(Clone)]
struct List {
    longest: usize,
    /// The number of windows that are unlike all others, even without [`MAX_DROPPED`] first bits.
    lone: u64,
    /// The rest, in rising order. They stay in order without their first bits.
    others: Vec<u32>,
}

/// Whether `len` windows are worth a counter for each pattern of `pattern_len` bits.
pub(super) fn fills_histogram(len: usize, pattern_len: usize) -> bool {
    len >= (1 << pattern_len) / COUNTERS_PER_LISTED
}

impl Patterns {
    /// Serves the tests of the lengths `shortest` to `longest`. They may differ only if the sequence
    /// [fills a histogram](fills_histogram) of the longest.
    pub(super) fn count(bits: Bits<'_>, shortest: usize, longest: usize) -> Result<Self, Error> {
        let counts = if fills_histogram(bits.len, longest) {
            // The shorter histograms together are as large as the longest.
            check_memory((2 * size_of::<u64>()) << longest)?;
            let mut histograms = vec![Vec::new(); longest + 1];
            histograms[longest] = cyclic(bits, longest)?;
            for len in (shortest.saturating_sub(MAX_DROPPED)..longest).rev() {
                histograms[len] = without_last_bit(&histograms[len + 1]);
            }
            Counts::Histograms(histograms)
        } else {
            Counts::Listed(List::new(bits, longest)?)
        };
        Ok(Self {
            counts,
            len: bits.len,
            cpu: bits.cpu,
        })
    }

    /// Σ count² over the patterns of this length.
    pub(crate) fn sum_of_squares(&self, pattern_len: usize) -> u128 {
        let square = |count: u64| u128::from(count).pow(2);
        match &self.counts {
            Counts::Histograms(histograms) if u32::try_from(self.len).is_err() => {
                histograms[pattern_len].iter().copied().map(square).sum()
            }
            Counts::Histograms(histograms) => {
                // The sum is at most n², so it fits a word.
                let mut sum = 0;
                with_cpu!(self.cpu, _ => for &count in &histograms[pattern_len] {
                    sum += u64::from(count as u32).pow(2);
                });
                sum.into()
            }
            Counts::Listed(list) => {
                let groups = list.alike(&list.others, pattern_len);
                let of_others: u128 = groups.map(|group| square(group.len() as u64)).sum();
                u128::from(list.lone) + of_others
            }
        }
    }

    /// The number of patterns of this length that occur.
    pub(crate) fn occurring(&self, pattern_len: usize) -> u64 {
        match &self.counts {
            Counts::Histograms(histograms) => {
                let mut occurring = 0;
                with_cpu!(self.cpu, _ => for &count in &histograms[pattern_len] {
                    occurring += u64::from(count > 0);
                });
                occurring
            }
            Counts::Listed(list) => {
                list.lone + list.alike(&list.others, pattern_len).count() as u64
            }
        }
    }

    /// Σ `term`(c, c′) over the patterns of `shorter_len` + 1 bits, where c counts a pattern, and c′
    /// what is left of it without the bit at one end. That is the same end for all patterns, but
    /// either. `term` must give 0 for c = 0.
    // Inlined, it keeps the sum on the stack, and takes four times as long.
    #[inline(never)]
    pub(crate) fn sum_with_shorter(
        &self,
        shorter_len: usize,
        term: impl Fn(u64, u64) -> f64,
    ) -> f64 {
        let mut sum = 0.0;
        match &self.counts {
            Counts::Histograms(histograms) => {
                let prefixes = &histograms[shorter_len];
                for with_last_bit in histograms[shorter_len + 1].chunks(prefixes.len()) {
                    for (&count, &prefix) in with_last_bit.iter().zip(prefixes) {
                        sum += term(count, prefix);
                    }
                }
            }
            Counts::Listed(list) => {
                sum += list.lone as f64 * term(1, 1);
                for with_suffix in list.alike(&list.others, shorter_len) {
                    for equal in list.alike(with_suffix, shorter_len + 1) {
                        sum += term(equal.len() as u64, with_suffix.len() as u64);
                    }
                }
            }
        }
        sum
    }
}

impl List {
    /// Each window sets the mark of its last bits. One whose mark is set only once is lone.
    fn new(bits: Bits<'_>, longest: usize) -> Result<Self, Error> {
        let count = (MARKS_PER_WINDOW * bits.len).next_power_of_two();
        check_memory(bits.len * size_of::<u32>() + count)?;
        let mut others = cyclic_list(bits, longest);
        let mark_of = |window: u32| (window >> MAX_DROPPED) as usize & (count - 1);

        let mut marks = vec![0u8; count];
        for &window in &others {
            marks[mark_of(window)] = marks[mark_of(window)].saturating_add(1);
        }
        // As `retain` does, but without a branch to mispredict.
        let mut kept = 0;
        for index in 0..others.len() {
            let window = others[index];
            others[kept] = window;
            kept += usize::from(marks[mark_of(window)] > 1);
        }
        others.truncate(kept);
        others.sort_unstable();
        Ok(Self {
            longest,
            lone: (bits.len - others.len()) as u64,
            others,
        })
    }

    /// Cuts sorted windows into those with the same last `pattern_len` bits.
    fn alike<'a>(&self, windows: &'a [u32], pattern_len: usize) -> impl Iterator<Item = &'a [u32]> {
        let dropped = self.longest - pattern_len;
        windows.chunk_by(move |earlier, later| (earlier ^ later) >> dropped == 0)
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
