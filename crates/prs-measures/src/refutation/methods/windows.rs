//! Local defects: a stretch in which the terms, a lane or a product of two terms is stuck or biased.
//!
//! The scan adds neighbouring blocks, from half a word up, and so sees windows of every length that is
//! a power of two, each overlapping the next by half.

use std::ops::RangeInclusive;

use prs_core::{CpuLevel, with_cpu};

use crate::Witness;
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sample::{Sample, lanes_nanoseconds};
use crate::refutation::sharpen;

const FIRST_LEN: usize = 1 << 12;

/// The terms of a task. Chunks overlap, so that a short defect lies within one.
const CHUNK_LEN: usize = 1 << 20;
const OVERLAP: usize = 1 << 13;

const MOST_LAG: usize = 64;

/// Sum²/terms of a suspect. Chance gives that once in 10¹⁰ windows. A proof needs about 110, of which
/// a window that fits badly may show less than half.
const LEAST_SQUARE: f64 = 42.0;

const NANOSECONDS_PER_WORD: f64 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Windows {
    /// The terms, and the products of neighbours.
    Terms,
    /// The products at greater lags.
    Products,
    Lanes,
}

impl Method for Windows {
    fn name(&self) -> &'static str {
        "windows"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        Scope::of_len(doubled(FIRST_LEN, 2 * level, available))
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let mut tasks = Vec::new();
        for seam in (done.len / CHUNK_LEN * CHUNK_LEN..scope.len).step_by(CHUNK_LEN) {
            let start = seam.saturating_sub(OVERLAP);
            let end = scope.len.min(seam + CHUNK_LEN);
            let scan = NANOSECONDS_PER_WORD * ((end - start) / 64) as f64;
            let of_lags = |lags: RangeInclusive<usize>| {
                Task::new(scan * lags.clone().count() as f64, move |sample| {
                    lags.clone()
                        .find_map(|lag| in_products(sample.up_to(end), start, lag))
                })
            };
            let of_step = |step: usize| {
                let nanoseconds = scan + lanes_nanoseconds(step, (end - start) / step);
                Task::new(nanoseconds, move |sample| {
                    in_lanes(sample.up_to(end), start, step)
                })
            };
            match self {
                Self::Terms => tasks.push(of_lags(0..=1)),
                Self::Products => tasks.push(of_lags(2..=MOST_LAG)),
                Self::Lanes => tasks.extend(Steps::WORDS.all().map(of_step)),
            }
        }
        if *self == Self::Terms {
            // The windows that are longer than a chunk, and those of an input below a word.
            let nanoseconds = 2.0 * sharpen::nanoseconds(scope.len);
            tasks.push(Task::new(nanoseconds, |sample| {
                [&[0][..], &[0, 1]].map(|lags| Witness::along(lags, 1, sample.len))
            }));
        }
        tasks
    }

    fn describe(&self, _: Scope) -> String {
        match self {
            Self::Terms => "stretches of the terms, and of the products of neighbours".to_owned(),
            Self::Products => format!("stretches of the products at lags up to {MOST_LAG}"),
            Self::Lanes => format!("stretches of each lane of {}", Steps::WORDS),
        }
    }
}

/// Lag 0 stands for the terms themselves.
fn in_products(sample: Sample<'_>, start: usize, lag: usize) -> Option<Witness> {
    let mut positions = vec![start, start + lag];
    positions.dedup();
    let all = Some(Witness::along(&positions, 1, sample.len)).filter(|all| all.terms() > 0)?;
    let products = sample.products(start, all.lags(), all.terms());
    (highest_square(&products[..all.terms() / 64], sample.cpu) >= LEAST_SQUARE).then_some(all)
}

fn in_lanes(sample: Sample<'_>, start: usize, step: usize) -> Option<Witness> {
    let rows = (sample.len - start) / step;
    let lanes = sample.lanes(start, step, rows);
    let is_suspect =
        |lane: &Vec<u64>| highest_square(&lane[..rows / 64], sample.cpu) >= LEAST_SQUARE;
    let lane = lanes.iter().position(is_suspect)?;
    Some(Witness::along(&[start + lane], step, sample.len))
}

/// The highest sum²/terms of two neighbouring blocks of 32, 64, 128, … terms.
fn highest_square(words: &[u64], cpu: CpuLevel) -> f64 {
    let mut sums = vec![0i32; 2 * words.len()];
    let mut merged = vec![0i32; words.len()];
    with_cpu!(cpu, _ => {
        for (halves, &word) in sums.as_chunks_mut::<2>().0.iter_mut().zip(words) {
            *halves = [word as u32, (word >> 32) as u32].map(|half| 2 * half.count_ones() as i32 - 32);
        }
        let mut window_len = 64.0;
        let mut highest = 0.0f64;
        while sums.len() > 1 {
            let windows = sums.iter().zip(&sums[1..]).map(|(first, second)| (first + second).abs());
            highest = highest.max(f64::from(windows.fold(0, i32::max)).powi(2) / window_len);
            merged.truncate(sums.len() / 2);
            for (sum, [first, second]) in merged.iter_mut().zip(sums.as_chunks::<2>().0) {
                *sum = first + second;
            }
            std::mem::swap(&mut sums, &mut merged);
            window_len *= 2.0;
        }
        highest
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn the_scan_follows_the_definition(sequence in mixed(1..9000)) {
            let words = &sequence.as_words()[..sequence.len() / 64];
            let mut plain = 0.0f64;
            for len in (6..14).map(|power| 1 << power) {
                for start in (0..).step_by(len / 2).take_while(|start| start + len <= 64 * words.len()) {
                    plain = plain.max((sequence.slice(start..start + len)?.sum() as f64).powi(2) / len as f64);
                }
            }
            for &cpu in CpuLevel::available() {
                prop_assert_eq!(highest_square(words, cpu), plain);
            }
        }
    }
}
