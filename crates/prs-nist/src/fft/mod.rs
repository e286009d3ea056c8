//! The count of low peaks for the FFT test.
//!
//! The transform runs in f32, as two rounds of short transforms over the columns and rows of a
//! matrix. A bin within a guard band of the threshold is computed again in f64, so the count is
//! that of an f64 transform. The rounding error grows with the highest peak, so a spectrum with a
//! high one goes to f64 whole.

mod butterflies;
mod cell;
mod chirp;
mod double;
mod grid;
mod lanes;
mod peaks;
mod real;
mod roots;

use std::sync::{Mutex, PoisonError};

use prs_core::with_cpu;

use self::cell::Cell;
use self::chirp::Chirp;
use self::double::Double;
use self::peaks::Peaks;
use self::real::Real;
use crate::special::normal_two_sided;
use crate::statistics::Bits;
use crate::{Reason, Statistic};

/// The square of the threshold, over n.
pub(crate) const THRESHOLD: f64 = 2.995732274;

const MAX_SMOOTH_LEN: usize = 1 << 27;
const MAX_OTHER_LEN: usize = 1 << 25;

/// Below this, a matrix has too few rows and columns to fill the lanes.
const MIN_SINGLE_LEN: usize = 2048;

enum Single {
    Real(Real),
    Chirp(Chirp),
}

pub(crate) struct Spectrum {
    single: Option<Single>,
    double: Double,
    /// The buffers of finished runs.
    scratch: Mutex<Vec<Vec<Cell>>>,
}

impl Spectrum {
    pub(crate) fn plan(len: usize) -> Result<Self, Reason> {
        let is_smooth = grid::is_smooth(len);
        let limit = if is_smooth {
            MAX_SMOOTH_LEN
        } else {
            MAX_OTHER_LEN
        };
        if len > limit {
            return Err(Reason::TooLong { limit });
        }
        let single = || {
            if is_smooth {
                Single::Real(Real::new(len))
            } else {
                Single::Chirp(Chirp::new(len))
            }
        };
        Ok(Self {
            single: (len >= MIN_SINGLE_LEN).then(single),
            double: Double::new(len),
            scratch: Mutex::default(),
        })
    }

    pub(crate) fn statistic(&self, bits: Bits<'_>, variance_divisor: f64) -> Statistic {
        let settled = self
            .single_precision(bits)
            .and_then(|peaks| peaks.settle(|bin| self.double.is_low(bits, bin)));
        let low = settled.unwrap_or_else(|| self.double.count_low(bits));
        let n = bits.len as f64;
        let value = (low as f64 - 0.95 * n / 2.0) / (n * 0.95 * 0.05 / variance_divisor).sqrt();
        Statistic::new(
            value,
            normal_two_sided(value),
            vec![low as u64, bits.len as u64 / 2],
        )
    }

    fn single_precision(&self, bits: Bits<'_>) -> Option<Peaks> {
        let single = self.single.as_ref()?;
        let pool = || self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = pool().pop().unwrap_or_default();
        let peaks = match single {
            Single::Real(real) => with_cpu!(bits.cpu, simd => real.peaks(simd, bits, &mut scratch)),
            Single::Chirp(chirp) => {
                with_cpu!(bits.cpu, simd => chirp.peaks(simd, bits, &mut scratch))
            }
        };
        pool().push(scratch);
        Some(peaks)
    }
}

#[cfg(test)]
mod tests {
    use prs_core::{CpuLevel, Sequence};
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;

    #[test]
    fn every_bin_is_seen_once_and_well_inside_the_guard_band() {
        for len in [
            2048, 2053, 2187, 3125, 4050, 6075, 10_007, 65_536, 100_000, 100_002, 100_523, 759_375,
            1_000_000, 1_000_003,
        ] {
            let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(len as u64), len);
            let spectrum = Spectrum::plan(len).unwrap();
            let scale = match &spectrum.single {
                Some(Single::Chirp(chirp)) => chirp.size() as f64,
                _ => 2.0,
            };
            for &cpu in CpuLevel::available() {
                let bits = Bits {
                    words: sequence.as_words(),
                    len,
                    cpu,
                };
                let (exact, mut squares) = (
                    spectrum.double.spectrum(bits),
                    spectrum.single_precision(bits).unwrap().squares,
                );
                squares.sort_by_key(|&(bin, _)| bin);
                assert!(squares.iter().map(|&(bin, _)| bin).eq(0..len / 2), "{len}");
                let errors = squares.iter().map(|&(bin, square)| {
                    (f64::from(square).sqrt() / scale - exact[bin].norm()).abs()
                });
                let worst = errors.fold(0.0, f64::max) / (len as f64).sqrt();
                assert!(worst < peaks::GUARD / 3.0, "{len} on {cpu}: {worst:e}");
                for bin in (0..len / 2)
                    .step_by(len / 50)
                    .chain((0..60).filter(|_| len < 10_000))
                {
                    assert_eq!(
                        spectrum.double.is_low(bits, bin),
                        exact[bin].norm_sqr() < THRESHOLD * len as f64
                    );
                }
            }
        }
    }
}
