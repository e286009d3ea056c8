//! Terms by the side of the median that each number lies on.

use super::value::short_decimal;

/// They are held twice as `f64`, which is 1 GiB.
pub(crate) const MAX_NUMBERS: usize = 1 << 26;

/// Ties may leave ones and zeros this many deviations of fair bits apart. Frequency still passes
/// that at the level 0.01, which is 2.58 deviations.
const MOST_DEVIATIONS: f64 = 2.5;

/// Fewer numbers than this are too few for a verdict on their balance.
const LEAST_FOR_TIES: usize = 100;

/// The median of some numbers, and how it divides them.
///
/// The terms that it gives are not independent: their ones and zeros are evened out. A proven p-value
/// has to allow for that, as `Allowance::of_median` in `prs-measures` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Median {
    /// As the bits of an `f64`, which can be compared and hashed.
    level: u64,
    are_ties_plus: bool,
    ones: u64,
    zeros: u64,
}

impl Median {
    /// `numbers` are finite, and at least one. The error says how ties bias the terms.
    pub(crate) fn of(numbers: &[f64]) -> Result<Self, String> {
        let mut ranked = numbers.to_vec();
        // Of two middle numbers the upper one divides them as their mean does.
        let (_, &mut middle, _) = ranked.select_nth_unstable_by(numbers.len() / 2, f64::total_cmp);
        let below = numbers.iter().filter(|&&number| number < middle).count();
        let above = numbers.iter().filter(|&&number| number > middle).count();
        let ties = numbers.len() - below - above;
        let are_ties_plus = above <= below;
        let ones = if are_ties_plus { above + ties } else { above };
        let zeros = numbers.len() - ones;

        let deviations = ones.abs_diff(zeros) as f64 / (numbers.len() as f64).sqrt();
        if numbers.len() >= LEAST_FOR_TIES && deviations > MOST_DEVIATIONS {
            return Err(format!(
                "the median has ties: {ties} of {} numbers equal {}, so at best it gives {ones} ones \
                 and {zeros} zeros, whatever the source; a median needs numbers with more digits",
                numbers.len(),
                short_decimal(middle)
            ));
        }
        Ok(Self {
            level: middle.to_bits(),
            are_ties_plus,
            ones: ones as u64,
            zeros: zeros as u64,
        })
    }

    /// The middle number, or the upper of two.
    pub fn level(self) -> f64 {
        f64::from_bits(self.level)
    }

    /// How many of the numbers are +1.
    pub fn ones(self) -> u64 {
        self.ones
    }

    /// How many of them are −1.
    pub fn zeros(self) -> u64 {
        self.zeros
    }

    pub(crate) fn is_plus(self, number: f64) -> bool {
        number > self.level() || self.are_ties_plus && number == self.level()
    }

    /// What a verdict must allow for. `whose` says which numbers it is the median of.
    pub(crate) fn caveat(self, whose: &str) -> String {
        let side = if self.are_ties_plus { "from" } else { "above" };
        format!(
            "the bit is 1 for the numbers {side} {}, {whose}; that evens out ones and zeros, so no \
             test can see a bias of the source",
            short_decimal(self.level())
        )
    }
}
