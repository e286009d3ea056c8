//! Signs that a rule leaves the terms uneven whatever the source, or hides a flaw of the numbers.

use super::proposal::{Look, UNUSED_BITS};
use super::sample::{EMPTY_END, LEAST_FOR_SHAPE, Survey};
use crate::io::{Doubt, IntegerRange, ReadOptions};

impl Survey {
    /// A warning if the rule of `options` does not suit the numbers.
    pub(crate) fn warning(&self, options: &ReadOptions) -> Option<Doubt> {
        if self.least() == self.greatest() {
            return None;
        }
        if let Some(places) = options.fraction_bits {
            return self.doubt_of_places(places, options);
        }
        match (options.level(), options.range, options.kept_bits()) {
            (Some(level), ..) => self.doubt_of_level(level),
            (None, Some(range), _) => self.doubt_of_range(range),
            (None, None, Some(kept)) if !self.suits_bits(kept, self.width()?) => {
                let start = format!("{kept} bits of each number are read, but ");
                let doubt = self.doubt(options).introduced_by(&start);
                let remedy = doubt.options().filter(|remedy| self.all_fit(remedy));
                Some(doubt.settled_by(remedy))
            }
            (None, None, _) => None,
        }
    }

    /// Whether the rule of `options` takes every number so far.
    fn all_fit(&self, options: &ReadOptions) -> bool {
        let [least, greatest] = [self.all.least, self.all.greatest];
        let is_within =
            |range: IntegerRange| range.least as f64 <= least && greatest <= range.greatest as f64;
        let has_room = |width: usize| {
            let size = 2_f64.powi(width as i32 - i32::from(least < 0.0));
            -size <= least && greatest <= size - 1.0
        };
        options.range.is_none_or(is_within) && options.word_bits.is_none_or(has_room)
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
            Look::Symbols
            | Look::Words(_)
            | Look::TwoLevels(_)
            | Look::Fractions(_)
            | Look::TooWide => true,
            Look::StuckWords(_) | Look::BiasedWords(_) => false,
            Look::Range(range) => {
                let surplus = range.size() % (1 << kept);
                self.is_flat() && self.is_harmless(surplus as f64 / range.size() as f64)
            }
            Look::Readings(_) => self.has_even_low_bits(kept),
        }
    }
}
