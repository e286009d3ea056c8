//! The spectrum in f64: whole, or one bin at a time.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use prs_core::internal::bit;
use realfft::num_complex::Complex64;
use realfft::{RealFftPlanner, RealToComplex};

use super::THRESHOLD;
use super::roots::Roots;
use crate::statistics::Bits;

pub(super) struct Double {
    roots: Roots,
    plan: OnceLock<Arc<dyn RealToComplex<f64>>>,
    /// Each permit is the right to hold the large buffers of one transform.
    permits: Vec<Mutex<()>>,
    next_permit: std::sync::atomic::AtomicUsize,
}

/// The terms that f64 transforms may hold at one time.
const CONCURRENT_TERMS: usize = 1 << 21;

/// The words of a single bin that share one root from the large tables.
const GROUP_WORDS: usize = 128;

impl Double {
    pub(super) fn new(len: usize) -> Self {
        let permits = (0..(CONCURRENT_TERMS / len).clamp(1, 64))
            .map(|_| Mutex::default())
            .collect();
        Self {
            roots: Roots::new(len),
            plan: OnceLock::new(),
            permits,
            next_permit: 0.into(),
        }
    }

    pub(super) fn count_low(&self, bits: Bits<'_>) -> usize {
        let permit = self
            .next_permit
            .fetch_add(1, std::sync::atomic::Ordering::Relaxed)
            % self.permits.len();
        let _permit = self.permits[permit]
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        self.spectrum(bits)[..bits.len / 2]
            .iter()
            .filter(|&&bin| is_low(bin, bits.len))
            .count()
    }

    pub(super) fn spectrum(&self, bits: Bits<'_>) -> Vec<Complex64> {
        let plan = self
            .plan
            .get_or_init(|| RealFftPlanner::new().plan_fft_forward(bits.len));
        let mut terms: Vec<f64> = (0..bits.len)
            .map(|position| 2.0 * f64::from(u8::from(bit(bits.words, position))) - 1.0)
            .collect();
        let mut spectrum = plan.make_output_vec();
        plan.process(&mut terms, &mut spectrum)
            .expect("the buffers have the planned lengths");
        spectrum
    }

    /// Sums one bin from a table of what each byte adds at each place of a word.
    pub(super) fn is_low(&self, bits: Bits<'_>, bin: usize) -> bool {
        let mut tables = [[Complex64::ZERO; 256]; 8];
        for (place, table) in tables.iter_mut().enumerate() {
            for byte in 1..256usize {
                table[byte] = table[byte & (byte - 1)]
                    + self
                        .roots
                        .double(bin, 8 * place + byte.trailing_zeros() as usize);
            }
        }
        let turns: [Complex64; GROUP_WORDS] =
            std::array::from_fn(|word| self.roots.double(bin, 64 * word));
        let mut ones = Complex64::ZERO;
        for (first, words) in (0..)
            .step_by(64 * GROUP_WORDS)
            .zip(bits.words.chunks(GROUP_WORDS))
        {
            // The products with the two parts of each turn are summed apart, which needs no shuffles.
            let (mut by_real, mut by_imaginary) = (Complex64::ZERO, Complex64::ZERO);
            for (word, turn) in words.iter().zip(&turns) {
                let pair = |place: usize| {
                    tables[place][usize::from((word >> (8 * place)) as u8)]
                        + tables[place + 1][usize::from((word >> (8 * place + 8)) as u8)]
                };
                let sum = (pair(0) + pair(2)) + (pair(4) + pair(6));
                by_real += sum * turn.re;
                by_imaginary += sum * turn.im;
            }
            ones += (by_real + by_imaginary * Complex64::I) * self.roots.double(bin, first);
        }
        // A term is twice its bit less 1, and the constant shows only in bin 0.
        is_low(
            2.0 * ones - if bin == 0 { bits.len as f64 } else { 0.0 },
            bits.len,
        )
    }
}

fn is_low(bin: Complex64, len: usize) -> bool {
    bin.norm_sqr() < THRESHOLD * len as f64
}
