//! Tests of `prs-nist` through its public API.

mod assessments;
mod constants;
mod examples;
mod faults;
mod formulas;
mod levels;
mod parameters;
mod pooling;
mod reference;
mod saving;
mod sources;
mod timelines;
mod twins;
mod verdicts;

use std::path::PathBuf;

use prs_nist::prs_core::io::read_file;
use prs_nist::{Assessment, Battery, Error, Parameters, Sequence, Test};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

fn random(seed: u64, len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
}

fn periodic(pattern: &str, len: usize) -> Sequence {
    pattern
        .chars()
        .cycle()
        .take(len)
        .map(|digit| digit == '1')
        .collect()
}

/// The p-values of one test, to the six decimals that sts prints.
fn printed(test: Test, sequence: &Sequence, parameters: &Parameters) -> Vec<String> {
    test.run(sequence, parameters)
        .unwrap()
        .p_values()
        .map(|p_value| format!("{p_value:.6}"))
        .collect()
}

fn assess(battery: &Battery, streams: impl Iterator<Item = Sequence>) -> Assessment {
    battery
        .assess(streams.map(Ok::<_, Error>), |_| Ok(()))
        .unwrap()
}

fn assess_pieces(
    sequence: &Sequence,
    len: usize,
    streams: usize,
    parameters: &Parameters,
) -> Assessment {
    let pieces = sequence
        .blocks(len)
        .unwrap()
        .take(streams)
        .map(Sequence::from);
    assess(&Battery::new(len, parameters).unwrap(), pieces)
}

/// One of NIST's sample files, from the folder beside the checkout.
fn sample(name: &str) -> Sequence {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/nist-data");
    read_file(folder.join(name)).unwrap()
}
