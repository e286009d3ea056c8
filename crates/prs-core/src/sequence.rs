//! The owned sequence: terms packed 64 to a word.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Index, Neg, RangeBounds};

use crate::internal::low_mask;
use crate::{Blocks, Error, Extremes, Iter, Sign, View};

/// An owned ±1 sequence, packed one bit a term.
///
/// It parses from and prints as `+-` text; `{:b}` prints 0 and 1. Sequences order
/// lexicographically. Indexing out of range panics as it does for a slice: [`get`](Self::get) does not.
///
/// ```
/// use prs_core::Sequence;
/// let sequence: Sequence = (0..6).map(|n| n % 3 == 0).collect();
/// assert_eq!(sequence.to_string(), "+--+--");
/// assert_eq!(sequence.sum(), -2);
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Sequence {
    /// Exactly ⌈len/64⌉ words, with zeros past the last term.
    words: Vec<u64>,
    len: usize,
}

impl Sequence {
    /// The empty sequence.
    pub const fn new() -> Self {
        Self {
            words: Vec::new(),
            len: 0,
        }
    }

    /// An empty sequence with room for `capacity` terms.
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            words: Vec::with_capacity(capacity.div_ceil(64)),
            len: 0,
        }
    }

    /// `len` copies of `sign`.
    pub fn constant(sign: Sign, len: usize) -> Self {
        Self::cut(
            vec![if sign.is_plus() { !0 } else { 0 }; len.div_ceil(64)],
            len,
        )
    }

    /// The first `len` terms of `words`, lowest bit first, without copying.
    ///
    /// ```
    /// assert_eq!(prs_core::Sequence::from_words(vec![0b0011], 3)?.to_string(), "++-");
    /// # Ok::<(), prs_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfRange`] if the words hold fewer terms.
    pub fn from_words(words: Vec<u64>, len: usize) -> Result<Self, Error> {
        View::from_words(&words).slice(..len)?;
        Ok(Self::cut(words, len))
    }

    /// [`from_words`](Self::from_words) for callers that have enough words.
    pub(crate) fn cut(words: Vec<u64>, len: usize) -> Self {
        let mut sequence = Self {
            len: words.len() * 64,
            words,
        };
        sequence.truncate(len);
        sequence
    }

    /// The packed terms, with zeros past the last one.
    #[inline]
    pub fn as_words(&self) -> &[u64] {
        &self.words
    }

    /// The whole sequence, borrowed.
    #[inline]
    pub fn view(&self) -> View<'_> {
        View::new(&self.words, 0, self.len)
    }

    /// The number of terms.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends a term, in amortised constant time.
    #[inline]
    pub fn push(&mut self, sign: Sign) {
        self.push_word(u64::from(sign.is_plus()), 1);
    }

    /// Makes room for `more` terms, if the memory can be had.
    pub(crate) fn try_reserve(&mut self, more: usize) -> std::io::Result<()> {
        Ok(self.words.try_reserve(more.div_ceil(64))?)
    }

    /// Appends the `count` ≤ 64 low bits of `word`, whose other bits are zero.
    #[inline(always)]
    pub(crate) fn push_word(&mut self, word: u64, count: usize) {
        let used = self.len % 64;
        match self.words.last_mut() {
            Some(last) if used > 0 => {
                *last |= word << used;
                if used + count > 64 {
                    self.words.push(word >> (64 - used));
                }
            }
            _ if count > 0 => self.words.push(word),
            _ => {}
        }
        self.len += count;
    }

    /// Appends all terms of `other`, a word at a time.
    pub fn append<'a>(&mut self, other: impl Into<View<'a>>) {
        let other = other.into();
        self.words.reserve(other.len().div_ceil(64));
        for start in (0..other.len()).step_by(64) {
            self.push_word(other.word_at(start), (other.len() - start).min(64));
        }
    }

    /// Replaces the term at `index`.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] if there is no such term.
    pub fn set(&mut self, index: usize, sign: Sign) -> Result<(), Error> {
        if self.slice(index..=index)?[0] != sign {
            self.words[index / 64] ^= 1 << (index % 64);
        }
        Ok(())
    }

    /// Keeps at most the first `len` terms.
    pub fn truncate(&mut self, len: usize) {
        if len < self.len {
            self.len = len;
            self.words.truncate(len.div_ceil(64));
            if let Some(last) = self.words.get_mut(len / 64) {
                *last &= low_mask(len % 64);
            }
        }
    }

    /// See [`View::get`].
    #[inline]
    pub fn get(&self, index: usize) -> Option<Sign> {
        self.view().get(index)
    }

    /// See [`View::iter`].
    pub fn iter(&self) -> Iter<'_> {
        self.view().iter()
    }

    /// See [`View::slice`].
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Result<View<'_>, Error> {
        self.view().slice(range)
    }

    /// See [`View::blocks`].
    pub fn blocks(&self, block_len: usize) -> Result<Blocks<'_>, Error> {
        self.view().blocks(block_len)
    }

    /// See [`View::count_plus`].
    pub fn count_plus(&self) -> usize {
        self.view().count_plus()
    }

    /// See [`View::sum`].
    pub fn sum(&self) -> i64 {
        self.view().sum()
    }

    /// See [`View::extremes`].
    pub fn extremes(&self) -> Extremes {
        self.view().extremes()
    }

    /// See [`View::negated`].
    pub fn negated(&self) -> Self {
        self.view().negated()
    }

    /// See [`View::reversed`].
    pub fn reversed(&self) -> Self {
        self.view().reversed()
    }

    /// See [`View::product`].
    pub fn product<'a>(&self, other: impl Into<View<'a>>) -> Result<Self, Error> {
        self.view().product(other)
    }
}

impl Index<usize> for Sequence {
    type Output = Sign;
    #[inline]
    fn index(&self, index: usize) -> &Sign {
        self.view().term_or_panic(index)
    }
}

impl Neg for Sequence {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.words.iter_mut().for_each(|word| *word = !*word);
        Self::cut(self.words, self.len)
    }
}

impl Ord for Sequence {
    fn cmp(&self, other: &Self) -> Ordering {
        self.view().cmp(&other.view())
    }
}

impl PartialOrd for Sequence {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<View<'_>> for Sequence {
    fn eq(&self, other: &View<'_>) -> bool {
        self.view() == *other
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.view(), f)
    }
}
