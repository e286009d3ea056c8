//! Power spectra of the segments of a sequence, for the methods that look for waves and for echoes.

use fearless_simd::Simd;
use prs_core::internal::ones_of;
use prs_core::{CpuLevel, View};
use prs_fft::{Bins, Cell, Real, Registers, Signs};

/// The scratch, the mirrored spectrum, the sums, the tables, and the caller's totals.
pub(super) const BYTES_PER_POINT: usize = 16;

/// Other levels fuse products and sums. Their rounding would break ties between peaks another way.
const CPU: CpuLevel = CpuLevel::Portable;

/// About the time of planning for `points`, and of transforming `segments` of that length.
pub(super) fn nanoseconds(points: usize, segments: usize) -> f64 {
    const EACH_ROOT: f64 = 12.0;
    const EACH_STAGE: f64 = 0.4;
    let each_point = EACH_STAGE * f64::from(points.ilog2()) * segments as f64;
    (EACH_ROOT + each_point) * points as f64
}

pub(super) struct Periodogram {
    points: usize,
    plan: Real<f32>,
    scratch: Vec<Cell<f32>>,
}

impl Periodogram {
    pub(super) fn new(points: usize) -> Self {
        let plan = Real::new(points, points / 2 + 1, Registers::Few);
        Self {
            points,
            scratch: vec![Cell::default(); plan.scratch_len()],
            plan,
        }
    }

    pub(super) fn points(&self) -> usize {
        self.points
    }

    /// Adds the squared modulus of bins 0 to `points`/2 to `powers`, for the first `points` terms of
    /// `segment`, or all of them and then zeros.
    pub(super) fn add(&mut self, powers: &mut [f32], segment: View<'_>) {
        let len = segment.len().min(self.points);
        let words: Vec<u64> = (0..len).step_by(64).map(|at| segment.word_at(at)).collect();
        let signs = Signs { words: &words, len };
        self.plan
            .run(signs, &mut self.scratch, &mut Powers(powers), CPU);
    }

    /// The square of Σ e(n)·e(n + d mod `points`) over the segments behind `powers`, for d from 0 to
    /// `points`/2.
    pub(super) fn squared_autocorrelation(&mut self, powers: &[f32]) -> Vec<f32> {
        // The spectrum is real and even, so its transform is its inverse transform times `points`.
        let points = self.points;
        let term = |bin: usize| powers[bin.min(points - bin)] / points as f32;
        let terms: Vec<f32> = (0..points).map(term).collect();
        let mut squares = vec![0.0; powers.len()];
        self.plan.run(
            &terms[..],
            &mut self.scratch,
            &mut Powers(&mut squares),
            CPU,
        );
        squares
    }
}

/// Adds the squared modulus of each bin to its entry.
struct Powers<'a>(&'a mut [f32]);

impl Bins<f32> for Powers<'_> {
    #[inline(always)]
    fn add<S: Simd>(&mut self, _: S, cell: &Cell<f32>, wanted: u64, bin: impl Fn(usize) -> usize) {
        let scale = Real::<f32>::SCALE.powi(-2) as f32;
        for lane in ones_of(wanted) {
            let square = cell.re[lane] * cell.re[lane] + cell.im[lane] * cell.im[lane];
            self.0[bin(lane)] += scale * square;
        }
    }
}

/// The index and the value of the first of the highest `values`.
pub(super) fn peak(values: impl Iterator<Item = (usize, f32)>) -> Option<(usize, f32)> {
    values.reduce(|highest, next| if next.1 > highest.1 { next } else { highest })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use prs_core::strategy::{mixed, seeded};

    use super::*;

    proptest! {
        #![proptest_config(seeded(30))]

        #[test]
        fn the_autocorrelation_follows_the_definition(sequence in mixed(100..257)) {
            let mut signs = sequence.to_signs();
            signs.resize(256, 0);
            let mut periodogram = Periodogram::new(256);
            let mut powers = [0.0; 129];
            periodogram.add(&mut powers, sequence.view());
            for (lag, found) in periodogram.squared_autocorrelation(&powers).into_iter().enumerate() {
                let plain: i32 = (0..256).map(|n| i32::from(signs[n] * signs[(n + lag) % 256])).sum();
                prop_assert!((found.sqrt() - plain.abs() as f32).abs() < 0.01);
            }
        }
    }
}
