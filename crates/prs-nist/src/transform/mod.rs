//! Counts the bins of a Fourier transform that are below a threshold, for the FFT test.
//!
//! The transform runs in `f32`, as two rounds of short transforms over the columns and rows of a
//! matrix. A bin within a guard band of the threshold is computed again in `f64`. The rounding
//! error grows with the highest peak, so a spectrum with a high one goes to `f64` whole.
//!
//! The count is that of an `f64` transform as long as no error exceeds the guard band. That width
//! is measured, not proven: see [`peaks::GUARD`].

mod butterflies;
mod cell;
mod chirp;
mod double;
mod grid;
mod lanes;
mod peaks;
mod real;
mod roots;

use std::sync::{Mutex, MutexGuard, PoisonError};

use self::cell::Cell;
use self::chirp::Chirp;
use self::double::Double;
use self::peaks::Peaks;
use self::real::Real;
use crate::passes::Bits;
use crate::{Error, Reason};

/// The limits keep the worst case, a whole transform in `f64`, within 10 GB.
const MAX_SMOOTH_LEN: usize = 1 << 27;
const MAX_OTHER_LEN: usize = 1 << 25;

/// Below this, a matrix has too few rows and columns to fill the lanes.
const MIN_SINGLE_LEN: usize = 2048;

/// The transform in `f32`.
enum Single {
    Real(Real),
    Chirp(Chirp),
}

pub(crate) struct Spectrum {
    /// The square of the threshold, over n.
    threshold: f64,
    single: Option<Single>,
    double: Double,
    /// The buffers of finished runs.
    scratch: Mutex<Vec<Vec<Cell>>>,
}

impl Spectrum {
    /// For `len` ≥ 2 terms. A bin is low if its squared modulus is below `threshold`·`len`.
    pub(crate) fn plan(len: usize, threshold: f64) -> Result<Self, Error> {
        let is_smooth = grid::is_smooth(len);
        let limit = if is_smooth {
            MAX_SMOOTH_LEN
        } else {
            MAX_OTHER_LEN
        };
        if len > limit {
            return Err(Error::NotApplicable(Reason::TooLong { limit }));
        }
        let single = if len < MIN_SINGLE_LEN {
            None
        } else if is_smooth {
            Some(Single::Real(Real::new(len)?))
        } else {
            Some(Single::Chirp(Chirp::new(len, chirp::most_points(len))?))
        };
        Ok(Self {
            threshold,
            single,
            double: Double::new(len, threshold),
            scratch: Mutex::default(),
        })
    }

    /// The low bins among the first ⌊n/2⌋.
    pub(crate) fn count_low(&self, bits: Bits<'_>) -> Result<usize, Error> {
        let Some(single) = &self.single else {
            return self.double.count_low(bits);
        };
        let mut scratch = self.spare_buffers().pop().unwrap_or_default();
        let peaks = self.peaks(single, bits, &mut scratch)?;
        if let Some(low) = peaks.settle(|bin| self.double.is_low(bits, bin)) {
            self.spare_buffers().push(scratch);
            return Ok(low);
        }
        if self.double.is_large() {
            drop(scratch);
        } else {
            self.spare_buffers().push(scratch);
        }
        self.double.count_low(bits)
    }

    fn spare_buffers(&self) -> MutexGuard<'_, Vec<Vec<Cell>>> {
        self.scratch.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn peaks(
        &self,
        single: &Single,
        bits: Bits<'_>,
        scratch: &mut Vec<Cell>,
    ) -> Result<Peaks, Error> {
        let mut peaks = Peaks::new(bits.len, self.threshold, single.scale());
        match single {
            Single::Real(real) => real.run(bits, scratch, &mut peaks)?,
            Single::Chirp(chirp) => chirp.run(bits, scratch, &mut peaks)?,
        }
        Ok(peaks)
    }
}

impl Single {
    /// The factor by which the bins come out too large.
    fn scale(&self) -> f64 {
        match self {
            Self::Real(_) => Real::SCALE,
            Self::Chirp(chirp) => chirp.size() as f64,
        }
    }
}

#[cfg(test)]
mod tests {
    use prs_core::{CpuLevel, Sequence};
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;

    use super::*;

    const THRESHOLD: f64 = 3.0;

    fn random(len: usize) -> Sequence {
        Sequence::random(&mut ChaCha8Rng::seed_from_u64(len as u64), len)
    }

    fn assert_accurate(spectrum: &Spectrum, len: usize) {
        let sequence = random(len);
        let single = spectrum.single.as_ref().unwrap();
        for &cpu in CpuLevel::available() {
            let words = sequence.as_words();
            let bits = Bits { words, len, cpu };
            let exact = spectrum.double.spectrum(bits).unwrap();
            let mut squares = spectrum
                .peaks(single, bits, &mut Vec::new())
                .unwrap()
                .squares;
            squares.sort_by_key(|&(bin, _)| bin);
            assert!(squares.iter().map(|&(bin, _)| bin).eq(0..len / 2), "{len}");
            let errors = squares.iter().map(|&(bin, square)| {
                (f64::from(square).sqrt() / single.scale() - exact[bin].norm()).abs()
            });
            let worst = errors.fold(0.0, f64::max) / (len as f64).sqrt();
            assert!(worst < peaks::GUARD / 3.0, "{len} on {cpu}: {worst:e}");
            let first_bins = (0..60).filter(|_| len < 10_000);
            for bin in (0..len / 2).step_by(len / 50).chain(first_bins) {
                let is_low = exact[bin].norm_sqr() < THRESHOLD * len as f64;
                assert_eq!(spectrum.double.is_low(bits, bin), is_low);
            }
        }
    }

    #[test]
    fn every_bin_is_seen_once_and_well_inside_the_guard_band() {
        for len in [
            2048, 2053, 2187, 3125, 4050, 6075, 10_007, 65_536, 100_000, 100_002, 100_523, 759_375,
            1_000_000, 1_000_003,
        ] {
            assert_accurate(&Spectrum::plan(len, THRESHOLD).unwrap(), len);
        }
    }

    #[test]
    fn so_it_is_when_the_chirp_is_taken_in_segments() {
        for len in [10_007, 20_014, 100_523, 300_007] {
            for most_points in [len + len / 4, len / 2, len * 27 / 100] {
                let spectrum = Spectrum {
                    single: Some(Single::Chirp(Chirp::new(len, most_points).unwrap())),
                    ..Spectrum::plan(len, THRESHOLD).unwrap()
                };
                assert_accurate(&spectrum, len);
            }
        }
    }
}
