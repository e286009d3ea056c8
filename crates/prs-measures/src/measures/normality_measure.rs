//! The normality measure proper. The paper has only its orders.
//!
//! It is the greatest [N_k](super::normality) over 1 ≤ k ≤ log₂ N.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use prs_core::View;

use super::Definition;
use super::normality::{self, Normality};
use crate::search::meter::Meter;
use crate::{BigRational, Error, Evidence, Finding, Measure, Measured, PatternCount, Search};

/// An order takes about this much for each term, once its counts no longer fit the cache.
const TERM_WORK: f64 = 1e4;

/// The normality measure: the greatest [N_k](crate::normality) over 1 ≤ k ≤ log₂ N. The pattern of the
/// witness has the least such k for its length.
///
/// [`Search::measure`] finds it within a budget.
///
/// Time N·log N. Memory for each thread: N/4 bytes.
///
/// ```
/// use prs_measures::{Sequence, normality_measure};
/// let found = normality_measure(&"100000111100".parse::<Sequence>()?)?;
/// assert_eq!((found.value.to_string(), found.witness.pattern.len()), ("11/4".to_owned(), 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], [`Error::OneTerm`], and [`Error::TooLong`] past 2²⁸ − 1 terms.
pub fn normality_measure<'a>(
    sequence: impl Into<View<'a>>,
) -> Result<Measured<PatternCount, BigRational>, Error> {
    let sequence = sequence.into();
    Measure::NormalityMeasure.validate(sequence.len())?;
    let mut best = normality::normality(sequence, 1)?;
    for order in 2..=highest_order(sequence.len()) {
        let found = normality::normality(sequence, order)?;
        if found.value > best.value {
            best = found;
        }
    }
    Ok(best)
}

fn highest_order(len: usize) -> usize {
    len.max(1).ilog2() as usize
}

pub(crate) struct NormalityMeasure;

impl Definition for NormalityMeasure {
    fn symbol(&self) -> &'static str {
        "normality"
    }

    fn description(&self) -> &'static str {
        "normality measure"
    }

    fn max_len(&self) -> usize {
        normality::MAX_TABLED_LEN
    }

    fn validate(&self, len: usize) -> Result<(), Error> {
        match len {
            0 => Err(Error::Empty),
            1 => Err(Error::OneTerm),
            2.. => Ok(()),
        }
    }

    fn binary_places(&self) -> usize {
        highest_order(self.max_len())
    }

    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        0.into()..=len.clone()
    }

    fn work(&self, len: usize) -> f64 {
        TERM_WORK * len as f64 * highest_order(len) as f64
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::Pattern(found) if (1..=highest_order(self.max_len())).contains(&found.pattern.len()))
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let len = sequence.len();
        let mut meter = Meter::new(search, self.work(len));
        let mut best = Normality(1).find(search, sequence)?;
        let mut upper = best.upper.clone();
        for order in (2..=highest_order(len)).map(Normality) {
            if meter.charge(TERM_WORK * len as f64).is_none() {
                upper = upper.max(order.greatest(len));
                continue;
            }
            let found = order.find(&meter.time_left(), sequence)?;
            upper = upper.max(found.upper.clone());
            if found.lower > best.lower {
                best = found;
            }
        }
        Ok(Finding {
            measure: Measure::NormalityMeasure,
            upper,
            ..best
        })
    }
}

/// The plain twin.
#[inline]
pub fn plain(terms: &[i8]) -> BigRational {
    let orders = (1..).take_while(|order| 1 << order <= terms.len());
    let of_order = |order: usize| {
        BigRational::new(
            normality::plain(terms, order).into(),
            BigInt::from(1) << order,
        )
    };
    orders.map(of_order).max().unwrap_or_default()
}
