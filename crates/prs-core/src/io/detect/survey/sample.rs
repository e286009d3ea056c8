//! What the numbers of an input look like. The first are kept, and the others only tallied.

use crate::io::decode::rule::tally::Tally;
use crate::io::value::{LARGEST_EXACT, Value, short_decimal};

/// n uniform numbers leave a share t/n at one end of their range empty with a chance below e^−t,
/// which for this t is 10⁻⁶.
pub(crate) const EMPTY_END: f64 = 14.0;

/// The same for both ends together, where the chance is (1 + t)·e^−t.
const EMPTY_ENDS: f64 = 17.0;

/// Below this many numbers, neither a gap nor a constant bit tells anything.
pub(crate) const LEAST_FOR_SHAPE: usize = 32;

/// Chance takes a mean this many of its deviations away less than once in 10⁶ times.
pub(crate) const DEVIATIONS: f64 = 5.0;

/// An end of the range is this part of it.
const END_PART: f64 = 1.0 / 8.0;

/// An end with less than this share of its due is thin, as that of a noisy reading is. A remainder of
/// uniform numbers leaves any value at least half of it.
const THIN_END: f64 = 1.0 / 3.0;

/// Wider numbers than this pass the range of `f64` when they are summed.
const WIDEST_COMPARED: usize = 960;

#[derive(Debug)]
pub(crate) struct Survey {
    /// The first numbers, in ascending order. At least one.
    pub(crate) numbers: Vec<f64>,
    /// Their bits, if all are integers.
    pub(crate) integers: Option<Integers>,
    /// Of as many numbers as agree with the first in their ends.
    pub(crate) extent: Tally,
    /// Of all numbers that have been seen.
    pub(crate) all: Tally,
}

#[derive(Debug, Default)]
pub(crate) struct Integers {
    /// The bits that each needs, in ascending order.
    pub(crate) widths: Vec<usize>,
    /// Of the lowest 128 bits, those that are not the same in all.
    pub(crate) varying: u128,
}

impl Integers {
    fn of(values: &[Value], has_sign: bool) -> Option<Self> {
        let words: Vec<_> = values
            .iter()
            .map(Value::complement)
            .collect::<Option<_>>()?;
        let widths = words
            .iter()
            .map(|word| word.significant_bits() + usize::from(has_sign));
        let mut widths: Vec<usize> = widths.collect();
        widths.sort_unstable();
        let differences = words
            .iter()
            .map(|word| word.low_bits() ^ words[0].low_bits());
        let varying = differences.fold(0, |varying, difference| varying | difference);
        Some(Self { widths, varying })
    }
}

impl Survey {
    /// `None` if there is no number.
    pub(crate) fn of(values: impl Iterator<Item = Value>) -> Option<Self> {
        let values: Vec<Value> = values.filter(|value| !value.to_f64().is_nan()).collect();
        let mut numbers: Vec<f64> = values.iter().map(Value::to_f64).collect();
        numbers.sort_by(f64::total_cmp);
        let integers = Integers::of(&values, *numbers.first()? < 0.0);
        Some(Self::of_sorted(numbers, integers))
    }

    pub(crate) fn of_sorted(numbers: Vec<f64>, integers: Option<Integers>) -> Self {
        let extent = Tally::of(&numbers, None);
        Self {
            numbers,
            integers,
            extent,
            all: extent,
        }
    }

    /// Takes in the tally of a longer start. Ends far past those of the first numbers are damage or
    /// a tail, and say nothing of a range.
    pub(crate) fn learn(&mut self, all: Tally) {
        if all.count < self.numbers.len() as u64 {
            return;
        }
        let [least, greatest] = self.first_ends();
        let share = EMPTY_END / THIN_END / self.numbers.len() as f64;
        let reach = share * (greatest - least + self.unit());
        if least - reach <= all.least && all.greatest <= greatest + reach {
            self.extent = all;
        }
        self.all = all;
    }

    pub(crate) fn first_ends(&self) -> [f64; 2] {
        [self.numbers[0], self.numbers[self.numbers.len() - 1]]
    }

    pub(crate) fn least(&self) -> f64 {
        self.extent.least
    }

    pub(crate) fn greatest(&self) -> f64 {
        self.extent.greatest
    }

    /// That of the numbers which the ends rest on.
    pub(crate) fn count(&self) -> f64 {
        self.extent.count as f64
    }

    /// The room that one value takes.
    fn unit(&self) -> f64 {
        if self.are_whole() { 1.0 } else { 0.0 }
    }

    /// For integers, the number of values from the least to the greatest.
    pub(crate) fn size(&self) -> f64 {
        self.greatest() - self.least() + self.unit()
    }

    pub(crate) fn are_whole(&self) -> bool {
        self.integers.is_some()
    }

    /// The bits that all numbers fit in, if they are integers.
    pub(crate) fn width(&self) -> Option<usize> {
        let of_first = *self.integers.as_ref()?.widths.last()?;
        let magnitude = self.greatest().max(-self.least() - 1.0);
        let of_ends = match magnitude <= LARGEST_EXACT {
            true => u64::BITS - (magnitude as u64).leading_zeros() + u32::from(self.least() < 0.0),
            false => 0,
        };
        Some(of_first.max(of_ends as usize).max(1))
    }

    fn count_of(&self, wanted: f64) -> usize {
        self.numbers.iter().filter(|&&x| x == wanted).count()
    }

    /// Whether they are 0 and 1, or ±1. One in a hundred may be damaged.
    pub(crate) fn are_terms(&self) -> bool {
        let terms = self.count_of(1.0) + self.count_of(0.0).max(self.count_of(-1.0));
        100 * terms >= 99 * self.numbers.len() && !self.are_symbols()
    }

    /// Whether they are ±1, with no more zeros than the Legendre symbols modulo 5 have.
    pub(crate) fn are_symbols(&self) -> bool {
        let [minuses, zeros, ones] = [-1.0, 0.0, 1.0].map(|value| self.count_of(value));
        zeros > 0 && 2 * zeros <= minuses && minuses + zeros + ones == self.numbers.len()
    }

    /// The ends, in words.
    pub(crate) fn account(&self) -> String {
        match self.width() {
            Some(width) if width > f64::MANTISSA_DIGITS as usize => {
                format!("the values have up to {width} bits")
            }
            _ => format!(
                "the values run from {} to {}",
                short_decimal(self.least()),
                short_decimal(self.greatest())
            ),
        }
    }

    /// The share of the range of `width` bits that is empty at its lower and at its upper end.
    pub(crate) fn empty_ends(&self, width: usize) -> [f64; 2] {
        let size = 2_f64.powi(width as i32);
        let start = if self.least() < 0.0 { -size / 2.0 } else { 0.0 };
        let lower = (self.least() - start) / size;
        let upper = (start + size - 1.0 - self.greatest()) / size;
        [lower, upper]
    }

    /// Whether uniform numbers may well leave this share of their range empty, at both ends together.
    pub(crate) fn may_leave_empty(&self, share: f64) -> bool {
        -(-share).ln_1p() * self.count() <= EMPTY_ENDS
    }

    /// Whether the numbers reach as near to the ends of `width` bits as uniform ones would.
    pub(crate) fn fills(&self, width: usize) -> bool {
        let [lower, upper] = self.empty_ends(width);
        // A few numbers may all be alike by chance.
        let are_few = self.count() <= EMPTY_END;
        width > WIDEST_COMPARED || are_few || self.may_leave_empty(lower + upper)
    }

    /// Whether the mean and the spread are those of uniform integers.
    pub(crate) fn is_flat(&self) -> bool {
        let place = |x: f64| (x - self.least() + 0.5) / self.size();
        let distances = self.numbers.iter().map(|&x| (place(x) - 0.5).abs());
        let first_count = self.numbers.len() as f64;
        let mean_distance = distances.sum::<f64>() / first_count;
        // A uniform place has the mean 1/2 and the variance 1/12. Its distance from the middle is
        // uniform on half that range: the mean is 1/4, and the deviation half as large.
        let tolerance = |count: f64| DEVIATIONS / (12.0 * count).sqrt();
        // On few values the distance is that of a uniform number only within 1/size².
        let rounding = self.size().powi(-2);
        (place(self.extent.mean()) - 0.5).abs() <= tolerance(self.count())
            && (mean_distance - 0.25).abs() <= tolerance(first_count) / 2.0 + rounding
    }

    /// The share of the first numbers that lie less than `reach` from the lower end, and from the upper.
    pub(crate) fn shares_at_ends(&self, reach: f64) -> [f64; 2] {
        let [least, greatest] = self.first_ends();
        let lower = self.numbers.partition_point(|&x| x < least + reach);
        let upper = self.numbers.len() - self.numbers.partition_point(|&x| x <= greatest - reach);
        [lower, upper].map(|count| count as f64 / self.numbers.len() as f64)
    }

    /// How full the emptier and the fuller end are, where uniform numbers have 1.
    pub(crate) fn fullness_of_ends(&self) -> [f64; 2] {
        let part = END_PART * self.size();
        let reach = if self.are_whole() { part.ceil() } else { part };
        let [lower, upper] = self.shares_at_ends(reach);
        let due = reach / self.size();
        [lower.min(upper) / due, lower.max(upper) / due]
    }

    /// Whether the numbers stop short at both ends, as those of a range do, and do not peter out.
    pub(crate) fn has_sharp_ends(&self) -> bool {
        let [emptier, fuller] = self.fullness_of_ends();
        emptier >= THIN_END && fuller >= 2.0 * THIN_END
    }
}
