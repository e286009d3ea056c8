//! The correlation measure of order k, from section 2 of the paper.
//!
//! C_k = max |Σ_{n<M} e(n + d₁)⋯e(n + d_k)| over all M and 0 ≤ d₁ < … < d_k ≤ N − M.
//!
//! It is the search over [`tuples`] with the step 1.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use prs_core::View;

use super::Definition;
use super::well_distribution::{plain_range, plain_up_to_step, widest_window};
use crate::error::check_order;
use crate::measure::binomial;
use crate::parts::maximum::Maximum;
use crate::product::Products;
use crate::tuples::{self, Steps};
use crate::typical::Walks;
use crate::word::Word;
use crate::{Error, Evidence, Finding, Interval, Measure, Measured, Outcome, Search, Witness};

/// The correlation measure C_k = max |Σ_{n<M} e(n + d₁)⋯e(n + d_k)| over 0 ≤ d₁ < … < d_k ≤ N − M.
///
/// Time about C(N, k)/256, which is out of reach for most k > 2: see [`Search`] for budgets. From
/// about 10⁵ terms on, Fourier transforms save a factor of the order of √N/log N. So C₂ takes time
/// N^1.5·log N, unless a large share of all lags come close to the best, as in a full period of an LFSR.
///
/// Memory: a few bits a term and thread, and for the transforms at most 64 bits a term or 2 MB.
/// Threads share those for C₂, and may each have their own for higher orders.
///
/// ```
/// use prs_measures::{Sequence, correlation};
/// let found = correlation(&"+--++--++--+".parse::<Sequence>()?, 2)?;
/// assert_eq!((found.value, found.witness.lags()), (10, &[0, 2][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Empty`], [`Error::ZeroOrder`] or [`Error::OrderExceedsLength`].
pub fn correlation<'a>(
    sequence: impl Into<View<'a>>,
    order: usize,
) -> Result<Measured<Witness>, Error> {
    Ok(Search::new().correlation(sequence, order)?.finished())
}

impl Search {
    /// [C_k](crate::correlation), within the budget. A long search first tries what
    /// [`correlation_lower_bound`](Self::correlation_lower_bound) tries.
    ///
    /// ```
    /// use prs_measures::{Budget, Search, Sequence};
    /// let sequence: Sequence = (0..5000u64).map(|n| n.pow(4) % 10007 < 5004).collect();
    /// let outcome = Search::new().budget(Budget::work(1 << 20)).correlation(&sequence, 3)?;
    /// assert!(outcome.lower() < outcome.upper());
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`], [`Error::ZeroOrder`] or [`Error::OrderExceedsLength`].
    pub fn correlation<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
    ) -> Result<Outcome<Witness>, Error> {
        self.correlation_up_to_lag(sequence, order, usize::MAX)
    }

    /// Not C_k, but its maximum over only the lags with d_k − d₁ ≤ `max_lag`, in time about
    /// N·C(`max_lag`, k − 1).
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// let sequence: Sequence = "+--++--++--+".parse()?;
    /// assert_eq!(Search::new().correlation_up_to_lag(&sequence, 2, 1)?.lower(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`correlation`](Self::correlation), and [`Error::MaxLagTooSmall`].
    pub fn correlation_up_to_lag<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
        max_lag: usize,
    ) -> Result<Outcome<Witness>, Error> {
        tuples::search(self, sequence.into(), order, Steps::One, max_lag)
    }

    /// The largest sum of C_k with exactly these lags, in time k·N/64.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// let sequence: Sequence = "+--++--++--+".parse()?;
    /// assert_eq!(Search::new().correlation_with_lags(&sequence, &[0, 4])?.value, 8);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`well_distribution_with_lags`](Self::well_distribution_with_lags).
    pub fn correlation_with_lags<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        lags: &[usize],
    ) -> Result<Measured<Witness>, Error> {
        let products = Products::checked(sequence.into(), lags, self.cpu)?;
        let best = widest_window(&products, self.cpu).with_lags(lags);
        Ok(Measured {
            value: best.value,
            witness: Witness::of(best),
        })
    }

    /// A lower bound on C_k from the structure of the sequence alone, in time about linear in N.
    ///
    /// It tries small lags, the taps of the shortest recurrence, repeats, products of those, and
    /// then moves single lags while the sum grows. The result is in general not C_k.
    /// [`correlation`](Self::correlation) goes on from here by brute force.
    ///
    /// ```
    /// use prs_measures::{Search, Sequence};
    /// let thue_morse: Sequence = (0..100_000u32).map(|n| n.count_ones() % 2 == 0).collect();
    /// assert!(Search::new().correlation_lower_bound(&thue_morse, 6)?.lower > 25_000);
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`correlation`](Self::correlation).
    pub fn correlation_lower_bound<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
    ) -> Result<Interval<Witness>, Error> {
        tuples::lower_bound(self, sequence.into(), order, Steps::One)
    }
}

/// With its order k.
pub(crate) struct Correlation(pub(crate) usize);

impl Definition for Correlation {
    fn symbol(&self) -> &'static str {
        "C"
    }

    fn order(&self) -> Option<usize> {
        Some(self.0)
    }

    fn description(&self) -> &'static str {
        if self.0 == 1 {
            "largest window sum"
        } else {
            "correlation"
        }
    }

    fn validate(&self, len: usize) -> Result<(), Error> {
        check_order(self.0, len)
    }

    /// A sum has from 1 to N + 1 − k products.
    fn range(&self, len: &BigInt) -> RangeInclusive<BigInt> {
        1.into()..=len + 1u8 - self.0
    }

    /// Every set of k positions is one product of one walk.
    fn work(&self, len: usize) -> f64 {
        binomial(len, self.0).max(len as f64)
    }

    fn walks(&self, len: usize) -> Option<Vec<Walks>> {
        Walks::of_correlation(self.0, 1, len)
    }

    fn maximum(&self, max_lag: usize) -> Option<Maximum> {
        let order = self.0;
        Some(Maximum::Correlation { order, max_lag })
    }

    fn of_word(&self, word: Word) -> Option<usize> {
        Some(word.largest_sum(self.0, 1))
    }

    fn takes(&self, witness: &Evidence) -> bool {
        matches!(witness, Evidence::Sum(sum) if sum.lags().len() == self.0 && sum.step() == 1)
    }

    fn find(&self, search: &Search, sequence: View<'_>) -> Result<Finding, Error> {
        let outcome = search.correlation(sequence, self.0)?;
        Ok(Finding::of_sum(
            Measure::Correlation(self.0),
            sequence.len(),
            outcome,
        ))
    }
}

/// The plain twin, over the lags up to `max_lag`.
pub fn plain(terms: &[i8], order: usize, max_lag: usize) -> usize {
    PlainSearch::best(terms, order, max_lag, 1)
}

/// Tries all lags, and for each all progressions of step at most `max_step`.
pub(super) struct PlainSearch<'a> {
    terms: &'a [i8],
    max_lag: usize,
    max_step: usize,
    best: usize,
}

impl<'a> PlainSearch<'a> {
    pub(super) fn best(terms: &'a [i8], order: usize, max_lag: usize, max_step: usize) -> usize {
        let mut search = Self {
            terms,
            max_lag,
            max_step,
            best: 0,
        };
        search.extend(terms, 0, order - 1);
        search.best
    }

    /// Multiplies `product` by `factors` more copies of the terms, at every lag after `last_lag`.
    fn extend(&mut self, product: &[i8], last_lag: usize, factors: usize) {
        if factors == 0 {
            return plain_up_to_step(product, self.max_step, &mut self.best);
        }
        let terms = self.terms;
        for lag in last_lag + 1..=self.max_lag.min(terms.len()) {
            if terms.len() < self.best + lag + factors {
                break;
            }
            let longer = product
                .iter()
                .zip(&terms[lag..])
                .map(|(left, right)| left * right);
            if factors == 1 && self.max_step == 1 {
                self.best = plain_range(longer).max(self.best);
            } else {
                self.extend(&longer.collect::<Vec<i8>>(), lag, factors - 1);
            }
        }
    }
}
