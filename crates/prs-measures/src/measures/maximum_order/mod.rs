//! The maximum-order complexity. It is not in the paper.
//!
//! M is the least m ≥ 0 such that equal runs of m terms are never followed by different terms. So it is
//! one more than the length of the longest run that is followed by both signs, and 0 if there is none.
//!
//! A suffix automaton finds that run in linear time, but misses the cache at each random term. So sorting
//! first finds the longest such run below 64 terms, and the automaton sees only what may hold a longer one.

mod automaton;
mod sorted;

use std::collections::HashMap;
use std::fmt;
use std::ops::{Range, RangeInclusive};

use num_bigint::BigInt;
use prs_core::View;

use self::automaton::Automaton;
use super::Definition;
use crate::search::evidence::Attains;
use crate::search::meter::Meter;
use crate::{Error, Evidence, Finding, Interval, Measure, Measured, Outcome, Search};

/// At this length the automaton takes up to 5.4 GB.
const MAX_LEN: usize = 1 << 27;

/// The work of a term in the automaton.
const TERM_WORK: f64 = 1e5;

/// Terms are paid for this many at a time. A sequence of no more is not sorted, and no budget stops it.
const BATCH: usize = 1 << 14;

/// The maximum-order complexity M: the length of the shortest recurrence of any kind.
///
/// That is the least m ≥ 0 such that equal runs of m terms are never followed by different terms.
///
/// It is about 2·log₂ N for random terms, and N − 1 for 0…01. For equal terms it is 0, with no witness. It
/// does not depend on which sign is bit 1.
///
/// Time N·log N. Memory: 16 bytes a term, and up to 40 where runs of 64 terms repeat.
///
/// ```
/// use prs_measures::{Sequence, maximum_order_complexity};
/// let thue_morse: Sequence = (0..1000u32).map(|n| n.count_ones() % 2 == 1).collect();
/// assert_eq!(maximum_order_complexity(&thue_morse)?.value, 257);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], [`Error::TooLong`] past 2²⁷ terms, and [`Error::OutOfMemory`].
pub fn maximum_order_complexity<'a>(
    sequence: impl Into<View<'a>>,
) -> Result<Measured<Option<Fork>>, Error> {
    Ok(Search::new().maximum_order_complexity(sequence)?.finished())
}

impl Search {
    /// [M](crate::maximum_order_complexity), within the budget. Cut short, the lower bound has its witness.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// assert_eq!(Search::new().maximum_order_complexity(&"0001".parse::<Sequence>()?)?.lower(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of that function.
    pub fn maximum_order_complexity<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<Option<Fork>>, Error> {
        let sequence = sequence.into();
        let len = sequence.len();
        Measure::MaximumOrder.validate(len)?;
        let mut meter = Meter::new(self, MaximumOrder.work(len));
        let start = 0..len.min(BATCH);
        let mut automaton = Automaton::new(start.len(), None)?;
        automaton.read(sequence, start);
        let mut witness = automaton.longest;
        let mut is_finished = len <= BATCH;
        if !is_finished && let Some(survey) = sorted::survey(sequence, &mut meter)? {
            let known = std::cmp::max_by_key(survey.longest, witness, |&fork| complexity(fork));
            let mut automaton =
                Automaton::new(survey.stretches.iter().map(Range::len).sum(), known)?;
            is_finished =
                read_all(&mut automaton, sequence, survey.stretches, &mut meter).is_some();
            witness = automaton.longest;
        }
        let lower = complexity(witness);
        let upper = if is_finished { lower } else { len - 1 };
        Ok(Interval {
            lower,
            upper,
            witness,
        }
        .into())
    }
}

/// The least M that `fork` allows.
fn complexity(fork: Option<Fork>) -> usize {
    fork.map_or(0, |fork| fork.agreeing + 1)
}

/// `None` if the budget ends.
fn read_all(
    automaton: &mut Automaton,
    sequence: View<'_>,
    stretches: Vec<Range<usize>>,
    meter: &mut Meter<'_>,
) -> Option<()> {
    for stretch in stretches {
        automaton.begin_stretch();
        for start in stretch.clone().step_by(BATCH) {
            let batch = start..stretch.end.min(start + BATCH);
            meter.charge(TERM_WORK * batch.len() as f64)?;
            if batch.len() == BATCH {
                meter.report(complexity(automaton.longest));
            }
            automaton.read(sequence, batch);
        }
    }
    Some(())
}

pub(crate) struct MaximumOrder;

impl Definition for MaximumOrder {
    fn symbol(&self) -> &'static str {
        "M"
    }

    fn description(&self) -> &'static str {
        "maximum-order complexity"
    }

    fn max_len(&self) -> usize {
        MAX_LEN
    }

    fn is_linear(&self) -> bool {
        true
    }

    /// Only one run of N − 1 terms is followed by a term.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        0.into()..=len - 1
    }

    fn work(&self, len: usize) -> f64 {
        (sorted::TERM_WORK + TERM_WORK) * len as f64
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::Fork(fork) if fork.first < fork.second)
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let outcome = search.maximum_order_complexity(sequence)?;
        Ok(Finding::of_any(
            Measure::MaximumOrder,
            sequence.len(),
            outcome,
            Evidence::Fork,
        ))
    }
}

/// Two positions from which the terms agree for a while and then differ, so that M > `agreeing`.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fork {
    /// The earlier position.
    pub first: usize,
    /// The later one.
    pub second: usize,
    /// The number of equal terms.
    pub agreeing: usize,
}

impl Fork {
    /// Whether that is so for these terms, in linear time.
    ///
    /// ```
    /// use prs_measures::{Sequence, maximum_order_complexity};
    /// let sequence: Sequence = "0110111".parse()?;
    /// let fork = maximum_order_complexity(&sequence)?.witness.unwrap();
    /// assert_eq!((fork.first, fork.second, fork.agreeing), (0, 3, 3));
    /// assert!(fork.holds_for(&sequence));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn holds_for<'a>(&self, sequence: impl Into<View<'a>>) -> bool {
        let sequence = sequence.into();
        let from = |start: usize| sequence.iter().skip(start);
        let mut pairs = from(self.first).zip(from(self.second));
        pairs.position(|(left, right)| left != right) == Some(self.agreeing)
    }
}

impl Attains for Fork {
    fn numbers(&self) -> Vec<usize> {
        vec![self.first, self.second, self.agreeing]
    }

    fn needed_len(&self) -> usize {
        self.second.saturating_add(self.agreeing).saturating_add(1)
    }

    fn can_attain(&self, finding: &Finding) -> bool {
        finding.lower == BigInt::from(self.agreeing + 1).into()
    }
}

/// Prints as `first=0 second=3 agreeing=3`.
impl fmt::Display for Fork {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "first={} second={} agreeing={}",
            self.first, self.second, self.agreeing
        )
    }
}

/// The plain twin.
#[inline]
pub fn plain(terms: &[i8]) -> usize {
    let fixes_next_term = |&order: &usize| {
        let mut followers = HashMap::new();
        terms
            .windows(order + 1)
            .all(|run| *followers.entry(&run[..order]).or_insert(run[order]) == run[order])
    };
    (0..terms.len()).find(fixes_next_term).unwrap_or(0)
}
