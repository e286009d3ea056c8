//! Ranges, generated tables, advisories and names.

use approx::assert_relative_eq;
use num_traits::ToPrimitive;
use prs_nist::{
    Advisory, Battery, Error, Parameters, Reason, Sequence, Test, aperiodic_templates, paper,
};

use crate::random;

/// The counts of unbordered binary words, OEIS A003000.
#[test]
fn all_aperiodic_templates_are_generated_and_tested() {
    let counts = [
        2, 4, 6, 12, 20, 40, 74, 148, 284, 568, 1116, 2232, 4424, 8848, 17622, 35244, 70340,
        140680, 281076, 562152,
    ];
    for (len, count) in (2..).zip(counts) {
        assert_eq!(aperiodic_templates(len).unwrap().len(), count);
    }
    let outcome = Test::NonOverlappingTemplate
        .run(&random(1, 10_000), &Parameters::new().template_len(12))
        .unwrap();
    assert_eq!(outcome.statistics().len(), 1116);
}

/// If every possible block occurs once, each class has exactly its expected count.
#[test]
fn class_probabilities_are_exact() {
    let all_blocks = |len: usize| -> Sequence {
        (0..1u32 << len)
            .flat_map(|block| (0..len).map(move |place| block >> place & 1 == 1))
            .collect()
    };
    let assert_fits = |test: Test, len: usize, parameters: Parameters| {
        let value = test
            .run(&all_blocks(len), &parameters)
            .unwrap()
            .statistics()[0]
            .value;
        assert!(value < 1e-18, "{test} with {parameters:?}: {value}");
    };
    for len in 1..=13 {
        assert_fits(
            Test::LongestRun,
            len,
            Parameters::new().longest_run_len(len),
        );
        assert_fits(
            Test::LinearComplexity,
            len,
            Parameters::new().linear_complexity_len(len),
        );
        assert_eq!(paper::x2(&all_blocks(len), len).unwrap().to_string(), "0");
    }
    for (rows, columns) in [(2, 2), (3, 3), (2, 5), (4, 3), (4, 4)] {
        assert_fits(
            Test::Rank,
            rows * columns,
            Parameters::new().rank_shape(rows, columns),
        );
    }
    for (len, classes) in [(2, 6), (3, 2), (4, 9), (9, 3)] {
        let parameters = Parameters::new()
            .overlapping_block_len(12)
            .overlapping_template_len(len)
            .overlapping_classes(classes);
        assert_fits(Test::OverlappingTemplate, 12, parameters);
    }
}

#[test]
fn longest_run_classes_have_the_known_probabilities() {
    let known = [
        0.086632, 0.208201, 0.248419, 0.193913, 0.121458, 0.068011, 0.073366,
    ];
    let classes = paper::longest_run_classes(10_000).unwrap();
    for ((_, probability), known) in classes.iter().zip(known) {
        assert_relative_eq!(probability.to_f64().unwrap(), known, epsilon = 6e-7);
    }
    let runs = |block_len: usize| {
        paper::longest_run_classes(block_len)
            .unwrap()
            .into_iter()
            .map(|(runs, _)| runs)
            .collect::<Vec<_>>()
    };
    assert_eq!(runs(8), [0..=1, 2..=2, 3..=3, 4..=8]);
    assert_eq!(runs(128), [0..=4, 5..=5, 6..=6, 7..=7, 8..=8, 9..=128]);
    assert_eq!(
        runs(1000),
        [0..=7, 8..=8, 9..=9, 10..=10, 11..=11, 12..=12, 13..=1000]
    );
}

#[test]
fn parameters_outside_their_range_are_named() {
    let new = Parameters::new;
    let cases = [
        (new().tests([]), "no test"),
        (new().alpha(0.0), "significance"),
        (new().alpha(1.0), "significance"),
        (new().alpha(f64::NAN), "significance"),
        (new().fft_variance_divisor(f64::NAN), "divisor"),
        (new().block_frequency_len(0), "BlockFrequency"),
        (new().longest_run_len(0), "LongestRun"),
        (new().rank_shape(65, 2), "rows"),
        (new().rank_shape(2, 1), "columns"),
        (new().template_len(22), "from 2 to 21, not 22"),
        (new().template_blocks(usize::MAX), "from 1 to 524288"),
        (new().overlapping_template_len(1), "OverlappingTemplate"),
        (new().overlapping_classes(17), "classes"),
        (new().overlapping_block_len(12), "from 13 to"),
        (new().universal_word_len(17), "Universal"),
        (new().universal_initial_words(usize::MAX), "initial"),
        (new().entropy_len(0), "ApproximateEntropy"),
        (new().serial_len(25), "Serial"),
        (new().linear_complexity_len(0), "LinearComplexity"),
    ];
    for (parameters, cause) in cases {
        let message = Battery::new(1000, &parameters).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(
        Battery::new(10, &new()).unwrap().run(&random(1, 11)),
        Err(Error::Length {
            planned: 10,
            found: 11
        })
    );
    assert_eq!(
        paper::x1(&random(1, 11), 12),
        Err(Error::NotApplicable(Reason::TooShort { needed: 12 }))
    );
    assert!(paper::x2(&random(1, 11), 0).is_err() && aperiodic_templates(1).is_err());
}

#[test]
fn small_sizes_give_advisories() {
    let trusted_from = [
        (Test::Frequency, 100),
        (Test::Rank, 38_912),
        (Test::Fft, 1000),
        (Test::NonOverlappingTemplate, 81_920),
        (Test::OverlappingTemplate, 73_272),
        (Test::ApproximateEntropy, 65_536),
        (Test::Serial, 524_288),
        (Test::LinearComplexity, 100_000),
    ];
    for (test, recommended) in trusted_from {
        let advisories = |len: usize| {
            Battery::new(len, &Parameters::new().tests([test]))
                .unwrap()
                .advisories(test)
                .to_vec()
        };
        assert_eq!(
            advisories(recommended - 1)[0],
            Advisory::TooLittleData { recommended }
        );
        assert!(
            !advisories(recommended)
                .iter()
                .any(|advisory| advisory.distorts_p_value()),
            "{test}"
        );
    }
    let battery = Battery::new(1_000_000, &Parameters::new().block_frequency_len(20_000)).unwrap();
    assert!(
        Test::ALL
            .iter()
            .all(|&test| battery.advisories(test).is_empty())
    );
    let battery = Battery::new(1000, &Parameters::new().block_frequency_len(19)).unwrap();
    assert_eq!(
        battery.advisories(Test::BlockFrequency),
        [Advisory::SmallBlocks]
    );
}

#[test]
fn tests_and_p_values_have_names() {
    Test::ALL
        .iter()
        .for_each(|test| assert_eq!(test.to_string().parse().as_ref(), Ok(test)));
    assert_eq!("block-frequency".parse(), Ok(Test::BlockFrequency));
    assert!(
        "Frequenzy"
            .parse::<Test>()
            .unwrap_err()
            .to_string()
            .contains("Frequency, BlockFrequency")
    );
    let battery = Battery::new(100, &Parameters::new()).unwrap();
    let labels = [
        (Test::CumulativeSums, 1),
        (Test::NonOverlappingTemplate, 147),
        (Test::RandomExcursions, 4),
        (Test::RandomExcursionsVariant, 0),
    ];
    assert_eq!(
        labels.map(|(test, index)| battery.label(test, index).unwrap()),
        ["reverse", "111111110", "x=+1", "x=-9"]
    );
    assert_eq!(battery.label(Test::Runs, 0), None);
}
