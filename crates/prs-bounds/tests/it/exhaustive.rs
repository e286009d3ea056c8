//! Every general theorem on every short sequence.

use prs_bounds::prs_nist::{Battery, Parameters};
use prs_bounds::{Checker, Facts, Measure, Report, Search, Sequence, Theorem, Verdict};
use rayon::prelude::*;

use crate::sizes;

fn all_sequences(len: usize) -> impl ParallelIterator<Item = Sequence> {
    (0..1u64 << len)
        .into_par_iter()
        .map(move |word| Sequence::from_words(vec![word], len).unwrap())
}

/// The tests with the sizes of `sizes(size)`.
fn battery(len: usize, size: usize) -> Battery {
    let blocks = Parameters::new()
        .block_frequency_len(size + 1)
        .longest_run_len(size)
        .template_blocks(size.div_ceil(2));
    Battery::new(
        len,
        &blocks
            .serial_len(size + 1)
            .entropy_len(size)
            .template_len(size + 1),
    )
    .unwrap()
}

#[test]
fn all_hold_up_to_length_12_and_no_p_value_is_below_its_guarantee() {
    for (len, size) in (1..=12)
        .flat_map(|len| (1..=4).map(move |size| (len, size)))
        .filter(|&(len, size)| len < 11 || size == 14 - len)
    {
        let checker = Checker::new().sizes(sizes(size));
        let battery = battery(len, size);
        all_sequences(len).for_each(|sequence| {
            let report = checker.check(&sequence).unwrap();
            let tests = battery.run(&sequence).unwrap();
            report.assert_holds();
            // Theorem 1 needs M ≥ 20, and has its own test.
            assert!(
                len < 10
                    || report.with_verdict(Verdict::Holds).count() == Theorem::GENERAL.len() - 1
            );
            for bound in report.checks().iter().map(|check| &check.bound) {
                if let Some((test, least)) = bound.test.zip(bound.least_p_value) {
                    assert!(
                        tests
                            .get(test)
                            .unwrap()
                            .p_values()
                            .all(|p_value| p_value >= least),
                        "{bound:?} on {sequence}"
                    );
                }
            }
        });
    }
}

/// For order 1 the inequality is an equality, so no weaker witness would do.
#[test]
fn its_own_witness_decides_normality() {
    for order in 1..=3 {
        let checker = Checker::new()
            .sizes(sizes(order))
            .theorems([Theorem::Normality]);
        all_sequences(8).for_each(|sequence| checker.check(&sequence).unwrap().assert_holds());
    }
}

/// X₁ of a single block is decided by its number of ones, and W is least if they are spread evenly.
#[test]
fn theorem_1_holds_for_every_number_of_ones_in_a_block() {
    for (len, ones) in (20..=45).flat_map(|len| (0..=len).map(move |ones| (len, ones))) {
        let sequence: Sequence = (0..len).map(|index| index * ones % len < ones).collect();
        assert_eq!(
            Checker::new()
                .theorems([Theorem::One])
                .check(&sequence)
                .unwrap()
                .checks()[0]
                .verdict,
            Verdict::Holds
        );
    }
}

#[test]
fn vacuous_means_that_every_sequence_meets_the_bound() {
    for size in 1..=3 {
        let checker = Checker::new().sizes(sizes(size));
        let reports: Vec<Report> = all_sequences(9)
            .map(|sequence| checker.check(&sequence).unwrap())
            .collect();
        for index in 1..Theorem::GENERAL.len() {
            let checks = || reports.iter().map(|report| &report.checks()[index]);
            let sides = || checks().map(|check| check.lhs.clone().unwrap());
            let ends = [
                sides().min_by_key(|lhs| lhs.lower().clone()).unwrap(),
                sides().max_by_key(|lhs| lhs.upper().clone()).unwrap(),
            ];
            for bound in checks()
                .map(|check| &check.bound)
                .filter(|bound| bound.vacuous.is_some())
            {
                assert_eq!(
                    bound.vacuous,
                    Some(
                        ends.iter()
                            .all(|lhs| bound.check(lhs).verdict == Verdict::Holds)
                    ),
                    "{bound:?}"
                );
            }
        }
    }
}

/// The witnesses stand in for measures that are not searched, so the true bound must lie inside.
#[test]
fn bounds_from_witnesses_enclose_those_from_exact_measures() {
    let len = 9;
    let checker = Checker::new().sizes(sizes(3));
    let orders = (1..=len).flat_map(|order| {
        [
            Measure::Correlation(order),
            Measure::Combined(order),
            Measure::Normality(order),
        ]
    });
    let measures: Vec<Measure> = orders.chain([Measure::LinearComplexity]).collect();
    all_sequences(len).for_each(|sequence| {
        let findings = Search::new().measure_all(&sequence, &measures).unwrap();
        let facts = findings
            .iter()
            .fold(Facts::new(len).sizes(sizes(3)), |facts, finding| {
                facts.measure(finding.measure, finding)
            });
        assert!(findings[0].lower <= findings[1].lower, "C1 <= W");
        let report = checker.check(&sequence).unwrap();
        for theorem in [
            Theorem::Two,
            Theorem::Normality,
            Theorem::NormalityMax,
            Theorem::BrandstatterWinterhof,
        ] {
            let enclosing = report.get(theorem).unwrap().bound.value.clone().unwrap();
            let exact = facts.bound(theorem).unwrap().value.unwrap();
            assert!(
                (enclosing.lower()..=enclosing.upper()).contains(&exact.exact().unwrap()),
                "{theorem} on {sequence}"
            );
        }
    });
}
