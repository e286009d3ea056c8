//! Prints how soon each weak generator is refuted, as a Markdown table.
//!
//! Arguments: parts of the names to run, and `seed=N`.

mod arithmetic;
mod congruential;
mod faults;
mod generator;
mod lagged;
mod linear;

use std::time::{Duration, Instant};

use prs_measures::{AnyWitness, Budget, Refutation, Refuter, Testimony};

use self::generator::Generator;

/// The logarithms of the lengths that all generators are tried at, and the budgets there.
const TRIALS: [(u32, Duration); 3] = [
    (20, Duration::from_secs(10)),
    (23, Duration::from_secs(10)),
    (27, Duration::from_secs(60)),
];

/// More lags than this are counted, and not listed.
const MOST_LISTED: usize = 6;

struct Attempt {
    log2_len: u32,
    refutation: Refutation,
    time: Duration,
}

fn main() {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let (seeds, filters): (Vec<&String>, Vec<&String>) = arguments
        .iter()
        .partition(|argument| argument.starts_with("seed="));
    let seed = seeds.last().map_or(1, |seed| {
        seed["seed=".len()..]
            .parse()
            .expect("a seed is a whole number")
    });
    let is_chosen = |generator: &Generator| {
        filters.is_empty()
            || filters
                .iter()
                .any(|filter| generator.name.contains(*filter))
    };
    let all = [
        linear::all(),
        lagged::all(),
        congruential::all(),
        faults::all(),
        arithmetic::all(),
    ];
    let generators: Vec<Generator> = all.into_iter().flatten().filter(is_chosen).collect();

    let lengths = TRIALS.map(|(log2_len, _)| format!("s at 2^{log2_len}"));
    println!(
        "| generator | least log₂ N | witness there | {} |",
        lengths.join(" | ")
    );
    println!("|---|---|---|{}", "---|".repeat(TRIALS.len()));
    let mut times = TRIALS.map(|_| Vec::new());
    for generator in &generators {
        let proofs = TRIALS.map(|(log2_len, budget)| prove(generator, seed, log2_len, budget));
        for (times, proof) in times.iter_mut().zip(&proofs) {
            times.extend(proof.as_ref().map(|proof| proof.time));
        }
        let seconds = proofs.each_ref().map(|proof| {
            proof.as_ref().map_or("none".to_owned(), |proof| {
                format!("{:.2}", proof.time.as_secs_f64())
            })
        });
        let first = proofs.into_iter().flatten().next();
        let least = first.map_or("none |".to_owned(), |first| {
            let least = shortest(generator, seed, first);
            format!(
                "{} | {}",
                least.log2_len,
                in_brief(&least.refutation.findings()[0])
            )
        });
        println!("| {} | {least} | {} |", generator.name, seconds.join(" | "));
    }

    println!();
    for ((log2_len, _), mut times) in TRIALS.into_iter().zip(times) {
        times.sort();
        let median = times.get(times.len() / 2).map_or(String::new(), |time| {
            format!(", in a median of {:.2} s", time.as_secs_f64())
        });
        println!(
            "2^{log2_len} bits: {} of {} refuted{median}",
            times.len(),
            generators.len()
        );
    }
}

/// `None` if the budget ends with no proof.
fn prove(generator: &Generator, seed: u64, log2_len: u32, budget: Duration) -> Option<Attempt> {
    let sequence = generator.sequence(seed, 1 << log2_len);
    let refuter = Refuter::new().budget(Budget::time(budget));
    let started = Instant::now();
    let refutation = refuter.refute(&sequence).expect("the sequence has terms");
    let time = started.elapsed();
    let finding = refutation.findings().first()?;
    assert_eq!(finding.witness().testify(&sequence).as_ref(), Ok(finding));
    Some(Attempt {
        log2_len,
        refutation,
        time,
    })
}

/// Halves the length while the first budget still gives a proof.
fn shortest(generator: &Generator, seed: u64, mut proof: Attempt) -> Attempt {
    let (_, budget) = TRIALS[0];
    while let Some(shorter) = prove(generator, seed, proof.log2_len - 1, budget) {
        proof = shorter;
    }
    proof
}

fn in_brief(finding: &Testimony) -> String {
    match finding.witness() {
        AnyWitness::Parity(parity) => {
            let lags = match parity.lags() {
                [_] => "one bit".to_owned(),
                lags if lags.len() <= MOST_LISTED => {
                    let listed: Vec<String> = lags.iter().map(usize::to_string).collect();
                    format!("lags {}", listed.join(", "))
                }
                lags => format!("{} lags", lags.len()),
            };
            format!("step {}, {lags}", parity.step())
        }
        AnyWitness::Wave(wave) => format!("wave of period {:.1}", 1.0 / wave.frequency()),
        AnyWitness::Relation(relation) => {
            let (count, width) = (relation.lags().len(), relation.words().width());
            format!("relation of {count} × {width} bits")
        }
        AnyWitness::Repeats(repeats) => format!("repeats of {} bits", repeats.words().width()),
        other => other.to_string(),
    }
}
