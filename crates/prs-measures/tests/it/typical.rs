//! The typical ranges, against random sequences.

use prs_measures::{Family, FamilyMeasure, Measure, Search, correlation, well_distribution};

use crate::random;

#[test]
fn quantiles_match_a_seeded_simulation() {
    const RUNS: usize = 400;
    for (name, len) in [
        ("W", 200),
        ("W", 20_000),
        ("C1", 5000),
        ("C2", 300),
        ("C2", 10_000),
        ("C3", 500),
        ("C4", 256),
    ] {
        let measure: Measure = name.parse().unwrap();
        let value = |seed: usize| match (measure, random(seed as u64, len)) {
            (Measure::Correlation(order), sequence) => correlation(&sequence, order).unwrap().value,
            (_, sequence) => well_distribution(&sequence).unwrap().value,
        };
        let mut values: Vec<usize> = (0..RUNS).map(value).collect();
        values.sort_unstable();
        let typical = measure.typical(len).unwrap();
        for (predicted, percent) in [(typical.low, 5), (typical.median, 50), (typical.high, 95)] {
            let observed = values[values.len() * percent / 100];
            assert!(
                predicted.abs_diff(observed) <= 1 + observed / 14,
                "{name} at {len}: {typical:?}, {percent}% at {observed}"
            );
        }
    }
}

#[test]
fn those_of_a_family_match_one_too() {
    const RUNS: usize = 400;
    for (order, members, len) in [
        (1, 20, 2000),
        (2, 2, 500),
        (2, 20, 200),
        (2, 6, 3000),
        (3, 3, 200),
    ] {
        let value = |seed: usize| {
            let terms = random(seed as u64, members * len);
            let family = Family::new(terms.blocks(len).unwrap()).unwrap();
            family
                .cross_correlation(order, &Search::new())
                .unwrap()
                .lower()
        };
        let mut values: Vec<usize> = (0..RUNS).map(value).collect();
        values.sort_unstable();
        let typical = FamilyMeasure::CrossCorrelation(order)
            .typical(members, len)
            .unwrap();
        for (predicted, percent) in [(typical.low, 5), (typical.median, 50), (typical.high, 95)] {
            let observed = values[values.len() * percent / 100];
            assert!(
                predicted.abs_diff(observed) <= 1 + observed / 14,
                "Phi{order} of {members} at {len}: {typical:?}, {percent}% at {observed}"
            );
        }
    }
    let of_one = FamilyMeasure::CrossCorrelation(3).typical(1, 5000);
    assert_eq!(of_one, Measure::Correlation(3).typical(5000));
    assert_eq!(FamilyMeasure::Distance.typical(9, 5000), None);
}

#[test]
fn is_absent_outside_its_range_and_finite_inside() {
    assert_eq!(Measure::Correlation(0).typical(1000), None);
    assert_eq!(Measure::Correlation(3).typical(100), None);
    assert_eq!(Measure::Symmetry.typical(1000), None);
    let typical = Measure::Correlation(32).typical(1 << 30).unwrap();
    assert!(1 << 19 < typical.low && typical.low < typical.high && typical.high < 1 << 21);
}
