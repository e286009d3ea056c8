use std::fmt;

use prs_core::internal::map_all;
use prs_core::with_cpu;

use super::Family;
use crate::budget::Meter;
use crate::measure::binomial;
use crate::{Interval, Measured, Outcome, Search};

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

pub(super) fn search(family: &Family<'_>, search: &Search) -> Outcome<Distances, ()> {
    let members: Vec<_> = family
        .members
        .iter()
        .map(|member| member.to_words())
        .collect();
    let len = family.member_len();
    let pair_work = 4.0 * len as f64 + 4096.0;
    let mut meter = Meter::new(search, binomial(members.len(), 2) * pair_work);
    let mut found = Distances {
        closest: (0, 1),
        minimum: len,
        len,
        collisions: 0,
    };
    for (first, own) in members[..members.len() - 1].iter().enumerate() {
        let others = &members[first + 1..];
        if !meter.charge(others.len() as f64 * pair_work) {
            return Outcome::CutShort(Interval {
                lower: 0,
                upper: found.minimum,
                witness: (),
            });
        }
        let groups = map_all(others.chunks((1 << 24) / len + 1).collect(), |group| {
            let mut distances = vec![0; group.len()];
            with_cpu!(search.cpu, _ => for (distance, other) in distances.iter_mut().zip(group) {
                for (left, right) in own.iter().zip(other.iter()) {
                    *distance += (left ^ right).count_ones() as usize;
                }
            });
            distances
        });
        for (second, distance) in (first + 1..).zip(groups.into_iter().flatten()) {
            found.collisions += usize::from(distance == 0);
            if distance < found.minimum {
                (found.closest, found.minimum) = ((first, second), distance);
            }
        }
        meter.report(0);
    }
    Outcome::Exact(Measured {
        value: found.minimum,
        witness: found,
    })
}
