use std::cell::OnceCell;
use std::fmt;
use std::sync::Arc;

use prs_core::View;
use prs_core::internal::{join, sequence_of};

use crate::statistics::excursions::{CYCLE_STATES, VISIT_STATES, states};
use crate::statistics::{Bits, templates};
use crate::step::{Shared, Step};
use crate::{Advisory, Error, Mode, Outcome, Parameters, Test};

/// From this length on, the FFT test is worth a thread of its own.
const PARALLEL_LEN: usize = 1 << 18;

/// Tests planned for one length. It keeps tables and buffers, and threads can share it.
///
/// The FFT test takes about 5 bytes a bit for each running thread. If the length has a prime factor
/// above 5 it takes 13, and the plan another 21. The other tests take little.
pub struct Battery {
    pub(crate) design: Arc<Design>,
    steps: Vec<Step>,
    templates: Vec<u32>,
}

/// What two batteries must share for their results to be assessed together.
#[derive(Debug, PartialEq)]
pub(crate) struct Design {
    pub(crate) len: usize,
    pub(crate) parameters: Parameters,
}

impl Design {
    pub(crate) fn check_same(&self, other: &Self) -> Result<(), Error> {
        let is_same = self.len == other.len
            && self.parameters == other.parameters.clone().cpu(self.parameters.cpu);
        if is_same {
            Ok(())
        } else {
            Err(Error::DifferentBatteries)
        }
    }

    pub(crate) fn passes(&self, p_value: f64) -> bool {
        self.rounded(p_value) >= self.parameters.alpha
    }

    /// sts reads its p-values back from a file with six decimals.
    pub(crate) fn rounded(&self, p_value: f64) -> f64 {
        if self.parameters.mode == Mode::Compatible {
            (p_value * 1e6).round() / 1e6
        } else {
            p_value
        }
    }
}

impl Battery {
    /// Plans the tests of `parameters` for sequences of `len` bits. Any length will do: a test that
    /// needs more gives [`Outcome::NotApplicable`].
    ///
    /// # Errors
    /// A parameter outside its range, or no test.
    pub fn new(len: usize, parameters: &Parameters) -> Result<Self, Error> {
        parameters.validate()?;
        let steps = parameters
            .tests
            .iter()
            .map(|&test| Step::plan(test, len, parameters))
            .collect();
        let has_templates = parameters.tests.contains(&Test::NonOverlappingTemplate);
        let templates = if has_templates {
            templates::aperiodic(parameters.template_len)
        } else {
            Vec::new()
        };
        Ok(Self {
            design: Arc::new(Design {
                len,
                parameters: parameters.clone(),
            }),
            steps,
            templates,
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
        self.steps
            .iter()
            .find(|step| step.test == test)
            .map_or(&[], |step| &step.advisories)
    }

    /// The number of p-values that `test` gives where it applies; 0 if it is not in the battery.
    pub fn p_value_count(&self, test: Test) -> usize {
        match test {
            _ if !self.tests().contains(&test) => 0,
            Test::CumulativeSums | Test::Serial => 2,
            Test::NonOverlappingTemplate => self.templates.len(),
            Test::RandomExcursions => states(CYCLE_STATES).count(),
            Test::RandomExcursionsVariant => states(VISIT_STATES).count(),
            _ => 1,
        }
    }

    /// What tells p-value `index` from the others of `test`, such as `reverse`, `000000011` or `x=-4`.
    pub fn label(&self, test: Test, index: usize) -> Option<String> {
        let state = |reach: i64| states(reach).nth(index).map(|state| format!("x={state:+}"));
        match test {
            Test::CumulativeSums => ["forward", "reverse"].get(index).map(ToString::to_string),
            Test::Serial => ["first difference", "second difference"]
                .get(index)
                .map(ToString::to_string),
            Test::NonOverlappingTemplate => {
                let template = u64::from(*self.templates.get(index)?);
                Some(format!(
                    "{:b}",
                    sequence_of(vec![template], self.design.parameters.template_len)
                ))
            }
            Test::RandomExcursions => state(CYCLE_STATES),
            Test::RandomExcursionsVariant => state(VISIT_STATES),
            _ => None,
        }
    }

    /// Runs every test on one sequence, in time about n·log n.
    ///
    /// # Errors
    /// [`Error::Length`].
    pub fn run<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Report, Error> {
        self.run_on_threads(sequence.into(), self.design.len >= PARALLEL_LEN)
    }

    pub(crate) fn run_on_threads(
        &self,
        sequence: View<'_>,
        in_parallel: bool,
    ) -> Result<Report, Error> {
        let Design {
            len,
            ref parameters,
        } = *self.design;
        if sequence.len() != len {
            return Err(Error::Length {
                planned: len,
                found: sequence.len(),
            });
        }
        let words = sequence.to_words();
        let run = |is_fft: bool| -> Vec<(Test, Outcome)> {
            let (bits, templates) = (
                Bits {
                    words: &words,
                    len,
                    cpu: parameters.cpu,
                },
                &self.templates,
            );
            let shared = Shared {
                bits,
                parameters,
                templates,
                patterns: OnceCell::new(),
                cycles: OnceCell::new(),
            };
            let steps = self
                .steps
                .iter()
                .filter(|step| (step.test == Test::Fft) == is_fft);
            steps.map(|step| (step.test, step.run(&shared))).collect()
        };
        let (mut outcomes, others) = if in_parallel {
            join(|| run(true), || run(false))
        } else {
            (run(true), run(false))
        };
        outcomes.extend(others);
        outcomes.sort_by_key(|&(test, _)| test);
        Ok(Report {
            design: Arc::clone(&self.design),
            outcomes,
        })
    }
}

impl fmt::Debug for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Battery");
        fields
            .field("len", &self.design.len)
            .field("parameters", &self.design.parameters)
            .finish_non_exhaustive()
    }
}

/// The outcomes of a [`Battery`] on one sequence.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub(crate) design: Arc<Design>,
    outcomes: Vec<(Test, Outcome)>,
}

impl Report {
    /// Each test with its outcome, in order.
    pub fn outcomes(&self) -> &[(Test, Outcome)] {
        &self.outcomes
    }

    /// The outcome of `test`, if it is in the battery.
    pub fn get(&self, test: Test) -> Option<&Outcome> {
        self.outcomes
            .iter()
            .find(|(own, _)| *own == test)
            .map(|(_, outcome)| outcome)
    }

    pub(crate) fn into_outcomes(self) -> impl Iterator<Item = Outcome> {
        self.outcomes.into_iter().map(|(_, outcome)| outcome)
    }
}
