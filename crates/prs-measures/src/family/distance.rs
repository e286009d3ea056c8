//! The distance minimum of a family, of Tóth: the least Hamming distance between two members.
//! The paper names it in section 9.
//!
//! Its ratio to N measures the avalanche effect, and a distance of 0 is a collision.

use std::borrow::Cow;
use std::fmt;

use prs_core::internal::map_all;
use prs_core::{CpuLevel, with_cpu};

use super::{Family, choices};
use crate::measure::binomial;
use crate::search::meter::Meter;
use crate::{Error, Interval, Measured, Outcome, Search};

/// The work of one pair: for each term, and for each time.
const TERM_WORK: f64 = 4.0;
const PAIR_WORK: f64 = 4096.0;

/// The terms that make a group of members worth handing to a thread.
const GROUP_TERMS: usize = 1 << 24;

impl Family<'_> {
    /// The distance minimum: the least Hamming distance between two members, with the avalanche
    /// ratio and the collisions. Time F²·N/128.
    ///
    /// ```
    /// use prs_measures::{Family, Search, Sequence};
    /// let members: [Sequence; 4] = ["++-".parse()?, "+-+".parse()?, "-++".parse()?, "---".parse()?];
    /// let family = Family::new(&members)?;
    /// assert_eq!(family.distance_minimum(&Search::new())?.lower(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooFewMembers`] for a single member.
    pub fn distance_minimum(&self, search: &Search) -> Result<Outcome<Distances, ()>, Error> {
        match self.members.len() {
            found @ ..2 => Err(Error::TooFewMembers { needed: 2, found }),
            2.. => Ok(find(self, search)),
        }
    }
}

/// The closest two members of a family, and how many pairs are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Distances {
    /// The first pair of members at the least distance.
    pub closest: (usize, usize),
    /// The number of positions at which they differ.
    pub minimum: usize,
    /// The length N of each member.
    pub len: usize,
    /// The number of pairs of equal members.
    pub collisions: usize,
}

impl Distances {
    /// The distance minimum over N. The strict avalanche property asks for a value near ½.
    pub fn avalanche(&self) -> f64 {
        self.minimum as f64 / self.len as f64
    }
}

/// Prints as `members=0;3 avalanche=0.498100 collisions=0`.
impl fmt::Display for Distances {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, second) = self.closest;
        write!(
            f,
            "members={first};{second} avalanche={:.6} collisions={}",
            self.avalanche(),
            self.collisions
        )
    }
}

fn find(family: &Family<'_>, search: &Search) -> Outcome<Distances, ()> {
    let members: Vec<_> = family
        .members
        .iter()
        .map(|member| member.to_words())
        .collect();
    let len = family.member_len();
    let pair_work = TERM_WORK * len as f64 + PAIR_WORK;
    let mut meter = Meter::new(search, binomial(members.len(), 2) * pair_work);
    let mut found = Distances {
        closest: (0, 1),
        minimum: len,
        len,
        collisions: 0,
    };
    for (first, own) in members[..members.len() - 1].iter().enumerate() {
        let others = &members[first + 1..];
        if meter.charge(others.len() as f64 * pair_work).is_none() {
            return Outcome::CutShort(Interval {
                lower: 0,
                upper: found.minimum,
                witness: (),
            });
        }
        let groups = others.chunks(GROUP_TERMS / len + 1).collect();
        let groups = map_all(groups, |group| distances(own, group, search.cpu));
        for (second, distance) in (first + 1..).zip(groups.into_iter().flatten()) {
            found.collisions += usize::from(distance == 0);
            if distance < found.minimum {
                found.closest = (first, second);
                found.minimum = distance;
            }
        }
        meter.report(0);
    }
    Outcome::Exact(Measured {
        value: found.minimum,
        witness: found,
    })
}

/// A distance is the popcount of an XOR, as all members have zeros past their end.
fn distances(own: &[u64], others: &[Cow<'_, [u64]>], cpu: CpuLevel) -> Vec<usize> {
    let mut distances = vec![0; others.len()];
    with_cpu!(cpu, _ => for (distance, other) in distances.iter_mut().zip(others) {
        for (left, right) in own.iter().zip(other.iter()) {
            *distance += (left ^ right).count_ones() as usize;
        }
    });
    distances
}

/// The plain twin: the Hamming distance of every pair.
#[inline]
pub fn plain(members: &[Vec<i8>]) -> Vec<usize> {
    let distance = |pair: Vec<usize>| {
        let terms = members[pair[0]].iter().zip(&members[pair[1]]);
        terms.filter(|(left, right)| left != right).count()
    };
    choices(members.len(), 2)
        .into_iter()
        .map(distance)
        .collect()
}
