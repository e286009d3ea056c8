//! The even and the odd correlation of a set of spreading codes. They are not in the paper.
//!
//! With c_ij(d) = Σ_{n<N−d} e_i(n)·e_j(n + d), they are the greatest |c_ij(d) ± c_ji(N − d)| over the
//! members i, j and 0 ≤ d < N, but for i = j with d = 0. That is member i against member j followed by
//! ± itself, so one transform gives all d. Its error is proven to be far below ½, so rounding makes it
//! exact. As (i, j, d) and (j, i, N − d) have the same size, i ≤ j is enough.

use std::cmp::Reverse;
use std::fmt;

use prs_core::internal::{map_all, thread_count};
use prs_core::{CpuLevel, Sequence, Sign};
use prs_fft::{Cell, Correlator, Registers, Signs, Spectrum};

use super::Family;
use crate::error::check_memory;
use crate::search::meter::Meter;
use crate::{CrossWitness, Error, Interval, Measured, Outcome, Search};

/// A spectrum takes 64 MB at this length.
const MAX_LEN: usize = 1 << 22;

/// The spectra that are kept take at most this, and so do those of the threads.
const MOST_BYTES: usize = 1 << 27;

/// The work of one pair, for each point of its transform.
const POINT_WORK: f64 = 3e3;

/// About a tenth of a second, after which the budget is looked at.
const BATCH_WORK: f64 = 1e11;

/// A batch has at least this many j where memory allows, so that the threads have work.
const BATCH_MEMBERS: usize = 8;

impl Family<'_> {
    /// The even correlation: the greatest |c_ij(d) + c_ji(N − d)|, where c_ij(d) is the sum of
    /// e_i(n)·e_j(n + d) over n < N − d. It is over all members i, j and 0 ≤ d < N, but for i = j with d = 0.
    /// One member of one term has the value 0, and no witness.
    ///
    /// Time F²·N·log N. Memory: under 600 MB.
    ///
    /// ```
    /// use prs_measures::{Family, Search, Sequence};
    /// let codes: [Sequence; 2] = ["+++-+--".parse()?, "--+-+++".parse()?];
    /// let family = Family::new(&codes)?;
    /// let outcome = family.even_correlation(&Search::new())?;
    /// assert_eq!(outcome.lower(), 5);
    /// assert_eq!(outcome.witness().unwrap().evaluate_even(&family)?.abs(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::MembersTooLong`] past 2²² terms, and [`Error::OutOfMemory`].
    pub fn even_correlation(&self, search: &Search) -> Result<Outcome<Option<CodeShift>>, Error> {
        find(self, Sign::Plus, search)
    }

    /// The odd correlation: the [even](Self::even_correlation) one with c_ij(d) − c_ji(N − d). It is what
    /// a receiver sees when the data bit changes.
    ///
    /// Time F²·N·log N.
    ///
    /// ```
    /// use prs_measures::{Family, Search, Sequence};
    /// // At the lag 1, three products are +1, and the one that wraps around counts as −1.
    /// let constant: [Sequence; 1] = ["++++".parse()?];
    /// assert_eq!(Family::new(&constant)?.odd_correlation(&Search::new())?.lower(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of that method.
    pub fn odd_correlation(&self, search: &Search) -> Result<Outcome<Option<CodeShift>>, Error> {
        find(self, Sign::Minus, search)
    }
}

/// Where an even or odd correlation is greatest. Of several a search takes the least i, then j, then d.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct CodeShift {
    /// i and j, from 0.
    pub members: (usize, usize),
    /// d, from 0 to N − 1.
    pub lag: usize,
}

impl CodeShift {
    /// c_ij(d) + c_ji(N − d) with its sign, in time N.
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate_even(&self, family: &Family<'_>) -> Result<i64, Error> {
        self.evaluate(family, Sign::Plus)
    }

    /// c_ij(d) − c_ji(N − d) with its sign, in time N.
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate_odd(&self, family: &Family<'_>) -> Result<i64, Error> {
        self.evaluate(family, Sign::Minus)
    }

    fn evaluate(&self, family: &Family<'_>, sign: Sign) -> Result<i64, Error> {
        let len = family.member_len();
        if self.lag >= len {
            return Err(Error::OutsideSequence);
        }
        let aperiodic = |first: usize, second: usize, lag: usize| {
            let factors = vec![(first, 0), (second, lag)];
            CrossWitness {
                factors,
                terms: len - lag,
            }
            .evaluate(family)
        };
        let (i, j) = self.members;
        Ok(aperiodic(i, j, self.lag)? + i64::from(sign.value()) * aperiodic(j, i, len - self.lag)?)
    }
}

/// Prints as `members=0;3 lag=17`.
impl fmt::Display for CodeShift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "members={};{} lag={}",
            self.members.0, self.members.1, self.lag
        )
    }
}

/// The size of a sum and its place. The greatest is the one to report.
type Peak = (usize, Reverse<CodeShift>);

fn points(len: usize) -> usize {
    let whole = len.saturating_mul(2).checked_next_power_of_two();
    whole
        .unwrap_or(usize::MAX)
        .max(Correlator::<f64>::LEAST_POINTS)
}

pub(crate) fn work(members: usize, len: usize) -> f64 {
    let pairs = members as f64 * (members as f64 + 1.0) / 2.0;
    pairs * POINT_WORK * points(len) as f64
}

fn find(
    family: &Family<'_>,
    sign: Sign,
    search: &Search,
) -> Result<Outcome<Option<CodeShift>>, Error> {
    let len = family.member_len();
    if len > MAX_LEN {
        return Err(Error::MembersTooLong { len, most: MAX_LEN });
    }
    let first = match (len, family.members.len()) {
        (1, 1) => {
            return Ok(Outcome::Exact(Measured {
                value: 0,
                witness: None,
            }));
        }
        (1, _) => CodeShift {
            members: (0, 1),
            lag: 0,
        },
        _ => CodeShift {
            members: (0, 0),
            lag: 1,
        },
    };
    let mut best = (
        first.evaluate(family, sign)?.unsigned_abs() as usize,
        Reverse(first),
    );
    // Two tables, one kept spectrum, and two of a thread.
    check_memory(5 * points(len) * size_of::<f64>())?;
    let mut meter = Meter::new(search, work(family.members.len(), len));
    let is_finished = search_pairs(family, sign, &mut best, &mut meter).is_some();
    let (lower, Reverse(witness)) = best;
    let upper = if is_finished { lower } else { len };
    Ok(Interval {
        lower,
        upper,
        witness: Some(witness),
    }
    .into())
}

/// Keeps the spectra of a group of members i, and takes every j from those on. `None` if the budget ends.
fn search_pairs(
    family: &Family<'_>,
    sign: Sign,
    best: &mut Peak,
    meter: &mut Meter<'_>,
) -> Option<()> {
    let count = family.members.len();
    let points = points(family.member_len());
    let pair_work = POINT_WORK * points as f64;
    let fitting = MOST_BYTES / (points * size_of::<f64>());
    let group_len = fitting
        .min((BATCH_WORK / pair_work) as usize)
        .clamp(1, count);
    let threads = thread_count().min(fitting / 2).max(1);
    // The batches are the same with any number of threads, and so is a search that is cut short.
    let batch_len = ((BATCH_WORK / pair_work) as usize / group_len).max(BATCH_MEMBERS.min(fitting));

    let mut plan = None;
    for first in (0..count).step_by(group_len) {
        let mut blocks = Vec::new();
        for later in (first..count).step_by(batch_len) {
            let batch = Vec::from_iter(later..count.min(later + batch_len));
            let pairs: usize = batch.iter().map(|j| group_len.min(j - first + 1)).sum();
            meter.charge(pairs as f64 * pair_work)?;
            let plan = plan.get_or_insert_with(|| Plan::new(family, sign, meter.cpu()));
            if blocks.is_empty() {
                blocks.extend((first..count.min(first + group_len)).map(|i| (i, plan.block(i))));
            }
            let hands = (0..threads).map(|hand| batch.iter().skip(hand).step_by(threads));
            let peaks = map_all(hands.collect(), |hand| {
                hand.filter_map(|&j| plan.peak(&blocks, j)).max()
            });
            *best = peaks.into_iter().flatten().fold(*best, Peak::max);
            meter.report(best.0);
        }
    }
    Some(())
}

struct Plan<'a> {
    family: &'a Family<'a>,
    sign: Sign,
    correlator: Correlator<f64>,
    cpu: CpuLevel,
}

impl<'a> Plan<'a> {
    fn new(family: &'a Family<'a>, sign: Sign, cpu: CpuLevel) -> Self {
        let correlator = Correlator::new(points(family.member_len()), Registers::of(cpu));
        Self {
            family,
            sign,
            correlator,
            cpu,
        }
    }

    fn block(&self, member: usize) -> Spectrum<f64> {
        let terms = self.family.members[member];
        let signs = Signs {
            words: &terms.to_words(),
            len: terms.len(),
        };
        let [mut block, mut scratch] = <[Spectrum<f64>; 2]>::default();
        self.correlator
            .block(signs, 0, &mut block, &mut scratch, self.cpu);
        block
    }

    /// Of member `j` against the `blocks` of members up to itself.
    fn peak(&self, blocks: &[(usize, Spectrum<f64>)], j: usize) -> Option<Peak> {
        let terms = self.family.members[j];
        let len = terms.len();
        let mut twice: Sequence = terms.to_sequence();
        match self.sign {
            Sign::Plus => twice.append(terms),
            Sign::Minus => twice.append(&terms.negated()),
        }
        let signs = Signs {
            words: twice.as_words(),
            len: 2 * len,
        };
        let [mut segment, mut scratch] = <[Spectrum<f64>; 2]>::default();
        self.correlator
            .segment(signs, 0, &mut segment, &mut scratch, self.cpu);

        let mut best: Option<Peak> = None;
        for (i, block) in blocks.iter().filter(|(i, _)| *i <= j) {
            let lags = usize::from(*i == j)..len;
            // The real parts are the shifts below half the points, which are at least N.
            let mut take = |first_cell: usize, cells: &[Cell<f64>]| {
                for (number, cell) in (first_cell..).zip(cells) {
                    let least = best.map_or(0.0, |(size, _)| size as f64) - 0.5;
                    let sums = (self.correlator.first_shift(number)..).zip(cell.re);
                    for (lag, sum) in
                        sums.filter(|(lag, sum)| sum.abs() > least && lags.contains(lag))
                    {
                        let shift = CodeShift {
                            members: (*i, j),
                            lag,
                        };
                        best = best.max(Some(((sum.abs() + 0.5) as usize, Reverse(shift))));
                    }
                }
            };
            self.correlator
                .correlate(block, &segment, &mut scratch, &mut take, self.cpu);
        }
        best
    }
}

/// The plain twin, with `sign` 1 for the even correlation and −1 for the odd one.
#[inline]
pub fn plain(members: &[Vec<i8>], sign: i64) -> usize {
    let len = members[0].len();
    let c = |i: usize, j: usize, lag: usize| -> i64 {
        let products = members[i].iter().zip(&members[j][lag..]);
        products.map(|(left, right)| i64::from(left * right)).sum()
    };
    let mut greatest = 0;
    for i in 0..members.len() {
        for j in 0..members.len() {
            for lag in usize::from(i == j)..len {
                let sum = c(i, j, lag) + sign * c(j, i, len - lag);
                greatest = greatest.max(sum.unsigned_abs() as usize);
            }
        }
    }
    greatest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_is_exact_at_the_greatest_length() {
        assert!(Correlator::<f64>::error_bound(points(MAX_LEN), MAX_LEN) < 1e-3);
    }
}
