//! The periodic linear complexity. It is not in the paper.
//!
//! It is L of the N terms repeated for ever, which is N − deg gcd(x^N + 1, G(x)) over F₂, where G is the
//! generating function of the bits. It is at most N, and 2L terms fix a recurrence. So it is L of two periods.

use std::fmt;
use std::ops::RangeInclusive;

use num_bigint::BigInt;
use prs_core::{Sequence, View};

use super::Definition;
use super::linear_complexity::{self, LinearComplexity};
use crate::search::evidence::Attains;
use crate::search::meter::Meter;
use crate::witness::{check_lags, write_list};
use crate::{Error, Evidence, Finding, Interval, Measure, Measured, Outcome, Search, Witness};

/// At this length the taps take 512 MB, and the search some minutes.
const MAX_LEN: usize = 1 << 27;

/// The periodic linear complexity: [L](crate::linear_complexity) of the N terms repeated for ever.
///
/// It is 0 for all zeros, and 1 for all ones.
///
/// It depends on which sign is bit 1. Here that is +1, and in most papers −1, so their values are those
/// of the [negated](View::negated) sequence.
///
/// Time about (N/32)^1.59. Memory: some 9 bytes a term.
///
/// ```
/// use prs_measures::{Sequence, periodic_linear_complexity};
/// let found = periodic_linear_complexity(&"1001011".parse::<Sequence>()?)?;
/// assert_eq!((found.value, found.witness.taps()), (3, &[0, 1, 3][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], and [`Error::TooLong`] past 2²⁷ terms.
pub fn periodic_linear_complexity<'a>(
    sequence: impl Into<View<'a>>,
) -> Result<Measured<PeriodicRecurrence>, Error> {
    Ok(Search::new()
        .periodic_linear_complexity(sequence)?
        .finished())
}

impl Search {
    /// The [periodic L](crate::periodic_linear_complexity), within the budget. Cut short, the lower bound is
    /// L of a prefix.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// assert_eq!(Search::new().periodic_linear_complexity(&"1000".parse::<Sequence>()?)?.lower(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of that function.
    pub fn periodic_linear_complexity<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<PeriodicRecurrence, ()>, Error> {
        let sequence = sequence.into();
        let len = sequence.len();
        Measure::PeriodicLinearComplexity.validate(len)?;
        let mut meter = Meter::new(self, PeriodicLinearComplexity.work(len));
        Ok(
            match linear_complexity::search(two_periods(sequence).view(), &mut meter) {
                Outcome::Exact(Measured { value, witness }) => Outcome::Exact(Measured {
                    value,
                    witness: PeriodicRecurrence {
                        taps: witness.taps(),
                    },
                }),
                Outcome::CutShort(interval) => Outcome::CutShort(Interval {
                    upper: len,
                    ..interval
                }),
            },
        )
    }
}

fn two_periods(period: View<'_>) -> Sequence {
    let mut both = period.to_sequence();
    both.append(period);
    both
}

pub(crate) struct PeriodicLinearComplexity;

impl Definition for PeriodicLinearComplexity {
    fn symbol(&self) -> &'static str {
        "periodic-L"
    }

    fn description(&self) -> &'static str {
        "periodic linear complexity"
    }

    fn max_len(&self) -> usize {
        MAX_LEN
    }

    fn depends_on_sign(&self) -> bool {
        true
    }

    /// s(n + N) = s(n) is one recurrence.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        0.into()..=len.clone()
    }

    fn work(&self, len: usize) -> f64 {
        LinearComplexity.work(len.saturating_mul(2))
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::PeriodicRecurrence(recurrence) if check_lags(&recurrence.taps).is_ok())
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let outcome = search.periodic_linear_complexity(sequence)?;
        Ok(Finding::of(
            Measure::PeriodicLinearComplexity,
            sequence.len(),
            outcome,
            Evidence::PeriodicRecurrence,
            |()| None,
        ))
    }
}

/// The shortest linear recurrence of a sequence that is repeated for ever.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PeriodicRecurrence {
    pub(crate) taps: Vec<usize>,
}

impl PeriodicRecurrence {
    /// The rising offsets d with Σ s(n + d mod N) ≡ 0 (mod 2) for all n. The last is the complexity.
    pub fn taps(&self) -> &[usize] {
        &self.taps
    }

    /// Whether that is so for these terms, in time N/64 for each tap.
    ///
    /// ```
    /// use prs_measures::{Sequence, periodic_linear_complexity};
    /// let sequence: Sequence = "1001011".parse()?;
    /// let recurrence = periodic_linear_complexity(&sequence)?.witness;
    /// assert!(recurrence.holds_for(&sequence) && !recurrence.holds_for(&sequence.negated()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn holds_for<'a>(&self, period: impl Into<View<'a>>) -> bool {
        let period = period.into();
        // Bit 0 is −1, so an even number of ones gives the product (−1) to the number of taps.
        let product = if self.taps.len().is_multiple_of(2) {
            1
        } else {
            -1
        };
        let sum = Witness::new(0, 1, period.len(), self.taps.clone())
            .and_then(|sum| sum.evaluate(&two_periods(period)));
        sum == Ok(product * period.len() as i64)
    }
}

impl Attains for PeriodicRecurrence {
    fn numbers(&self) -> Vec<usize> {
        self.taps.clone()
    }

    fn can_attain(&self, finding: &Finding) -> bool {
        self.taps
            .last()
            .is_some_and(|&last| finding.to_u64() == Some(last as u64))
    }
}

/// Prints as `taps=0;1;3`.
impl fmt::Display for PeriodicRecurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, "taps=", &self.taps)
    }
}

/// The plain twin: N − deg gcd(x^N + 1, G(x)), by Euclid's algorithm.
#[inline]
pub fn plain(bits: &[bool]) -> usize {
    let degree = |polynomial: &[bool]| polynomial.iter().rposition(|&coefficient| coefficient);
    let mut dividend =
        Vec::from_iter((0..=bits.len()).map(|power| power == 0 || power == bits.len()));
    let mut divisor = bits.to_vec();
    while let Some(of_divisor) = degree(&divisor) {
        while let Some(shift) = degree(&dividend).and_then(|own| own.checked_sub(of_divisor)) {
            for power in 0..=of_divisor {
                dividend[shift + power] ^= divisor[power];
            }
        }
        std::mem::swap(&mut dividend, &mut divisor);
    }
    bits.len() - degree(&dividend).unwrap_or(0)
}
