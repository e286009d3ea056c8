//! A chaotic map, and models of faulty hardware.

use std::f64::consts::TAU;

use crate::generator::{Generator, Setup};

pub(crate) fn all() -> Vec<Generator> {
    vec![
        Generator::new("logistic", 1, logistic),
        biased("trng-bias", |_| 0.501),
        biased("trng-hum", |n| 0.5 + 0.01 * (TAU * n as f64 / 137.3).sin()),
        biased("trng-lane", |n| if n % 32 == 13 { 0.52 } else { 0.5 }),
        Generator::new("repeat4k", 64, replay),
    ]
}

/// Rounding makes each orbit end in a cycle.
fn logistic(mut setup: Setup) -> impl FnMut() -> u64 {
    let mut x = setup.u64() as f64 / u64::MAX as f64;
    move || {
        x = 4.0 * x * (1.0 - x);
        u64::from(x > 0.5)
    }
}

/// Independent bits, with a chance of a 1 that depends on the position.
fn biased(name: &'static str, chance_at: fn(usize) -> f64) -> Generator {
    Generator::new(name, 1, move |mut setup| {
        let mut position = 0;
        move || {
            position += 1;
            setup.coin(chance_at(position - 1))
        }
    })
}

/// Good words, but up to 4 KiB from an eighth of the output on come again at three quarters.
fn replay(mut setup: Setup) -> impl FnMut() -> u64 {
    const REPLAYED_WORDS: usize = 4096 / 8;
    let count = setup.len.div_ceil(64);
    let mut words: Vec<u64> = (0..count).map(|_| setup.u64()).collect();
    let first = count / 8;
    words.copy_within(first..first + REPLAYED_WORDS.min(count / 4), count / 4 * 3);
    let mut words = words.into_iter();
    move || words.next().unwrap_or_default()
}
