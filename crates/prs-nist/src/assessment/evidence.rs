//! What the p-values of one row say against the source: three signs, each with a p-value.
//!
//! The standard's p-values are approximations, so they are discounted. The constants here are
//! limits on how far off they may be, for a row that counts. The tests measure that on good data
//! at the edges of what counts, and check that bad data is still rejected.

use crate::special::chi_square_tail;

/// Sums are kept in multiples of this, as whole numbers, so that they merge exactly.
const UNIT: f64 = 1.0 / (1u64 << 32) as f64;

/// Below this a p-value counts half on the log scale.
const TRUSTED_P_VALUE: f64 = 0.001;

/// How far the mean of −ln p may lie above 1, and the mean of p above ½, for a good source.
const SURPRISE_DRIFT: f64 = 0.2;
const MEAN_DRIFT: f64 = 0.08;

/// Sums over the streams, in [`UNIT`]s. The surprise of a p-value is −ln p, discounted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Evidence {
    greatest_surprise: u128,
    total_surprise: u128,
    total_p_value: u128,
}

impl Evidence {
    pub(super) fn of(p_value: f64) -> Self {
        let surprise = -p_value.max(f64::MIN_POSITIVE).ln();
        let halved_past_trust = (surprise - TRUSTED_P_VALUE.ln()) / 2.0;
        let discounted = (surprise.min(halved_past_trust) / UNIT) as u128;
        Self {
            greatest_surprise: discounted,
            total_surprise: discounted,
            total_p_value: (p_value / UNIT) as u128,
        }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.greatest_surprise = self.greatest_surprise.max(other.greatest_surprise);
        self.total_surprise += other.total_surprise;
        self.total_p_value += other.total_p_value;
    }

    pub(super) fn sums(self) -> [u128; 3] {
        [
            self.greatest_surprise,
            self.total_surprise,
            self.total_p_value,
        ]
    }

    /// The evidence with these [`sums`](Self::sums), if `tested` streams can give them.
    #[cfg(feature = "serde")]
    pub(super) fn restored(sums: [u128; 3], tested: u64) -> Option<Self> {
        let [greatest_surprise, total_surprise, total_p_value] = sums;
        let tested = u128::from(tested);
        let is_possible = greatest_surprise <= Self::of(0.0).greatest_surprise
            && (greatest_surprise..=greatest_surprise * tested).contains(&total_surprise)
            && total_p_value <= Self::of(1.0).total_p_value * tested;
        is_possible.then_some(Self {
            greatest_surprise,
            total_surprise,
            total_p_value,
        })
    }

    /// The p-value of the strongest sign among `tested` streams. One stream has only the first.
    pub(super) fn strongest_sign(self, tested: u64) -> f64 {
        let count = tested as f64;
        let one_very_small = count * (-(self.greatest_surprise as f64) * UNIT).exp();
        if tested == 1 {
            return one_very_small;
        }

        // Fisher's method: −2·Σ ln p is χ² with two degrees of freedom for each p-value.
        let surprise = self.total_surprise as f64 * UNIT - SURPRISE_DRIFT * count;
        let many_small = chi_square_tail(2.0 * surprise, 2 * tested);

        // A uniform variable is sub-Gaussian with the variance 1/12.
        let mean = self.total_p_value as f64 * UNIT / count;
        let excess = (mean - 0.5 - MEAN_DRIFT).max(0.0);
        let many_large = (-6.0 * count * excess * excess).exp();

        one_very_small.min(many_small).min(many_large)
    }
}
