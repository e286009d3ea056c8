//! Good data at the edges of what counts: the verdict keeps its level, and where the standard's
//! second-level rule does not, the row says so.

use prs_nist::{Assessment, Battery, Caveat, Error, Mode, Parameters, Report, Row, Test};

use crate::{assess, random};

const STREAMS: u64 = 10_000;

/// The least length from which the p-values of `test` count.
fn edge(test: Test, parameters: &Parameters) -> usize {
    let counts = |len: usize| {
        let battery = Battery::new(len, parameters).unwrap();
        let advisories = battery.advisories(test);
        let is_distorted = advisories
            .iter()
            .any(|advisory| advisory.distorts_p_value());
        // A walk that always returns has enough cycles.
        let report = battery.run(&crate::periodic("01", len)).unwrap();
        !is_distorted && !report.outcomes()[0].1.statistics().is_empty()
    };
    let mut too_short = 0;
    let mut enough = (0..24)
        .map(|power| 1 << power)
        .find(|&len| counts(len))
        .unwrap();
    while enough - too_short > 1 {
        let middle = (too_short + enough) / 2;
        *(if counts(middle) {
            &mut enough
        } else {
            &mut too_short
        }) = middle;
    }
    enough
}

/// Every run of 1, 10, 100 and 1000 streams is a trial, and so is the whole. Each test runs alone,
/// so that the slack of no other row can hide an excess.
fn assert_keeps_level(len: usize, streams: u64, parameters: &Parameters) {
    let battery = Battery::new(len, parameters).unwrap();
    let mut trials = [1, 10, 100, 1000].map(|size| (size, Assessment::new(&battery), 0));
    let add = |report: &Report| {
        for (size, assessment, rejected) in &mut trials {
            assessment.add(report)?;
            if assessment.streams() == *size {
                *rejected += u32::from(assessment.verdict().is_failure());
                *assessment = Assessment::new(&battery);
            }
        }
        Ok::<(), Error>(())
    };
    let draws = (0..streams).map(|seed| Ok(random(seed, len)));
    let whole = battery.assess(draws, add).unwrap();
    let context = format!("{:?} at {len}", battery.tests());
    assert!(
        !whole.verdict().is_failure(),
        "{context}: {:?}",
        whole.verdict()
    );
    for (size, _, rejected) in trials {
        let expected = battery.alpha() * (streams / size) as f64;
        let most = expected + 3.0 * expected.sqrt();
        assert!(
            f64::from(rejected) <= most,
            "{context}: {rejected} trials of {size}"
        );
    }
    for row in whole.rows() {
        assert!(
            !row.fails_uniformity() || row.caveat().is_some(),
            "{context}: {row:?}"
        );
    }
}

fn assert_keeps_level_at_edge(test: Test, parameters: Parameters) {
    let parameters = parameters.tests([test]);
    assert_keeps_level(edge(test, &parameters), STREAMS, &parameters);
}

#[test]
fn with_the_default_parameters() {
    for &test in Test::ALL {
        // Serial has its edge at 8·2^m bits for every m, and a smaller one is quicker.
        assert_keeps_level_at_edge(test, Parameters::new().serial_len(10));
    }
}

#[test]
fn with_the_smallest_parameters() {
    let new = Parameters::new;
    let cases = [
        (Test::BlockFrequency, new().block_frequency_len(20)),
        (Test::BlockFrequency, new().block_frequency_len(51)),
        (Test::LongestRun, new().longest_run_len(1)),
        (Test::LongestRun, new().longest_run_len(2)),
        (Test::LongestRun, new().longest_run_len(128)),
        (Test::Rank, new().rank_shape(2, 2)),
        (Test::NonOverlappingTemplate, new().template_len(2)),
        (
            Test::NonOverlappingTemplate,
            new().template_len(2).template_blocks(1),
        ),
        (
            Test::OverlappingTemplate,
            new().overlapping_template_len(2).overlapping_block_len(6),
        ),
        (Test::ApproximateEntropy, new().entropy_len(1)),
        (Test::Serial, new().serial_len(2)),
        (Test::Serial, new().serial_len(4)),
        (Test::LinearComplexity, new().linear_complexity_len(1)),
        (Test::LinearComplexity, new().linear_complexity_len(7)),
    ];
    for (test, parameters) in cases {
        assert_keeps_level_at_edge(test, parameters);
    }
}

#[test]
fn with_constants_that_are_wrong_for_the_sizes() {
    let compatible = || Parameters::new().mode(Mode::Compatible);
    let short_blocks = compatible()
        .overlapping_template_len(3)
        .overlapping_block_len(18);
    let cases = [
        (Test::Fft, Parameters::new().fft_variance_divisor(1.0)),
        (Test::Fft, Parameters::new().fft_variance_divisor(100.0)),
        (
            Test::LinearComplexity,
            compatible().linear_complexity_len(3),
        ),
        (Test::OverlappingTemplate, short_blocks),
    ];
    for (test, parameters) in cases {
        assert_keeps_level_at_edge(test, parameters);
    }
}

#[test]
fn with_many_blocks_or_many_initial_words() {
    let many_blocks = Parameters::new().template_len(2).template_blocks(400);
    let many_blocks = many_blocks.tests([Test::NonOverlappingTemplate]);
    let len = edge(Test::NonOverlappingTemplate, &many_blocks);
    assert_keeps_level(len, 2000, &many_blocks);

    let late_start = Parameters::new()
        .universal_word_len(6)
        .universal_initial_words(70_000);
    let len = edge(Test::Universal, &late_start.tests([Test::Universal]));
    assert_eq!(len, 6 * (70_000 + 64_000));
}

/// These are the least lengths of the standard, where the statistic is 0.7 and 2 deviations too high.
#[test]
fn approximate_entropy_with_long_patterns_neither_rejects_good_data_nor_goes_blind() {
    for (m, streams) in [(14, 400), (17, 20)] {
        let parameters = Parameters::new()
            .tests([Test::ApproximateEntropy])
            .entropy_len(m);
        assert_keeps_level(64 << m, streams, &parameters);
    }
    let parameters = Parameters::new()
        .tests([Test::ApproximateEntropy])
        .entropy_len(14);
    let mut bits = random(1, 1 << 20).to_bools();
    for position in (14..bits.len()).step_by(16) {
        bits[position] = bits[position - 14];
    }
    let battery = Battery::new(bits.len(), &parameters).unwrap();
    let assessment = assess(&battery, [bits.into_iter().collect()].into_iter());
    assert!(assessment.verdict().is_failure() && !assessment.rows()[0].counts_in_verdict());
}

#[test]
fn rows_of_short_keys_fail_the_standard_s_rule_and_say_why() {
    let battery = Battery::new(128, &Parameters::new()).unwrap();
    let assessment = assess(&battery, (0..1000).map(|seed| random(seed, 128)));
    assert!(assessment.verdict().is_pass());
    let frequency = &assessment.rows()[0];
    assert!(frequency.uniformity().unwrap() < 1e-20);
    assert_eq!(
        frequency.caveat(),
        Some(Caveat::FewPValues { sound_streams: 15 })
    );
    let fails = |row: &&Row| row.fails_uniformity() || row.fails_proportion();
    assert!(
        assessment
            .rows()
            .iter()
            .filter(fails)
            .all(|row| row.caveat().is_some())
    );
}

#[test]
fn the_standard_s_usual_sizes_have_no_caveat_but_many_more_streams_do() {
    let battery = Battery::new(1_000_000, &Parameters::new()).unwrap();
    let report = battery.run(&*crate::constants::E).unwrap();
    let mut assessment = Assessment::new(&battery);
    let mut tests_with_caveat_after = |more: u32| {
        (0..more).for_each(|_| assessment.add(&report).unwrap());
        let rows = assessment
            .rows()
            .iter()
            .filter(|row| row.caveat().is_some());
        rows.map(Row::test).collect::<Vec<Test>>()
    };
    assert_eq!(tests_with_caveat_after(1000), []);
    let with_caveat = tests_with_caveat_after(9000);
    assert!(with_caveat.contains(&Test::Fft) && !with_caveat.contains(&Test::Frequency));
}
