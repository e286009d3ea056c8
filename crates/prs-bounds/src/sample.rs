//! One sequence under check, with the counts that several theorems share.

use std::cell::RefCell;

use prs_core::View;
use prs_nist::{Parameters, Test, paper};

use crate::{Error, Search, Sizes};

pub(crate) struct Sample<'a> {
    pub(crate) sequence: View<'a>,
    pub(crate) sizes: Sizes,
    pub(crate) search: &'a Search,
    /// The counts of the longest cyclic patterns so far.
    longest_counts: RefCell<Vec<u64>>,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(sequence: View<'a>, sizes: Sizes, search: &'a Search) -> Self {
        Self {
            sequence,
            sizes,
            search,
            longest_counts: RefCell::default(),
        }
    }

    /// The counts behind all statistics of `test`, one after the other.
    pub(crate) fn counts(&self, test: Test, parameters: Parameters) -> Result<Vec<u64>, Error> {
        let outcome = test.run(self.sequence, &parameters.cpu(self.search.current_cpu()))?;
        let statistics = outcome.statistics().iter();
        Ok(statistics
            .flat_map(|statistic| &statistic.counts)
            .copied()
            .collect())
    }

    /// As [`paper::cyclic_pattern_counts`]. A pattern's count is that of all longer ones that begin
    /// with it, so only a new longest length needs a pass.
    pub(crate) fn pattern_counts(&self, pattern_len: usize) -> Result<Vec<u64>, Error> {
        let mut counts = vec![0; 1 << pattern_len];
        let mut longest = self.longest_counts.borrow_mut();
        if longest.len() < counts.len() {
            *longest = paper::cyclic_pattern_counts(self.sequence, pattern_len)?;
        }
        for with_same_ending in longest.chunks(counts.len()) {
            for (count, longer) in counts.iter_mut().zip(with_same_ending) {
                *count += longer;
            }
        }
        Ok(counts)
    }
}
