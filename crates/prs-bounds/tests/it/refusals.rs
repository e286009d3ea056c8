//! What cannot be true is not taken, and what was not checked does not pass.

use std::time::Duration;

use prs_bounds::Measure::{
    Combined, Correlation, LinearComplexity, Normality, Symmetry, WellDistribution,
};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{
    BigRational, Budget, Checker, Enclosure, Error, Facts, Search, Status, Theorem, Verdict,
    certify,
};

use crate::{legendre, random};

#[test]
fn values_that_no_sequence_has_are_errors() {
    let error = |facts: Facts| facts.bound(Theorem::Frequency).err();
    let greatest = [
        (WellDistribution, 100),
        (Correlation(3), 98),
        (Combined(2), 99),
        (Normality(1), 50),
        (LinearComplexity, 100),
        (Symmetry, 49),
    ];
    for (measure, most) in greatest {
        assert_eq!(error(Facts::new(100).measure(measure, most)), None);
        let too_large = Facts::new(100).measure(measure, most + 1);
        assert_eq!(error(too_large), Some(Error::Impossible(Some(measure))));
        let loose = Enclosure::between(0, 1000).unwrap();
        assert_eq!(error(Facts::new(100).measure(measure, loose)), None);
    }
    for value in [
        BigRational::from_integer(0.into()),
        BigRational::new(5.into(), 2.into()),
    ] {
        assert!(error(Facts::new(100).measure(WellDistribution, value)).is_some());
    }
    assert_eq!(error(Facts::new(100).psi_squared(2, 300)), None);
    assert_eq!(
        error(Facts::new(100).psi_squared(2, 301)),
        Some(Error::Impossible(None))
    );
    let crossed = Facts::new(100)
        .measure(WellDistribution, 9)
        .measure(Correlation(1), 10);
    assert_eq!(error(crossed).unwrap().to_string(), "C1 cannot exceed W");
}

#[test]
fn numbers_that_refute_a_hypothesis_are_not_assumed() {
    let refuted = |p: u32, order: u32, degree: usize, theorem: Theorem| {
        let bound = Facts::new(50)
            .group(p, order, degree)
            .bound(theorem)
            .unwrap();
        let weakest = bound.weakest_hypothesis().unwrap();
        assert_eq!(
            bound.guarantee().is_none(),
            weakest.status == Status::NotMet
        );
        (weakest.status == Status::NotMet).then(|| weakest.statement.clone())
    };
    let cases = [
        (100_001, 100_001, 2, Theorem::LegendreW, "p is prime"),
        (103, 103, 2, Theorem::LegendreL, "primitive root"),
        (103, 103, 2, Theorem::LegendreC(3), "for l = 3"),
        (103, 105, 2, Theorem::EllipticW, "prime order"),
        (103, 127, 2, Theorem::EllipticW, "sqrt(p)"),
        (103, 101, 1, Theorem::EllipticW, "k >= 2"),
    ];
    for (p, order, degree, theorem, words) in cases {
        assert!(
            refuted(p, order, degree, theorem).unwrap().contains(words),
            "{words}"
        );
        assert_eq!(refuted(101, 107, 2, theorem), None);
    }
}

#[test]
fn no_hypothesis_of_a_certificate_has_two_statuses() {
    let certificate = certify(&legendre("x^2 + 1", "103")).unwrap();
    let bounds = certificate.measures.iter().chain(&certificate.statistics);
    let all: Vec<_> = bounds.flat_map(|bound| &bound.hypotheses).collect();
    for first in &all {
        let is_consistent = |second: &&prs_bounds::Hypothesis| {
            first.statement != second.statement || first.status == second.status
        };
        assert!(all.iter().all(is_consistent), "{first:?}");
    }
}

#[test]
fn a_search_keeps_the_budget_unless_it_has_its_own() {
    let sequence = random(1, 20_000);
    let is_exact = |search: Search| {
        let checker = Checker::new().budget(Budget::work(0)).search(search);
        let report = checker.theorems([Theorem::Runs]).check(&sequence).unwrap();
        report.finding(Correlation(2)).unwrap().exact().is_some()
    };
    assert!(!is_exact(Search::new().cancel(Cancel::new())));
    assert!(is_exact(Search::new().budget(Budget::UNLIMITED)));
    let printed = |checker: Checker| format!("{checker:?}");
    assert_eq!(
        printed(Checker::new().search(Search::new())),
        printed(Checker::new())
    );
}

#[test]
fn an_assertion_that_checked_nothing_fails() {
    for theorems in [vec![], vec![Theorem::LegendreW]] {
        let report = Checker::new()
            .theorems(theorems)
            .check(&random(2, 100))
            .unwrap();
        assert!(std::panic::catch_unwind(|| report.assert_holds()).is_err());
    }
}

#[test]
fn the_passes_over_a_long_sequence_come_out_of_the_budget() {
    let sequence = random(3, 5 << 20);
    let verdict = |len: usize, budget: Budget| {
        let checker = Checker::new().budget(budget).theorems([Theorem::Two]);
        checker
            .check(sequence.slice(..len).unwrap())
            .unwrap()
            .checks()[0]
            .verdict
    };
    for nothing in [Budget::work(0), Budget::time(Duration::ZERO)] {
        assert_eq!(verdict(4 << 20, nothing), Verdict::Holds);
        assert_eq!(verdict(5 << 20, nothing), Verdict::Undecided);
    }
    assert_eq!(verdict(5 << 20, Budget::work(1 << 32)), Verdict::Holds);
}
