//! Serial and ApproximateEntropy, which share the histograms of the cyclic windows.

use prs_core::{CpuLevel, with_cpu};

use super::Bits;
use super::windows::{cyclic, without_last_bit};
use crate::Statistic;
use crate::special::chi_square_tail;

/// The histogram for each pattern length from 0 up.
pub(crate) struct Patterns {
    histograms: Vec<Vec<u64>>,
    len: usize,
    cpu: CpuLevel,
}

impl Patterns {
    pub(crate) fn count(bits: Bits<'_>, longest: usize) -> Self {
        let shorter = |longer: &Vec<u64>| (longer.len() > 1).then(|| without_last_bit(longer));
        let mut histograms: Vec<Vec<u64>> =
            std::iter::successors(Some(cyclic(bits, longest)), shorter).collect();
        histograms.reverse();
        Self {
            histograms,
            len: bits.len,
            cpu: bits.cpu,
        }
    }

    /// n·ψ²_m = 2^m·Σ count² − n².
    fn scaled_psi_squared(&self, pattern_len: usize) -> u128 {
        let (counts, mut small) = (&self.histograms[pattern_len], 0);
        let squares: u128 = if u32::try_from(self.len).is_ok() {
            // The sum is at most n², so it fits a word.
            with_cpu!(self.cpu, _ => for &count in counts {
                small += u64::from(count as u32).pow(2);
            });
            small.into()
        } else {
            counts.iter().map(|&count| u128::from(count).pow(2)).sum()
        };
        (squares << pattern_len) - (self.len as u128).pow(2)
    }

    fn occurring(&self, pattern_len: usize) -> u64 {
        let mut occurring = 0;
        with_cpu!(self.cpu, _ => for &count in &self.histograms[pattern_len] {
            occurring += u64::from(count > 0);
        });
        occurring
    }

    pub(crate) fn serial(&self, pattern_len: usize) -> Vec<Statistic> {
        let [full, shorter, shortest] =
            [0, 1, 2].map(|less| self.scaled_psi_squared(pattern_len - less));
        let occurring = self.occurring(pattern_len);
        let statistic = |scaled: u128, degrees: u64| {
            let value = scaled as f64 / self.len as f64;
            Statistic::new(value, chi_square_tail(value, degrees), vec![occurring])
        };
        vec![
            statistic(full - shorter, 1 << (pattern_len - 1)),
            statistic(full + shortest - 2 * shorter, 1 << (pattern_len - 2)),
        ]
    }

    /// 2n·(ln 2 − ApEn) is summed as 2·Σ c·ln(2c/c′), with c′ the count of a pattern's prefix, so
    /// that no large terms cancel.
    pub(crate) fn approximate_entropy(&self, pattern_len: usize) -> Statistic {
        let pairs = self.histograms[pattern_len + 1]
            .iter()
            .zip(self.histograms[pattern_len].iter().cycle());
        let term =
            |count: f64, prefix: f64| 2.0 * count * ((2.0 * count - prefix) / prefix).ln_1p();
        let terms = pairs
            .filter(|&(&count, _)| count > 0)
            .map(|(&count, &prefix)| term(count as f64, prefix as f64));
        let value = terms.sum::<f64>().max(0.0);
        let counts = vec![self.occurring(pattern_len), self.occurring(pattern_len + 1)];
        Statistic::new(value, chi_square_tail(value, 1 << pattern_len), counts)
    }
}
