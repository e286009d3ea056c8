//! A family of equally long sequences. Each of its measures has a file, and adds its own method.

pub(crate) mod code_correlation;
pub(crate) mod complexity;
pub(crate) mod cross_correlation;
pub(crate) mod distance;
pub(crate) mod measure;

use prs_core::View;

use crate::Error;
use crate::error::check_order;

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
}

/// For the plain twins: every choice of `count` numbers below `end`.
#[inline]
fn choices(end: usize, count: usize) -> Vec<Vec<usize>> {
    if count == 0 {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for last in 0..end {
        for mut choice in choices(last, count - 1) {
            choice.push(last);
            all.push(choice);
        }
    }
    all
}
