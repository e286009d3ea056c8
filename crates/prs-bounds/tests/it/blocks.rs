//! The bound for tests that sort blocks into classes.

use proptest::prelude::*;
use prs_bounds::prs_nist::{Mode, Parameters};
use prs_bounds::strategy::{mixed, seeded};
use prs_bounds::{Checker, Facts, Measure, Sequence, Sizes, Test, Theorem, Verdict};

use crate::sharp;

const THEOREMS: [(Theorem, Test); 4] = [
    (Theorem::TwoSharp, Test::LongestRun),
    (Theorem::Rank, Test::Rank),
    (Theorem::OverlappingTemplate, Test::OverlappingTemplate),
    (Theorem::LinearComplexity, Test::LinearComplexity),
];

/// Blocks of `rows`·`columns` terms for all four.
fn both(rows: usize, columns: usize, template: usize) -> (Sizes, Parameters) {
    let m = rows * columns;
    let sizes = Sizes::new()
        .longest_run_len(m)
        .rank_shape(rows, columns)
        .linear_complexity_len(m);
    let parameters = Parameters::new()
        .longest_run_len(m)
        .rank_shape(rows, columns)
        .linear_complexity_len(m);
    (
        sizes
            .overlapping_block_len(m)
            .overlapping_template_len(template),
        parameters
            .overlapping_block_len(m)
            .overlapping_template_len(template),
    )
}

fn every_block(len: usize) -> Sequence {
    (0..len << len)
        .map(|n| (n / len) >> (n % len) & 1 == 1)
        .collect()
}

fn checker(sizes: Sizes) -> Checker {
    Checker::new()
        .sizes(sizes)
        .theorems(THEOREMS.map(|(theorem, _)| theorem))
}

#[test]
fn the_probabilities_are_the_shares_of_all_blocks() {
    for (rows, columns, template) in [(2, 3, 2), (4, 2, 3), (3, 3, 2), (3, 5, 6)] {
        let report = checker(both(rows, columns, template).0)
            .check(&every_block(rows * columns))
            .unwrap();
        assert!(
            report
                .checks()
                .iter()
                .all(|check| check.lhs == Some(0.into()))
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// The lower end of the bound has only the sums over the blocks, which are all that the proof takes.
    #[test]
    fn the_statistic_is_that_of_the_test_and_within_the_bound(sequence in mixed(20..4000), rows in 2..5usize, columns in 3..5usize) {
        let (sizes, parameters) = both(rows, columns, 2);
        let report = checker(sizes).check(&sequence)?;
        for (check, (_, test)) in report.checks().iter().zip(THEOREMS) {
            let outcome = test.run(&sequence, &parameters)?;
            let real = &outcome.statistics()[0];
            prop_assert_eq!(check.verdict, Verdict::Holds);
            prop_assert!((sharp(&check.lhs) - real.value).abs() <= 1e-9 * (1.0 + real.value));
        }
    }
}

#[test]
fn the_standards_sizes_give_its_statistics_and_a_vacuous_bound() {
    let sequence = crate::random(1, 100_000);
    let sizes = Sizes::new()
        .longest_run_len(128)
        .rank_shape(32, 32)
        .overlapping_template_len(9)
        .linear_complexity_len(500);
    for (check, (_, test)) in checker(sizes)
        .check(&sequence)
        .unwrap()
        .checks()
        .iter()
        .zip(THEOREMS)
    {
        let real = test
            .run(&sequence, &Parameters::new())
            .unwrap()
            .statistics()[0]
            .value;
        assert!((sharp(&check.lhs) - real).abs() < 1e-9);
        assert_eq!(
            (check.verdict, check.bound.vacuous),
            (Verdict::Holds, Some(true))
        );
    }
    let report = checker(Sizes::new().linear_complexity_len(50_000))
        .check(&sequence)
        .unwrap();
    assert_eq!(
        report.get(Theorem::LinearComplexity).unwrap().verdict,
        Verdict::NotApplicable
    );
}

fn with_every_q(len: usize, m: usize, q: usize) -> Facts {
    (1..=m).fold(Facts::new(len), |facts, order| {
        facts.measure(Measure::Combined(order), q)
    })
}

#[test]
fn the_least_p_value_is_that_of_the_test_at_the_bound() {
    // 255·Q²/t, where Theorem 2 has 255²·Q²/t.
    let facts = with_every_q(8 * 25_500, 8, 20);
    let [printed, ours] = [Theorem::Two, Theorem::TwoSharp]
        .map(|theorem| sharp(&facts.bound(theorem).unwrap().value));
    assert_eq!([printed, ours], [4.0 * 255.0, 4.0]);
    // The tails at 4 with 3, 5 and 6 degrees of freedom.
    for (theorem, p_value) in [
        (Theorem::TwoSharp, 0.261_464),
        (Theorem::OverlappingTemplate, 0.549_416),
        (Theorem::LinearComplexity, 0.676_676),
    ] {
        let bound = facts.bound(theorem).unwrap();
        assert!(
            (bound.least_p_value.unwrap() - p_value).abs() < 1e-6,
            "{theorem}"
        );
        assert_eq!(
            [bound.check(4).verdict, bound.check(5).verdict],
            [Verdict::Holds, Verdict::Violated]
        );
    }
}

#[test]
fn it_is_false_for_the_constants_of_sts() {
    let bytes: Sequence = every_block(8).to_bools().repeat(400).into_iter().collect();
    let statistic = |mode: Mode| {
        let parameters = Parameters::new().linear_complexity_len(8).mode(mode);
        Test::LinearComplexity
            .run(&bytes, &parameters)
            .unwrap()
            .statistics()[0]
            .p_value
    };
    assert!(statistic(Mode::Exact) == 1.0 && statistic(Mode::Compatible) < 0.01);
}
