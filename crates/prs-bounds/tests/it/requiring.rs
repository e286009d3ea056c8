//! Property tests that cannot pass emptily.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};
use prs_bounds::strategy::{self, demanding, meeting};
use prs_bounds::{
    Checker, Claim, Construction, Relation, Report, Sequence, Theorem, Verdict, check_construction,
};

use crate::legendre;

fn checked(theorem: Theorem, construction: &Construction) -> Report {
    let checker = Checker::new()
        .construction(construction)
        .theorems([theorem]);
    checker.check(&construction.sequence().unwrap()).unwrap()
}

/// With no shrinking, and with no case rejected.
fn run(
    theorem: Theorem,
    test: impl Fn(Report) -> TestCaseResult,
) -> Result<(), TestError<Construction>> {
    let config = Config {
        max_shrink_iters: 0,
        max_global_rejects: 0,
        ..demanding(6)
    };
    TestRunner::new(config).run(&meeting(theorem), |construction| {
        test(checked(theorem, &construction))
    })
}

#[test]
fn probe() {
    for order in 2..=5 {
        for theorem in Theorem::all(order) {
            if order > 2 && Theorem::all(2).contains(&theorem) {
                continue;
            }
            let started = std::time::Instant::now();
            let ratios = std::cell::RefCell::new(Vec::new());
            let result = run(theorem, |report| {
                let check = &report.checks()[0];
                if let Some((l, v)) = check.lhs.as_ref().zip(check.bound.value.as_ref()) {
                    let l = l.to_f64();
                    let v = v.to_f64();
                    ratios
                        .borrow_mut()
                        .push(format!("{:.3}..{:.3}", v[0] / l[0], v[1] / l[0]));
                }
                report.require(theorem)
            });
            let result = format!("{result:?}");
            println!(
                "{theorem} {:.2?} {:.110} {:?}",
                started.elapsed(),
                result,
                ratios.borrow()
            );
        }
    }
    let claim: Claim = "Q2 <= C2 + 1".parse().unwrap();
    for iters in [1024, 1 << 20] {
        for (name, s) in [
            ("any", any::<Sequence>()),
            ("uniform", strategy::uniform(2..300)),
            ("mixed", strategy::mixed(2..1000)),
        ] {
            let lens = Vec::from_iter((0..40).map(|seed| {
                let config = Config {
                    rng_seed: RngSeed::Fixed(seed),
                    max_shrink_iters: iters,
                    ..demanding(256)
                };
                match TestRunner::new(config).run(&s, |s| {
                    prop_assume!(!s.is_empty());
                    claim.check(&s)?.require()
                }) {
                    Err(TestError::Fail(_, s)) => s.len(),
                    _ => 0,
                }
            }));
            println!("{iters} {name} {lens:?}");
        }
    }
}
