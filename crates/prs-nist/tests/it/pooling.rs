//! A defect of the whole data is rejected however the data is cut.

use prs_nist::{Mode, Parameters, Sequence, Test, Verdict};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::{assess_pieces, random};

/// Independent bits whose sum has its mean at this many deviations.
fn biased(deviations: f64, len: usize) -> Sequence {
    let share = 0.5 + deviations / (2.0 * (len as f64).sqrt());
    let limit = (share * 2f64.powi(32)) as u32;
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..len).map(|_| rng.next_u32() < limit).collect()
}

/// Each bit differs from the one before where `changes` has a one.
fn with_changes(changes: &Sequence) -> Sequence {
    let bits = changes.iter().scan(false, |bit, change| {
        *bit ^= change.is_plus();
        Some(*bit)
    });
    bits.collect()
}

fn verdict(sequence: &Sequence, len: usize, parameters: &Parameters) -> Verdict {
    assess_pieces(sequence, len, usize::MAX, parameters).verdict()
}

#[test]
fn a_bias_or_a_correlation_of_eight_deviations_is_rejected_in_every_cut() {
    for deviations in [8.0, -8.0] {
        let bias = biased(deviations, 60_000);
        let correlation = with_changes(&bias);
        for len in [2, 7, 64, 100, 128, 1000, 10_000, 30_000, 60_000] {
            // All tests share α. Those with long tables would only cost time on such short streams.
            let parameters = Parameters::new().serial_len(4).entropy_len(3);
            for (sequence, test) in [(&bias, Test::Frequency), (&correlation, Test::Runs)] {
                let verdict = verdict(sequence, len, &parameters);
                assert!(
                    verdict.is_failure(),
                    "{test} in streams of {len}: {verdict:?}"
                );
            }
        }
    }
}

#[test]
fn more_data_finds_a_smaller_bias() {
    let sequence = biased(8.0, 20_000_000);
    for mode in [Mode::Exact, Mode::Compatible] {
        let verdict = verdict(&sequence, 100_000, &Parameters::new().mode(mode));
        assert!(verdict.is_failure() && verdict.pooled, "{verdict:?}");
        assert_eq!(verdict.worst, Some((Test::Frequency, 0)));
    }
}

/// In every so many streams, the start of the first block is spoiled.
#[test]
fn each_pooled_test_finds_a_defect_that_single_streams_hide() {
    let new = Parameters::new;
    let cases = [
        (Test::BlockFrequency, new(), 1280, 10, "1".repeat(48)),
        (Test::LongestRun, new(), 128, 2, "0".repeat(8)),
        (Test::Rank, new().rank_shape(4, 4), 1600, 1, "0".repeat(16)),
        (
            Test::NonOverlappingTemplate,
            new(),
            1000,
            4,
            "000000001".to_owned(),
        ),
        (Test::OverlappingTemplate, new(), 1032, 10, "1".repeat(14)),
        (
            Test::LinearComplexity,
            new().linear_complexity_len(20),
            4000,
            2,
            "0".repeat(20),
        ),
    ];
    for (test, parameters, len, every, start) in cases {
        let parameters = parameters.tests([test]);
        let good = random(2, 2000 * len);
        let mut spoiled = good.clone();
        for first in (0..good.len()).step_by(every * len) {
            for (position, sign) in (first..).zip(start.parse::<Sequence>().unwrap()) {
                spoiled.set(position, sign).unwrap();
            }
        }
        assert!(!verdict(&good, len, &parameters).is_failure(), "{test}");
        let verdict = verdict(&spoiled, len, &parameters);
        assert!(
            verdict.is_failure() && verdict.pooled,
            "{test}: {verdict:?}"
        );
    }
}

#[test]
fn totals_alone_can_reject_but_not_pass() {
    let parameters = Parameters::new().tests([Test::Frequency, Test::Runs]);
    for len in [1, 64] {
        assert_eq!(verdict(&random(3, 6400), len, &parameters).p_value, None);
        let verdict = verdict(&biased(8.0, 6400), len, &parameters);
        assert!(verdict.is_failure() && verdict.rows == 0, "{verdict:?}");
    }
}
