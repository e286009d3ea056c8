//! The result of the FFT test, section 2.6 of SP 800-22, on one whole period of a Legendre sequence of
//! degree 1.
//!
//! It is not in the paper. Each Fourier sum is a Gauss sum and one more term, so at most √p + 1. That is
//! below the threshold √(p·log 20) for every p ≥ 3. So all ⌊N/2⌋ bins are low, where 95% should be.
//!
//! With the standard's variance the test therefore fails for every p from 167 on. With another
//! [divisor](crate::Sizes) the theorem takes the variance of the test. These sequences have the smallest
//! [B](super::weil) of all, so small measures do not imply a pass of this test. On a curve B ≥ 2√p is above
//! the threshold, and nothing follows.

use num_rational::BigRational;
use prs_nist::special::normal_two_sided;
use prs_nist::{Parameters, Test};

use super::frequency::in_deviations;
use super::{Definition, LeftSide};
use crate::draft::{Draft, Sides, Statement};
use crate::sample::Sample;
use crate::setting::{Kind, Posed};
use crate::{Bound, Enclosure, Error, Facts, Hypothesis, Relation, Sizes};

/// The standard's share of low bins.
const LOW_PERCENT: u8 = 95;

pub(crate) struct Fft;

impl Definition for Fft {
    fn id(&self) -> &'static str {
        "fft"
    }

    fn bound(&self, draft: Draft<'_>) -> Result<Bound, Error> {
        let facts = draft.facts;
        let statement = Statement::new("low bins", Relation::AtLeast, "floor(N/2), which is all");
        let Posed { bound, .. } = draft.claim_about(Kind::Legendre, statement, &|setting| {
            let own = [
                Hypothesis::new("k = 1", setting.degree == 1),
                Hypothesis::new("N = p", facts.len == setting.p),
            ];
            [setting.assumed_kind(), own.into()].concat()
        });
        let sides = || {
            Some(Sides {
                bound: (&facts.len / 2u8).into(),
                trivial: 0.into(),
            })
        };
        Ok(bound
            .valued(sides)
            .deciding(Test::Fft, |low| p_value(facts, low)))
    }

    fn left_side(&self, _: &Sizes) -> LeftSide {
        LeftSide::Statistic(low_bins)
    }
}

fn p_value(facts: &Facts, low: &BigRational) -> f64 {
    let expected = BigRational::new(&facts.len * LOW_PERCENT, 200.into());
    let low_share = f64::from(LOW_PERCENT) / 100.0;
    let variance_of_each = low_share * (1.0 - low_share) / facts.sizes.fft_divisor();
    normal_two_sided(in_deviations(facts, &(low - expected)) / variance_of_each.sqrt())
}

/// Any number of them, if the sequence is too long for the test.
fn low_bins(sample: &Sample<'_>) -> Result<Enclosure, Error> {
    let counts = sample.counts(Test::Fft, Parameters::new())?;
    let any = || Enclosure::from(0).up_to(sample.sequence.len() / 2);
    Ok(counts.first().map_or_else(any, |&low| low.into()))
}
