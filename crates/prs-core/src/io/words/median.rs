//! Terms by the side of the median that each number lies on.

use std::io::Read;

use super::short_decimal;
use crate::io::{Doubt, ReadError, ReadOptions, Reader};

/// They are held twice as `f64`, which is 1 GiB.
pub(super) const MAX_NUMBERS: usize = 1 << 26;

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
    /// `numbers` are finite, and at least one.
    pub(in crate::io) fn of(numbers: &[f64]) -> Result<Self, Doubt> {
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
            return Err(Doubt::on_numbers(format!(
                "the median has ties: {ties} of {} numbers equal {}, so at best it gives {ones} ones \
                 and {zeros} zeros, whatever the source; a median needs numbers with more digits",
                numbers.len(),
                short_decimal(middle)
            )));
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

    pub(in crate::io) fn is_plus(self, number: f64) -> bool {
        number > self.level() || self.are_ties_plus && number == self.level()
    }

    /// What a verdict must allow for. `whose` says which numbers it is the median of.
    pub(in crate::io) fn warning(self, whose: &str) -> Doubt {
        let side = if self.are_ties_plus { "from" } else { "above" };
        Doubt::new(format!(
            "the bit is 1 for the numbers {side} {}, {whose}; that evens out ones and zeros, so no \
             test can see a bias of the source",
            short_decimal(self.level())
        ))
    }
}

/// Finds one median for several inputs. With a median of its own each would be too well balanced.
///
/// ```
/// use prs_core::io::{MedianPool, ReadOptions, Reader};
/// let files = ["0.1 0.2 0.8", "0.3 0.7 0.9"];
/// let mut pool = MedianPool::new();
/// for file in files {
///     pool.add(file.as_bytes(), ReadOptions::new())?;
/// }
/// let options = ReadOptions::new().median(pool.median()?);
/// assert_eq!(Reader::new(files[0].as_bytes(), options)?.read_to_end()?.to_string(), "--+");
/// # Ok::<(), prs_core::io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MedianPool {
    numbers: Vec<f64>,
}

impl MedianPool {
    /// One with no numbers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads all numbers of `source`.
    ///
    /// # Errors
    /// A fault in the input, or [`ReadError::Options`] past 2²⁶ numbers in all. Then none is added.
    pub fn add(&mut self, source: impl Read, options: ReadOptions) -> Result<(), ReadError> {
        let mut numbers = Reader::numbers(source, options)?;
        if self.numbers.len() + numbers.len() > MAX_NUMBERS {
            return Err(too_many_for_median());
        }
        self.numbers.append(&mut numbers);
        Ok(())
    }

    /// The median of all that was added, in linear time.
    ///
    /// # Errors
    /// [`ReadError::Empty`], or [`ReadError::Doubt`] if ties leave the terms biased.
    pub fn median(&self) -> Result<Median, ReadError> {
        if self.numbers.is_empty() {
            return Err(ReadError::Empty);
        }
        Median::of(&self.numbers).map_err(ReadError::Doubt)
    }
}

pub(in crate::io) fn too_many_for_median() -> ReadError {
    ReadError::Options(format!(
        "a median is limited to {MAX_NUMBERS} numbers; give the threshold as a number"
    ))
}
