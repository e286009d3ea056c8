//! Property tests that cannot pass emptily.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};
use prs_bounds::strategy::{self, demanding, meeting};
use prs_bounds::{
    Checker, Claim, Construction, Enclosure, Relation, Report, Theorem, Verdict, check_construction,
};

use crate::legendre;

fn checked(theorem: Theorem, construction: &Construction) -> Report {
    let checker = Checker::new()
        .construction(construction)
        .theorems([theorem]);
    checker.check(&construction.sequence().unwrap()).unwrap()
}

/// With no shrinking, and with no case rejected.
fn run(theorem: Theorem, test: impl Fn(Report) -> TestCaseResult) -> Result<(), TestError<String>> {
    let config = Config {
        max_shrink_iters: 0,
        max_global_rejects: 0,
        ..demanding(6)
    };
    let result = TestRunner::new(config).run(&meeting(theorem), |construction| {
        test(checked(theorem, &construction))
    });
    result.map_err(|error| match error {
        TestError::Abort(why) => TestError::Abort(why),
        TestError::Fail(why, construction) => TestError::Fail(why, construction.to_string()),
    })
}

/// The theorems that `meeting` says it cannot serve.
fn is_untestable(theorem: Theorem) -> bool {
    use Theorem::*;
    matches!(
        theorem,
        Two | PeriodicExample
            | LegendreC(3..)
            | EllipticC(3..)
            | WeilC(6..)
            | WeilQ(6..)
            | WeilPhi(_)
            | FamilyDistance
    )
}

fn has_no_constant(theorem: Theorem) -> bool {
    matches!(
        theorem,
        Theorem::InverseW
            | Theorem::InverseC(_)
            | Theorem::InverseOnlyRootC(_)
            | Theorem::CorrelationProduct
    )
}

/// A bound that is this many times stronger is false for some drawn case. It shows how loose each is.
fn looseness(theorem: Theorem) -> u32 {
    use Theorem::*;
    match theorem {
        BrandstatterWinterhof
        | Frequency
        | CumulativeSums
        | Runs
        | Fft
        | RefutedRemark(_)
        | Normality => 2,
        OneSharp
        | NormalityMax
        | SerialDifferences
        | ApproximateEntropy
        | NonOverlappingTemplate => 8,
        WeilW | WeilC(_) | WeilQ(_) => 8,
        ExpansionByLength => 2,
        WellDistributionByCorrelation | IsikWinterhof => 256,
        EvenCorrelation(_) | ExpansionByLinear | MaximumOrderByLinear => 16,
        Roth | LeastSymmetry => 64,
        One | LegendreW | LegendreC(_) | EllipticW | EllipticC(_) | WeilL | Rank
        | LinearComplexity => 256,
        Serial | TwoSharp | OverlappingTemplate => 4096,
        _ => 1 << 16,
    }
}

#[test]
fn each_theorem_holds_with_no_case_rejected_and_fails_with_a_stronger_bound() {
    let of_higher_orders = [Theorem::WeilC(3), Theorem::WeilQ(3), Theorem::WeilC(4)];
    for theorem in Theorem::all(2).into_iter().chain(of_higher_orders) {
        if is_untestable(theorem) || has_no_constant(theorem) {
            continue;
        }
        assert_eq!(
            run(theorem, |report| report.require(theorem)),
            Ok(()),
            "{theorem}"
        );
        let stronger = run(theorem, |report| {
            let check = &report.checks()[0];
            let mut bound = check.bound.clone();
            let value = bound.value.clone().unwrap();
            // The end that the verdict rests on. Were the other kept, a case could fail as undecided.
            bound.value = Some(match bound.relation {
                Relation::AtLeast | Relation::Above => {
                    Enclosure::from(value.upper().clone()) * looseness(theorem)
                }
                _ => Enclosure::from(value.lower().clone()) / looseness(theorem),
            });
            bound.check(check.lhs.clone().unwrap()).require()
        });
        let is_violated = matches!(&stronger, Err(TestError::Fail(why, _)) if why.message().ends_with("verdict: violated"));
        assert!(is_violated, "{theorem}: {stronger:?}");
    }
}

#[test]
fn what_cannot_be_tested_does_not_pass() {
    for theorem in [2, 3, 6].into_iter().flat_map(Theorem::all) {
        if is_untestable(theorem) {
            let reason = run(theorem, |_| Ok(())).unwrap_err().to_string();
            assert!(
                reason.contains("says nothing of a whole period"),
                "{theorem}: {reason}"
            );
        }
    }
    for theorem in Theorem::all(2)
        .into_iter()
        .filter(|&theorem| has_no_constant(theorem))
    {
        let meets_hypotheses = |report: Report| {
            prop_assert_eq!(report.checks()[0].verdict, Verdict::NoConstant);
            Ok(())
        };
        assert_eq!(run(theorem, meets_hypotheses), Ok(()));
        assert!(matches!(
            run(theorem, |report| report.require(theorem)),
            Err(TestError::Abort(_))
        ));
    }
}

#[test]
fn a_test_whose_cases_are_vacuous_or_not_applicable_fails() {
    for theorem in [Theorem::LegendreW, Theorem::EllipticW] {
        let result = TestRunner::new(demanding(4))
            .run(&strategy::legendre(100..3000, 1..=5), |construction| {
                checked(theorem, &construction).require(theorem)
            });
        assert!(matches!(result, Err(TestError::Abort(_))), "{result:?}");
    }
    for text in ["W <= N", "C40 > 1"] {
        let claim: Claim = text.parse().unwrap();
        let result = TestRunner::new(demanding(4)).run(&strategy::mixed(1..40), |sequence| {
            claim.check(&sequence)?.require()
        });
        assert!(matches!(result, Err(TestError::Abort(_))), "{result:?}");
    }
}

#[test]
fn a_failure_shows_the_statement_both_sides_and_the_signs() {
    let construction = legendre("x^2 + 1", "271");
    let remark = Theorem::RefutedRemark(2);
    let failure = checked(remark, &construction)
        .require(remark)
        .unwrap_err()
        .to_string();
    let signs = construction.sequence().unwrap();
    let expected = format!(
        "remark-q2: Q2 <= C2 + 4, k = 2; the bound is 46; Q2 is 47; verdict: violated\n  N = 271: {signs}"
    );
    assert!(failure.ends_with(&expected), "{failure}");
    let unasked = check_construction(&construction)
        .unwrap()
        .require(remark)
        .unwrap_err();
    assert!(matches!(unasked, TestCaseError::Reject(_)));
}

#[test]
fn constructions_of_another_kind_are_rejected_and_the_rest_count() {
    let result = TestRunner::new(demanding(8))
        .run(&strategy::construction(8200..9000, 1..=1), |construction| {
            check_construction(&construction)?.require(Theorem::LegendreW)
        });
    assert_eq!(result, Ok(()));
}

#[test]
fn a_false_claim_shrinks_to_a_short_counterexample() {
    let claim: Claim = "Q2 <= C2 + 1".parse().unwrap();
    let strategies =
        [strategy::uniform, strategy::mixed, strategy::planted].map(|drawn| drawn(2..300));
    for (seed, strategy) in (0..9).zip(strategies.iter().cycle()) {
        // As many steps as proptest takes by itself.
        let config = Config {
            rng_seed: RngSeed::Fixed(seed),
            max_shrink_iters: 1024,
            ..demanding(4096)
        };
        let result =
            TestRunner::new(config).run(strategy, |sequence| claim.check(&sequence)?.require());
        let Err(TestError::Fail(why, least)) = result else {
            panic!("{result:?}");
        };
        assert!((15..=25).contains(&least.len()), "{why}");
        assert_eq!(why.message(), claim.check(&least).unwrap().to_string());
    }
}
