//! Measures of a family of equally long sequences.

mod complexity;
mod cross;
mod distance;

use prs_core::View;

pub use self::complexity::Specification;
pub use self::cross::CrossWitness;
pub use self::distance::Distances;
use crate::budget::Meter;
use crate::error::check_order;
use crate::measure::binomial;
use crate::tuples::{Limits, Rows, Tuples};
use crate::waves::maximise;
use crate::{Error, Outcome, Search};

/// F sequences of the same length N, numbered from 0. Equal members count separately.
///
/// ```
/// use prs_measures::{Family, Search, Sequence};
///
/// let members: Vec<Sequence> = ["++++", "+-+-", "-++-", "--++"].map(|text| text.parse().unwrap()).into();
/// let family = Family::new(&members)?;
/// let search = Search::new();
/// assert_eq!(family.cross_correlation(2, &search)?.lower(), 3);
/// assert_eq!(family.complexity(&search).exact().map(|found| found.value), Some(0));
/// assert_eq!(family.distance_minimum(&search)?.exact().map(|found| found.witness.avalanche()), Some(0.5));
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family<'a> {
    members: Vec<View<'a>>,
}

impl<'a> Family<'a> {
    /// The family of these sequences.
    ///
    /// # Errors
    /// [`Error::TooFewMembers`] for none, [`Error::UnequalLengths`] or [`Error::Empty`].
    pub fn new(members: impl IntoIterator<Item = impl Into<View<'a>>>) -> Result<Self, Error> {
        let members: Vec<View<'a>> = members.into_iter().map(Into::into).collect();
        let expected = members
            .first()
            .ok_or(Error::TooFewMembers {
                needed: 1,
                found: 0,
            })?
            .len();
        if let Some(member) = members.iter().position(|member| member.len() != expected) {
            return Err(Error::UnequalLengths {
                member,
                len: members[member].len(),
                expected,
            });
        }
        check_order(1, expected)?;
        Ok(Self { members })
    }

    /// The members in order.
    pub fn members(&self) -> &[View<'a>] {
        &self.members
    }

    /// The length N of each member.
    pub fn member_len(&self) -> usize {
        self.members[0].len()
    }

    /// The cross-correlation Φ_k: C_k with each factor from any member, d₁ ≤ … ≤ d_k, and two
    /// factors from the same member at different shifts.
    ///
    /// Time about F^k times that of [C_k](crate::correlation). Memory: a few bits a term.
    ///
    /// # Errors
    /// [`Error::ZeroOrder`], or [`Error::OrderExceedsLength`] if k > F·N.
    pub fn cross_correlation(
        &self,
        order: usize,
        search: &Search,
    ) -> Result<Outcome<CrossWitness>, Error> {
        let size = self.members.len();
        let len = size.saturating_mul(self.member_len());
        check_order(order, len)?;
        let tuples = Tuples::new(
            Rows::of_family(&self.members),
            Limits::all(len, order, size),
        );
        let first = tuples.first_candidate(search.cpu);
        Ok(
            maximise(tuples, first, &mut Meter::new(search, binomial(len, order)))
                .map(CrossWitness::of)
                .into(),
        )
    }

    /// The family complexity: the greatest j such that every choice of j positions and j signs is
    /// met by some member. It is at most log₂ F.
    ///
    /// The witness is a choice of j + 1 that no member meets; there is none if j = N. Time up to
    /// C(N, j)·2^j·⌈F/64⌉. Memory: ⌈F/64⌉ words a position.
    pub fn complexity(&self, search: &Search) -> Outcome<Option<Specification>, ()> {
        complexity::search(self, search)
    }

    /// The distance minimum: the least Hamming distance between two members, with the avalanche
    /// ratio and the collisions. Time F²·N/128.
    ///
    /// # Errors
    /// [`Error::TooFewMembers`] for a single member.
    pub fn distance_minimum(&self, search: &Search) -> Result<Outcome<Distances, ()>, Error> {
        match self.members.len() {
            found @ ..2 => Err(Error::TooFewMembers { needed: 2, found }),
            _ => Ok(distance::search(self, search)),
        }
    }
}
