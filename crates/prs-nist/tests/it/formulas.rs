//! Tails, counts and the overall p-value against their formulas, written out again.

use approx::assert_relative_eq;
use prs_nist::prs_core::Sign;
use prs_nist::special::{chi_square_tail, cumulative_sums_tail, normal_two_sided};
use prs_nist::{Battery, Parameters, Sequence, Test, paper};

use crate::{assess, periodic, random};

#[test]
fn the_tail_of_cumulative_sums_is_the_standard_s_sum() {
    let normal = |x: f64| {
        if x < 0.0 {
            normal_two_sided(x) / 2.0
        } else {
            1.0 - normal_two_sided(x) / 2.0
        }
    };
    for (len, z) in [1, 2, 5, 10, 37, 100, 2500]
        .into_iter()
        .flat_map(|len: i64| (1..=len.min(150)).map(move |z| (len, z)))
    {
        let at = |multiple: i64| normal((multiple * z) as f64 / (len as f64).sqrt());
        let last = (len / z - 1) / 4;
        let first: f64 = ((1 - len / z) / 4..=last)
            .map(|k| at(4 * k + 1) - at(4 * k - 1))
            .sum();
        let second: f64 = ((-len / z - 3) / 4..=last)
            .map(|k| at(4 * k + 3) - at(4 * k + 1))
            .sum();
        assert_relative_eq!(
            cumulative_sums_tail(z as u64, len as u64),
            (1.0 - first + second).min(1.0),
            epsilon = 1e-12
        );
    }
    assert_eq!(
        [cumulative_sums_tail(0, 9), cumulative_sums_tail(10, 9)],
        [1.0, 0.0]
    );
}

#[test]
fn an_empty_class_counts_in_chi_square() {
    // All 16 blocks fall in the last of four classes, which has the probability 48/256.
    let outcome = Test::LongestRun
        .run(&periodic("1", 128), &Parameters::new())
        .unwrap();
    let statistic = &outcome.statistics()[0];
    let expected = 16.0 * (256.0 / 48.0 - 1.0);
    assert_relative_eq!(statistic.value, expected, max_relative = 1e-12);
    assert_relative_eq!(
        statistic.p_value,
        chi_square_tail(expected, 3),
        max_relative = 1e-9
    );
}

#[test]
fn a_block_in_a_class_too_rare_for_f64_fails() {
    let parameters = Parameters::new()
        .overlapping_block_len(10_000)
        .overlapping_template_len(2);
    let outcome = Test::OverlappingTemplate
        .run(&periodic("0", 10_000), &parameters)
        .unwrap();
    assert_eq!(
        (
            outcome.statistics()[0].counts[0],
            outcome.statistics()[0].p_value
        ),
        (1, 0.0)
    );
}

#[test]
fn cyclic_patterns_are_counted_with_the_first_term_lowest() {
    for (len, pattern_len) in [(5, 5), (100, 1), (3001, 4), (3001, 13)] {
        let sequence = random(3, len);
        let mut counts = vec![0; 1 << pattern_len];
        let bits = sequence.to_bools();
        for start in 0..len {
            counts[(0..pattern_len)
                .map(|place| usize::from(bits[(start + place) % len]) << place)
                .sum::<usize>()] += 1;
        }
        assert_eq!(
            paper::cyclic_pattern_counts(&sequence, pattern_len).unwrap(),
            counts
        );
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn patterns_are_counted_past_32_bit_counters() {
    let mut sequence = Sequence::constant(Sign::Minus, 1 << 31);
    sequence.extend([Sign::Plus; 100]);
    assert_eq!(
        paper::cyclic_pattern_counts(&sequence, 2).unwrap(),
        [(1 << 31) - 1, 1, 1, 99]
    );
}

/// The overall p-value of one test on streams of 10⁴ bits with these sums.
fn overall(test: Test, sums: &[i64]) -> f64 {
    let battery = Battery::new(10_000, &Parameters::new().tests([test])).unwrap();
    let streams = sums
        .iter()
        .map(|sum| (0..10_000).map(|index| index < 5000 + sum / 2).collect());
    assess(&battery, streams).verdict().p_value.unwrap()
}

#[test]
fn the_overall_p_value_is_that_of_the_strongest_sign() {
    let p_value = |sum: u32| normal_two_sided(f64::from(sum) / 100.0);
    let discounted = (p_value(700) * 0.001).sqrt();
    // Alternating signs keep the totals quiet, so that the sign in the p-values is the strongest.
    let alternating = |sum: i64, count: usize| [sum, -sum].repeat(count / 2);
    let entropy =
        |share: f64| share * (2.0 * share).ln() + (1.0 - share) * (2.0 - 2.0 * share).ln();
    let cases = [
        (vec![200], p_value(200)),
        (vec![700], discounted),
        (
            [vec![700, 68], alternating(68, 48)].concat(),
            4.0 * 50.0 * discounted,
        ),
        (
            alternating(196, 30),
            4.0 * chi_square_tail(60.0 * (-p_value(196).ln() - 0.2), 60),
        ),
        (
            alternating(6, 20),
            4.0 * (-6.0 * 20.0 * (p_value(6) - 0.58).powi(2)).exp(),
        ),
        (
            vec![68; 50],
            4.0 * 2.0 * (-500_000.0 * entropy(0.5034)).exp(),
        ),
    ];
    for (sums, expected) in cases {
        assert_relative_eq!(
            overall(Test::Frequency, &sums),
            expected,
            max_relative = 1e-6
        );
    }
    // Runs gives 0 past its pre-test, and the verdict takes the true chance of that.
    assert_relative_eq!(overall(Test::Runs, &[700]), discounted, max_relative = 1e-6);
}

#[test]
fn serial_and_entropy_count_the_patterns_that_occur() {
    // The cycle 00101 has the windows 00, 01, 10; 001, 010, 101, 100; and five of four bits.
    let parameters = Parameters::new().serial_len(4).entropy_len(2);
    let counts = |test: Test| {
        test.run(&periodic("00101", 100), &parameters)
            .unwrap()
            .statistics()[0]
            .counts
            .clone()
    };
    assert_eq!(
        [counts(Test::Serial), counts(Test::ApproximateEntropy)],
        [vec![5], vec![3, 4]]
    );
}

/// Wilson and Hilferty's cube root is normal up to an error of about 1/degrees.
#[test]
fn the_tail_of_chi_square_is_right_for_any_number_of_degrees() {
    for degrees in [(1 << 25) - 1, 1 << 25, 1 << 40, 1 << 54, u64::MAX] {
        let mean = degrees as f64;
        for deviations in [-3.0, 0.0, 0.5, 5.0] {
            let statistic = mean + deviations * (2.0 * mean).sqrt();
            let cube_root_less_one = (((statistic - mean) / mean).ln_1p() / 3.0).exp_m1();
            let variance = 2.0 / (9.0 * mean);
            let z = (cube_root_less_one + variance) / variance.sqrt();
            let smaller = normal_two_sided(z) / 2.0;
            let expected = if z > 0.0 { smaller } else { 1.0 - smaller };
            assert_relative_eq!(
                chi_square_tail(statistic, degrees),
                expected,
                max_relative = 1e-6
            );
        }
        let far = [mean / 2.0, 2.0 * mean].map(|statistic| chi_square_tail(statistic, degrees));
        assert_eq!(far, [1.0, 0.0]);
    }
}
