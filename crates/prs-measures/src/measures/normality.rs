//! The normality measure, in one pass for each class of patterns with the same first terms.
//!
//! A count's deviation peaks just after a match, and is lowest just before one or at the end.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_core::internal::{low_mask, map_all, mark_matches, ones_of, sequence_of, word_at};
use prs_core::{CpuLevel, Sequence, View, with_cpu};

use crate::{Error, Measured};

/// The greatest order of [`normality`](crate::normality).
pub const MAX_PATTERN_LEN: usize = 64;

const MAX_CLASS_TERMS: usize = 5;
const MAX_TABLE_BITS: usize = 22;
const CHUNK_WORDS: usize = 512;

/// One deviation of N_k: `pattern` starts at `count` of the first `positions` positions.
///
/// Among deviations of equal size a search takes the fewest positions, and then the least pattern
/// as a number whose lowest bit is the first term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PatternCount {
    /// The k terms X.
    pub pattern: Sequence,
    /// The paper's M.
    pub positions: usize,
    /// The number of matches.
    pub count: usize,
}

impl PatternCount {
    /// Counts the matches again and returns count − M/2^k with its sign, in time N.
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate<'a>(&self, sequence: impl Into<View<'a>>) -> Result<BigRational, Error> {
        let (sequence, order) = (sequence.into(), self.pattern.len());
        let mut count = 0usize;
        for start in 0..self.positions {
            let window = sequence
                .slice(start..start + order)
                .map_err(|_| Error::OutsideSequence)?;
            count += usize::from(window == self.pattern);
        }
        Ok(BigRational::from_integer(count.into())
            - BigRational::new(self.positions.into(), BigInt::from(1) << order))
    }
}

/// Prints as `pattern=+-+ positions=900 count=140`.
impl fmt::Display for PatternCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "pattern={} positions={} count={}",
            self.pattern, self.positions, self.count
        )
    }
}

/// The greatest is the best. `size` is the deviation times 2^k.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Deviation {
    size: u128,
    positions: Reverse<usize>,
    pattern: Reverse<u64>,
    count: usize,
}

/// The patterns whose first `class_terms` terms are `class`.
struct Class<'a> {
    words: &'a [u64],
    positions: usize,
    order: usize,
    class: u64,
    class_terms: usize,
    best: Deviation,
}

pub(crate) fn measure(
    sequence: View<'_>,
    order: usize,
    cpu: CpuLevel,
) -> Measured<PatternCount, BigRational> {
    let (words, class_terms) = (sequence.to_words(), order.min(MAX_CLASS_TERMS));
    let positions = sequence.len() + 1 - order;
    let search = |class: u64| {
        let class = Class {
            words: &words,
            positions,
            order,
            class,
            class_terms,
            best: Deviation::default(),
        };
        with_cpu!(cpu, _ => class.search())
    };
    let classes = 0..1 << class_terms;
    let found = if positions < 1 << 16 {
        classes.map(search).collect()
    } else {
        map_all(classes.collect(), search)
    };
    let best = found.into_iter().max().unwrap_or_default();
    let pattern = sequence_of(vec![best.pattern.0], order);
    Measured {
        value: BigRational::new(best.size.into(), (1u128 << order).into()),
        witness: PatternCount {
            pattern,
            positions: best.positions.0,
            count: best.count,
        },
    }
}

impl Class<'_> {
    #[inline(always)]
    fn search(mut self) -> Deviation {
        let rest_terms = self.order - self.class_terms;
        if rest_terms <= MAX_TABLE_BITS && 1 << rest_terms <= self.positions {
            let mut counts = vec![0; 1 << rest_terms];
            self.walk(|rest, matches| {
                counts[rest as usize] += matches;
                counts[rest as usize] - matches
            });
            self.finish((0..).zip(counts));
        } else {
            let mut counts: HashMap<u64, usize> = HashMap::new();
            self.walk(|rest, matches| {
                let count = counts.entry(rest).or_default();
                std::mem::replace(count, *count + matches)
            });
            let unseen = (0..1 << rest_terms).find(|rest| !counts.contains_key(rest));
            self.finish(counts.into_iter().chain(unseen.map(|rest| (rest, 0))));
        }
        self.best
    }

    /// `add` adds matches to the count of the pattern with the given rest, and returns the old count.
    #[inline(always)]
    fn walk(&mut self, mut add: impl FnMut(u64, usize) -> usize) {
        let mut marks = [0; CHUNK_WORDS];
        let rest_mask = low_mask(self.order - self.class_terms);
        for start in (0..self.positions).step_by(64 * CHUNK_WORDS) {
            let marks = &mut marks[..(self.positions - start).div_ceil(64).min(CHUNK_WORDS)];
            mark_matches(marks, self.words, start, self.class, self.class_terms);
            for (first, &word) in (start..).step_by(64).zip(marks.iter()) {
                let word = word & low_mask(self.positions - first);
                if rest_mask == 0 {
                    let matches = word.count_ones() as usize;
                    let before = add(0, matches);
                    if self
                        .size(before + matches, first)
                        .max(self.size(before, first + 64))
                        >= self.best.size
                    {
                        ones_of(word)
                            .zip(before..)
                            .for_each(|(place, count)| self.around(0, count, first + place));
                    }
                } else {
                    for position in ones_of(word).map(|place| first + place) {
                        let rest = word_at(self.words, position + self.class_terms) & rest_mask;
                        self.around(rest, add(rest, 1), position);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn finish(&mut self, counts: impl Iterator<Item = (u64, usize)>) {
        counts.for_each(|(rest, count)| self.offer(rest, count, self.positions));
    }

    /// Looks before and after a match at `position` that has `count` matches before it.
    #[inline(always)]
    fn around(&mut self, rest: u64, count: usize, position: usize) {
        self.offer(rest, count, position);
        self.offer(rest, count + 1, position + 1);
    }

    #[inline(always)]
    fn size(&self, count: usize, positions: usize) -> u128 {
        (count as u128 * (1u128 << self.order)).abs_diff(positions as u128)
    }

    #[inline(always)]
    fn offer(&mut self, rest: u64, count: usize, positions: usize) {
        let size = self.size(count, positions);
        if size >= self.best.size {
            let pattern = Reverse(rest << self.class_terms | self.class);
            self.best = self.best.max(Deviation {
                size,
                positions: Reverse(positions),
                pattern,
                count,
            });
        }
    }
}
