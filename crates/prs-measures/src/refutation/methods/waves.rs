//! The highest peak of the Fourier spectrum: a hum, which no parity shows.
//!
//! The power spectra of segments add up, and give the frequency to within a bin. The sums of short
//! blocks at that frequency then give it to a fraction of a turn over the whole window.

use std::f64::consts::{LN_2, TAU};
use std::ops::Range;

use num_complex::Complex64;

use crate::Wave;
use crate::refutation::method::{Method, Scope, Task, doubled};
use crate::refutation::proof::code::fraction_bits;
use crate::refutation::proof::wave::{unit, word_sums};
use crate::refutation::sample::Sample;
use crate::refutation::spectrum::{self, BYTES_PER_POINT, Periodogram, peak};

const FIRST_LEN: usize = 1 << 10;
const MOST_POINTS: usize = 1 << 21;

/// A shorter window cannot prove a wave.
const LEAST_LEN: usize = 128;

/// The segments of one task for bursts have this many terms in all.
const BURST_CHUNK_LEN: usize = 1 << 20;

/// A peak is a suspect if chance gives the highest of all bins its height less than once in e⁵ times.
/// A proof needs some e⁵⁰, of which a frequency between two bins shows less than half.
const LEAST_SURPRISE: f64 = 5.0;

/// A segment has this many blocks, so that a block is off by 1/16 of a turn at most.
const BLOCKS_PER_SEGMENT: usize = 16;

/// The binary places of the frequency past those of the window's length, and those of the phase.
/// Either rounding loses at most 1% of the evidence.
const FINE_PLACES: u32 = 3;
const PHASE_PLACES: u32 = 5;

pub(in crate::refutation) enum Waves {
    /// Over the whole prefix.
    Steady,
    /// In each segment of this many terms, for a hum that comes and goes, or drifts.
    Bursts(usize),
}

impl Method for Waves {
    fn name(&self) -> &'static str {
        "waves"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let first_len = match *self {
            Self::Steady => FIRST_LEN,
            Self::Bursts(points) => 2 * points,
        };
        Scope::of_len(doubled(first_len, level, available))
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        match *self {
            Self::Steady if scope.len < LEAST_LEN => Vec::new(),
            Self::Steady => {
                let points = scope.len.next_power_of_two().min(MOST_POINTS);
                vec![task(0..scope.len, scope.len, points)]
            }
            Self::Bursts(points) if scope.len <= points => Vec::new(),
            Self::Bursts(points) => {
                let firsts = (done.len..scope.len).step_by(BURST_CHUNK_LEN);
                let chunks = firsts.map(|first| first..scope.len.min(first + BURST_CHUNK_LEN));
                chunks.map(|chunk| task(chunk, points, points)).collect()
            }
        }
    }

    fn describe(&self, _: Scope) -> String {
        match self {
            Self::Steady => "all frequencies".to_owned(),
            Self::Bursts(points) => format!("all frequencies in each segment of {points} terms"),
        }
    }
}

/// Looks for a wave in each window of `window_len` terms of `chunk`.
fn task(chunk: Range<usize>, window_len: usize, points: usize) -> Task {
    let nanoseconds = spectrum::nanoseconds(points, chunk.len().div_ceil(points));
    let task = Task::new(nanoseconds, move |sample| {
        let mut periodogram = Periodogram::new(points);
        let firsts = chunk.clone().step_by(window_len);
        let windows = firsts.map(|first| first..chunk.end.min(first + window_len));
        let waves = windows.filter_map(|window| {
            let bin = suspect_bin(sample, &window, &mut periodogram, points)?;
            tune(sample, &window, bin, points)
        });
        waves.collect::<Vec<Wave>>()
    });
    task.with_bytes(BYTES_PER_POINT * points)
}

fn suspect_bin(
    sample: Sample<'_>,
    window: &Range<usize>,
    periodogram: &mut Periodogram,
    points: usize,
) -> Option<usize> {
    let mut powers = vec![0.0; points / 2 + 1];
    for first in sample.while_wanted(window.clone().step_by(points)) {
        periodogram.add(&mut powers, sample.view().slice(first..window.end).ok()?);
    }
    // The two ends are the sums of lanes, which a parity states better.
    let (bin, power) = peak(powers.into_iter().enumerate().take(points / 2).skip(1))?;

    // For random terms the power over its mean is that of `segments` exponential variables, and
    // Chernoff's bound on its tail has this exponent.
    let ratio = f64::from(power) / window.len() as f64;
    let segments = (window.len() as f64 / points as f64).max(1.0);
    let exponent = segments * (ratio - 1.0 - libm::log(ratio));
    let least_exponent = libm::log(points as f64) + LEAST_SURPRISE;
    (ratio > 1.0 && exponent >= least_exponent).then_some(bin)
}

/// The wave within a bin of `bin` that has the most evidence for its cost.
pub(in crate::refutation) fn tune(
    sample: Sample<'_>,
    window: &Range<usize>,
    bin: usize,
    points: usize,
) -> Option<Wave> {
    let bin_width = 1u64 << (u64::BITS - points.ilog2());
    let centre = bin as u64 * bin_width;
    let block_words = (points / BLOCKS_PER_SEGMENT / 64).max(1);
    let mut blocks = vec![Complex64::ZERO; window.len().div_ceil(64 * block_words)];
    let terms = sample.view().slice(window.clone()).ok()?;
    for (index, sum) in word_sums(terms, centre).enumerate() {
        blocks[index / block_words] += sum;
    }

    let sum_at = |frequency: u64| {
        let offset = frequency.wrapping_sub(centre);
        let over_block = unit(offset.wrapping_mul(64 * block_words as u64));
        let to_middle = unit(offset.wrapping_mul(32 * block_words as u64));
        let by_horner = blocks
            .iter()
            .rev()
            .fold(Complex64::ZERO, |sum, block| sum * over_block + block);
        by_horner * to_middle
    };
    let merit = |frequency: u64| {
        sum_at(frequency).norm_sqr() / window.len() as f64 - fraction_bits(frequency) as f64 * LN_2
    };
    let places = window.len().next_power_of_two().max(points).ilog2() + FINE_PLACES;
    let spacing = 1u64 << (u64::BITS - places);
    let grid = (1..2 * bin_width / spacing).map(|index| centre - bin_width + index * spacing);
    let rated = sample
        .while_wanted(grid)
        .map(|frequency| (merit(frequency), frequency));
    let (_, frequency) = rated.max_by(|left, right| left.0.total_cmp(&right.0))?;

    // The phase that turns the sum to the positive real axis.
    let sum = sum_at(frequency);
    let turns = -libm::atan2(sum.im, sum.re) / TAU;
    let grid_point = (turns * f64::from(1u32 << PHASE_PLACES)).round() as i64;
    let phase = grid_point.cast_unsigned() << (u64::BITS - PHASE_PLACES);
    Some(Wave::on_grid(window.start, window.len(), frequency, phase))
}
