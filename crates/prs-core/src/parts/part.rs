//! The name of one part, and the two ways in which work is dealt.
//!
//! Saved shares rely on how the work was dealt. A change here needs a new version of them.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::PartError;

/// Part I of N, with I from 1. It prints and parses as `I/N`.
///
/// ```
/// use prs_core::parts::Part;
/// let part: Part = "3/8".parse()?;
/// assert_eq!((part, part.number(), part.count()), (Part::new(3, 8)?, 3, 8));
/// assert!("0/8".parse::<Part>().is_err());
/// # Ok::<(), prs_core::parts::PartError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part {
    count: usize,
    /// From 0.
    index: usize,
}

impl Part {
    /// All of the work: part 1 of 1.
    pub const WHOLE: Self = Self { count: 1, index: 0 };

    /// The most parts of one piece of work.
    pub const MAX_COUNT: usize = 1 << 20;

    /// Part `number` of `count`.
    ///
    /// # Errors
    /// [`PartError::Invalid`], unless 1 ≤ `number` ≤ `count` ≤ [`MAX_COUNT`](Self::MAX_COUNT).
    pub fn new(number: usize, count: usize) -> Result<Self, PartError> {
        if !(1..=count).contains(&number) || count > Self::MAX_COUNT {
            return Err(PartError::Invalid(format!("{number}/{count}")));
        }
        let index = number - 1;
        Ok(Self { count, index })
    }

    /// The parts 1 to `count` of `count`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn all(count: usize) -> Result<Vec<Self>, PartError> {
        Self::new(1, count)?;
        Ok((0..count).map(|index| Self { count, index }).collect())
    }

    /// I, from 1.
    pub fn number(self) -> usize {
        self.index + 1
    }

    /// N.
    pub fn count(self) -> usize {
        self.count
    }

    /// The parts that are not among `present`, in order.
    #[doc(hidden)]
    pub fn missing(present: impl IntoIterator<Item = Self>) -> Result<Vec<Self>, PartError> {
        let mut present = present.into_iter().peekable();
        let first = *present.peek().ok_or(PartError::NoParts)?;
        let mut is_there = vec![false; first.count];
        for part in present {
            if part.count != first.count {
                return Err(PartError::DifferentCounts(first, part));
            }
            if std::mem::replace(&mut is_there[part.index], true) {
                return Err(PartError::Doubled(part));
            }
        }
        let mut all = Self::all(first.count)?;
        all.retain(|part| !is_there[part.index]);
        Ok(all)
    }

    /// The least item from `from` on that falls to this part, if items are dealt forth and back:
    /// to the parts 1, 2, …, N, N, …, 2, 1, 1, 2, …. That is fair also where their cost rises or
    /// falls steadily.
    #[doc(hidden)]
    #[inline]
    pub fn next_dealt(self, from: u64) -> u64 {
        let round = 2 * self.count as u64;
        let forth = self.index as u64;
        let back = round - 1 - forth;
        let place = from % round;
        let own_place = if place <= forth {
            forth
        } else if place <= back {
            back
        } else {
            round + forth
        };
        from.saturating_add(own_place - place)
    }

    /// Whether [`next_dealt`](Self::next_dealt) gives it this item.
    #[doc(hidden)]
    pub fn is_dealt(self, item: u64) -> bool {
        self.next_dealt(item) == item
    }

    /// Its run of `total` consecutive items of equal cost. Part 1 has the first item.
    #[doc(hidden)]
    pub fn run_of(self, total: u64) -> Range<u64> {
        let start = |index: usize| {
            let scaled = u128::from(total) * index as u128;
            scaled.div_ceil(self.count as u128) as u64
        };
        start(self.index)..start(self.index + 1)
    }

    /// The part `by` places on, in a circle.
    #[doc(hidden)]
    #[must_use]
    pub fn rotated(self, by: usize) -> Self {
        let index = (self.index + by % self.count) % self.count;
        Self { index, ..self }
    }
}

impl Default for Part {
    fn default() -> Self {
        Self::WHOLE
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.number(), self.count))
    }
}

impl FromStr for Part {
    type Err = PartError;

    fn from_str(text: &str) -> Result<Self, PartError> {
        let parsed = || {
            let (number, count) = text.split_once('/')?;
            Self::new(number.trim().parse().ok()?, count.trim().parse().ok()?).ok()
        };
        parsed().ok_or_else(|| PartError::Invalid(text.to_owned()))
    }
}

#[cfg(feature = "serde")]
crate::serde_as_text!(
    /// As the string `I/N`.
    Part
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_dealt_forth_and_back() {
        let parts = Part::all(3).unwrap();
        let dealt = |part: &Part| Vec::from_iter((0..12).filter(|&item| part.is_dealt(item)));
        assert_eq!(
            Vec::from_iter(parts.iter().map(dealt)),
            [[0, 5, 6, 11], [1, 4, 7, 10], [2, 3, 8, 9]]
        );
        for (part, from) in parts.iter().cycle().zip(0..60).map(|(p, n)| (p, n / 3)) {
            let plain = (from..).find(|&item| part.is_dealt(item));
            assert_eq!(Some(part.next_dealt(from)), plain);
        }
    }

    #[test]
    fn runs_cover_all_items_once() {
        let runs = |total| Vec::from_iter(Part::all(4).unwrap().iter().map(|p| p.run_of(total)));
        assert_eq!(runs(10), [0..3, 3..5, 5..8, 8..10]);
        assert_eq!(runs(1), [0..1, 1..1, 1..1, 1..1]);
        assert_eq!(runs(u64::MAX)[3].end, u64::MAX);
    }

    #[test]
    fn missing_doubled_and_foreign_parts_are_named() {
        let part = |text: &str| text.parse::<Part>().unwrap();
        let missing = |texts: &[&str]| Part::missing(texts.iter().map(|text| part(text)));
        assert_eq!(missing(&["4/4", "2/4"]), Ok(vec![part("1/4"), part("3/4")]));
        assert_eq!(missing(&[]), Err(PartError::NoParts));
        let doubled = PartError::Doubled(part("2/4"));
        assert_eq!(missing(&["2/4", "1/4", "2/4"]), Err(doubled));
        let foreign = PartError::DifferentCounts(part("1/2"), part("3/3"));
        assert_eq!(missing(&["1/2", "3/3"]), Err(foreign));
        for text in ["", "3", "0/2", "3/2", "-1/2", "1/0", "1/1048577", "1/2/3"] {
            assert!(text.parse::<Part>().is_err(), "{text}");
        }
    }
}
