//! What numbers seem to be, and the rule that then gives fair bits and keeps a flaw in sight.
//!
//! Two findings let numbers be read with no option: that they are terms already, and that they are
//! words of the type of their array. All others only word a refusal or a warning.

use std::f64::consts::PI;

use super::sample::{DEVIATIONS, EMPTY_END, LEAST_FOR_SHAPE, Survey};
use crate::io::decode::rule::tally::Tally;
use crate::io::value::{LARGEST_EXACT, short_decimal};
use crate::io::{Doubt, IntegerRange, MAX_WORD_BITS, Median, ReadOptions, Threshold};

/// Uniform words leave this many of their top bits zero, all counted, with a chance of 2⁻¹⁴.
pub(crate) const UNUSED_BITS: usize = 14;

const USUAL_WIDTHS: [usize; 6] = [8, 16, 32, 64, 128, 256];

/// An end of a range is sought within this many mean gaps of the outermost number. It lies further
/// out once in 150 times, and a miss by so little changes the count of no bit by more than about this.
const SOUGHT_GAPS: f64 = 5.0;

/// From this many numbers on, the ends of flat ones are known within a hundredth of their range.
const LEAST_FOR_ANY_ENDS: f64 = 100.0 * EMPTY_END;

/// Fractions are taken to lie in [0, 1] if they come this near to both ends, or as near as is due.
const NEAR_END: f64 = 0.02;

/// The quartiles of a normal law are this many deviations apart.
const DEVIATIONS_BETWEEN_QUARTILES: f64 = 1.349;

/// A rule that shifts a count by less than this many of its deviations is even enough.
pub(crate) const HARMLESS_DEVIATIONS: f64 = 2.0;

/// Fewer numbers on a threshold than this do not show that they are rounded.
const LEAST_TIES: u64 = 20;

/// What the numbers seem to be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Look {
    /// ±1 with a few zeros.
    Symbols,
    /// With the threshold between them.
    TwoLevels(f64),
    /// With their natural threshold.
    Fractions(Threshold),
    /// Of this width, like the next two.
    Words(usize),
    StuckWords(usize),
    BiasedWords(usize),
    Range(IntegerRange),
    /// Measured values, with the number of low bits that noise makes even, if any.
    Readings(Option<usize>),
    TooWide,
}

impl Survey {
    /// Whether the data suggests words of `width` bits.
    pub(crate) fn suggests_width(&self, width: usize) -> bool {
        let looks = [Look::Words, Look::StuckWords, Look::BiasedWords];
        looks.map(|look| look(width)).contains(&self.look())
    }

    /// Whether they look uniform over the range of their width, and that is more than one bit.
    pub(crate) fn are_even_words(&self) -> bool {
        let is_width = |width: usize| width > 1 && self.look() == Look::Words(width);
        self.width().is_some_and(is_width) && self.is_flat()
    }

    /// Why the numbers need an option, and `options` with the one that they suggest.
    pub(crate) fn doubt(&self, options: &ReadOptions) -> Doubt {
        let plain = options.without_rule();
        let (finding, remedy) = match self.look() {
            Look::Symbols => (
                "look like Legendre symbols, whose zeros count as +1".to_owned(),
                Some(plain.threshold(Threshold::Value(0.0))),
            ),
            Look::TwoLevels(level) => (
                "lie at two levels".to_owned(),
                Some(plain.threshold(Threshold::Value(level))),
            ),
            Look::Fractions(threshold) => {
                if let Some(doubt) = self.doubt_of_threshold(threshold) {
                    return doubt;
                }
                (
                    "are not all whole".to_owned(),
                    Some(plain.threshold(threshold)),
                )
            }
            Look::Words(width) => (
                format!("look like words of {width} bits"),
                Some(plain.word_bits(width)),
            ),
            Look::StuckWords(width) => (
                format!("look like words of {width} bits, of which some are stuck"),
                Some(plain.word_bits(width)),
            ),
            Look::BiasedWords(width) => (
                format!("do not fill a power of two evenly, but look like words of {width} bits"),
                Some(plain.word_bits(width)),
            ),
            Look::Range(range) => (
                "do not fill a power of two".to_owned(),
                Some(plain.range(range.least..=range.greatest)),
            ),
            Look::Readings(Some(bits)) => (
                "do not fill a power of two, but look like readings whose low bits are noise"
                    .to_owned(),
                Some(plain.low_bits(bits)),
            ),
            Look::Readings(None) => (
                "do not fill a power of two or a range, so none of their bits is even by nature"
                    .to_owned(),
                None,
            ),
            Look::TooWide => (format!("are past the limit of {MAX_WORD_BITS} bits"), None),
        };
        Doubt::on_numbers(format!("{} and {finding}", self.account())).settled_by(remedy)
    }

    fn doubt_of_threshold(&self, threshold: Threshold) -> Option<Doubt> {
        match threshold {
            Threshold::Value(level) => self.doubt_of_ties(&self.tally_about(level)),
            Threshold::Median => Median::of(&self.numbers).err().map(Doubt::on_numbers),
        }
    }

    /// Rounding to the nearest puts numbers from both sides on the threshold, and all become ones.
    pub(crate) fn doubt_of_ties(&self, tally: &Tally) -> Option<Doubt> {
        let level = tally.level?;
        let ties = tally.at_level;
        let [below, above] = [tally.below_level(), tally.above_level];
        let deviation = (tally.count as f64).sqrt();
        let do_ties_matter = ties >= LEAST_TIES && ties as f64 > deviation;
        // Otherwise the source has a bias of its own, which the tests are to see.
        let is_central = below.min(above) > 0
            && above.abs_diff(below) as f64 <= ties as f64 + DEVIATIONS * deviation;
        // Numbers that are cut off, as 0.00 to 0.99, have their middle just below the threshold.
        let rounding = f64::from(f32::EPSILON) * tally.least.abs().max(tally.greatest.abs());
        let is_above_middle = level > tally.least.midpoint(tally.greatest) + rounding;
        let are_cut_off = || is_above_middle && self.has_sharp_ends();
        (do_ties_matter && is_central && !are_cut_off()).then(|| {
            Doubt::on_numbers(format!(
                "the numbers seem to be rounded: {ties} of {} equal the threshold {}, and as these \
                 ties all become ones, the bits are biased whatever the source; write the numbers \
                 with more digits",
                tally.count,
                short_decimal(level)
            ))
        })
    }

    /// Of all numbers if they were tallied about `level`, and else of the first.
    pub(crate) fn tally_about(&self, level: f64) -> Tally {
        if self.all.level == Some(level) {
            self.all
        } else {
            Tally::of(&self.numbers, Some(level))
        }
    }

    pub(crate) fn look(&self) -> Look {
        let width = match (self.width(), self.gap()) {
            _ if self.are_symbols() => return Look::Symbols,
            (Some(width), _) if width > MAX_WORD_BITS => return Look::TooWide,
            (_, Some(middle)) => return Look::TwoLevels(middle),
            (None, None) => return Look::Fractions(self.level_of_fractions()),
            (Some(width), None) => width,
        };
        // A few numbers may all be small by chance.
        let may_be =
            |usual: &usize| *usual >= width && (usual - width) * self.numbers.len() < UNUSED_BITS;
        if let Some(width) = self.width_without_outliers() {
            Look::Words(width)
        } else if self.has_stuck_bits(width) {
            Look::StuckWords(width)
        } else if self.fills(width) {
            Look::Words(USUAL_WIDTHS.into_iter().find(may_be).unwrap_or(width))
        } else if let Some(range) = self.range() {
            Look::Range(range)
        } else if self.are_biased_words(width) {
            Look::BiasedWords(width)
        } else {
            let is_noise = |&bits: &usize| {
                2_f64.powi(bits as i32) <= self.deviation() && self.has_even_low_bits(bits)
            };
            Look::Readings([8, 4, 2, 1].into_iter().find(is_noise))
        }
    }

    /// The width that all but the widest hundredth fill, if those lie far out: two lines run together
    /// are damage, and must not widen the proposal until they fit.
    fn width_without_outliers(&self) -> Option<usize> {
        let widths = &self.integers.as_ref()?.widths;
        let width = widths[widths.len() - 1 - widths.len().div_ceil(100).min(widths.len() - 1)];
        let limit = 2_f64.powi(width as i32 - i32::from(self.least() < 0.0));
        let kept = self
            .numbers
            .iter()
            .filter(|&&x| (-limit..limit).contains(&x));
        let rest = Self::of_sorted(kept.copied().collect(), Some(Default::default()));
        let has_lost = (LEAST_FOR_SHAPE..self.numbers.len()).contains(&rest.numbers.len());
        let are_far = self.greatest().max(-self.least()) > 1.5 * limit;
        (has_lost && are_far && width > 0 && rest.fills(width) && rest.is_flat()).then_some(width)
    }

    /// Consecutive values vary in every bit below the highest that varies. A constant bit among those
    /// is stuck, and so are the top bits of a usual width if the bits below them fill their range.
    fn has_stuck_bits(&self, width: usize) -> bool {
        let varying = self
            .integers
            .as_ref()
            .map_or(0, |integers| integers.varying);
        if varying == 0 || self.numbers.len() < LEAST_FOR_SHAPE {
            return false;
        }
        let low_bits = varying.ilog2() + 1;
        let has_hole = varying.count_ones() < low_bits;
        let empty_share = 1.0 - self.size() / 2_f64.powi(low_bits as i32);
        let has_stuck_top = USUAL_WIDTHS.contains(&width)
            && (low_bits as usize) < width.min(u128::BITS as usize)
            && self.may_leave_empty(empty_share);
        has_hole || has_stuck_top
    }

    /// Words with biased bits come near both ends of a usual width, and crowd at one.
    fn are_biased_words(&self, width: usize) -> bool {
        let [lower, upper] = self.empty_ends(width);
        let [_, fuller] = self.fullness_of_ends();
        USUAL_WIDTHS.contains(&width)
            && lower.max(upper) <= 0.25
            && fuller >= 1.0
            && !self.is_flat()
    }

    /// The range that the integers are drawn from, evenly or not, if its ends can be told.
    fn range(&self) -> Option<IntegerRange> {
        let reach = (SOUGHT_GAPS * self.size() / self.count()) as i128;
        let is_exact = self.greatest().max(-self.least()) <= LARGEST_EXACT;
        let [seen_least, seen_greatest] = match is_exact {
            true => [self.least(), self.greatest()],
            false => [self.least().next_down().ceil(), self.greatest().next_up()],
        };
        let seen = IntegerRange {
            least: seen_least as i128,
            greatest: seen_greatest as i128,
        };
        if seen.fault().is_some() {
            return None;
        }
        let least = match seen.least {
            1 => 1,
            other => -roundest(-other, reach).number,
        };
        // Programs name either the last value or the one past it.
        let last = roundest(seen.greatest, reach);
        let past = roundest(seen.greatest + 1, reach);
        let names_last = last.zeros > past.zeros || last.zeros == past.zeros && least == 1;
        let greatest = if names_last {
            last.number
        } else {
            past.number - 1
        };
        let range = IntegerRange { least, greatest };

        let has_usual_ends = matches!(least, 0 | 1) || matches!(least + greatest, -1 | 0);
        let are_ends_known = has_usual_ends || reach == 0;
        let is_range = match self.is_flat() {
            true => are_ends_known || self.count() >= LEAST_FOR_ANY_ENDS,
            false => are_ends_known && self.has_sharp_ends(),
        };
        (is_range && range.fault().is_none()).then_some(range)
    }

    /// That of a normal law with the same quartiles, so that outliers do not count.
    fn deviation(&self) -> f64 {
        let quartile = |quarters: usize| self.numbers[quarters * self.numbers.len() / 4];
        (quartile(3) - quartile(1)) / DEVIATIONS_BETWEEN_QUARTILES
    }

    /// Whether so many low bits of readings are even, as far as all these numbers can tell.
    ///
    /// A normal law with the deviation σ leaves residues modulo M uneven by about exp(−2π²σ²/M²). A
    /// law that stops short does so by at most its share in the last M values.
    pub(crate) fn has_even_low_bits(&self, bits: usize) -> bool {
        let modulus = 2_f64.powi(bits as i32);
        let of_middle = (-2.0 * (PI * self.deviation() / modulus).powi(2)).exp();
        let [lower, upper] = self.shares_at_ends(modulus);
        // The outermost number is there under any law.
        let of_ends = lower.max(upper) - 1.0 / self.numbers.len() as f64;
        self.is_harmless(of_middle.max(of_ends))
    }

    /// Whether an unevenness of this share is lost in the chance of all these numbers.
    pub(crate) fn is_harmless(&self, share: f64) -> bool {
        share * (self.all.count as f64).sqrt() <= HARMLESS_DEVIATIONS
    }

    /// A round number in the middle, if the numbers lie at two levels with half their range empty.
    fn gap(&self) -> Option<f64> {
        let pairs = self.numbers.windows(2).enumerate();
        let gap = |pair: &[f64]| pair[1] - pair[0];
        let (index, widest) = pairs.max_by(|left, right| gap(left.1).total_cmp(&gap(right.1)))?;
        let lower_count = index + 1;
        let fewer = lower_count.min(self.numbers.len() - lower_count);
        let [least, greatest] = self.first_ends();
        let are_two_values = widest == [least, greatest];
        let is_wide = 2.0 * gap(widest) > greatest - least;
        // One far value is damage, and not a level.
        let has_levels = self.numbers.len() >= LEAST_FOR_SHAPE
            && (are_two_values && fewer > 1 || 50 * fewer > self.numbers.len());
        (is_wide && has_levels && gap(widest).is_finite()).then(|| {
            let middle = widest[0].midpoint(widest[1]);
            match self.integers {
                Some(_) => middle.ceil(),
                None => rounded(middle, gap(widest) / 10.0),
            }
        })
    }

    fn level_of_fractions(&self) -> Threshold {
        let [least, greatest] = self.first_ends();
        let count = self.numbers.len() as f64;
        let near = (EMPTY_END / count).max(NEAR_END);
        let signs = Tally::of(&self.numbers, Some(0.0));
        let excess = signs.above_level.abs_diff(signs.below_level()) as f64;
        if (0.0..=near).contains(&least) && (1.0 - near..=1.0).contains(&greatest) {
            Threshold::Value(0.5)
        } else if least < 0.0 && greatest > 0.0 && excess <= DEVIATIONS * count.sqrt() {
            Threshold::Value(0.0)
        } else {
            Threshold::Median
        }
    }
}

struct Round {
    number: i128,
    /// Those that it ends in.
    zeros: u32,
}

/// The number with the most final zeros from `least` to `least` + `reach`.
fn roundest(least: i128, reach: i128) -> Round {
    let with_zeros = |zeros: u32| Round {
        number: least + (-least).rem_euclid(10_i128.pow(zeros)),
        zeros,
    };
    let mut candidates = (1..=u64::MAX.ilog10() + 1).rev().map(with_zeros);
    let within_reach = candidates.find(|round| round.number - least <= reach);
    within_reach.unwrap_or(with_zeros(0))
}

/// The number with the fewest digits within `tolerance` of `value`.
fn rounded(value: f64, tolerance: f64) -> f64 {
    let with_digits = |digits: usize| format!("{value:.digits$e}").parse::<f64>().ok();
    let shorter = [0.0].into_iter().chain((0..17).filter_map(with_digits));
    let mut near = shorter.filter(|short| (short - value).abs() <= tolerance);
    near.next().unwrap_or(value)
}
