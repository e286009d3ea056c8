//! Bounds at the points where their form changes.

use approx::assert_relative_eq;
use prs_bounds::Measure::{Combined, Correlation, LinearComplexity, Normality, WellDistribution};
use prs_bounds::prs_nist::special::{chi_square_tail, cumulative_sums_tail};
use prs_bounds::{
    BigInt, Doubt, Enclosure, Facts, Outlook, Status, Test, Theorem, Verdict, certify,
};

use crate::{legendre, sharp, sizes};

fn least_p_value(facts: Facts, theorem: Theorem) -> f64 {
    facts.bound(theorem).unwrap().least_p_value.unwrap()
}

#[test]
fn runs_guarantees_nothing_past_its_frequency_pre_test() {
    let least = |len: u32, sum: u32| {
        least_p_value(
            Facts::new(len)
                .measure(Correlation(1), sum)
                .measure(Correlation(2), 3),
            Theorem::Runs,
        )
    };
    assert!(least(10_000, 400) > 0.5);
    assert_eq!([least(10_000, 401), least(9, 9)], [0.0, 0.0]);
}

#[test]
fn a_short_walk_has_the_tail_of_its_own_length() {
    let least = least_p_value(
        Facts::new(10).measure(Correlation(1), 3),
        Theorem::CumulativeSums,
    );
    assert_relative_eq!(least, cumulative_sums_tail(3, 10), max_relative = 1e-7);
}

#[test]
fn every_block_of_the_template_test_may_deviate_fully() {
    let facts = Facts::new(10_000)
        .sizes(sizes(2).template_blocks(5))
        .measure(Normality(3), 7);
    let expected = chi_square_tail(5.0 * 196.0 / (2000.0 * 3.0 / 64.0), 5);
    assert_relative_eq!(
        least_p_value(facts, Theorem::NonOverlappingTemplate),
        expected,
        max_relative = 1e-7
    );
}

#[test]
fn serial_bounds_at_their_extremes() {
    let facts = || Facts::new(100).sizes(sizes(2));
    assert_eq!(
        facts()
            .bound(Theorem::Serial)
            .unwrap()
            .value
            .unwrap()
            .to_string(),
        "2.56..6400"
    );
    // A constant sequence has the greatest first difference, N·2^(m−1).
    let vacuous = |psi: u32| {
        facts()
            .psi_squared(3, psi)
            .bound(Theorem::SerialDifferences)
            .unwrap()
            .vacuous
    };
    assert_eq!([399, 400].map(vacuous), [Some(false), Some(true)]);
}

#[test]
fn an_unknown_order_counts_in_brandstatter_winterhof_at_any_length() {
    let len: BigInt = BigInt::from(1) << 100;
    let facts = Facts::new(len.clone())
        .measure(Correlation(1), 9)
        .measure(LinearComplexity, 5);
    assert_eq!(
        facts.bound(Theorem::BrandstatterWinterhof).unwrap().value,
        Enclosure::between(1, len - 9u8).ok()
    );
}

#[test]
fn the_remark_adds_twice_the_order() {
    let facts = Facts::new(101).modulus(101, 1).measure(Correlation(3), 20);
    assert_eq!(
        sharp(&facts.bound(Theorem::RefutedRemark(3)).unwrap().value),
        26.0
    );
}

#[test]
fn no_conclusion_is_drawn_from_a_doubtful_or_false_hypothesis() {
    let mut bound = Facts::new(101)
        .modulus(101, 1)
        .bound(Theorem::LegendreW)
        .unwrap();
    assert_eq!(bound.check(1).verdict, Verdict::Holds);
    bound.hypotheses[0].status = Status::Unknown(Doubt::OrderNotKnown);
    assert_eq!(
        [1, 1_000_000].map(|lhs| bound.check(lhs).verdict),
        [Verdict::Undecided; 2]
    );
    assert!(
        certify(&legendre("x^2", "17"))
            .unwrap()
            .statistics
            .iter()
            .all(|bound| bound.vacuous.is_none())
    );
}

#[test]
fn theorem_1_is_vacuous_from_the_value_of_a_constant_sequence_on() {
    let facts = || Facts::new(105).sizes(sizes(9));
    let vacuous = |w: u32| {
        facts()
            .measure(WellDistribution, w)
            .bound(Theorem::OneSharp)
            .unwrap()
            .vacuous
    };
    assert_eq!([9, 10].map(vacuous), [Some(false), Some(true)]);
}

#[test]
fn every_bound_is_evaluated_at_every_length() {
    for bits in [44, 60, 63, 64, 200, 2000] {
        let len: BigInt = BigInt::from(1) << bits;
        for value in [BigInt::from(1), BigInt::from(1) << (bits / 2), &len - 99] {
            let mut facts = Facts::new(len.clone()).measure(WellDistribution, value.clone());
            for order in 1..=16 {
                facts = facts
                    .measure(Correlation(order), value.clone())
                    .measure(Combined(order), value.clone());
            }
            for bound in Theorem::GENERAL
                .iter()
                .flat_map(|&theorem| facts.bound(theorem))
            {
                let p_values = [bound.least_p_value, bound.greatest_p_value];
                let mut known = p_values.into_iter().flatten();
                assert!(known.all(|p| (0.0..=1.0).contains(&p)), "{bound}");
            }
        }
        let still = Facts::new(len).measure(Correlation(1), 1);
        assert!(least_p_value(still, Theorem::CumulativeSums) > 1.0 - 1e-7);
    }
}

#[test]
fn nothing_is_forced_at_what_is_no_level() {
    let certificate = certify(&legendre("x", "100003")).unwrap();
    for (test, outlook) in [
        (Test::Frequency, Outlook::Passes),
        (Test::Fft, Outlook::Fails),
    ] {
        assert_eq!(certificate.outlook(test, 0.01), outlook);
        for alpha in [-1.0, 0.0, 1.0, 2.0, f64::NAN] {
            assert_eq!(certificate.outlook(test, alpha), Outlook::Open);
        }
    }
}
