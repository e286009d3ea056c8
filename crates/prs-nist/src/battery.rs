//! The chosen tests, planned together for one length.

use std::fmt;
use std::sync::Arc;

use prs_core::View;
use prs_core::internal::join;

use crate::passes::{Bits, Sample};
use crate::plan::{Labels, Plan};
use crate::{Advisory, Computed, Error, Mode, Outcome, Parameters, Report, Statistic, Test};

/// From this length on a slow test takes about half a millisecond, and is worth a thread.
const PARALLEL_LEN: usize = 1 << 18;

/// Tests planned for one length. It keeps tables and buffers, and threads can share it.
///
/// Nearly all its memory is that of the FFT test, for each thread that runs it:
///
/// | input | bytes a bit |
/// |---|---|
/// | random, with no prime factor above 5 in its length | under 5 |
/// | random, of any other length | under 8, or 60 MB in all |
/// | a spectrum with a peak above 8√n, which is transformed in `f64` | under 10 with no prime factor above 5 in the length, and otherwise under 19, or 170 MB in all |
///
/// Memory that the system refuses is [`Error::OutOfMemory`].
pub struct Battery {
    pub(crate) design: Arc<Design>,
    /// One for each chosen test.
    plans: Vec<Plan>,
    /// One for each of [`Test::ALL`].
    labels: Vec<Labels>,
}

/// What two batteries must share for their results to be assessed together.
#[derive(Debug)]
pub(crate) struct Design {
    pub(crate) len: usize,
    pub(crate) parameters: Parameters,
}

/// The CPU level may differ, as it changes no result.
impl PartialEq for Design {
    fn eq(&self, other: &Self) -> bool {
        let on_same_cpu = other.parameters.clone().cpu(self.parameters.cpu);
        self.len == other.len && self.parameters == on_same_cpu
    }
}

impl Design {
    pub(crate) fn check_same(&self, other: &Self) -> Result<(), Error> {
        if self != other {
            return Err(Error::DifferentBatteries);
        }
        Ok(())
    }

    pub(crate) fn passes(&self, p_value: f64) -> bool {
        self.rounded(p_value) >= self.parameters.alpha
    }

    /// sts reads its p-values back from a file with six decimals.
    pub(crate) fn rounded(&self, p_value: f64) -> f64 {
        match self.parameters.mode {
            Mode::Exact => p_value,
            Mode::Compatible => (p_value * 1e6).round() / 1e6,
        }
    }
}

impl Battery {
    /// Plans the tests of `parameters` for sequences of `len` bits. Any length will do: a test that
    /// needs more gives [`Outcome::NotApplicable`]. It takes about as long as a few runs at most.
    ///
    /// ```
    /// use prs_nist::{Battery, Parameters, Test};
    /// let battery = Battery::new(1_000_000, &Parameters::new())?;
    /// assert_eq!(battery.p_value_count(Test::NonOverlappingTemplate), 148);
    /// # Ok::<(), prs_nist::Error>(())
    /// ```
    ///
    /// # Errors
    /// A parameter outside its range, no test, or [`Error::OutOfMemory`].
    pub fn new(len: usize, parameters: &Parameters) -> Result<Self, Error> {
        parameters.validate()?;
        let plan = |test: &Test| match (test.definition().plan)(len, parameters) {
            Err(Error::NotApplicable(reason)) => Ok(Plan::not_applicable(len, reason)),
            planned => planned,
        };
        let labels = |test: &Test| (test.definition().labels)(parameters);
        Ok(Self {
            plans: parameters
                .tests
                .iter()
                .map(plan)
                .collect::<Result<_, _>>()?,
            labels: Test::ALL.iter().map(labels).collect(),
            design: Arc::new(Design {
                len,
                parameters: parameters.clone(),
            }),
        })
    }

    /// The planned length.
    pub fn sequence_len(&self) -> usize {
        self.design.len
    }

    /// The tests, in order.
    pub fn tests(&self) -> &[Test] {
        &self.design.parameters.tests
    }

    /// The set of constants.
    pub fn mode(&self) -> Mode {
        self.design.parameters.mode
    }

    /// The significance level.
    pub fn alpha(&self) -> f64 {
        self.design.parameters.alpha
    }

    /// Whether a p-value passes: it is at least α, in compatible mode after rounding to six decimals.
    pub fn passes(&self, p_value: f64) -> bool {
        self.design.passes(p_value)
    }

    /// The advisories that `test` has at this length, whatever the sequence.
    pub fn advisories(&self, test: Test) -> &[Advisory] {
        let planned = self.plans().find(|&(own, _)| own == test);
        planned.map_or(&[], |(_, plan)| &plan.advisories)
    }

    /// The number of p-values that `test` gives where it applies; 0 if it is not in the battery.
    pub fn p_value_count(&self, test: Test) -> usize {
        if !self.tests().contains(&test) {
            return 0;
        }
        self.labels[test as usize].count
    }

    /// What tells p-value `index` from the others of `test`, such as `reverse`, `000000011` or `x=-4`.
    pub fn label(&self, test: Test, index: usize) -> Option<String> {
        self.labels[test as usize].get(index)
    }

    /// Runs every test on one sequence, in time about n·log n. [`Test`] has the formulas.
    ///
    /// ```
    /// use prs_nist::{Battery, Parameters, Sequence, Test};
    /// let sequence: Sequence = "1011010101".parse()?;
    /// let report = Battery::new(10, &Parameters::new())?.run(&sequence)?;
    /// assert_eq!(report.get(Test::Frequency).unwrap().statistics()[0].counts, [4, 6]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Length`] and [`Error::OutOfMemory`].
    pub fn run<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Report, Error> {
        self.run_on_threads(sequence.into(), self.design.len >= PARALLEL_LEN, Vec::new())
    }

    pub(crate) fn plans(&self) -> impl Iterator<Item = (Test, &Plan)> {
        self.tests().iter().copied().zip(&self.plans)
    }

    pub(crate) fn run_on_threads(
        &self,
        sequence: View<'_>,
        in_parallel: bool,
        spare: Vec<Statistic>,
    ) -> Result<Report, Error> {
        if sequence.len() != self.design.len {
            return Err(Error::Length {
                planned: self.design.len,
                found: sequence.len(),
            });
        }
        let bits = Bits {
            words: &sequence.to_words(),
            len: sequence.len(),
            cpu: self.design.parameters.cpu,
        };
        let slow = || self.outcomes(bits, true, Vec::new());
        let quick = || self.outcomes(bits, false, spare);
        let (of_slow, of_quick) = if in_parallel {
            join(slow, quick)
        } else {
            (slow(), quick())
        };
        let mut of_slow = of_slow?.into_iter();
        let mut of_quick = of_quick?.into_iter();
        let next = |plan: &Plan| {
            if plan.is_slow {
                of_slow.next()
            } else {
                of_quick.next()
            }
        };
        Ok(Report {
            design: Arc::clone(&self.design),
            outcomes: self.plans.iter().filter_map(next).collect(),
        })
    }

    /// Runs the slow tests, or the others.
    fn outcomes(
        &self,
        bits: Bits<'_>,
        is_slow: bool,
        spare: Vec<Statistic>,
    ) -> Result<Vec<(Test, Outcome)>, Error> {
        let pattern_lens = self.plans.iter().filter_map(|plan| plan.pattern_len);
        let sample = Sample::new(bits, pattern_lens.max().unwrap_or(0), spare);
        let mut outcomes = Vec::with_capacity(self.plans.len());
        for (test, plan) in self.plans().filter(|(_, plan)| plan.is_slow == is_slow) {
            let outcome = match (plan.run)(&sample) {
                Ok(statistics) => Outcome::Computed(Computed {
                    statistics,
                    advisories: plan.advisories.clone(),
                }),
                Err(Error::NotApplicable(reason)) => Outcome::NotApplicable(reason),
                Err(error) => return Err(error),
            };
            outcomes.push((test, outcome));
        }
        Ok(outcomes)
    }
}

impl fmt::Debug for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Battery")
            .field("len", &self.design.len)
            .field("parameters", &self.design.parameters)
            .finish_non_exhaustive()
    }
}
