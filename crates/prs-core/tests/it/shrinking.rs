//! What the strategies shrink to.

use proptest::prelude::*;
use proptest::test_runner::{TestError, TestRunner};
use prs_core::Sequence;
use prs_core::strategy::{biased, mixed, planted, seeded, uniform};

fn least_failure(strategy: impl Strategy<Value = Sequence>, fails: fn(&str) -> bool) -> String {
    let result = TestRunner::new(seeded(1000)).run(&strategy, |sequence| {
        prop_assert!(!fails(&sequence.to_string()));
        Ok(())
    });
    match result {
        Err(TestError::Fail(_, least)) => least.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_failure_shrinks_to_its_cause_within_the_lengths() {
    for strategy in [uniform, biased, planted, mixed] {
        let pattern = least_failure(strategy(0..2000), |signs| signs.contains("+-++--+++-"));
        assert_eq!(pattern, "+-++--+++-");
        let spread = least_failure(strategy(0..2000), |signs| signs.matches('+').count() >= 40);
        assert_eq!(spread, "+".repeat(40));
        assert_eq!(least_failure(strategy(70..2000), |_| true), "-".repeat(70));
    }
}

#[test]
fn a_filter_is_obeyed_to_the_end() {
    let even = uniform(0..200).prop_filter("odd", |sequence| sequence.len() % 2 == 0);
    assert_eq!(least_failure(even, |signs| signs.len() >= 7), "--------");
}
