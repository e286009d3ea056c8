//! The spectrum in `f64`: whole, or one bin at a time.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use prs_core::internal::bit;
use realfft::num_complex::Complex64;
use realfft::{RealFftPlanner, RealToComplex};

use super::grid::is_smooth;
use super::roots::Roots;
use crate::Error;
use crate::error::check_memory;
use crate::passes::Bits;

/// The terms that whole transforms may hold at one time, unless one has more.
const CONCURRENT_TERMS: usize = 1 << 21;
const MAX_CONCURRENT: usize = 64;

/// The bytes a term that `realfft` takes at its peak, with its plan, rounded up from measurements.
/// An even length is one complex transform of half the length. A large prime factor needs
/// Bluestein's method, on up to three times as many points.
const EVEN_SMOOTH_BYTES: usize = 40;
const ODD_SMOOTH_BYTES: usize = 72;
const OTHER_BYTES: usize = 230;

/// The words of a single bin that share one root from the large tables.
const GROUP_WORDS: usize = 128;

pub(super) struct Double {
    len: usize,
    /// The square of the threshold.
    limit: f64,
    roots: Roots,
    plan: OnceLock<Arc<dyn RealToComplex<f64>>>,
    /// Each permit is the right to hold the large buffers of one transform.
    permits: Vec<Mutex<()>>,
    next_permit: AtomicUsize,
}

impl Double {
    pub(super) fn new(len: usize, threshold: f64) -> Self {
        let permits = (CONCURRENT_TERMS / len).clamp(1, MAX_CONCURRENT);
        Self {
            len,
            limit: threshold * len as f64,
            roots: Roots::new(len),
            plan: OnceLock::new(),
            permits: (0..permits).map(|_| Mutex::default()).collect(),
            next_permit: AtomicUsize::new(0),
        }
    }

    /// Whether a whole transform needs so much memory that other buffers should make room.
    pub(super) fn is_large(&self) -> bool {
        self.len > CONCURRENT_TERMS
    }

    /// The low bins among the first ⌊n/2⌋.
    pub(super) fn count_low(&self, bits: Bits<'_>) -> Result<usize, Error> {
        let turn = self.next_permit.fetch_add(1, Ordering::Relaxed);
        let permit = &self.permits[turn % self.permits.len()];
        let _held = permit.lock().unwrap_or_else(PoisonError::into_inner);
        let spectrum = self.spectrum(bits)?;
        let bins = spectrum[..bits.len / 2].iter();
        Ok(bins.filter(|bin| bin.norm_sqr() < self.limit).count())
    }

    pub(super) fn spectrum(&self, bits: Bits<'_>) -> Result<Vec<Complex64>, Error> {
        check_memory(self.missing_bytes())?;
        let make_plan = || RealFftPlanner::new().plan_fft_forward(bits.len);
        let plan = self.plan.get_or_init(make_plan);
        let term = |position: usize| 2.0 * f64::from(u8::from(bit(bits.words, position))) - 1.0;
        let mut terms: Vec<f64> = (0..bits.len).map(term).collect();
        let mut spectrum = plan.make_output_vec();
        plan.process(&mut terms, &mut spectrum)
            .expect("the buffers have the planned lengths");
        Ok(spectrum)
    }

    /// What a whole transform will allocate.
    fn missing_bytes(&self) -> usize {
        if let Some(plan) = self.plan.get() {
            let complex_numbers = plan.complex_len() + plan.get_scratch_len();
            return self.len * size_of::<f64>() + complex_numbers * size_of::<Complex64>();
        }
        let per_term = match (is_smooth(self.len), self.len.is_multiple_of(2)) {
            (true, true) => EVEN_SMOOTH_BYTES,
            (true, false) => ODD_SMOOTH_BYTES,
            (false, _) => OTHER_BYTES,
        };
        self.len.saturating_mul(per_term)
    }

    /// Sums one bin k from its definition, Σ x_j·w^(jk), a word at a time.
    ///
    /// With j = 64·word + 8·place + offset, the root splits into one factor for the word and one
    /// for the rest. A table has the sum of the latter over the ones of each byte at each place.
    pub(super) fn is_low(&self, bits: Bits<'_>, bin: usize) -> bool {
        let mut tables = [[Complex64::ZERO; 256]; 8];
        for (place, table) in tables.iter_mut().enumerate() {
            for byte in 1..256usize {
                let lowest_one = 8 * place + byte.trailing_zeros() as usize;
                table[byte] = table[byte & (byte - 1)] + self.roots.double(bin, lowest_one);
            }
        }
        let turns: [Complex64; GROUP_WORDS] =
            std::array::from_fn(|word| self.roots.double(bin, 64 * word));

        let mut over_ones = Complex64::ZERO;
        let groups = bits.words.chunks(GROUP_WORDS);
        for (first, words) in (0..).step_by(64 * GROUP_WORDS).zip(groups) {
            // The products with the two parts of each turn are summed apart, which needs no shuffles.
            let mut by_real = Complex64::ZERO;
            let mut by_imaginary = Complex64::ZERO;
            for (word, turn) in words.iter().zip(&turns) {
                let of_byte =
                    |place: usize| tables[place][usize::from((word >> (8 * place)) as u8)];
                let pair = |place: usize| of_byte(place) + of_byte(place + 1);
                let sum = (pair(0) + pair(2)) + (pair(4) + pair(6));
                by_real += sum * turn.re;
                by_imaginary += sum * turn.im;
            }
            over_ones += (by_real + by_imaginary * Complex64::I) * self.roots.double(bin, first);
        }
        // A term is twice its bit less 1, and the constant shows only in bin 0.
        let of_constant = if bin == 0 { bits.len as f64 } else { 0.0 };
        (2.0 * over_ones - of_constant).norm_sqr() < self.limit
    }
}
