//! Counts added up over all streams, where their law is known exactly.
//!
//! A total is the same however the data is cut, and its tail has a proven bound. So it needs no
//! discount, and any fixed defect that it sees is found once there is enough data.

use std::sync::Arc;

use crate::Statistic;

/// The law, for a good source, of what one stream adds to the totals.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pool {
    /// The [`Statistic::tally`] is distributed as a sum of at most `trials` independent indicators,
    /// and has the mean `trials`·`probability`.
    Indicators { trials: usize, probability: f64 },
    /// The [`Statistic::counts`] are independent blocks in classes with these probabilities.
    Classes(Arc<[f64]>),
    /// The [`Statistic::tally`] adds the squares of the sums of independent blocks.
    SquaredSums { blocks: usize, block_len: usize },
}

impl Pool {
    pub(crate) fn coin_flips(trials: usize) -> Self {
        Self::Indicators {
            trials,
            probability: 0.5,
        }
    }
}

/// The totals of one row.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Totals {
    pool: Pool,
    /// One for each class, or else one.
    sums: Vec<u128>,
}

impl Totals {
    pub(super) fn new(pool: Pool) -> Self {
        let sums = match &pool {
            Pool::Classes(probabilities) => vec![0; probabilities.len()],
            Pool::Indicators { .. } | Pool::SquaredSums { .. } => vec![0],
        };
        Self { pool, sums }
    }

    pub(super) fn add(&mut self, statistic: &Statistic) {
        match self.pool {
            Pool::Classes(_) => self.add_each(statistic.counts.iter().map(|&count| count.into())),
            Pool::Indicators { .. } | Pool::SquaredSums { .. } => self.sums[0] += statistic.tally,
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.add_each(other.sums.iter().copied());
    }

    pub(super) fn sums(&self) -> &[u128] {
        &self.sums
    }

    /// These totals with other `sums`, if `tested` streams of `len` bits can give them.
    #[cfg(feature = "serde")]
    pub(super) fn restored(&self, sums: Vec<u128>, tested: u64, len: usize) -> Option<Self> {
        let most_of_one = match self.pool {
            Pool::Indicators { trials, .. } => trials as u128,
            Pool::Classes(_) => len as u128,
            Pool::SquaredSums { block_len, .. } => len as u128 * block_len as u128,
        };
        let most = most_of_one.checked_mul(tested.into())?;
        let is_possible = sums.len() == self.sums.len() && sums.iter().all(|&sum| sum <= most);
        let pool = self.pool.clone();
        is_possible.then_some(Self { pool, sums })
    }

    fn add_each(&mut self, counts: impl Iterator<Item = u128>) {
        for (sum, count) in self.sums.iter_mut().zip(counts) {
            *sum += count;
        }
    }

    /// A good source gives at most p here with a probability of at most p.
    pub(super) fn p_value(&self, streams: u64) -> f64 {
        let in_all = |each: usize| u128::from(streams) * each as u128;
        let bound = match self.pool {
            Pool::Indicators {
                trials,
                probability,
            } => binomial_bound(self.sums[0], in_all(trials), probability),
            Pool::Classes(ref probabilities) => {
                // Each class alone is binomial, and Bonferroni's inequality joins them.
                let blocks = self.sums.iter().sum();
                let classes = self.sums.iter().zip(probabilities.iter());
                let bounds = classes.map(|(&count, &chance)| binomial_bound(count, blocks, chance));
                probabilities.len() as f64 * bounds.fold(1.0, f64::min)
            }
            Pool::SquaredSums { blocks, block_len } => {
                let chi_square = self.sums[0] as f64 / block_len as f64;
                squared_sums_bound(chi_square, in_all(blocks) as f64)
            }
        };
        bound.min(1.0)
    }
}

/// 2·exp(−n·D), where D is the relative entropy of the observed share to `probability`.
///
/// Each tail of a sum of independent indicators is at most exp(−n·D), by Theorem 1 of Hoeffding,
/// *Probability inequalities for sums of bounded random variables* (1963).
fn binomial_bound(successes: u128, trials: u128, probability: f64) -> f64 {
    let term = |count: u128, chance: f64| {
        if count == 0 {
            return 0.0;
        }
        let expected = trials as f64 * chance;
        count as f64 * ((count as f64 - expected) / expected).ln_1p()
    };
    // A sum of probabilities may have been rounded to just above 1.
    let of_failure = (1.0 - probability).max(0.0);
    let entropy = term(successes, probability) + term(trials - successes, of_failure);
    2.0 * (-entropy).exp()
}

/// Chernoff's bound on the upper tail of χ² = Σ Sᵢ²/M over t blocks: exp(−t·(r − 1 − ln r)/2) for
/// r = χ²/t > 1.
///
/// No even moment of Sᵢ/√M exceeds that of a standard normal variable. So the moment generating
/// function of χ² is at most that of its limit law, and the bound for that law holds exactly.
fn squared_sums_bound(chi_square: f64, blocks: f64) -> f64 {
    let excess = (chi_square / blocks - 1.0).max(0.0);
    (-blocks * (excess - excess.ln_1p()) / 2.0).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The law of the sum of `count` independent copies of a whole number with the law `one`.
    fn law_of_sum(one: &[f64], count: usize) -> Vec<f64> {
        (0..count).fold(vec![1.0], |sum, _| {
            let mut next = vec![0.0; sum.len() + one.len() - 1];
            for (left, first) in sum.iter().enumerate() {
                for (right, second) in one.iter().enumerate() {
                    next[left + right] += first * second;
                }
            }
            next
        })
    }

    /// The p-value must be valid at every level, and within `waste` of the true tail near 10⁻⁶.
    fn assert_valid_and_sharp(pool: Pool, one_stream: &[f64], streams: usize, waste: f64) {
        let law = law_of_sum(one_stream, streams);
        let p_value = |total: usize| {
            let sums = vec![total as u128];
            let pool = pool.clone();
            Totals { pool, sums }.p_value(streams as u64)
        };
        let chance_of_at_most = |level: f64| -> f64 {
            let possible = (0..law.len()).filter(|&total| law[total] > 0.0);
            let reaching = possible.filter(|&total| p_value(total) <= level);
            reaching.map(|total| law[total]).sum()
        };
        for level in (1..40).map(|power| 0.5f64.powi(power)) {
            assert!(chance_of_at_most(level) <= level, "{pool:?} at {level}");
        }
        assert!(chance_of_at_most(1e-6) > 1e-6 / waste, "{pool:?}");
    }

    /// The law of `tally` over all strings of `len` bits.
    fn law_over_strings(len: u32, tally: impl Fn(u32) -> usize) -> Vec<f64> {
        let mut law = vec![0.0; (0..1 << len).map(&tally).max().unwrap() + 1];
        for string in 0..1 << len {
            law[tally(string)] += 0.5f64.powi(len as i32);
        }
        law
    }

    #[test]
    fn bounds_hold_against_the_exact_laws() {
        assert_valid_and_sharp(Pool::coin_flips(1), &[0.5, 0.5], 1000, 25.0);

        let squared_sum = |block: u32| (2 * block.count_ones()).abs_diff(12).pow(2) as usize;
        let pool = Pool::SquaredSums {
            blocks: 1,
            block_len: 12,
        };
        assert_valid_and_sharp(pool, &law_over_strings(12, squared_sum), 40, 1000.0);

        let matches = |block: u32| (0..12).filter(|at| block >> at & 63 == 0b000011).count();
        let pool = Pool::Indicators {
            trials: 12,
            probability: 1.0 / 64.0,
        };
        assert_valid_and_sharp(pool, &law_over_strings(17, matches), 300, 200.0);
    }
}
