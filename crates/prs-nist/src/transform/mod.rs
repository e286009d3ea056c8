//! Counts the bins of a Fourier transform that are below a threshold, for the FFT test.
//!
//! The transform runs in `f32`. A bin within a guard band of the threshold is computed again in
//! `f64`. The rounding error grows with the highest peak, so a spectrum with a high one goes to
//! `f64` whole.
//!
//! The count is that of an `f64` transform as long as no error exceeds the guard band. That width
//! is measured, not proven: see [`peaks::GUARD`].

mod bin;
mod peaks;
mod plan;

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use prs_core::CpuLevel;
use prs_fft::{Cell, Registers, Roots, is_smooth};

use self::peaks::{LowCount, Peaks};
use self::plan::Transform;
use crate::passes::Bits;
use crate::{Error, Reason};

/// The longest transforms. They take seconds, and up to 1.2 GB in `f64`.
const MAX_SMOOTH_LEN: usize = 1 << 27;
const MAX_OTHER_LEN: usize = 1 << 25;

/// Above this length the buffer of `f32` makes room for that of `f64`.
const MAX_SHARING_LEN: usize = 1 << 21;

pub(crate) struct Spectrum {
    /// The square of the threshold, over n.
    threshold: f64,
    single: Transform<f32>,
    /// Planned when the first sequence needs it.
    double: OnceLock<Transform<f64>>,
    roots: Roots,
    /// The buffers of finished runs.
    scratch: Mutex<Vec<Vec<Cell<f32>>>>,
}

impl Spectrum {
    /// For `len` ≥ 2 terms. A bin is low if its squared modulus is below `threshold`·`len`.
    pub(crate) fn plan(len: usize, threshold: f64, cpu: CpuLevel) -> Result<Self, Error> {
        let limit = if is_smooth(len) {
            MAX_SMOOTH_LEN
        } else {
            MAX_OTHER_LEN
        };
        if len > limit {
            return Err(Error::NotApplicable(Reason::TooLong { limit }));
        }
        Ok(Self {
            threshold,
            single: Transform::new(len, Registers::of(cpu))?,
            double: OnceLock::new(),
            roots: Roots::new(len),
            scratch: Mutex::default(),
        })
    }

    /// The low bins among the first ⌊n/2⌋.
    pub(crate) fn count_low(&self, bits: Bits<'_>) -> Result<usize, Error> {
        let limit = self.threshold * bits.len as f64;
        let mut scratch = self.spare_buffers().pop().unwrap_or_default();
        let mut peaks = Peaks::new(bits.len, self.threshold, self.single.scale());
        self.single.run(bits, &mut scratch, &mut peaks)?;
        let settled = peaks.settle(|bin| bin::squared_modulus(bits, &self.roots, bin) < limit);
        if settled.is_some() || bits.len <= MAX_SHARING_LEN {
            self.spare_buffers().push(scratch);
        } else {
            drop(scratch);
        }
        settled.map_or_else(|| self.count_in_double(bits, limit), Ok)
    }

    fn count_in_double(&self, bits: Bits<'_>, limit: f64) -> Result<usize, Error> {
        let double = match self.double.get() {
            Some(double) => double,
            None => {
                let planned = Transform::new(bits.len, Registers::of(bits.cpu))?;
                self.double.get_or_init(|| planned)
            }
        };
        let mut count = LowCount {
            limit: limit * double.scale().powi(2),
            low: 0,
        };
        double.run(bits, &mut Vec::new(), &mut count)?;
        Ok(count.low)
    }

    fn spare_buffers(&self) -> MutexGuard<'_, Vec<Vec<Cell<f32>>>> {
        self.scratch.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::Simd;
    use prs_core::Sequence;
    use prs_core::internal::ones_of;
    use prs_fft::{Bins, Chirp, Float};
    use rand_chacha::ChaCha8Rng;
    use rand_core::SeedableRng;
    use realfft::RealFftPlanner;
    use realfft::num_complex::Complex;

    use super::*;
    use crate::{Battery, Parameters, Test};

    struct Moduli(Vec<(usize, f64)>);

    impl<T: Float + Into<f64>> Bins<T> for Moduli {
        fn add<S: Simd>(
            &mut self,
            _: S,
            cell: &Cell<T>,
            wanted: u64,
            bin: impl Fn(usize) -> usize,
        ) {
            let modulus = |lane: usize| cell.re[lane].into().hypot(cell.im[lane].into());
            self.0
                .extend(ones_of(wanted).map(|lane| (bin(lane), modulus(lane))));
        }
    }

    fn random(seed: u64, len: usize) -> Sequence {
        Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
    }

    /// By realfft, as the plain twin is too slow for long sequences.
    fn spectrum(sequence: &Sequence) -> Vec<Complex<f64>> {
        let plan = RealFftPlanner::<f64>::new().plan_fft_forward(sequence.len());
        let mut terms: Vec<f64> = sequence.to_signs().into_iter().map(f64::from).collect();
        let mut exact = plan.make_output_vec();
        plan.process(&mut terms, &mut exact).unwrap();
        exact
    }

    /// At these lengths most sequences have bins in the guard band.
    #[test]
    fn long_transforms_count_the_peaks_of_f64() {
        for (len, seeds) in [
            (1_000_000, 6),
            (1 << 19, 2),
            (531_441, 1),
            (200_003, 4),
            (100_002, 4),
        ] {
            let batteries = CpuLevel::available().iter().map(|&cpu| {
                Battery::new(len, &Parameters::new().tests([Test::Fft]).cpu(cpu)).unwrap()
            });
            let batteries: Vec<Battery> = batteries.collect();
            for sequence in (0..seeds)
                .map(|seed| random(seed, len))
                .chain([(0..len).map(|n| matches!(n % 4, 0 | 3)).collect()])
            {
                let threshold = (2.995732274 * len as f64).sqrt();
                let bins = spectrum(&sequence).into_iter().take(len / 2);
                let expected = bins.filter(|bin| bin.norm() < threshold).count() as u64;
                for battery in &batteries {
                    assert_eq!(
                        battery.run(&sequence).unwrap().outcomes()[0].1.statistics()[0].counts[0],
                        expected,
                        "{len}"
                    );
                }
            }
        }
    }

    fn assert_accurate<T: Float + Into<f64>>(transform: &Transform<T>, len: usize, tolerance: f64) {
        let sequence = random(len as u64, len);
        let exact = spectrum(&sequence);
        let roots = Roots::new(len);
        for &cpu in CpuLevel::available() {
            let words = sequence.as_words();
            let bits = Bits { words, len, cpu };
            let mut moduli = Moduli(Vec::new());
            transform.run(bits, &mut Vec::new(), &mut moduli).unwrap();
            moduli.0.sort_by_key(|&(bin, _)| bin);
            assert!(moduli.0.iter().map(|&(bin, _)| bin).eq(0..len / 2), "{len}");
            let errors = moduli
                .0
                .iter()
                .map(|&(bin, modulus)| (modulus / transform.scale() - exact[bin].norm()).abs());
            let worst = errors.fold(0.0, f64::max) / (len as f64).sqrt();
            assert!(worst < tolerance, "{len} on {cpu}: {worst:e}");
            for bin in (0..len / 2).step_by(len.div_ceil(20)) {
                let square = bin::squared_modulus(bits, &roots, bin);
                assert!((square - exact[bin].norm_sqr()).abs() < 1e-11 * len as f64);
            }
        }
    }

    const REGISTERS: [Registers; 2] = [Registers::Few, Registers::Many];

    const LONG_LENS: [usize; 11] = [
        2048, 2053, 2187, 3125, 4050, 6075, 10_007, 65_536, 100_000, 100_002, 100_523,
    ];

    #[test]
    fn every_bin_is_seen_once_and_well_inside_the_guard_band() {
        let lens = (2..300).chain([512, 1000, 1024]).chain(LONG_LENS);
        for len in lens.chain([759_375, 1_000_000, 1_000_003]) {
            for registers in REGISTERS {
                let transform = Transform::<f32>::new(len, registers).unwrap();
                assert_accurate(&transform, len, peaks::GUARD / 3.0);
            }
        }
    }

    #[test]
    fn the_transform_in_f64_has_its_precision() {
        for len in (2..130).chain(LONG_LENS) {
            for registers in REGISTERS {
                assert_accurate(&Transform::<f64>::new(len, registers).unwrap(), len, 1e-13);
            }
        }
    }

    #[test]
    fn so_it_is_when_the_chirp_is_taken_in_segments() {
        for len in [10_007, 20_014, 100_523, 300_007] {
            for most_points in [len + len / 4, len / 2, len * 27 / 100] {
                let single = Chirp::<f32>::within(len, most_points, Registers::Few).unwrap();
                assert_accurate(&Transform::Chirp(single), len, peaks::GUARD / 3.0);
            }
        }
        let double = Chirp::<f64>::within(10_007, 3000, Registers::Many).unwrap();
        assert_accurate(&Transform::Chirp(double), 10_007, 1e-13);
    }
}
