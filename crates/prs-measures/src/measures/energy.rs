//! The energy, and the merit factor of Golay. They are not in the paper.
//!
//! The energy is Σ c(d)² over 0 < d < N, where c(d) = Σ_{n<N−d} e(n)·e(n + d). The merit factor is N² over
//! twice that.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::Zero;
use prs_core::View;

use super::Definition;
use crate::autocorrelation::{self, autocorrelations};
use crate::decimal::brief;
use crate::search::meter::Meter;
use crate::{BigRational, Error, Evidence, Finding, Measure, Search};

/// The energy: Σ c(d)² over 0 < d < N, where c(d) = Σ_{n<N−d} e(n)·e(n + d).
///
/// It is about N²/2 for random terms, and passes 2⁶⁴ for 4·10⁶ equal ones.
///
/// [`Search::measure`] finds it within a budget, and has the [merit factor](Finding::merit_factor).
///
/// Time N·log N up to 2²⁴ terms, and N²/2²² beyond. Memory: 4N bytes, and 340 MB at most beside them.
///
/// ```
/// use prs_measures::{Sequence, energy};
/// let barker: Sequence = "1111100110101".parse()?;
/// assert_eq!(energy(&barker)?, 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], [`Error::TooLong`] past 2²⁷ terms, and [`Error::OutOfMemory`].
pub fn energy<'a>(sequence: impl Into<View<'a>>) -> Result<u128, Error> {
    let sequence = sequence.into();
    Measure::Energy.validate(sequence.len())?;
    Ok(first_lags(&Search::new(), sequence)?.energy)
}

impl Finding {
    /// For an exact [`energy`] of two terms or more, N² over twice that. It is about 1 for random terms.
    ///
    /// ```
    /// use prs_measures::{Measure, Search, Sequence};
    /// let finding = Search::new().measure(&"1111100110101".parse::<Sequence>()?, Measure::Energy)?;
    /// assert_eq!(finding.merit_factor().unwrap().to_string(), "169/12");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn merit_factor(&self) -> Option<BigRational> {
        let energy = self.exact().filter(|_| self.measure == Measure::Energy)?;
        merit_factor(self.len?, energy)
    }
}

pub(crate) fn merit_factor(len: usize, energy: &BigRational) -> Option<BigRational> {
    let half_square = BigRational::new(BigInt::from(len).pow(2), 2.into());
    (!energy.is_zero()).then(|| half_square / energy)
}

/// The lags from 1 on that a search has reached.
struct Lags {
    count: usize,
    energy: u128,
}

fn first_lags(search: &Search, sequence: View<'_>) -> Result<Lags, Error> {
    let mut meter = Meter::new(search, Energy.work(sequence.len()));
    let sums = autocorrelations(sequence, &mut meter)?;
    let squares = sums.iter().map(|sum| u128::from(sum.unsigned_abs()).pow(2));
    Ok(Lags {
        count: sums.len(),
        energy: squares.sum(),
    })
}

/// Bounds on the energy of the `last` lags, whose sums have 1, 2, …, `last` products. An odd number of
/// them cannot cancel.
fn range_of_lags(last: BigInt) -> RangeInclusive<BigInt> {
    let odd_sums = (&last + 1) / 2;
    let squares = &last * (&last + 1) * (2 * &last + 1) / 6;
    odd_sums..=squares
}

pub(crate) struct Energy;

impl Definition for Energy {
    fn symbol(&self) -> &'static str {
        "energy"
    }

    fn description(&self) -> &'static str {
        "autocorrelation energy"
    }

    fn max_len(&self) -> usize {
        autocorrelation::MAX_LEN
    }

    fn remark(&self, len: usize, lower: &BigRational, upper: &BigRational) -> Option<String> {
        let factor = merit_factor(len, lower).filter(|_| lower == upper)?;
        Some(format!("merit factor {}", brief(&factor)))
    }

    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        range_of_lags(len - 1)
    }

    fn work(&self, len: usize) -> f64 {
        autocorrelation::work(len)
    }

    fn takes(&self, _: &Evidence) -> bool {
        false
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let len = sequence.len();
        let known = first_lags(search, sequence)?;
        let (least, most) = range_of_lags((len - 1 - known.count).into()).into_inner();
        let ends = [least + known.energy, most + known.energy];
        Ok(Finding::between(Measure::Energy, len, ends, None))
    }
}

/// The plain twin.
#[inline]
pub fn plain(terms: &[i8]) -> u128 {
    let sizes = (1..terms.len()).map(|lag| autocorrelation::plain(terms, lag).unsigned_abs());
    sizes.map(|size| u128::from(size).pow(2)).sum()
}
