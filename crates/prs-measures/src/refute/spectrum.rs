//! Power spectra of the segments of a sequence, for the methods that look for waves and for echoes.

use std::sync::Arc;

use prs_core::View;
use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

/// The terms, the bins, the scratch, the roots of unity, and the caller's totals.
pub(super) const BYTES_PER_POINT: usize = 24;

/// About the time of planning for `points`, and of transforming `segments` of that length.
pub(super) fn nanoseconds(points: usize, segments: usize) -> f64 {
    const EACH_ROOT: f64 = 12.0;
    const EACH_STAGE: f64 = 0.4;
    let each_point = EACH_STAGE * f64::from(points.ilog2()) * segments as f64;
    (EACH_ROOT + each_point) * points as f64
}

pub(super) struct Periodogram {
    plan: Arc<dyn RealToComplex<f32>>,
    terms: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Periodogram {
    pub(super) fn new(points: usize) -> Self {
        let plan = RealFftPlanner::new().plan_fft_forward(points);
        Self {
            terms: plan.make_input_vec(),
            bins: plan.make_output_vec(),
            scratch: plan.make_scratch_vec(),
            plan,
        }
    }

    pub(super) fn points(&self) -> usize {
        self.terms.len()
    }

    /// Adds the squared modulus of bins 0 to `points`/2 to `powers`, for the first `points` terms of
    /// `segment`, or all of them and then zeros.
    pub(super) fn add(&mut self, powers: &mut [f32], segment: View<'_>) {
        let len = segment.len().min(self.terms.len());
        let (terms, padding) = self.terms.split_at_mut(len);
        for (first, terms) in (0..).step_by(8).zip(terms.chunks_mut(8)) {
            let byte = segment.word_at(first) as u8;
            terms.copy_from_slice(&SIGNS[usize::from(byte)][..terms.len()]);
        }
        padding.fill(0.0);
        self.transform();
        for (power, bin) in powers.iter_mut().zip(&self.bins) {
            *power += bin.norm_sqr();
        }
    }

    /// Σ e(n)·e(n + d mod `points`) over the segments behind `powers`, for d from 0 to `points`/2.
    pub(super) fn autocorrelation(&mut self, powers: &[f32]) -> impl Iterator<Item = f32> {
        // The spectrum is real and even, so its transform is its inverse transform times `points`.
        let points = self.terms.len();
        for (bin, term) in self.terms.iter_mut().enumerate() {
            *term = powers[bin.min(points - bin)];
        }
        self.transform();
        self.bins.iter().map(move |bin| bin.re / points as f32)
    }

    fn transform(&mut self) {
        let done =
            self.plan
                .process_with_scratch(&mut self.terms, &mut self.bins, &mut self.scratch);
        done.expect("the plan made the buffers");
    }
}

/// The bits of each byte as signs.
static SIGNS: [[f32; 8]; 256] = {
    let mut signs = [[-1.0; 8]; 256];
    let mut index = 0;
    while index < 8 * 256 {
        if (index / 8) >> (index % 8) & 1 == 1 {
            signs[index / 8][index % 8] = 1.0;
        }
        index += 1;
    }
    signs
};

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
            for (lag, found) in periodogram.autocorrelation(&powers).enumerate() {
                let plain: i32 = (0..256).map(|n| i32::from(signs[n] * signs[(n + lag) % 256])).sum();
                prop_assert!((found - plain as f32).abs() < 0.01);
            }
        }
    }
}
