//! The whole of `prs check`.

use std::time::Duration;

use prs_bounds::{Audit, Budget, Checker, Construction, Phase, Prime, Search, Theorem};

use crate::random;

#[test]
fn a_refutation_fails_only_a_strict_audit() {
    let polynomial = "x^521 + x^32 + 1".parse().unwrap();
    let register = Construction::lfsr(polynomial, &random(1, 521)).unwrap();
    let audited = Audit::default()
        .run(&register.window(0, 20_000).unwrap())
        .unwrap();
    assert!(audited.refutation.is_refuted());
    assert!(audited.is_strict_failure() && !audited.is_failure());
}

#[test]
fn a_violated_theorem_fails_it() {
    let legendre =
        Construction::legendre("x^2 + 1".parse().unwrap(), Prime::new(271).unwrap()).unwrap();
    let checker = Checker::new()
        .construction(&legendre)
        .theorems([Theorem::RefutedRemark(2)]);
    let audited = Audit::new(checker)
        .run(&legendre.sequence().unwrap())
        .unwrap();
    assert!(audited.is_failure() && audited.violated().eq([Theorem::RefutedRemark(2)]));
}

#[test]
fn the_phases_share_the_time_and_the_theorems_keep_the_work() {
    let budgets = |whole: Budget| {
        let mut seen = Vec::new();
        let mut note = |phase: Phase, search: Search| {
            seen.push((phase, search.current_budget()));
            search
        };
        let audit = Audit::new(Checker::new().budget(whole));
        let _ = audit.run_watched(random(1, 100).view(), &mut note).unwrap();
        assert!(seen.iter().map(|(phase, _)| *phase).eq([
            Phase::Testing,
            Phase::Searching,
            Phase::Refuting
        ]));
        [seen[1].1, seen[2].1]
    };
    assert_eq!(
        budgets(Budget::work(4000)),
        [Budget::work(4000), Budget::work(1000)]
    );
    let times = budgets(Budget::time(Duration::from_secs(10))).map(|budget| budget.time);
    assert_eq!(
        times,
        [9, 1].map(|seconds| Some(Duration::from_secs(seconds)))
    );
}
