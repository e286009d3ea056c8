use std::fmt;
use std::sync::Arc;

use num_rational::BigRational;
use prs_core::{CpuLevel, View};

use crate::budget::Meter;
use crate::error::check_order;
use crate::product::lagged_product;
use crate::tuples::{Limits, Rows, Tuples, short_period};
use crate::waves::maximise;
use crate::witness::check_lags;
use crate::{
    Annihilator, Budget, Cancel, Error, Interval, Measure, Measured, Mirror, Outcome, PatternCount,
    Progress, Recurrence, Witness, expansion, linear, normality, probe, progressions, symmetry,
};

/// Computes measures within a budget. The free functions of the same names define them.
///
/// Each call has the whole budget. The default has none, and uses the best CPU level.
///
/// ```
/// use prs_measures::{Budget, Outcome, Search, Sequence};
///
/// let sequence: Sequence = (0..5000u64).map(|n| n.pow(4) % 10007 < 5004).collect();
/// let search = Search::new().budget(Budget::work(1 << 28));
/// match search.correlation(&sequence, 5)? {
///     Outcome::Exact(_) => unreachable!("C5 needs about 10^16 units"),
///     Outcome::CutShort(interval) => {
///         assert_eq!(interval.witness.evaluate(&sequence)?.unsigned_abs(), interval.lower as u64);
///         assert!(interval.lower < interval.upper);
///     }
/// }
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Search {
    pub(crate) budget: Budget,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) cpu: CpuLevel,
}

impl Search {
    /// A search that runs to its end.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stop each call when this is used up.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Stop when this flag is raised.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self {
            cancel: Some(cancel),
            ..self
        }
    }

    /// Call `listener` several times a second while a search runs.
    pub fn progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self {
            listener: Some(Arc::new(listener)),
            ..self
        }
    }

    /// Use at most this CPU level.
    pub fn cpu(self, cpu: CpuLevel) -> Self {
        Self { cpu, ..self }
    }

    /// The budget of each call.
    pub fn current_budget(&self) -> Budget {
        self.budget
    }

    /// The highest CPU level that is used.
    pub fn current_cpu(&self) -> CpuLevel {
        self.cpu
    }

    /// [W](crate::well_distribution).
    ///
    /// # Errors
    /// [`Error::Empty`].
    pub fn well_distribution<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<Witness>, Error> {
        self.well_distribution_with_lags(sequence, &[0])
    }

    /// The largest sum of Q_k with exactly these lags, which is W of their termwise product.
    ///
    /// # Errors
    /// [`Error::Empty`], [`Error::ZeroOrder`], [`Error::LagsNotIncreasing`] or [`Error::OutsideSequence`].
    pub fn well_distribution_with_lags<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        lags: &[usize],
    ) -> Result<Outcome<Witness>, Error> {
        let (products, len) = self.products(sequence.into(), lags)?;
        let found = progressions::search(
            &products,
            len,
            &mut Meter::new(self, Measure::WellDistribution.work(len)),
        );
        Ok(found.map(|best| Witness::of(best.with_lags(lags))).into())
    }

    /// [C_k](crate::correlation). A long search first tries what
    /// [`correlation_lower_bound`](Self::correlation_lower_bound) tries.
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
    /// # Errors
    /// As [`correlation`](Self::correlation), and [`Error::MaxLagTooSmall`].
    pub fn correlation_up_to_lag<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
        max_lag: usize,
    ) -> Result<Outcome<Witness>, Error> {
        self.tuples(sequence.into(), order, 1, max_lag)
    }

    /// The largest sum of C_k with exactly these lags, in time k·N/64.
    ///
    /// # Errors
    /// As [`well_distribution_with_lags`](Self::well_distribution_with_lags).
    pub fn correlation_with_lags<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        lags: &[usize],
    ) -> Result<Measured<Witness>, Error> {
        let (products, len) = self.products(sequence.into(), lags)?;
        let best = progressions::widest_window(&products, len, self.cpu).with_lags(lags);
        Ok(Measured {
            value: best.value,
            witness: Witness::of(best),
        })
    }

    /// [Q_k](crate::combined).
    ///
    /// # Errors
    /// As [`correlation`](Self::correlation).
    pub fn combined<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
    ) -> Result<Outcome<Witness>, Error> {
        self.combined_up_to_lag(sequence, order, usize::MAX)
    }

    /// Not Q_k, but its maximum over only the lags with d_k − d₁ ≤ `max_lag`.
    ///
    /// # Errors
    /// As [`correlation_up_to_lag`](Self::correlation_up_to_lag).
    pub fn combined_up_to_lag<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
        max_lag: usize,
    ) -> Result<Outcome<Witness>, Error> {
        let sequence = sequence.into();
        if order == 1 {
            self.well_distribution(sequence)
        } else {
            self.tuples(sequence, order, sequence.len(), max_lag)
        }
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
        self.lower_bound(sequence.into(), order, false)
    }

    /// The same for Q_k: it also tries every progression with the best lags.
    ///
    /// # Errors
    /// As [`correlation`](Self::correlation).
    pub fn combined_lower_bound<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
    ) -> Result<Interval<Witness>, Error> {
        self.lower_bound(sequence.into(), order, true)
    }

    /// [N_k](crate::normality). It takes linear time, so no budget stops it.
    ///
    /// # Errors
    /// As [`correlation`](Self::correlation), and [`Error::PatternTooLong`].
    pub fn normality<'a>(
        &self,
        sequence: impl Into<View<'a>>,
        order: usize,
    ) -> Result<Measured<PatternCount, BigRational>, Error> {
        let sequence = sequence.into();
        Measure::Normality(order).validate(sequence.len())?;
        Ok(normality::measure(sequence, order, self.cpu))
    }

    /// [S](crate::symmetry).
    ///
    /// # Errors
    /// [`Error::Empty`], or [`Error::OrderExceedsLength`] for a single term.
    pub fn symmetry<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Outcome<Mirror>, Error> {
        let sequence = sequence.into();
        Ok(symmetry::search(sequence, &mut self.meter(Measure::Symmetry, sequence)?).into())
    }

    /// [L](crate::linear_complexity). Cut short, the lower bound is L of a prefix.
    ///
    /// # Errors
    /// [`Error::Empty`].
    pub fn linear_complexity<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<Recurrence, ()>, Error> {
        let sequence = sequence.into();
        Ok(linear::search(
            sequence,
            &mut self.meter(Measure::LinearComplexity, sequence)?,
        ))
    }

    /// [Expansion complexity](crate::expansion_complexity).
    ///
    /// # Errors
    /// [`Error::Empty`].
    pub fn expansion_complexity<'a>(
        &self,
        sequence: impl Into<View<'a>>,
    ) -> Result<Outcome<Annihilator, ()>, Error> {
        let sequence = sequence.into();
        Ok(expansion::search(
            sequence,
            &mut self.meter(Measure::ExpansionComplexity, sequence)?,
        ))
    }

    fn meter(&self, measure: Measure, sequence: View<'_>) -> Result<Meter<'_>, Error> {
        measure.validate(sequence.len())?;
        Ok(Meter::new(self, measure.work(sequence.len())))
    }

    fn products(&self, sequence: View<'_>, lags: &[usize]) -> Result<(Vec<u64>, usize), Error> {
        check_order(1, sequence.len())?;
        check_lags(lags)?;
        let len = sequence
            .len()
            .checked_sub(lags[lags.len() - 1])
            .filter(|&len| len > 0)
            .ok_or(Error::OutsideSequence)?;
        Ok((
            lagged_product(&sequence.to_words(), lags, len, self.cpu),
            len,
        ))
    }

    fn tuples(
        &self,
        sequence: View<'_>,
        order: usize,
        max_step: usize,
        max_lag: usize,
    ) -> Result<Outcome<Witness>, Error> {
        let len = sequence.len();
        check_order(order, len)?;
        if max_lag < order - 1 {
            return Err(Error::MaxLagTooSmall { order, max_lag });
        }
        let period = short_period(sequence).unwrap_or(len);
        let limits = Limits {
            len,
            order,
            max_step,
            max_lag: max_lag.min(len),
            period,
        };
        let mut meter = Meter::new(self, limits.work());
        let words = sequence.to_words();
        let tuples = Tuples::new(Rows::of_sequence(&words, len), limits);
        let mut first = tuples.first_candidate(self.cpu);
        if max_lag >= len && probe::is_worthwhile(limits, self.budget) {
            first = meter.with_half(|meter| probe::improve(&words, limits, first, meter));
        }
        Ok(maximise(tuples, first, &mut meter).map(Witness::of).into())
    }

    fn lower_bound(
        &self,
        sequence: View<'_>,
        order: usize,
        any_step: bool,
    ) -> Result<Interval<Witness>, Error> {
        let (len, words) = (sequence.len(), sequence.to_words());
        check_order(order, len)?;
        let limits = Limits::all(len, order, if any_step { len } else { 1 });
        let first = Tuples::new(Rows::of_sequence(&words, len), limits).first_candidate(self.cpu);
        let best = probe::improve(
            &words,
            limits,
            first,
            &mut Meter::new(self, probe::work(len)),
        );
        Ok(Interval {
            lower: best.value,
            upper: len + 1 - order,
            witness: Witness::of(best),
        })
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Search");
        fields
            .field("budget", &self.budget)
            .field("cancel", &self.cancel)
            .field("cpu", &self.cpu)
            .finish_non_exhaustive()
    }
}
