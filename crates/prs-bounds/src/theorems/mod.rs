//! The right side of each theorem.

mod beyond;
mod constructions;
mod general;

use num_rational::BigRational;
use prs_measures::Measure;
use prs_nist::Test;

pub(crate) use self::beyond::serial_bound;
pub(crate) use self::general::normality_bound;
use crate::algebra::Kind;
use crate::enclosure::approximate;
use crate::{Bound, Enclosure, Error, Facts, Hypothesis, Relation, Status, Theorem};

pub(crate) fn bound(facts: &Facts, theorem: Theorem) -> Result<Bound, Error> {
    let draft = Draft { facts, theorem };
    Ok(match theorem {
        Theorem::One | Theorem::OneSharp => general::theorem_1(draft),
        Theorem::Two => general::theorem_2(draft)?,
        Theorem::Normality | Theorem::NormalityMax => general::normality(draft),
        Theorem::BrandstatterWinterhof => general::brandstatter_winterhof(draft),
        Theorem::Frequency | Theorem::CumulativeSums => beyond::walk(draft),
        Theorem::Runs => beyond::runs(draft),
        Theorem::Serial | Theorem::SerialDifferences => beyond::serial(draft),
        Theorem::ApproximateEntropy => beyond::approximate_entropy(draft),
        Theorem::NonOverlappingTemplate => beyond::templates(draft),
        Theorem::LegendreW => constructions::well_distribution(draft, Kind::Legendre),
        Theorem::EllipticW => constructions::well_distribution(draft, Kind::Elliptic),
        Theorem::InverseW => constructions::well_distribution(draft, Kind::Inverse),
        Theorem::LegendreC(order) => constructions::correlation(draft, Kind::Legendre, order),
        Theorem::EllipticC(order) => constructions::correlation(draft, Kind::Elliptic, order),
        Theorem::InverseC(order) | Theorem::InverseOnlyRootC(order) => {
            constructions::inverse_correlation(draft, order)
        }
        Theorem::LegendreL => constructions::linear_complexity(draft, Kind::Legendre),
        Theorem::EllipticL => constructions::linear_complexity(draft, Kind::Elliptic),
        Theorem::PeriodicExample => constructions::periodic_example(draft),
        Theorem::RefutedRemark(order) => constructions::remark(draft, order),
    })
}

/// The measure on the left side, where it is one.
pub(crate) fn bounded_measure(facts: &Facts, theorem: Theorem) -> Option<Measure> {
    Some(match theorem {
        Theorem::Normality | Theorem::NormalityMax => {
            Measure::Normality(facts.sizes.normality_order)
        }
        Theorem::BrandstatterWinterhof | Theorem::LegendreL | Theorem::EllipticL => {
            Measure::LinearComplexity
        }
        Theorem::LegendreW | Theorem::InverseW | Theorem::EllipticW => Measure::WellDistribution,
        Theorem::LegendreC(order)
        | Theorem::InverseC(order)
        | Theorem::InverseOnlyRootC(order)
        | Theorem::EllipticC(order) => Measure::Correlation(order),
        Theorem::PeriodicExample => Measure::Combined(4),
        Theorem::RefutedRemark(order) => Measure::Combined(order),
        _ => return None,
    })
}

#[derive(Clone, Copy)]
struct Draft<'a> {
    facts: &'a Facts,
    theorem: Theorem,
}

impl Draft<'_> {
    /// The statement with no value yet.
    fn claim(
        self,
        subject: impl ToString,
        relation: Relation,
        right_side: impl AsRef<str>,
        hypotheses: Vec<Hypothesis>,
    ) -> Bound {
        let subject = subject.to_string();
        let statement = format!("{subject} {relation} {}", right_side.as_ref());
        Bound {
            theorem: self.theorem,
            statement,
            subject,
            hypotheses,
            relation,
            value: None,
            growth: None,
            vacuous: None,
            test: None,
            least_p_value: None,
        }
    }

    fn long_enough(self, least: usize) -> Hypothesis {
        Hypothesis::new(format!("N >= {least}"), self.facts.len >= least.into())
    }
}

impl Bound {
    /// If the hypotheses allow, takes the value from `sides`, which also gives the most extreme
    /// left side of any sequence of this length.
    fn valued(self, sides: impl FnOnce() -> Option<(Enclosure, Enclosure)>) -> Self {
        let Some((value, extreme)) = (self.status() != Status::NotMet).then(sides).flatten() else {
            return self;
        };
        Self {
            vacuous: self.relation.decide(&extreme, &value),
            value: Some(value),
            ..self
        }
    }

    /// `tail` gives the p-value of `test` for the greatest left side that the bound allows.
    fn testing(self, test: Test, tail: impl FnOnce(&BigRational) -> Option<f64>) -> Self {
        // The margin is far above the rounding error of the tails.
        let least_p_value = self
            .value
            .as_ref()
            .and_then(|value| tail(&value.upper))
            .map(|p_value| p_value * (1.0 - 1e-8));
        Self {
            test: Some(test),
            least_p_value,
            ..self
        }
    }
}

fn chi_square_tail(statistic: &BigRational, degrees: u64) -> f64 {
    prs_nist::special::chi_square_tail(approximate(statistic), degrees)
}
