//! What splitting a search costs: all parts together over the whole, and the slowest over their mean.
//!
//! Each time is the best of a few rounds on one thread. The first argument filters the cases.

use std::time::{Duration, Instant};

use prs_measures::{Measure, Part, Search, Sequence, Share};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

const PARTS: usize = 8;
const ROUNDS: usize = 3;

/// The measure, the length, and how many random sequences are tried. Where the best sum of W lies
/// differs among them.
const CASES: [(Measure, usize, u64); 7] = [
    (Measure::Correlation(3), 20_000, 1),
    (Measure::WellDistribution, 10_000_000, 6),
    (Measure::WellDistribution, 30_000_000, 6),
    (Measure::Correlation(2), 4_000_000, 3),
    (Measure::Correlation(4), 1200, 1),
    (Measure::Combined(2), 100_000, 1),
    (Measure::Symmetry, 4_000_000, 1),
];

fn main() {
    let is_no_flag = |argument: &String| !argument.starts_with('-');
    let filter = std::env::args()
        .skip(1)
        .find(is_no_flag)
        .unwrap_or_default();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.build_global().expect("a thread can be started");
    println!(
        "{:<28}{:>10}{:>18}{:>18}",
        "", "whole", "together/whole", "slowest/mean"
    );
    for (measure, len, seeds) in CASES {
        for seed in 0..seeds {
            let name = format!("{measure} at {len}, seed {seed}");
            if name.contains(&filter) {
                let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len);
                compare(&name, measure, &sequence);
            }
        }
    }
}

fn compare(name: &str, measure: Measure, sequence: &Sequence) {
    let search = Search::new();
    let parts = Part::all(PARTS).expect("the count is in range");
    let mut of_whole = Duration::MAX;
    let mut of_parts = [Duration::MAX; PARTS];
    for _ in 0..ROUNDS {
        let whole = timed(&mut of_whole, || search.measure(sequence, measure));
        let shares = parts.iter().zip(&mut of_parts).map(|(&part, best)| {
            timed(best, || search.measure_part(sequence, measure, part)).expect("it is defined")
        });
        let merged = Share::merge(shares).expect("the parts belong together");
        assert_eq!(Ok(merged.result), whole);
    }
    let together: Duration = of_parts.iter().sum();
    let slowest = of_parts.into_iter().max().unwrap_or_default();
    println!(
        "{name:<28}{:>8.3} s{:>18.2}{:>18.2}",
        of_whole.as_secs_f64(),
        together.div_duration_f64(of_whole),
        PARTS as f64 * slowest.div_duration_f64(together)
    );
}

fn timed<T>(best: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *best = start.elapsed().min(*best);
    result
}
