//! The borrowed sequence: any range of terms, without a copy.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Bound, Index, RangeBounds};

use crate::internal::{self, combine_shifted, low_mask};
use crate::{Blocks, CpuLevel, Error, Extremes, Iter, Sequence, Sign, with_cpu};

/// A borrowed stretch of a sequence, at any bit offset. Making one costs nothing.
///
/// ```
/// use prs_core::Sequence;
/// let sequence: Sequence = "0011010".parse()?;
/// let middle = sequence.slice(2..5)?;
/// assert_eq!(middle.to_string(), "++-");
/// assert_eq!(middle.reversed().to_string(), "-++");
/// # Ok::<(), prs_core::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct View<'a> {
    words: &'a [u64],
    /// Below 64.
    offset: usize,
    len: usize,
}

impl<'a> View<'a> {
    #[inline]
    pub(crate) fn new(words: &'a [u64], start: usize, len: usize) -> Self {
        Self {
            words: &words[start / 64..(start + len).div_ceil(64)],
            offset: start % 64,
            len,
        }
    }

    /// All 64 terms of each word, lowest bit first.
    pub fn from_words(words: &'a [u64]) -> Self {
        Self::new(words, 0, 64 * words.len())
    }

    /// The number of terms.
    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether there are no terms.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The term at `index`, if there is one.
    #[inline]
    pub fn get(self, index: usize) -> Option<Sign> {
        (index < self.len).then(|| internal::bit(self.words, self.offset + index).into())
    }

    #[inline]
    pub(crate) fn term_or_panic(self, index: usize) -> &'static Sign {
        match self.get(index) {
            Some(sign) => sign.as_static(),
            None => panic!(
                "index {index} is not inside a sequence of {} terms",
                self.len
            ),
        }
    }

    /// The 64 terms from `index` on, lowest bit first, with zeros past the end.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// assert_eq!(sequence.view().word_at(1), 0b101);
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    #[inline]
    pub fn word_at(self, index: usize) -> u64 {
        if index >= self.len {
            return 0;
        }
        internal::word_at(self.words, self.offset + index) & low_mask(self.len - index)
    }

    /// The terms as ⌈N/64⌉ words with zeros past the end: borrowed if they are stored so, and
    /// else copied in time N/64.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// assert_eq!(*sequence.slice(1..4)?.to_words(), [0b101]);
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn to_words(self) -> Cow<'a, [u64]> {
        let past_end = self
            .words
            .get(self.len / 64)
            .map_or(0, |last| last >> (self.len % 64));
        if self.offset == 0 && past_end == 0 {
            return Cow::Borrowed(self.words);
        }
        let mut words = vec![0; self.len.div_ceil(64)];
        combine_shifted(&mut words, self.words, self.offset, |_, bits| bits);
        if let Some(last) = words.get_mut(self.len / 64) {
            *last &= low_mask(self.len % 64);
        }
        Cow::Owned(words)
    }

    /// An owned copy, in time N/64.
    pub fn to_sequence(self) -> Sequence {
        Sequence::cut(self.to_words().into_owned(), self.len)
    }

    /// The terms in order.
    pub fn iter(self) -> Iter<'a> {
        Iter::new(self)
    }

    /// The terms in `range`, in constant time.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// assert_eq!(sequence.slice(2..)?.slice(..2)?.to_string(), "-+");
    /// assert!(sequence.slice(..8).is_err());
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`] if the range is reversed or passes the end.
    pub fn slice(self, range: impl RangeBounds<usize>) -> Result<Self, Error> {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.len,
        };
        if start > end || end > self.len {
            return Err(Error::OutOfRange {
                start,
                end,
                len: self.len,
            });
        }
        Ok(self.part(start, end - start))
    }

    #[inline]
    pub(crate) fn part(self, start: usize, len: usize) -> Self {
        Self::new(self.words, self.offset + start, len)
    }

    /// The ⌊N/`block_len`⌋ whole blocks; [`Blocks::remainder`] has the rest.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// let sums: Vec<i64> = sequence.view().blocks(3)?.map(|block| block.sum()).collect();
    /// assert_eq!(sums, [1, -1]);
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ZeroBlockLength`].
    pub fn blocks(self, block_len: usize) -> Result<Blocks<'a>, Error> {
        Blocks::new(self, block_len)
    }

    /// The number of terms that are +1, in time N/64.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// assert_eq!(sequence.view().count_plus(), 3);
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn count_plus(self) -> usize {
        with_cpu!(CpuLevel::detect(), _ => internal::count_ones(self.words, self.offset, self.len))
    }

    /// Σ eₙ, in time N/64.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// assert_eq!(sequence.slice(..4)?.sum(), 2);
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn sum(self) -> i64 {
        2 * self.count_plus() as i64 - self.len as i64
    }

    /// The highest and lowest prefix sum, in time about N/64.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// let walk = sequence.view().extremes();
    /// assert_eq!((walk.max, walk.max_at), (2, 2));
    /// assert_eq!((walk.min, walk.min_at), (-1, 7));
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn extremes(self) -> Extremes {
        let words = self.to_words();
        with_cpu!(CpuLevel::detect(), _ => internal::extremes(&words, self.len))
    }

    /// (−eₙ), in time N/64.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// assert_eq!(sequence.view().negated().to_string(), "--+-+++");
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn negated(self) -> Sequence {
        -self.to_sequence()
    }

    /// The terms from last to first, in time N/64.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// assert_eq!(sequence.view().reversed().to_string(), "---+-++");
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    pub fn reversed(self) -> Sequence {
        let words: Vec<u64> = self
            .words
            .iter()
            .rev()
            .map(|word| word.reverse_bits())
            .collect();
        View::new(&words, 64 * words.len() - self.offset - self.len, self.len).to_sequence()
    }

    /// The termwise product (eₙ·fₙ), in time N/64.
    ///
    /// ```
    /// let sequence: prs_core::Sequence = "++-+---".parse()?;
    /// let at_lag_one = sequence.slice(..6)?.product(sequence.slice(1..)?)?;
    /// assert_eq!(at_lag_one.to_string(), "+---++");
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LengthMismatch`].
    pub fn product<'b>(self, other: impl Into<View<'b>>) -> Result<Sequence, Error> {
        let other = other.into();
        if self.len != other.len {
            return Err(Error::LengthMismatch {
                left: self.len,
                right: other.len,
            });
        }
        let mut words = self.to_words().into_owned();
        combine_shifted(&mut words, other.words, other.offset, |left, right| {
            !(left ^ right)
        });
        Ok(Sequence::cut(words, self.len))
    }

    fn word_iter(self) -> impl Iterator<Item = u64> {
        (0..self.len)
            .step_by(64)
            .map(move |index| self.word_at(index))
    }
}

impl<'a> From<&'a Sequence> for View<'a> {
    fn from(sequence: &'a Sequence) -> Self {
        sequence.view()
    }
}

impl<'a> From<&View<'a>> for View<'a> {
    fn from(view: &View<'a>) -> Self {
        *view
    }
}

impl From<&Sequence> for Sequence {
    fn from(sequence: &Sequence) -> Self {
        sequence.clone()
    }
}

impl From<View<'_>> for Sequence {
    fn from(view: View<'_>) -> Self {
        view.to_sequence()
    }
}

impl Index<usize> for View<'_> {
    type Output = Sign;
    #[inline]
    fn index(&self, index: usize) -> &Sign {
        self.term_or_panic(index)
    }
}

impl PartialEq for View<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.word_iter().eq(other.word_iter())
    }
}

impl Eq for View<'_> {}

impl PartialEq<Sequence> for View<'_> {
    fn eq(&self, other: &Sequence) -> bool {
        *self == other.view()
    }
}

impl Ord for View<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let left = self.word_iter();
        let right = other.word_iter();
        left.map(u64::reverse_bits)
            .cmp(right.map(u64::reverse_bits))
            .then(self.len.cmp(&other.len))
    }
}

impl PartialOrd for View<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for View<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len.hash(state);
        self.word_iter().for_each(|word| word.hash(state));
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 4096;
        if self.len <= SHOWN {
            write!(f, "\"{self}\"")
        } else {
            write!(f, "\"{}…\" ({} terms)", self.part(0, SHOWN), self.len)
        }
    }
}
