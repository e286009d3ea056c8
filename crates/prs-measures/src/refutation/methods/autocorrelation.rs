//! The pairs at all lags at once, as the transform of the power spectrum: an echo or a noisy copy, and
//! the lag at which a congruential generator's multiplier comes to a simple fraction.

use prs_core::View;

use crate::Witness;
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sample::{Sample, lanes_nanoseconds};
use crate::refutation::spectrum::{self, BYTES_PER_POINT, Periodogram, peak};

const FIRST_LEN: usize = 1 << 12;

/// A longer lane is taken in segments, whose sums add up.
const MOST_POINTS: usize = 1 << 22;

/// Fewer terms cannot prove anything that other methods do not see.
const LEAST_ROWS: usize = 128;

/// All lanes of a step are held at once, so they take no more terms than this.
const MOST_LEN_IN_LANES: usize = 1 << 27;

/// Sum²/terms of a suspect, less what chance gives the highest of all lags. A proof needs over 80.
const LEAST_EXCESS: f32 = 16.0;

pub(in crate::refutation) struct Autocorrelation(pub(in crate::refutation) Steps);

impl Method for Autocorrelation {
    fn name(&self) -> &'static str {
        "autocorrelation"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let most = match self.0 {
            Steps::ONE => available,
            _ => available.min(MOST_LEN_IN_LANES),
        };
        Scope::of_len(doubled(FIRST_LEN, level, most))
    }

    fn tasks(&self, scope: Scope, _: Scope) -> Vec<Task> {
        let task = |step: usize| {
            let rows = scope.len / step;
            let points = points(rows);
            let transforms = step * (rows.div_ceil(points) + 1);
            let nanoseconds =
                lanes_nanoseconds(step, rows) + spectrum::nanoseconds(points, transforms);
            let bytes = BYTES_PER_POINT * points + if step == 1 { 0 } else { scope.len / 8 };
            Task::new(nanoseconds, move |sample| suspects(sample, step)).with_bytes(bytes)
        };
        let steps = self.0.all().filter(|step| scope.len / step >= LEAST_ROWS);
        steps.map(task).collect()
    }

    fn describe(&self, scope: Scope) -> String {
        let rows = scope.len / self.0.first;
        format!(
            "all lags below {} in each lane of {}",
            rows.min(MOST_POINTS),
            self.0
        )
    }
}

fn points(rows: usize) -> usize {
    rows.next_power_of_two().min(MOST_POINTS)
}

fn suspects(sample: Sample<'_>, step: usize) -> Vec<Witness> {
    let rows = sample.len / step;
    let lanes = if step == 1 {
        Vec::new()
    } else {
        sample.lanes(0, step, rows)
    };
    let mut periodogram = Periodogram::new(points(rows));
    let found = sample.while_wanted(0..step).find_map(|lane| {
        let words = lanes.get(lane).map_or(sample.words, Vec::as_slice);
        let lags = suspect_lags(
            sample,
            View::from_words(words).slice(..rows).ok()?,
            &mut periodogram,
        )?;
        Some(lags.map(|lag| Witness::along(&[lane, lane + lag * step], step, sample.len)))
    });
    found.into_iter().flatten().collect()
}

/// The lags of the highest sum of `terms`, if it stands out. It goes round each segment, so it is of two.
pub(super) fn suspect_lags(
    sample: Sample<'_>,
    terms: View<'_>,
    periodogram: &mut Periodogram,
) -> Option<[usize; 2]> {
    let points = periodogram.points();
    let mut powers = vec![0.0; points / 2 + 1];
    for first in sample.while_wanted((0..terms.len()).step_by(points)) {
        periodogram.add(&mut powers, terms.slice(first..).ok()?);
    }
    let squares = periodogram.squared_autocorrelation(&powers);
    let squares = squares.into_iter().enumerate().skip(1);
    // At half of the points, each product stands twice.
    let variance = |lag: usize| terms.len() as f32 * if 2 * lag == points { 2.0 } else { 1.0 };
    let (lag, square) = peak(squares.map(|(lag, square)| (lag, square / variance(lag))))?;
    let least_square = 2.0 * libm::logf(sample.len as f32) + LEAST_EXCESS;
    (square >= least_square).then_some([lag, points - lag])
}
