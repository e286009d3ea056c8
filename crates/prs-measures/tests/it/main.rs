//! Tests of `prs-measures` through its public API.

mod across;
mod agendas;
mod budgets;
mod diagnoses;
mod errors;
mod families;
mod inquiries;
mod known_values;
mod literature;
mod lower_bounds;
mod parts;
mod refuting;
mod saving;
mod screens;
mod twins;
mod typical;
mod words;

use prs_measures::{Budget, CpuLevel, Refuter, Search, Sequence};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

fn random(seed: u64, len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
}

fn thue_morse(len: usize) -> Sequence {
    (0..len).map(|n| n.count_ones() % 2 == 0).collect()
}

fn periodic(pattern: &[bool], len: usize) -> Sequence {
    pattern.iter().copied().cycle().take(len).collect()
}

fn within(search: Search, work: u64) -> Refuter {
    Refuter::new().search(search.budget(Budget::work(work)))
}

/// `log10_ps` has the least p-value of each search of good data.
fn assert_no_more_often_than_the_level(log10_ps: &[f64]) {
    for level in [0.5f64, 0.1, 0.01] {
        let refuted = log10_ps
            .iter()
            .filter(|&&log10_p| log10_p <= level.log10())
            .count();
        assert!(
            refuted as f64 <= level * log10_ps.len() as f64,
            "{refuted} at {level}"
        );
    }
}

/// Runs `measure` on every CPU level and returns its result, which must be the same on all.
fn on_every_level<T: PartialEq + std::fmt::Debug>(measure: impl Fn(Search) -> T) -> T {
    let result = measure(Search::new().cpu(CpuLevel::Portable));
    for &cpu in &CpuLevel::available()[1..] {
        assert_eq!(measure(Search::new().cpu(cpu)), result, "{cpu}");
    }
    result
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(work)
}
