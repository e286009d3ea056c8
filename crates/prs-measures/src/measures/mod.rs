//! The measures of one sequence, one file each.
//!
//! A file holds all that is particular to its measure: the public function, its methods of
//! [`Search`], its witness, its cost and its plain twin. Whatever takes a measure by its name sees
//! only its [`Definition`].

pub(crate) mod combined;
pub(crate) mod correlation;
pub(crate) mod expansion_complexity;
pub(crate) mod linear_complexity;
pub(crate) mod normality;
pub(crate) mod symmetry;
pub(crate) mod well_distribution;

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use prs_core::View;

use crate::parts::maximum::Maximum;
use crate::typical::Walks;
use crate::word::Word;
use crate::{Error, Finding, Search};

/// One measure, with its order if it has one.
pub(crate) trait Definition {
    /// The letter of the paper.
    fn symbol(&self) -> char;

    /// The k that follows the letter.
    fn order(&self) -> Option<usize>;

    /// The name in a few plain words.
    fn description(&self) -> &'static str;

    /// Whether it is defined for `len` terms.
    fn validate(&self, len: usize) -> Result<(), Error>;

    /// Bounds on its value for all sequences of a length that it is defined for.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt>;

    /// Its values are multiples of 2 to the minus this.
    #[cfg(feature = "serde")]
    fn binary_places(&self) -> usize {
        0
    }

    /// About the work for `len` random terms.
    fn work(&self, len: usize) -> f64;

    /// Whether the time is linear in the length, as that of reading the sequence is.
    fn is_linear(&self) -> bool {
        false
    }

    /// The random walks of whose ranges it is about the greatest, where that is known.
    fn walks(&self, _len: usize) -> Option<Vec<Walks>> {
        None
    }

    /// The search behind it with lags up to `max_lag`, if that can be split and resumed.
    fn maximum(&self, _max_lag: usize) -> Option<Maximum> {
        None
    }

    /// Its value for terms that it is defined for, if it has code for one word.
    fn of_word(&self, _word: Word) -> Option<usize> {
        None
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error>;
}
