use std::fmt;

use prs_core::{Sequence, Sign};

use super::Family;
use crate::Error;
use crate::waves::Candidate;
use crate::witness::write_list;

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
    pub(super) fn of(candidate: Candidate) -> Self {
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
    /// # Errors
    /// [`Error::OutsideSequence`].
    pub fn evaluate(&self, family: &Family<'_>) -> Result<i64, Error> {
        let ones = Sequence::constant(Sign::Plus, self.terms.min(family.member_len()));
        let product = self
            .factors
            .iter()
            .try_fold(ones, |product, &(member, start)| {
                product
                    .product(
                        family
                            .members
                            .get(member)?
                            .slice(start..start.checked_add(self.terms)?)
                            .ok()?,
                    )
                    .ok()
            });
        product
            .map(|product| product.sum())
            .ok_or(Error::OutsideSequence)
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
