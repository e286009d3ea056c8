//! The Rust side of the Python package's `overhead.py`: one call on the packed bytes of a file.
//!
//! Its arguments are the job, the file, the length of a stream and the number of rounds. It prints the
//! least seconds of a round, and the answer. The battery is planned beforehand.

use std::error::Error;
use std::time::{Duration, Instant};

use prs_core::{BitOrder, Sequence};
use prs_measures::{Budget, Refuter, Search};
use prs_nist::{Battery, Parameters};

/// The work of a refutation that finds nothing.
const REFUTING_WORK: u64 = 1_000_000_000_000;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let [job, path, stream_len, rounds] = &arguments[..] else {
        println!("This is run by crates/prs-python/benches/overhead.py.");
        return Ok(());
    };
    let bytes = std::fs::read(path)?;
    let stream_len: usize = stream_len.parse()?;
    let battery = Battery::new(stream_len, &Parameters::new())?;
    let refuter = Refuter::new().budget(Budget::work(REFUTING_WORK));

    let mut best = Duration::MAX;
    let mut answer = String::new();
    for _ in 0..rounds.parse()? {
        let start = Instant::now();
        let sequence = Sequence::from_bytes(&bytes, BitOrder::MsbFirst);
        answer = match job.as_str() {
            "nist" => {
                let verdict = battery.assess_all(sequence.blocks(stream_len)?)?.verdict();
                verdict.p_value.ok_or("there is no verdict")?.to_string()
            }
            "refute" => u8::from(refuter.refute(&sequence)?.is_refuted()).to_string(),
            measure => Search::new()
                .measure(&sequence, measure.parse()?)?
                .lower
                .to_string(),
        };
        best = best.min(start.elapsed());
    }
    println!("{} {answer}", best.as_secs_f64());
    Ok(())
}
