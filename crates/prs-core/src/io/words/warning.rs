//! Signs that a rule leaves the terms uneven whatever the source, or hides a flaw of the numbers.

use super::proposal::{Look, UNUSED_BITS};
use super::survey::{DEVIATIONS, EMPTY_END, LEAST_FOR_SHAPE};
use super::{IntegerRange, Survey, Tally, short_decimal};
use crate::io::{Doubt, ReadOptions};

/// Fewer numbers on a threshold than this do not show that they are rounded.
const LEAST_TIES: u64 = 20;

impl Survey {
    /// A warning if the rule of `options` does not suit the numbers.
    pub(in crate::io) fn warning(&self, options: &ReadOptions) -> Option<Doubt> {
        if self.least() == self.greatest() {
            return None;
        }
        let doubt = match (options.level(), options.range, options.kept_bits()) {
            (Some(level), ..) => self.doubt_of_level(level),
            (None, Some(range), _) => self.doubt_of_range(range),
            (None, None, Some(kept)) if !self.suits_bits(kept, self.width()?) => {
                let start = format!("{kept} bits of each number are read, but ");
                Some(self.doubt(options).introduced_by(&start))
            }
            (None, None, _) => None,
        };
        doubt.map(Doubt::about_rule)
    }

    fn doubt_of_level(&self, level: f64) -> Option<Doubt> {
        let is_outside = level <= self.all.least || level > self.all.greatest;
        if is_outside && self.numbers.len() >= LEAST_FOR_SHAPE {
            let finding = format!("{}, all on one side of the threshold", self.account());
            return Some(Doubt::new(finding));
        }
        // Fractions with such ties are refused.
        let tally = Some(self.tally_about(level)).filter(|_| self.are_whole())?;
        self.doubt_of_ties(&tally)
    }

    /// Rounding to the nearest puts numbers from both sides on the threshold, and all become ones.
    pub(super) fn doubt_of_ties(&self, tally: &Tally) -> Option<Doubt> {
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

    /// It has no remedy: a die that never shows a six is not mended by a narrower range.
    fn doubt_of_range(&self, range: IntegerRange) -> Option<Doubt> {
        let lower = self.all.least - range.least as f64;
        let upper = range.greatest as f64 - self.all.greatest;
        let empty_share = lower.max(upper) / range.size() as f64;
        (empty_share * self.all.count as f64 > EMPTY_END).then(|| {
            Doubt::new(format!(
                "{}, so either the range {range} is too wide, or the source never gives its ends",
                self.account()
            ))
        })
    }

    /// Whether the `kept` low bits of integers are even by nature, and show what flaw the numbers show.
    fn suits_bits(&self, kept: usize, width: usize) -> bool {
        if kept >= width {
            let has_unused_bits = (kept - width) * self.numbers.len() >= UNUSED_BITS;
            let is_uneven = kept == width && !self.fills(kept) && !self.suggests_width(kept);
            return !has_unused_bits && !is_uneven;
        }
        match self.look() {
            _ if self.numbers.len() < LEAST_FOR_SHAPE => true,
            Look::Words(_) | Look::TwoLevels(_) | Look::Fractions(_) | Look::TooWide => true,
            Look::StuckWords(_) | Look::BiasedWords(_) => false,
            Look::Range(range) => {
                let surplus = range.size() % (1 << kept);
                self.is_flat() && self.is_harmless(surplus as f64 / range.size() as f64)
            }
            Look::Readings(_) => self.has_even_low_bits(kept),
        }
    }
}
