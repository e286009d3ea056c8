//! Iterators over the terms and the pieces of a view.

use std::iter::FusedIterator;
use std::ops::Range;

use crate::{Error, Sequence, Sign, View};

/// The terms of a [`View`].
#[derive(Clone, Debug)]
pub struct Iter<'a> {
    view: View<'a>,
    indices: Range<usize>,
}

impl<'a> Iter<'a> {
    pub(crate) fn new(view: View<'a>) -> Self {
        Self {
            view,
            indices: 0..view.len(),
        }
    }

    #[inline]
    fn item(&self, index: usize) -> Sign {
        self.view[index]
    }
}

/// The terms of an owned [`Sequence`].
#[derive(Clone, Debug)]
pub struct IntoIter {
    sequence: Sequence,
    indices: Range<usize>,
}

impl IntoIter {
    #[inline]
    fn item(&self, index: usize) -> Sign {
        self.sequence[index]
    }
}

/// The whole blocks of one length in a [`View`].
#[derive(Clone, Debug)]
pub struct Blocks<'a> {
    view: View<'a>,
    block_len: usize,
    indices: Range<usize>,
}

impl<'a> Blocks<'a> {
    pub(crate) fn new(view: View<'a>, block_len: usize) -> Result<Self, Error> {
        let count = view
            .len()
            .checked_div(block_len)
            .ok_or(Error::ZeroBlockLength)?;
        Ok(Self {
            view,
            block_len,
            indices: 0..count,
        })
    }

    /// The terms after the last whole block.
    pub fn remainder(&self) -> View<'a> {
        let rest = self.view.len() % self.block_len;
        self.view.part(self.view.len() - rest, rest)
    }

    fn item(&self, index: usize) -> View<'a> {
        self.view.part(index * self.block_len, self.block_len)
    }
}

/// The iterator traits of a type with the field `indices` and the method `item`.
macro_rules! iterate_by_index {
    ($name:ident $(<$life:lifetime>)?, $item:ty) => {
        impl$(<$life>)? Iterator for $name$(<$life>)? {
            type Item = $item;
            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.indices.next().map(|index| self.item(index))
            }
            fn nth(&mut self, skipped: usize) -> Option<$item> {
                self.indices.nth(skipped).map(|index| self.item(index))
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.indices.size_hint()
            }
        }
        impl$(<$life>)? DoubleEndedIterator for $name$(<$life>)? {
            fn next_back(&mut self) -> Option<$item> {
                self.indices.next_back().map(|index| self.item(index))
            }
        }
        impl$(<$life>)? ExactSizeIterator for $name$(<$life>)? {}
        impl$(<$life>)? FusedIterator for $name$(<$life>)? {}
    };
}

iterate_by_index!(Iter<'a>, Sign);
iterate_by_index!(IntoIter, Sign);
iterate_by_index!(Blocks<'a>, View<'a>);

impl<'a> IntoIterator for View<'a> {
    type Item = Sign;
    type IntoIter = Iter<'a>;
    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl<'a> IntoIterator for &'a Sequence {
    type Item = Sign;
    type IntoIter = Iter<'a>;
    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl IntoIterator for Sequence {
    type Item = Sign;
    type IntoIter = IntoIter;
    fn into_iter(self) -> IntoIter {
        IntoIter {
            indices: 0..self.len(),
            sequence: self,
        }
    }
}

impl<T: Into<Sign>> Extend<T> for Sequence {
    fn extend<I: IntoIterator<Item = T>>(&mut self, terms: I) {
        terms.into_iter().for_each(|term| self.push(term.into()));
    }
}

impl<T: Into<Sign>> FromIterator<T> for Sequence {
    fn from_iter<I: IntoIterator<Item = T>>(terms: I) -> Self {
        let terms = terms.into_iter();
        let mut sequence = Self::with_capacity(terms.size_hint().0);
        sequence.extend(terms);
        sequence
    }
}
