//! The family complexity of Ahlswede, Khachatrian, Mauduit and Sárközy.
//! The paper names it in section 9.
//!
//! It is the greatest j such that every choice of j positions and j signs is met by some member.
//!
//! The search tries j = 1, 2, …. For each choice of positions it splits the set of members by their
//! sign at one position after the other, and an empty part is a choice that no member meets.

use std::collections::BTreeSet;
use std::fmt;

use prs_core::internal::low_mask;
use prs_core::{Sign, View};

use super::{Family, choices};
use crate::measure::binomial;
use crate::search::meter::Meter;
use crate::witness::write_list;
use crate::{Interval, Measured, Outcome, Search};

impl Family<'_> {
    /// The family complexity: the greatest j such that every choice of j positions and j signs is
    /// met by some member. It is at most log₂ F.
    ///
    /// The witness is a choice of j + 1 that no member meets; there is none if j = N. Time up to
    /// C(N, j)·2^j·⌈F/64⌉. Memory: ⌈F/64⌉ words a position.
    ///
    /// ```
    /// use prs_measures::{Family, Search, Sequence};
    /// let members: [Sequence; 4] = ["++-".parse()?, "+-+".parse()?, "-++".parse()?, "---".parse()?];
    /// let family = Family::new(&members)?;
    /// assert_eq!(family.complexity(&Search::new()).lower(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn complexity(&self, search: &Search) -> Outcome<Option<Specification>, ()> {
        find(self, search)
    }
}

/// A choice of positions, and of a sign for each.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Specification {
    /// The positions in rising order, each with its sign.
    pub terms: Vec<(usize, Sign)>,
}

impl Specification {
    /// Whether `sequence` has every one of these terms, in time j.
    ///
    /// ```
    /// use prs_measures::{Family, Search, Sequence};
    /// let members: [Sequence; 4] = ["++-".parse()?, "+-+".parse()?, "-++".parse()?, "---".parse()?];
    /// let family = Family::new(&members)?;
    /// let unmet = family.complexity(&Search::new()).exact().unwrap().witness.unwrap();
    /// assert!(!members.iter().any(|member| unmet.is_met_by(member)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_met_by<'a>(&self, sequence: impl Into<View<'a>>) -> bool {
        let sequence = sequence.into();
        self.terms
            .iter()
            .all(|&(position, sign)| sequence.get(position) == Some(sign))
    }
}

/// Prints as `unmet=+@0;-@7`.
impl fmt::Display for Specification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(
            f,
            "unmet=",
            self.terms.iter().map(|(position, sign)| {
                format!("{}@{position}", if sign.is_plus() { '+' } else { '-' })
            }),
        )
    }
}

/// Splitting one word of a set takes about a nanosecond.
const CELL_WORK: f64 = 1000.0;

/// The positions that are paid for, and read from the members, at a time.
const BATCH: usize = 1024;

enum Stop {
    Unmet(Specification),
    Budget,
}

struct Splitter<'a> {
    family: &'a Family<'a>,
    /// The words of a set of members.
    width: usize,
    /// For each position read so far, the set of members with +1 there.
    columns: Vec<u64>,
    meter: Meter<'a>,
}

fn find(family: &Family<'_>, search: &Search) -> Outcome<Option<Specification>, ()> {
    let size = family.members.len();
    let len = family.member_len();
    let width = size.div_ceil(64);
    // j positions have 2^j choices of signs, and each needs a member of its own.
    let upper = len.min(size.ilog2() as usize);
    let meter = Meter::new(search, CELL_WORK * binomial(len, upper.div_ceil(2)));
    let mut splitter = Splitter {
        family,
        width,
        columns: Vec::new(),
        meter,
    };
    let everyone: Vec<u64> = (0..width).map(|word| low_mask(size - 64 * word)).collect();
    for lower in 0..len {
        splitter.meter.report(lower);
        match splitter.split(&everyone, &mut Vec::new(), lower + 1) {
            Ok(()) => {}
            Err(Stop::Unmet(unmet)) => {
                return Outcome::Exact(Measured {
                    value: lower,
                    witness: Some(unmet),
                });
            }
            Err(Stop::Budget) => {
                return Outcome::CutShort(Interval {
                    lower,
                    upper,
                    witness: (),
                });
            }
        }
    }
    Outcome::Exact(Measured {
        value: len,
        witness: None,
    })
}

impl Splitter<'_> {
    /// Extends `chosen` to `count` positions in every way. Set c of `cells` holds the members whose
    /// signs at the chosen positions are the binary digits of c.
    fn split(&mut self, cells: &[u64], chosen: &mut Vec<usize>, count: usize) -> Result<(), Stop> {
        let first = chosen.last().map_or(0, |last| last + 1);
        let later_positions = count - chosen.len() - 1;
        let end = self.family.member_len() - later_positions;
        let mut halves = vec![0; 2 * cells.len()];
        for position in first..end {
            if (position - first).is_multiple_of(BATCH) {
                let batch = BATCH.min(end - position);
                self.meter
                    .charge(CELL_WORK * (batch * halves.len()) as f64)
                    .ok_or(Stop::Budget)?;
                self.read_columns(position + batch);
            }
            let column = &self.columns[position * self.width..][..self.width];
            let (minus, plus) = halves.split_at_mut(cells.len());
            for (((minus, plus), cell), column) in minus
                .iter_mut()
                .zip(plus)
                .zip(cells)
                .zip(column.iter().cycle())
            {
                (*minus, *plus) = (cell & !column, cell & column);
            }
            chosen.push(position);
            if chosen.len() < count {
                self.split(&halves, chosen, count)?;
            } else if let Some(cell) = halves
                .chunks(self.width)
                .position(|cell| cell.iter().all(|&word| word == 0))
            {
                let terms = chosen
                    .iter()
                    .enumerate()
                    .map(|(digit, &position)| (position, (cell >> digit & 1 == 1).into()));
                return Err(Stop::Unmet(Specification {
                    terms: terms.collect(),
                }));
            }
            chosen.pop();
        }
        Ok(())
    }

    fn read_columns(&mut self, end: usize) {
        for position in self.columns.len() / self.width..end {
            let word = |members: &[View<'_>]| {
                members
                    .iter()
                    .rev()
                    .fold(0, |word, member| word << 1 | member.word_at(position) & 1)
            };
            self.columns
                .extend(self.family.members.chunks(64).map(word));
        }
    }
}

/// The plain twin.
#[inline]
pub fn plain(members: &[Vec<i8>]) -> usize {
    let len = members[0].len();
    let is_free = |positions: Vec<usize>| {
        let signs = |member: &Vec<i8>| positions.iter().map(|&at| member[at]).collect();
        let seen: BTreeSet<Vec<i8>> = members.iter().map(signs).collect();
        seen.len() == 1 << positions.len()
    };
    let are_all_free = |&count: &usize| choices(len, count).into_iter().all(is_free);
    (1..=len).take_while(are_all_free).count()
}
