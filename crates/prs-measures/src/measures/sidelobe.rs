//! The peak sidelobe. It is not in the paper.
//!
//! It is max |c(d)| over 0 < d < N, where c(d) = Σ_{n<N−d} e(n)·e(n + d).

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use prs_core::View;

use super::Definition;
use crate::autocorrelation::{self, autocorrelations, peak};
use crate::search::meter::Meter;
use crate::{Error, Evidence, Finding, Interval, Measure, Measured, Outcome, Search, Shift};

/// The peak sidelobe: max |c(d)| over 0 < d < N, where c(d) = Σ_{n<N−d} e(n)·e(n + d).
///
/// It is at most C₂. For one term it is 0, with no witness.
///
/// Time N·log N up to 2²⁴ terms, and N²/2²² beyond. Memory: 4N bytes, and 340 MB at most beside them.
///
/// ```
/// use prs_measures::{Sequence, peak_sidelobe};
/// let barker: Sequence = "1111100110101".parse()?;
/// assert_eq!(peak_sidelobe(&barker)?.value, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], [`Error::TooLong`] past 2²⁷ terms, and [`Error::OutOfMemory`].
pub fn peak_sidelobe<'a>(sequence: impl Into<View<'a>>) -> Result<Measured<Option<Shift>>, Error> {
    Ok(Search::new().peak_sidelobe(sequence)?.finished())
}

impl Search {
    /// The [peak sidelobe](crate::peak_sidelobe), within the budget. The smallest lags come first.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// assert_eq!(Search::new().peak_sidelobe(&"+-+-+".parse::<Sequence>()?)?.lower(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of that function.
    pub fn peak_sidelobe<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<Option<Shift>>, Error> {
        let sequence = sequence.into();
        let len = sequence.len();
        Measure::PeakSidelobe.validate(len)?;
        let mut meter = Meter::new(self, PeakSidelobe.work(len));
        let sums = autocorrelations(sequence, &mut meter)?;
        let longest_unknown = len - 1 - sums.len();
        let (lower, witness) = peak(sums.into_iter());
        let upper = lower.max(longest_unknown);
        Ok(Interval {
            lower,
            upper,
            witness,
        }
        .into())
    }
}

pub(crate) struct PeakSidelobe;

impl Definition for PeakSidelobe {
    fn symbol(&self) -> &'static str {
        "sidelobe"
    }

    fn description(&self) -> &'static str {
        "peak sidelobe"
    }

    fn max_len(&self) -> usize {
        autocorrelation::MAX_LEN
    }

    /// The last lag has one product.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        let most: BigInt = len - 1;
        most.clone().min(1.into())..=most
    }

    fn work(&self, len: usize) -> f64 {
        autocorrelation::work(len)
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::Shift(_))
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let outcome = search.peak_sidelobe(sequence)?;
        Ok(Finding::of_any(
            Measure::PeakSidelobe,
            sequence.len(),
            outcome,
            Evidence::Shift,
        ))
    }
}

/// The plain twin.
#[inline]
pub fn plain(terms: &[i8]) -> usize {
    let sizes = (1..terms.len()).map(|lag| autocorrelation::plain(terms, lag).unsigned_abs());
    sizes.max().unwrap_or(0) as usize
}
