//! Every case under Criterion, which keeps statistics and compares with the previous run.

mod cases;

use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

fn main() {
    let quick = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300));
    let mut criterion = quick
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for group in cases::chosen_groups() {
        let mut timings = criterion.benchmark_group(group.name);
        timings.sampling_mode(SamplingMode::Flat);
        let mut first_answer = None;
        for mut case in (group.cases)() {
            timings.bench_function(case.name.clone(), |bencher| {
                bencher.iter_custom(|iterations| {
                    let (answer, time) = case.time(|work| {
                        let start = Instant::now();
                        ((0..iterations).fold(0, |_, _| work()), start.elapsed())
                    });
                    assert!(
                        !group.agree || answer == *first_answer.get_or_insert(answer),
                        "{case:?} gives {answer}"
                    );
                    time / case.repeats
                });
            });
        }
    }
    criterion.final_summary();
}
