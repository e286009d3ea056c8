//! The bound for Runs, section 2.3 of SP 800-22.
//!
//! It is not in the paper. The number V of runs has |V − (N + 1)/2| ≤ C₂/2.
//!
//! **Proof.** V = 1 + Σ (1 − eₙeₙ₊₁)/2 over the N − 1 neighbours. So V − (N + 1)/2 = −½·Σ eₙeₙ₊₁, a sum of
//! C₂ with lag 1. ∎
//!
//! Over one whole period of a construction that sum lacks one term of a complete sum, of at most
//! [D₂](super::weil::spectrum#whole-periods).

use num_bigint::BigInt;
use num_rational::BigRational;
use prs_nist::special::normal_two_sided;
use prs_nist::{Parameters, Test};

use super::frequency::{in_deviations, widest_window};
use super::{Definition, LeftSide, Lesson, Premise};
use crate::draft::{Draft, Sides, Statement};
use crate::enclosure::approximate;
use crate::sample::Sample;
use crate::{Bound, Enclosure, Error, Facts, Measure, Sizes};

/// The frequency pre-test of Runs fails if S²/N is above this.
const PRETEST_LIMIT: u8 = 16;

pub(crate) struct Runs;

impl Definition for Runs {
    fn id(&self) -> &'static str {
        "runs"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let of_neighbours = facts.value(Measure::Correlation(2));
        Ok(from_sums(
            draft,
            "C2/2",
            widest_window(facts),
            of_neighbours,
        ))
    }

    fn in_certificate(&self, draft: Draft<'_>, complete_sums: &[BigInt]) -> Result<Bound, Error> {
        let facts = draft.facts;
        let [of_terms, of_pairs] = complete_sums else {
            return self.bound(draft);
        };
        let of_terms = widest_window(facts).min(of_terms);
        let of_neighbours = facts.value(Measure::Correlation(2)).min(of_pairs + 1u8);
        Ok(from_sums(draft, "(D2+1)/2", of_terms, of_neighbours))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(distance_from_middle)
    }

    fn searched_measures(&self, _: &Sizes) -> Vec<Measure> {
        vec![Measure::Correlation(1), Measure::Correlation(2)]
    }

    fn lessons(&self, sample: &Sample<'_>) -> Result<Vec<Lesson>, Error> {
        let of_neighbours = sample
            .search
            .correlation_with_lags(sample.sequence, &[0, 1])?;
        Ok(vec![Lesson::Witness {
            measure: Measure::Correlation(2),
            sum: of_neighbours.value as u64,
        }])
    }

    fn rests_on(&self, _: &Sizes) -> Option<Premise> {
        Some(Premise::Sums(2))
    }
}

/// The claim, given bounds on the sum of the terms and on that of the products of neighbours.
fn from_sums(
    draft: Draft<'_>,
    formula: &str,
    of_terms: Enclosure,
    of_neighbours: Enclosure,
) -> Bound {
    let facts = draft.facts;
    let sides = Sides {
        bound: of_neighbours / 2,
        trivial: Enclosure::from(facts.positions(2)) / 2,
    };
    draft
        .claim(
            Statement::at_most("|V - (N+1)/2|", formula),
            vec![draft.long_enough(2)],
        )
        .valued(|| Some(sides))
        .testing(Test::Runs, |most| Some(tail(facts, &of_terms.upper, most)))
}

/// With S the sum of all terms, the test centres V on (N − S²/N)/2, with the deviation
/// (1 − S²/N²)·√N/2. That centre is (1 + S²/N)/2 from (N + 1)/2. Past its frequency pre-test, and
/// for a constant sequence, the p-value is 0.
fn tail(facts: &Facts, sum: &BigRational, distance: &BigRational) -> f64 {
    let excess = sum * sum / &facts.len;
    let share = approximate(&(sum / &facts.len));
    if excess > BigRational::from_integer(PRETEST_LIMIT.into()) || share >= 1.0 {
        return 0.0;
    }
    let twice_from_centre = distance + distance + excess + BigInt::from(1);
    normal_two_sided(in_deviations(facts, &twice_from_centre) / (1.0 - share * share))
}

fn distance_from_middle(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let runs = sample.counts(Test::Runs, Parameters::new())?[0];
    let twice = (2 * runs).abs_diff(sample.sequence.len() as u64 + 1);
    Ok(Enclosure::from(twice) / 2)
}
