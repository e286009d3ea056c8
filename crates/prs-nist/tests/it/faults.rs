//! Faults that other implementations are known to have.

use proptest::prelude::*;
use prs_nist::prs_core::BitOrder;
use prs_nist::prs_core::io::{ReadOptions, Reader};
use prs_nist::prs_core::strategy::{mixed, seeded};
use prs_nist::{Battery, Mode, Outcome, Parameters, Reason, Sequence, Sign, Test};

use crate::constants::PI;
use crate::{assess, assess_pieces, periodic, printed, random};

fn assert_sound(battery: &Battery, sequence: &Sequence) {
    for (test, outcome) in battery.run(sequence).unwrap().outcomes() {
        let count = if matches!(outcome, Outcome::Computed(_)) {
            battery.p_value_count(*test)
        } else {
            0
        };
        assert_eq!(outcome.statistics().len(), count);
        for statistic in outcome.statistics() {
            assert!(
                (0.0..=1.0).contains(&statistic.p_value) && statistic.value.is_finite(),
                "{test} on {sequence:?}: {statistic:?}"
            );
        }
    }
}

fn degenerate(len: usize) -> Vec<Sequence> {
    let patterns = ["0", "1", "01", "10", "1001", "1110"].map(|pattern| periodic(pattern, len));
    let steps = [1, len / 2, len.saturating_sub(1)]
        .map(|edge| (0..len).map(|index| index >= edge).collect());
    patterns.into_iter().chain(steps).collect()
}

#[test]
fn every_length_and_degenerate_sequence_gives_p_values_or_a_reason() {
    for len in (0..=140).chain([
        499, 500, 999, 1000, 1023, 1024, 1031, 1032, 2047, 2048, 6271, 6272, 387_839, 387_840,
    ]) {
        let mode = if len % 2 == 0 {
            Mode::Exact
        } else {
            Mode::Compatible
        };
        let battery = Battery::new(len, &Parameters::new().mode(mode)).unwrap();
        degenerate(len)
            .iter()
            .for_each(|sequence| assert_sound(&battery, sequence));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn so_do_all_small_parameters(sequence in mixed(0..150), sizes in any::<[u8; 12]>(), is_exact in any::<bool>()) {
        let size = |index: usize, least: usize| least + usize::from(sizes[index] % 9);
        let parameters = Parameters::new().mode(if is_exact { Mode::Exact } else { Mode::Compatible })
            .block_frequency_len(size(0, 1)).longest_run_len(size(1, 1)).rank_shape(size(2, 2), size(3, 2))
            .template_len(size(4, 2)).template_blocks(size(5, 1)).overlapping_template_len(size(6, 2))
            .overlapping_classes(size(7, 2)).overlapping_block_len(size(6, 2) + size(7, 0)).universal_word_len(size(8, 1))
            .universal_initial_words(size(9, 0)).entropy_len(size(10, 1)).serial_len(size(10, 2)).linear_complexity_len(size(11, 1));
        assert_sound(&Battery::new(sequence.len(), &parameters).unwrap(), &sequence);
    }
}

#[test]
fn a_test_that_does_not_apply_neither_passes_nor_fails() {
    let assessment = assess_pieces(
        &PI,
        100_000,
        10,
        &Parameters::new().tests([Test::Universal]),
    );
    let row = &assessment.rows()[0];
    let verdict = assessment.verdict();
    assert_eq!(
        (row.tested(), row.least_p_value(), row.fails_proportion()),
        (0, None, false)
    );
    assert!(!verdict.is_pass() && !verdict.is_failure());
    let outcome = Test::Universal
        .run(PI.slice(..100_000).unwrap(), &Parameters::new())
        .unwrap();
    assert_eq!(
        outcome,
        Outcome::NotApplicable(Reason::TooShort { needed: 387_840 })
    );
}

#[test]
fn many_cycles_are_tested_and_their_zero_p_values_counted() {
    let battery = Battery::new(
        1_000_000,
        &Parameters::new()
            .mode(Mode::Compatible)
            .tests([Test::RandomExcursions]),
    )
    .unwrap();
    let assessment = assess(&battery, [periodic("01", 1_000_000)].into_iter());
    assert!(
        assessment
            .rows()
            .iter()
            .all(|row| (row.tested(), row.passed()) == (1, 0))
    );
}

#[test]
fn excursions_need_500_cycles_with_an_open_one_counted() {
    let run = |len: usize| {
        Test::RandomExcursions
            .run(&periodic("01", len), &Parameters::new())
            .unwrap()
    };
    assert_eq!(
        run(998),
        Outcome::NotApplicable(Reason::TooFewCycles {
            found: 499,
            needed: 500
        })
    );
    assert_eq!(run(999).statistics().len(), 8);
}

#[test]
fn a_mebibyte_of_zeros_fails_every_test_that_applies() {
    let zeros = Sequence::constant(Sign::Minus, 8 << 20);
    let report = Battery::new(zeros.len(), &Parameters::new())
        .unwrap()
        .run(&zeros)
        .unwrap();
    let p_values: Vec<f64> = report
        .outcomes()
        .iter()
        .flat_map(|(_, outcome)| outcome.p_values())
        .collect();
    assert!(
        p_values.len() == 162
            && p_values
                .iter()
                .all(|p_value| (0.0..1e-100).contains(p_value))
    );
    assert_eq!(
        report.get(Test::Frequency).unwrap().statistics()[0].counts,
        [8 << 20, 0]
    );
}

#[test]
fn no_p_value_is_above_one() {
    let alternating = periodic("01", 10);
    assert_eq!(
        printed(Test::CumulativeSums, &alternating, &Parameters::new()),
        ["1.000000"; 2]
    );
    assert_eq!(
        printed(
            Test::Runs,
            &"0000011111".parse().unwrap(),
            &Parameters::new()
        ),
        ["0.057780"]
    );
}

#[test]
fn runs_gives_zero_past_its_frequency_pretest() {
    let with_ones =
        |ones: usize| -> Sequence { (0..100).map(|index| index * ones % 100 < ones).collect() };
    let p_value = |ones: usize| {
        Test::Runs
            .run(&with_ones(ones), &Parameters::new())
            .unwrap()
            .statistics()[0]
            .p_value
    };
    assert!(p_value(70) > 0.0 && p_value(71) == 0.0 && p_value(29) == 0.0);
}

#[test]
fn the_last_bits_count_and_runs_repeat() {
    let mut sequence = random(1, 1_000_000);
    let battery = Battery::new(1_000_000, &Parameters::new()).unwrap();
    let report = battery.run(&sequence).unwrap();
    assert_eq!(battery.run(&sequence).unwrap(), report);
    sequence.truncate(990_000);
    sequence.append(&periodic("1", 10_000));
    let changed = battery.run(&sequence).unwrap();
    let applies =
        |test: &&Test| !matches!(test, Test::RandomExcursions | Test::RandomExcursionsVariant);
    Test::ALL
        .iter()
        .filter(applies)
        .for_each(|&test| assert_ne!(changed.get(test), report.get(test), "{test}"));
}

#[test]
fn no_bit_is_skipped_between_streams_or_made_of_punctuation() {
    let sequence = random(2, 8 * 1001);
    let parameters = Parameters::new();
    let digits: Vec<String> = sequence
        .iter()
        .map(|sign| u8::from(sign.is_plus()).to_string())
        .collect();
    for file in [
        sequence.to_bytes(BitOrder::MsbFirst),
        format!("\u{feff}{}", digits.join(",")).into_bytes(),
    ] {
        let mut reader = Reader::new(&file[..], ReadOptions::new()).unwrap();
        let streams = (0..8).map(|_| reader.read_exact(1001).unwrap());
        assert_eq!(
            assess(&Battery::new(1001, &parameters).unwrap(), streams),
            assess_pieces(&sequence, 1001, 8, &parameters)
        );
    }
}

#[test]
fn a_huge_transform_is_refused_without_planning_it() {
    let zeros = Sequence::constant(Sign::Minus, (1 << 25) + 1);
    assert_eq!(
        Test::Fft.run(&zeros, &Parameters::new()).unwrap(),
        Outcome::NotApplicable(Reason::TooLong { limit: 1 << 25 })
    );
}
