//! Prints each case's best time, and its ratio to the first case of its group.
//!
//! The cases of a group take turns, so that a noisy moment does not favour one of them.

mod cases;

use std::time::{Duration, Instant};

const ROUNDS: usize = 3;
const TURN: Duration = Duration::from_millis(150);

/// A case this slow runs only once.
const SLOW: Duration = Duration::from_secs(2);

fn main() {
    for group in cases::chosen_groups() {
        let mut cases = (group.cases)();
        let mut results = vec![(Duration::MAX, 0); cases.len()];
        for round in 0..ROUNDS {
            for (case, best) in cases.iter_mut().zip(&mut results) {
                if round == 0 || best.0 < SLOW {
                    let (time, answer) = case.time(best_of_turn);
                    *best = (time / case.repeats, answer).min(*best);
                }
            }
        }
        println!("{}", group.name);
        for (case, (time, answer)) in cases.iter().zip(&results) {
            assert!(
                !group.agree || *answer == results[0].1,
                "{case:?} gives {answer}, not {}",
                results[0].1
            );
            let ratio = time.div_duration_f64(results[0].0);
            let relation = if ratio < 1.0 {
                format!("{:.2} times as fast", 1.0 / ratio)
            } else {
                format!("{ratio:.2} times the time")
            };
            println!(
                "  {:<40}{:>12.3} ms   {relation}",
                case.name,
                time.as_secs_f64() * 1e3
            );
        }
    }
}

fn best_of_turn(work: &mut dyn FnMut() -> u64) -> (Duration, u64) {
    let turn = Instant::now();
    let mut best = (Duration::MAX, 0);
    while turn.elapsed() < TURN {
        let start = Instant::now();
        let answer = work();
        best = best.min((start.elapsed(), answer));
    }
    best
}
