//! Theorems A, B, C and E on generated sequences, and their hypotheses.

use approx::assert_relative_eq;
use proptest::prelude::*;
use prs_bounds::strategy::{self, seeded};
use prs_bounds::{
    Checker, Construction, Curve, Doubt, Facts, Measure, Point, Prime, Status, Theorem, Verdict,
    check_construction,
};

use crate::{elliptic, inverse, legendre};

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn all_hold_on_whole_periods_and_windows(construction in strategy::construction(5..400, 1..=6), start in 0..1000u32) {
        check_construction(&construction).unwrap().assert_holds();
        let window = -construction.window(start, construction.sequence().unwrap().len().div_ceil(2)).unwrap();
        // Theorems B and C have no constant, so an inverse sequence needs another that can hold.
        let theorems = Theorem::about(&construction, &[1, 2, 3]).into_iter().chain([Theorem::Frequency]);
        let checker = Checker::new().construction(&construction).theorems(theorems);
        checker.check(&window).unwrap().assert_holds();
    }

    #[test]
    fn theorems_a_and_e_hold_where_they_say_something(
        construction in prop_oneof![strategy::legendre(60_000..90_000, 1..=1), strategy::elliptic(60_000..90_000, 1..=1)],
    ) {
        let checker = Checker::new().construction(&construction).theorems(Theorem::about(&construction, &[2]));
        let report = checker.check(&construction.sequence().unwrap()).unwrap();
        for check in report.checks().iter().filter(|check| check.bound.subject != "L" || check.verdict != Verdict::NotApplicable) {
            prop_assert_eq!((check.verdict, check.bound.vacuous), (Verdict::Holds, Some(false)), "{:?}", check);
        }
    }
}

#[test]
fn theorems_b_and_c_give_a_ratio_and_no_verdict() {
    let log = 10_007f64.ln();
    for (polynomial, theorem) in [
        ("x(x + 1)(x + 5)", Theorem::InverseC(2)),
        ("x^3 + x", Theorem::InverseOnlyRootC(2)),
    ] {
        let report = check_construction(&inverse(polynomial, "10007")).unwrap();
        assert_eq!(report.with_verdict(Verdict::NotApplicable).count(), 1);
        for (theorem, measure, logs) in [
            (Theorem::InverseW, Measure::WellDistribution, log.powi(2)),
            (theorem, Measure::Correlation(2), 2.0 * log.powi(3)),
        ] {
            let check = report.get(theorem).unwrap();
            let value = prs_bounds::Enclosure::from(report.finding(measure).unwrap()).to_f64()[0];
            assert_eq!(
                (check.verdict, &check.bound.value, check.bound.vacuous),
                (Verdict::NoConstant, &None, None)
            );
            assert_relative_eq!(
                check.ratio.unwrap(),
                value / (3.0 * 10_007f64.sqrt() * logs),
                max_relative = 1e-12
            );
            assert!(check.bound.statement.contains(" << "));
        }
    }
}

/// The hypothesis that is not met.
fn unmet(construction: &Construction, len: usize, theorem: Theorem) -> Option<String> {
    let bound = Facts::new(len)
        .construction(construction)
        .bound(theorem)
        .unwrap();
    assert_eq!(
        bound.value.is_some() || bound.growth.is_some(),
        bound.status() == Status::Met
    );
    bound
        .weakest_hypothesis()
        .map(|hypothesis| hypothesis.statement.clone())
}

#[test]
fn a_hypothesis_that_is_not_met_is_named() {
    let even_order = Construction::elliptic(
        "x".parse().unwrap(),
        Curve::new(Prime::new(103).unwrap(), 1, 0).unwrap(),
        Point::new(0, 0),
    )
    .unwrap();
    let cases = [
        (
            legendre("x^2", "101"),
            101,
            Theorem::LegendreW,
            "squarefree",
        ),
        (
            legendre("101x + 3", "101"),
            101,
            Theorem::LegendreW,
            "degree",
        ),
        (legendre("x", "101"), 102, Theorem::LegendreW, "N <= p"),
        (legendre("x", "101"), 2, Theorem::LegendreC(3), "N >= 3"),
        (
            legendre("x^2 + 1", "103"),
            103,
            Theorem::LegendreC(3),
            "(4k)^l < p",
        ),
        (
            legendre("x", "103"),
            103,
            Theorem::LegendreC(4),
            "(4k)^l < p",
        ),
        (
            legendre("x", "103"),
            103,
            Theorem::LegendreL,
            "primitive root modulo p",
        ),
        (legendre("x", "5"), 5, Theorem::LegendreC(5), "l < p"),
        (
            legendre("x", "101"),
            101,
            Theorem::InverseW,
            "inverse sequence",
        ),
        (legendre("x", "101"), 101, Theorem::EllipticW, "elliptic"),
        (
            legendre("x", "101"),
            101,
            Theorem::PeriodicExample,
            "repeated",
        ),
        (
            inverse("x", "101"),
            101,
            Theorem::RefutedRemark(2),
            "Legendre",
        ),
        (inverse("x^5 + x", "5"), 5, Theorem::InverseW, "k < p"),
        (inverse("x^2", "101"), 101, Theorem::InverseW, "squarefree"),
        (
            inverse("x^3 + x", "103"),
            103,
            Theorem::InverseC(2),
            "linear factors",
        ),
        (
            inverse("x^3 + x", "101"),
            101,
            Theorem::InverseC(13),
            "p/2^k",
        ),
        (
            inverse("x^3 + x", "101"),
            101,
            Theorem::InverseC(1),
            "2 <= l",
        ),
        (
            inverse("x^3 + x", "101"),
            101,
            Theorem::InverseOnlyRootC(2),
            "only root",
        ),
        (inverse("x", "5"), 5, Theorem::InverseOnlyRootC(5), "l < p"),
        (
            elliptic("(x + y)^2", 101),
            50,
            Theorem::EllipticW,
            "not a square",
        ),
        (elliptic("x", 101), 200, Theorem::EllipticC(2), "N <= T"),
        (even_order, 2, Theorem::EllipticL, "generates"),
    ];
    for (construction, len, theorem, cause) in cases {
        let statement = unmet(&construction, len, theorem);
        assert!(
            statement
                .as_ref()
                .is_some_and(|statement| statement.contains(cause)),
            "{theorem} for {construction}: {statement:?}"
        );
    }
}

#[test]
fn each_condition_on_the_order_is_enough() {
    // 2 is a primitive root modulo 101, and not modulo 103.
    assert_eq!(
        unmet(&legendre("x^9 + 1", "103"), 103, Theorem::LegendreC(2)),
        None
    );
    assert_eq!(
        unmet(&legendre("x^9 + 1", "101"), 101, Theorem::LegendreC(64)),
        None
    );
    assert_eq!(
        unmet(&legendre("x", "103"), 103, Theorem::LegendreC(3)),
        None
    );
    assert_eq!(
        unmet(&elliptic("x + y", 101), 80, Theorem::EllipticC(9)),
        None
    );
    assert_eq!(
        unmet(&inverse("x^3 + x", "101"), 101, Theorem::InverseC(12)),
        None
    );
    assert_eq!(
        unmet(&inverse("x^2", "101"), 101, Theorem::InverseOnlyRootC(2)),
        None
    );
}

#[test]
fn an_unknown_hypothesis_leaves_the_verdict_undecided() {
    let curve = Curve::new("2^89 - 1".parse().unwrap(), 1, -1).unwrap();
    let construction =
        Construction::elliptic("y".parse().unwrap(), curve, Point::new(1, 1)).unwrap();
    let checker = Checker::new()
        .construction(&construction)
        .theorems(Theorem::about(&construction, &[3]));
    for check in checker
        .check(&construction.window(1, 200).unwrap())
        .unwrap()
        .checks()
    {
        assert_eq!(
            (check.verdict, check.bound.status()),
            (Verdict::Undecided, Status::Unknown(Doubt::OrderNotKnown))
        );
    }
}
