//! The cross-correlation measure of a family, of Gyarmati, Mauduit and Sárközy.
//! The paper names it in section 9.
//!
//! Φ_k is C_k with each factor from any member, d₁ ≤ … ≤ d_k, and two factors from the same member
//! at different shifts. With the F members interleaved it is the search over
//! [`tuples`](crate::tuples) with the step F.

use std::fmt;

use prs_core::{Sequence, Sign};

use super::{Family, choices};
use crate::error::check_order;
use crate::measure::binomial;
use crate::measures::well_distribution::plain_range;
use crate::parts::frontier::{Frontier, Scope};
use crate::search::meter::Meter;
use crate::search::waves::{Candidate, maximise_in};
use crate::tuples::{Limits, Rows, Tuples};
use crate::witness::write_list;
use crate::{Error, Outcome, Search};

impl Family<'_> {
    /// The cross-correlation Φ_k: C_k with each factor from any member, d₁ ≤ … ≤ d_k, and two
    /// factors from the same member at different shifts.
    ///
    /// Time about F^k times that of [C_k](crate::correlation). Memory: as for that.
    ///
    /// ```
    /// use prs_measures::{Family, Search, Sequence};
    /// let members: [Sequence; 4] = ["++-".parse()?, "+-+".parse()?, "-++".parse()?, "---".parse()?];
    /// let family = Family::new(&members)?;
    /// // The product of all four members is constant.
    /// assert_eq!(family.cross_correlation(4, &Search::new())?.lower(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ZeroOrder`], or [`Error::OrderExceedsLength`] if k > F·N.
    pub fn cross_correlation(
        &self,
        order: usize,
        search: &Search,
    ) -> Result<Outcome<CrossWitness>, Error> {
        let frontier = search_part(self, order, search, Scope::WHOLE)?;
        Ok(frontier.into_interval().map(CrossWitness::of).into())
    }
}

/// Φ_k over the tuples of `scope`.
pub(crate) fn search_part(
    family: &Family<'_>,
    order: usize,
    search: &Search,
    scope: Scope<'_>,
) -> Result<Frontier, Error> {
    let size = family.members.len();
    let len = size.saturating_mul(family.member_len());
    check_order(order, len)?;
    let limits = Limits {
        part: scope.part,
        ..Limits::all(len, order, size)
    };
    let tuples = Tuples::new(Rows::of_family(&family.members, search.cpu), limits);
    let first = tuples.first_candidate();
    let mut meter = Meter::in_scope(search, binomial(len, order), scope);
    Ok(maximise_in(scope, tuples, first, &mut meter)?)
}

/// One sum of Φ_k: Σ over n < `terms` of the product of its factors, each moved on by n.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CrossWitness {
    /// The member and position of each factor of the first product.
    pub factors: Vec<(usize, usize)>,
    /// The number of products.
    pub terms: usize,
}

impl CrossWitness {
    pub(crate) fn of(candidate: Candidate) -> Self {
        let Candidate {
            step,
            positions,
            skipped,
            terms,
            ..
        } = candidate;
        Self {
            factors: positions
                .iter()
                .map(|position| (position % step, position / step + skipped))
                .collect(),
            terms,
        }
    }

    /// The sum with its sign, in time k·N/64.
    ///
    /// ```
    /// use prs_measures::{Family, Search, Sequence};
    /// let members: [Sequence; 4] = ["++-".parse()?, "+-+".parse()?, "-++".parse()?, "---".parse()?];
    /// let family = Family::new(&members)?;
    /// let outcome = family.cross_correlation(4, &Search::new())?;
    /// assert_eq!(outcome.witness().evaluate(&family)?, 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate(&self, family: &Family<'_>) -> Result<i64, Error> {
        let mut product = Sequence::constant(Sign::Plus, self.terms.min(family.member_len()));
        for &(member, start) in &self.factors {
            let member = family.members.get(member).ok_or(Error::OutsideSequence)?;
            let factor = member.slice(start..start.saturating_add(self.terms));
            let longer = factor.and_then(|factor| product.product(factor));
            product = longer.map_err(|_| Error::OutsideSequence)?;
        }
        Ok(product.sum())
    }
}

/// Prints as `terms=90 factors=0@5;3@17`: member 0 from position 5, and member 3 from 17.
impl fmt::Display for CrossWitness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "terms={}", self.terms)?;
        write_list(
            f,
            " factors=",
            self.factors
                .iter()
                .map(|(member, start)| format!("{member}@{start}")),
        )
    }
}

/// The plain twin.
#[inline]
pub fn plain(members: &[Vec<i8>], order: usize) -> usize {
    let len = members[0].len();
    // A factor is a member and a shift in one number.
    let largest_sum = |factors: Vec<usize>| {
        let term = |factor: usize, n: usize| members[factor / len].get(factor % len + n);
        let product =
            |n: usize| -> Option<i8> { factors.iter().map(|&factor| term(factor, n)).product() };
        plain_range((0..).map_while(product))
    };
    let sums = choices(members.len() * len, order)
        .into_iter()
        .map(largest_sum);
    sums.max().unwrap_or(0)
}
