//! Each bound from numbers alone, against its formula in floating point.

use approx::assert_relative_eq;
use prs_bounds::Measure::{Combined, Correlation, LinearComplexity, Normality, WellDistribution};
use prs_bounds::prs_nist::special::{chi_square_tail, cumulative_sums_tail, normal_two_sided};
use prs_bounds::{BigInt, Enclosure, Error, Facts, Sizes, Status, Test, Theorem};

use crate::{sharp, sizes};

fn facts() -> Facts {
    let measures = [
        (WellDistribution, 150),
        (Correlation(1), 120),
        (Correlation(2), 30),
        (Combined(2), 50),
        (Normality(3), 7),
        (LinearComplexity, 1),
    ];
    measures.into_iter().fold(
        Facts::new(10_000).sizes(sizes(2)).psi_squared(3, 9),
        |facts, (measure, value)| facts.measure(measure, value),
    )
}

#[test]
fn general_bounds_and_their_p_values() {
    let two = (2.0 * 150.0 + 50.0f64).powi(2) / 5000.0;
    let serial = 64.0 * 81.0 / 1e4;
    let runs = (30.0 + 1.0 + 1.44) / 100.0 / (1.0 - 1.44e-4);
    let cases = [
        (
            Theorem::OneSharp,
            3333.0 * 22_500.0 / 3.0,
            Some((Test::BlockFrequency, 0.0)),
        ),
        (
            Theorem::Two,
            two,
            Some((Test::LongestRun, chi_square_tail(two, 2))),
        ),
        (Theorem::Normality, (2.0 * 120.0 + 30.0) / 4.0, None),
        (Theorem::NormalityMax, 120.0, None),
        (Theorem::BrandstatterWinterhof, 9880.0, None),
        (
            Theorem::Frequency,
            120.0,
            Some((Test::Frequency, normal_two_sided(1.2))),
        ),
        (
            Theorem::CumulativeSums,
            120.0,
            Some((Test::CumulativeSums, cumulative_sums_tail(120, 10_000))),
        ),
        (
            Theorem::Runs,
            15.0,
            Some((Test::Runs, normal_two_sided(runs))),
        ),
        (
            Theorem::Serial,
            serial,
            Some((Test::Serial, chi_square_tail(serial, 2))),
        ),
        (
            Theorem::SerialDifferences,
            9.0,
            Some((Test::Serial, chi_square_tail(9.0, 2))),
        ),
        (
            Theorem::ApproximateEntropy,
            18.0,
            Some((Test::ApproximateEntropy, chi_square_tail(18.0, 4))),
        ),
        (
            Theorem::NonOverlappingTemplate,
            14.0,
            Some((
                Test::NonOverlappingTemplate,
                chi_square_tail(196.0 / (1e4 * 3.0 / 64.0), 1),
            )),
        ),
    ];
    for (theorem, value, guarantee) in cases {
        let bound = facts().bound(theorem).unwrap();
        assert_relative_eq!(sharp(&bound.value), value, max_relative = 1e-12);
        assert_eq!(bound.test, guarantee.map(|(test, _)| test));
        let least = bound.least_p_value.unwrap_or(0.0);
        let expected = guarantee.map_or(0.0, |(_, p_value)| p_value);
        assert!(
            least <= expected && least >= expected * (1.0 - 1e-7),
            "{theorem}: {least} for {expected}"
        );
        assert_eq!(bound.forces_pass(0.01), expected >= 0.01);
    }
}

#[test]
fn theorem_1_and_its_hypothesis() {
    let with = |len: u64, sizes: Sizes| {
        Facts::new(len)
            .sizes(sizes)
            .measure(WellDistribution, len.min(100))
            .bound(Theorem::One)
            .unwrap()
    };
    let bound = with(2_000_000, Sizes::new());
    assert_eq!(
        (bound.statement.as_str(), sharp(&bound.value), bound.vacuous),
        ("X1 <= 2*10^4 W^2/N, M = 20001", 100.0, Some(false))
    );
    assert_relative_eq!(
        bound.least_p_value.unwrap(),
        chi_square_tail(100.0, 99),
        max_relative = 1e-7
    );
    let statuses = [(1999, 20), (2000, 20), (1000, 19), (20, 20), (19, 20)]
        .map(|(len, m)| with(len, Sizes::new().block_frequency_len(m)).status());
    assert_eq!(
        statuses,
        [
            Status::Met,
            Status::NotMet,
            Status::NotMet,
            Status::Met,
            Status::NotMet
        ]
    );
}

#[test]
fn bounds_of_constructions() {
    // Both have 2 as a primitive root.
    const P: u32 = 1_000_000_021;
    const T: u32 = 999_999_883;
    let facts = Facts::new(900_000_000).group(P, T, 3);
    let root = 3.0 * f64::from(P).sqrt();
    let a = root * f64::from(P).ln();
    let e = root * f64::from(T).ln();
    let cases = [
        (Theorem::LegendreW, 10.0 * a),
        (Theorem::LegendreC(5), 50.0 * a),
        (Theorem::LegendreL, (9e8 - 10.0 * a) / (1.0 + 10.0 * a)),
        (Theorem::EllipticW, 6.0 * e),
        (Theorem::EllipticC(5), 10.0 * e),
        (Theorem::EllipticL, (9e8 - 2.0 * e) / (1.0 + 2.0 * e)),
    ];
    for (theorem, value) in cases {
        let bound = facts.bound(theorem).unwrap();
        assert_relative_eq!(sharp(&bound.value), value, max_relative = 1e-13);
        assert_eq!(
            (bound.status(), bound.vacuous),
            (Status::Assumed, Some(false))
        );
        let ends = bound.value.as_ref().map(|value| {
            if bound.subject == "L" {
                value.lower()
            } else {
                value.upper()
            }
        });
        assert_eq!(bound.guarantee(), ends);
    }
}

#[test]
fn measures_that_are_not_given_have_their_widest_range() {
    let value = |facts: Facts, theorem: Theorem| {
        facts
            .sizes(sizes(2))
            .bound(theorem)
            .unwrap()
            .value
            .unwrap()
            .to_string()
    };
    let new = || Facts::new(100);
    assert_eq!(value(new(), Theorem::Runs), "0.5..49.5");
    assert_eq!(
        value(new().measure(Combined(2), 40), Theorem::Runs),
        "0.5..20"
    );
    assert_eq!(
        value(new().measure(Combined(1), 40), Theorem::Frequency),
        "1..40"
    );
    assert_eq!(
        value(
            new().measure(Correlation(1), 9).measure(Correlation(2), 2),
            Theorem::Two
        ),
        "8..1788.02"
    );
    assert_eq!(
        value(new().measure(Normality(3), 3), Theorem::ApproximateEntropy),
        "0..32"
    );
    assert_eq!(
        value(
            new()
                .measure(Correlation(1), 9)
                .measure(Correlation(7), 60)
                .measure(LinearComplexity, 6),
            Theorem::BrandstatterWinterhof
        ),
        "1..40"
    );
    assert_eq!(
        value(
            new()
                .measure(Correlation(7), 60)
                .measure(LinearComplexity, 5),
            Theorem::BrandstatterWinterhof
        ),
        "0..99"
    );
}

#[test]
fn lengths_past_floating_point_give_finite_p_values() {
    let facts =
        Facts::new(BigInt::from(1) << 2000).measure(WellDistribution, BigInt::from(2) << 1000);
    let least = |theorem: Theorem| facts.bound(theorem).unwrap().least_p_value.unwrap();
    assert_relative_eq!(
        least(Theorem::Frequency),
        normal_two_sided(2.0),
        max_relative = 1e-7
    );
    assert_relative_eq!(
        least(Theorem::CumulativeSums),
        cumulative_sums_tail(2000, 1_000_000),
        max_relative = 1e-7
    );
    assert!(Theorem::GENERAL.iter().all(|&theorem| {
        facts
            .bound(theorem)
            .unwrap()
            .least_p_value
            .is_none_or(|p_value| p_value < 0.1)
    }));
}

#[test]
fn ids_parse_back_and_bad_numbers_are_errors() {
    let others = [
        "theorem-a-w",
        "theorem-a-c12",
        "theorem-a-l",
        "theorem-b-w",
        "theorem-b-c2",
        "theorem-c-c3",
        "theorem-e-w",
        "theorem-e-c2",
        "theorem-e-l",
        "example-7-1",
        "remark-q2",
    ];
    for id in Theorem::GENERAL
        .iter()
        .map(ToString::to_string)
        .chain(others.map(String::from))
    {
        assert_eq!(id.parse::<Theorem>().unwrap().to_string(), id);
    }
    assert!(
        ["theorem-3", "theorem-a-c", "theorem-a-c65", ""]
            .iter()
            .all(|id| id.parse::<Theorem>().is_err())
    );
    let error = |facts: Facts| facts.bound(Theorem::One).unwrap_err().to_string();
    assert_eq!(error(Facts::new(0)), "the sequence is empty");
    assert_eq!(
        error(Facts::new(9).measure(WellDistribution, -1)),
        "W must not be negative"
    );
    assert_eq!(
        error(Facts::new(9).psi_squared(2, -1)),
        "psi^2 must not be negative"
    );
    assert!(error(Facts::new(9).measure(Correlation(10), 1)).contains("from 1 to 9, not 10"));
    assert!(
        error(Facts::new(9).group(3, 2, 1)).contains("at least 3")
            && Facts::new(3).modulus(3, 1).bound(Theorem::One).is_ok()
    );
    assert!(error(Facts::new(9).sizes(Sizes::new().serial_len(1))).contains("Serial"));
    assert_eq!(Enclosure::between(2, 1), Err(Error::ReversedEnclosure));
}
