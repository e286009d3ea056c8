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

impl Double {
    pub(super) fn new(len: usize) -> Self {
        let permits = (0..(CONCURRENT_TERMS / len).clamp(1, 64)).map(|_| Mutex::default()).collect();
        Self { roots: Roots::new(len), plan: OnceLock::new(), permits, next_permit: 0.into() }
    }

    pub(super) fn count_low(&self, bits: Bits<'_>) -> usize {
        let permit = self.next_permit.fetch_add(1, std::sync::atomic::Ordering::Relaxed) % self.permits.len();
        let _permit = self.permits[permit].lock().unwrap_or_else(PoisonError::into_inner);
        self.spectrum(bits)[..bits.len / 2].iter().filter(|&&bin| is_low(bin, bits.len)).count()
    }

    pub(super) fn spectrum(&self, bits: Bits<'_>) -> Vec<Complex64> {
        let plan = self.plan.get_or_init(|| RealFftPlanner::new().plan_fft_forward(bits.len));
        let mut terms: Vec<f64> = (0..bits.len)
            .map(|position| 2.0 * f64::from(u8::from(bit(bits.words, position))) - 1.0)
            .collect();
        let mut spectrum = plan.make_output_vec();
        plan.process(&mut terms, &mut spectrum).expect("the buffers have the planned lengths");
        spectrum
    }

    /// Sums one bin from a table of what each byte adds at each place of a word.
    pub(super) fn is_low(&self, bits: Bits<'_>, bin: usize) -> bool {
        let mut tables = vec![[Complex64::ZERO; 256]; 8];
        for (place, table) in tables.iter_mut().enumerate() {
            for byte in 1..256usize {
                table[byte] = table[byte & (byte - 1)]
                    + self.roots.double(bin, 8 * place + byte.trailing_zeros() as usize);
            }
        }
        let word_sum = |word: u64| {
            tables
                .iter()
                .zip(word.to_le_bytes())
                .map(|(table, byte)| table[usize::from(byte)])
                .sum::<Complex64>()
        };
        let ones: Complex64 = (0..)
            .step_by(64)
            .zip(bits.words)
            .map(|(first, &word)| word_sum(word) * self.roots.double(bin, first))
            .sum();
        // A term is twice its bit less 1, and the constant shows only in bin 0.
        is_low(2.0 * ones - if bin == 0 { bits.len as f64 } else { 0.0 }, bits.len)
    }
}

fn is_low(bin: Complex64, len: usize) -> bool {
    bin.norm_sqr() < THRESHOLD * len as f64
}
