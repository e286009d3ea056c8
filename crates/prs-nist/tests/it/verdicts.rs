//! The overall verdict keeps its level on a good generator, and rejects bad ones.

use prs_nist::{Assessment, Battery, Error, Parameters, Report, Sequence, Test, Verdict};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::{assess, assess_pieces, periodic, random, sample};

/// Every run of `size` streams is one trial.
#[test]
fn chacha_is_rejected_no_more_often_than_the_level() {
    for (len, streams) in [
        (128, 4000),
        (1000, 4000),
        (10_000, 4000),
        (100_000, 2000),
        (1_000_000, 400),
    ] {
        let battery = Battery::new(len, &Parameters::new()).unwrap();
        let mut trials =
            [1, 10, 100].map(|size| (size, Assessment::new(&battery), Vec::<Verdict>::new()));
        let add = |report: &Report| {
            for (size, assessment, verdicts) in &mut trials {
                assessment.add(report)?;
                if assessment.streams() == *size {
                    verdicts
                        .push(std::mem::replace(assessment, Assessment::new(&battery)).verdict());
                }
            }
            Ok::<(), Error>(())
        };
        let whole = battery
            .assess((0..streams).map(|seed| Ok(random(seed, len))), add)
            .unwrap();
        assert!(whole.verdict().is_pass(), "{len}: {:?}", whole.verdict());
        for (size, _, verdicts) in trials {
            let rejected = verdicts.iter().filter(|verdict| !verdict.is_pass()).count();
            assert!(
                100 * rejected <= verdicts.len(),
                "{rejected} of {} trials of {size} × {len}",
                verdicts.len()
            );
        }
    }
}

#[test]
fn single_failures_are_common_in_good_data() {
    let battery = Battery::new(1_000_000, &Parameters::new()).unwrap();
    let assessments: Vec<Assessment> = (0..10)
        .map(|seed| assess(&battery, [random(seed, 1_000_000)].into_iter()))
        .collect();
    assert!(
        assessments
            .iter()
            .filter(|one| one.rows().iter().any(|row| row.passed() < row.tested()))
            .count()
            >= 6
    );
    assert!(assessments.iter().all(|one| one.verdict().is_pass()));
}

fn verdict(sequence: &Sequence, streams: usize) -> Verdict {
    assess_pieces(
        sequence,
        sequence.len() / streams,
        streams,
        &Parameters::new(),
    )
    .verdict()
}

#[test]
#[ignore = "it needs NIST's sample files in ../shared"]
fn the_bad_generator_of_sts_is_rejected() {
    let sequence = sample("data.bad_rng");
    let verdict = assess_pieces(&sequence, 1_000_000, 12, &Parameters::new()).verdict();
    assert!(verdict.is_failure(), "{verdict:?}");
}

#[test]
fn a_short_lfsr_a_bias_and_the_periodic_example_are_rejected() {
    let mut register = random(1, 31).to_bools();
    (0..1_000_000 - 31).for_each(|n| register.push(register[n] ^ register[n + 3]));
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let biased: Sequence = (0..1_000_000).map(|_| rng.next_u32() % 100 < 51).collect();
    for sequence in [
        register.into_iter().collect(),
        biased,
        periodic("1001", 2_000_000),
    ] {
        assert!(
            [1, 10, 20]
                .iter()
                .all(|&streams| verdict(&sequence, streams).is_failure())
        );
    }
}

#[test]
fn streams_that_are_too_even_are_rejected() {
    let parameters = Parameters::new().tests([Test::Frequency]);
    let balanced = |streams: usize| {
        assess_pieces(&periodic("01", 100_000), 1000, streams, &parameters).verdict()
    };
    assert!(balanced(1).is_pass() && balanced(20).is_failure());
    assert_eq!(
        (balanced(20).worst, balanced(20).rows),
        (Some((Test::Frequency, 0)), 1)
    );
    assert_eq!(
        balanced(1).to_string(),
        "pass at level 0.01: the overall p-value is 1.000000"
    );
    assert_eq!(
        balanced(100).to_string(),
        "fail at level 0.01: the overall p-value is 8.7e-46"
    );
    assert_eq!(
        verdict(&random(1, 50), 1).to_string(),
        "no verdict: no test counts"
    );
}
