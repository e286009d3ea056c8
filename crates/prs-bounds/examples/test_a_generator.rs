//! The whole test of a generator crate. Put your own type in place of `ChaCha8Rng`.

use prs_bounds::prs_measures::Refuter;
use prs_bounds::prs_nist::{Battery, Parameters};
use prs_bounds::{Budget, Generator};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

fn output(method: &str, seed: u64) -> Generator<'static> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    match method {
        "next_u32" => Generator::of_u32(move || rng.next_u32()),
        "next_u64" => Generator::of_u64(move || rng.next_u64()),
        _ => Generator::of_bytes(move |bytes| rng.fill_bytes(bytes)),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let battery = Battery::new(1_000_000, &Parameters::new())?;
    // Unlike a budget of time, a budget of work gives the same result on every machine.
    // This one is about three seconds of one core. Much less would miss the Mersenne Twister.
    let refuter = Refuter::new().budget(Budget::work(3_000_000_000_000));

    for method in ["next_u32", "next_u64", "fill_bytes"] {
        let refutation = refuter.refute_output(output(method, 1))?;
        assert!(!refutation.is_refuted(), "{method} is {refutation}");
        let assessment = battery.assess_output(output(method, 1), 100)?;
        assert!(assessment.verdict().is_pass(), "{method}: {assessment}");
    }

    // The first 32 KiB of the seeds 0 to 63. Stream i in a finding is that of the seed i.
    let across = refuter.refute_seeds(64, 1 << 18, |seed| output("next_u64", seed))?;
    across.assert_not_refuted();
    Ok(())
}
