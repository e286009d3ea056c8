//! What the first numbers of an input suggest: a width, some low bits, or a threshold.
//!
//! Two findings let numbers be read with no option: that they are terms already, and that they fill
//! the type of their array. All others only word a refusal or a warning.

use super::Value;
use crate::io::{Doubt, MAX_WORD_BITS, ReadOptions, Threshold};

/// n uniform numbers leave a share t/n at one end of their range empty with a chance below e^−t,
/// which for this t is 10⁻⁶.
const EMPTY_END: f64 = 14.0;

/// Uniform words leave this many of their top bits zero, all counted, with a chance of 2⁻¹⁴.
const UNUSED_BITS: usize = 14;

/// Below this many numbers, a gap among them tells nothing.
const LEAST_FOR_LEVELS: usize = 32;

/// The low k bits of a noisy reading are nearly even if it spreads over 2^(k + this) values.
const NOISE_MARGIN_BITS: i32 = 4;

const USUAL_WIDTHS: [usize; 6] = [8, 16, 32, 64, 128, 256];

/// Wider numbers than this pass the range of `f64` when they are summed.
const WIDEST_COMPARED: usize = 960;

pub(in crate::io) struct Survey {
    /// In ascending order. At least one.
    numbers: Vec<f64>,
    /// The bits that each needs, in ascending order, if all are integers.
    widths: Option<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Proposal {
    WordBits(usize),
    LowBits(usize),
    Threshold(Threshold),
}

/// `value` in its shortest form that reads back the same.
pub(in crate::io) fn short_decimal(value: f64) -> String {
    if value == 0.0 || (1e-6..1e16).contains(&value.abs()) {
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}

impl Survey {
    /// `None` if there is no number.
    pub(in crate::io) fn of(values: impl Iterator<Item = Value>) -> Option<Self> {
        let values: Vec<Value> = values.filter(|value| !value.to_f64().is_nan()).collect();
        let mut numbers: Vec<f64> = values.iter().map(Value::to_f64).collect();
        numbers.sort_by(f64::total_cmp);
        let sign_bit = usize::from(*numbers.first()? < 0.0);
        let width = |value: &Value| Some(value.complement()?.significant_bits() + sign_bit);
        let mut widths: Option<Vec<usize>> = values.iter().map(width).collect();
        widths.iter_mut().for_each(|widths| widths.sort_unstable());
        Some(Self { numbers, widths })
    }

    fn least(&self) -> f64 {
        self.numbers[0]
    }

    fn greatest(&self) -> f64 {
        self.numbers[self.numbers.len() - 1]
    }

    fn count(&self) -> f64 {
        self.numbers.len() as f64
    }

    /// The bits that all numbers fit in, if they are integers.
    pub(in crate::io) fn width(&self) -> Option<usize> {
        self.widths.as_ref()?.last().map(|&width| width.max(1))
    }

    /// Whether they are 0 and 1, or ±1. One in a hundred may be damaged.
    pub(in crate::io) fn are_terms(&self) -> bool {
        let count = |wanted: f64| self.numbers.iter().filter(|&&x| x == wanted).count();
        let terms = count(1.0) + count(0.0).max(count(-1.0));
        100 * terms >= 99 * self.numbers.len()
    }

    /// Whether the data suggests words of `width` bits.
    pub(in crate::io) fn suggests_width(&self, width: usize) -> bool {
        self.proposal() == Some(Proposal::WordBits(width))
    }

    /// Whether they look uniform over the range of their width, and that is more than one bit.
    pub(in crate::io) fn are_even_words(&self) -> bool {
        self.width()
            .is_some_and(|width| width > 1 && self.suggests_width(width) && self.is_flat())
    }

    /// Why the numbers need an option, and `options` with the one that they suggest.
    pub(in crate::io) fn doubt(&self, options: &ReadOptions) -> Doubt {
        let proposal = self.proposal();
        let range = self.range();
        let finding = match (proposal, self.width()) {
            (Some(Proposal::WordBits(width)), _) if self.fills(width) => {
                format!("{range} and look like words of {width} bits")
            }
            (Some(Proposal::WordBits(width)), _) => {
                format!(
                    "{range} and do not fill a power of two evenly, but look like words of {width} bits"
                )
            }
            (Some(Proposal::LowBits(_)), _) => format!(
                "{range} and do not fill a power of two, so only their low bits can be even"
            ),
            (Some(Proposal::Threshold(_)), _) if self.gap().is_some() => {
                format!("{range} and lie at two levels")
            }
            (Some(Proposal::Threshold(_)), _) => format!("{range} and are not all whole"),
            (None, Some(width)) if width > MAX_WORD_BITS => {
                format!("the numbers are past the limit of {MAX_WORD_BITS} bits")
            }
            (None, _) => format!(
                "{range} and do not fill a power of two, so none of their bits is even by nature"
            ),
        };
        let plain = options.without_rule();
        Doubt::new(finding).settled_by(proposal.map(|proposal| match proposal {
            Proposal::WordBits(bits) => plain.word_bits(bits),
            Proposal::LowBits(bits) => plain.low_bits(bits),
            Proposal::Threshold(level) => plain.threshold(level),
        }))
    }

    /// A warning if the rule of `options` leaves terms uneven, whatever the source.
    pub(in crate::io) fn warning(&self, options: &ReadOptions) -> Option<Doubt> {
        if self.least() == self.greatest() {
            return None;
        }
        if let Some(Threshold::Value(level)) = options.threshold {
            let is_outside = level <= self.least() || level > self.greatest();
            let finding = format!("{}, all on one side of the threshold", self.range());
            return (is_outside && self.numbers.len() >= LEAST_FOR_LEVELS)
                .then(|| Doubt::new(finding));
        }
        let kept = options.kept_bits()?;
        let width = self.width()?;
        let has_unused_bits = kept.saturating_sub(width) * self.numbers.len() >= UNUSED_BITS;
        let is_uneven = width == kept && !self.fills(kept) && !self.suggests_width(kept);
        (has_unused_bits || is_uneven).then(|| {
            let start = format!("{kept} bits of each number are read, but ");
            self.doubt(options).introduced_by(&start)
        })
    }

    fn range(&self) -> String {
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

    fn proposal(&self) -> Option<Proposal> {
        let Some(widths) = &self.widths else {
            return Some(Proposal::Threshold(self.level_of_reals()));
        };
        let width = self.width().filter(|&width| width <= MAX_WORD_BITS)?;
        // A few numbers may all be small by chance.
        let may_be =
            |usual: &usize| *usual >= width && (usual - width) * widths.len() < UNUSED_BITS;
        if let Some(middle) = self.gap() {
            Some(Proposal::Threshold(Threshold::Value(middle)))
        } else if let Some(width) = self.width_without_outliers(widths) {
            Some(Proposal::WordBits(width))
        } else if self.fills(width) {
            let usual = USUAL_WIDTHS.into_iter().find(may_be);
            Some(Proposal::WordBits(usual.unwrap_or(width)))
        } else if self.are_biased_words(width) {
            Some(Proposal::WordBits(width))
        } else {
            self.even_low_bits().map(Proposal::LowBits)
        }
    }

    /// The share of the range of `width` bits that is empty at its lower and at its upper end.
    fn empty_ends(&self, width: usize) -> (f64, f64) {
        let size = 2_f64.powi(width as i32);
        let start = if self.least() < 0.0 { -size / 2.0 } else { 0.0 };
        let lower = (self.least() - start) / size;
        let upper = (start + size - 1.0 - self.greatest()) / size;
        (lower, upper)
    }

    /// Whether the numbers reach as near to both ends of `width` bits as uniform ones would.
    fn fills(&self, width: usize) -> bool {
        let (lower, upper) = self.empty_ends(width);
        width > WIDEST_COMPARED || lower.max(upper) <= EMPTY_END / self.count()
    }

    /// Whether the mean and the spread are those of uniform numbers, within five deviations.
    fn is_flat(&self) -> bool {
        let size = self.greatest() - self.least() + 1.0;
        let places = || self.numbers.iter().map(|x| (x - self.least() + 0.5) / size);
        let mean = places().sum::<f64>() / self.count();
        let mean_distance = places().map(|place| (place - 0.5).abs()).sum::<f64>() / self.count();
        // A uniform place has the mean 1/2 and the variance 1/12. Its distance from the middle is
        // uniform on half that range: the mean is 1/4, and the deviation half as large.
        let deviation = 1.0 / (12.0 * self.count()).sqrt();
        // On few values the distance is that of a uniform number only within 1/size².
        let rounding = size.powi(-2);
        (mean - 0.5).abs() <= 5.0 * deviation
            && (mean_distance - 0.25).abs() <= 5.0 * deviation / 2.0 + rounding
    }

    /// The width that all but the widest hundredth fill: two lines run together are damage, and
    /// must not widen the proposal until they fit.
    fn width_without_outliers(&self, widths: &[usize]) -> Option<usize> {
        let width = widths[widths.len() - 1 - widths.len().div_ceil(100).min(widths.len() - 1)];
        let limit = 2_f64.powi(width as i32 - i32::from(self.least() < 0.0));
        let kept = self
            .numbers
            .iter()
            .filter(|&&x| (-limit..limit).contains(&x));
        let rest = Self {
            numbers: kept.copied().collect(),
            widths: None,
        };
        let has_lost = (LEAST_FOR_LEVELS..self.numbers.len()).contains(&rest.numbers.len());
        (has_lost && width > 0 && rest.fills(width) && rest.is_flat()).then_some(width)
    }

    /// Words with biased bits come near both ends of a usual width, and are not flat.
    fn are_biased_words(&self, width: usize) -> bool {
        let (lower, upper) = self.empty_ends(width);
        USUAL_WIDTHS.contains(&width) && lower.max(upper) <= 0.25 && !self.is_flat()
    }

    /// The low bits that are even for numbers like these, if there are any.
    fn even_low_bits(&self) -> Option<usize> {
        let size = self.greatest() - self.least() + 1.0;
        let decimals = size.log10().ceil();
        let missing = 1.0 - size / 10_f64.powf(decimals);
        let bits = if self.is_flat() && self.count() >= EMPTY_END * size {
            // Both ends have been seen, so the number of values is known.
            (size as u64).trailing_zeros() as usize
        } else if self.is_flat() && missing <= 2.0 * EMPTY_END / self.count() {
            // 2^d divides 10^d.
            decimals as usize
        } else {
            let has_room = |&bits: &i32| 2_f64.powi(bits + NOISE_MARGIN_BITS) <= size;
            [8, 4, 2].into_iter().find(has_room).unwrap_or(1) as usize
        };
        (bits > 0).then_some(bits)
    }

    /// A round number in the middle, if the numbers lie at two levels with half their range empty.
    fn gap(&self) -> Option<f64> {
        let pairs = self.numbers.windows(2).enumerate();
        let gap = |pair: &[f64]| pair[1] - pair[0];
        let (index, widest) = pairs.max_by(|left, right| gap(left.1).total_cmp(&gap(right.1)))?;
        let lower_count = index + 1;
        let fewer = lower_count.min(self.numbers.len() - lower_count);
        let are_two_values = widest[0] == self.least() && widest[1] == self.greatest();
        let is_wide = 2.0 * gap(widest) > self.greatest() - self.least();
        // One far value is damage, and not a level.
        let has_levels = self.numbers.len() >= LEAST_FOR_LEVELS
            && (are_two_values || 50 * fewer > self.numbers.len());
        (is_wide && has_levels && gap(widest).is_finite()).then(|| {
            let middle = widest[0].midpoint(widest[1]);
            match self.widths {
                Some(_) => middle.ceil(),
                None => rounded(middle, gap(widest) / 10.0),
            }
        })
    }

    fn level_of_reals(&self) -> Threshold {
        let (least, greatest) = (self.least(), self.greatest());
        let slack = (EMPTY_END / self.count()).max(0.1);
        let median = self.numbers[self.numbers.len() / 2];
        if let Some(middle) = self.gap() {
            Threshold::Value(middle)
        } else if (0.0..=slack).contains(&least) && (1.0 - slack..=1.0).contains(&greatest) {
            Threshold::Value(0.5)
        } else if least < 0.0 && greatest > 0.0 && median.abs() < slack * (greatest - least) / 2.0 {
            Threshold::Value(0.0)
        } else {
            Threshold::Median
        }
    }
}

/// The number with the fewest digits within `tolerance` of `value`.
fn rounded(value: f64, tolerance: f64) -> f64 {
    let with_digits = |digits: usize| format!("{value:.digits$e}").parse::<f64>().ok();
    let shorter = [0.0].into_iter().chain((0..17).filter_map(with_digits));
    let mut near = shorter.filter(|short| (short - value).abs() <= tolerance);
    near.next().unwrap_or(value)
}
