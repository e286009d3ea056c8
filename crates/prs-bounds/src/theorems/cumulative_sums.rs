//! The bound for CumulativeSums, section 2.13 of SP 800-22.
//!
//! It is not in the paper. z ≤ C₁ ≤ W, forward and in reverse, as every prefix and every suffix is a
//! window.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use prs_nist::special::cumulative_sums_tail;
use prs_nist::{Parameters, Test};

use super::frequency::{WINDOW_MEASURES, bound_on_window, in_deviations};
use super::{Definition, LeftSide, Premise};
use crate::draft::Draft;
use crate::sample::Sample;
use crate::{Bound, Enclosure, Error, Facts, Measure, Sizes};

/// A longer walk has the tail of one of 2⁶⁰ steps, to far within the margin of a least p-value.
const LONGEST_WALK: u64 = 1 << 60;

pub(crate) struct CumulativeSums;

impl Definition for CumulativeSums {
    fn id(&self) -> &'static str {
        "cumulative-sums"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let bound = bound_on_window(draft, "z");
        Ok(bound.testing(Test::CumulativeSums, |most| Some(tail(draft.facts, most))))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(greater_excursion)
    }

    fn searched_measures(&self, _: &Sizes) -> Vec<Measure> {
        WINDOW_MEASURES.into()
    }

    fn rests_on(&self, _: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(1))
    }
}

fn tail(facts: &Facts, excursion: &BigRational) -> f64 {
    match facts.len.to_u64().filter(|&len| len <= LONGEST_WALK) {
        Some(len) => cumulative_sums_tail(excursion.to_integer().to_u64().unwrap_or(u64::MAX), len),
        None => {
            let scaled = in_deviations(facts, excursion) * LONGEST_WALK.isqrt() as f64;
            cumulative_sums_tail(scaled.ceil() as u64, LONGEST_WALK)
        }
    }
}

fn greater_excursion(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let excursions = sample.counts(Test::CumulativeSums, Parameters::new())?;
    Ok(excursions[0].max(excursions[1]).into())
}
