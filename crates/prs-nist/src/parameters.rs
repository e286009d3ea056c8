//! The choice of tests and their parameters. Those of a single test are set in its own file.

use std::collections::BTreeSet;

use prs_core::CpuLevel;

use crate::{Error, Test, suite};

/// Which constants the tests use.
///
/// The modes differ in the class probabilities of OverlappingTemplate, LinearComplexity and
/// LongestRun with M = 10⁴, and in the rounding of an [`Assessment`](crate::Assessment). The
/// [`Verdict`](crate::Verdict) always takes the exact probabilities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Mode {
    /// Computed exactly for the parameters.
    #[default]
    Exact,
    /// The constants of NIST's program sts 2.1.2.
    Compatible,
}

/// The choice of tests and all their parameters. The defaults are those of sts 2.1.2.
///
/// Ranges are checked when a [`Battery`](crate::Battery) is planned.
///
/// ```
/// use prs_nist::{Battery, Mode, Parameters, Test};
/// let parameters = Parameters::new().mode(Mode::Compatible).tests([Test::Serial]).serial_len(8);
/// assert!(Battery::new(10_000, &parameters).is_ok());
/// assert!(Battery::new(10_000, &parameters.serial_len(99)).is_err());
/// ```
///
/// The serde form leaves out the CPU level.
// Saved results hold these fields, and those of the options, by their names. A new one needs a default.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Parameters {
    #[cfg_attr(
        feature = "serde",
        serde(deserialize_with = "crate::schema::tests_in_order")
    )]
    pub(crate) tests: Vec<Test>,
    pub(crate) mode: Mode,
    #[cfg_attr(feature = "serde", serde(with = "prs_core::schema::text"))]
    pub(crate) alpha: f64,
    #[cfg_attr(feature = "serde", serde(skip, default = "CpuLevel::detect"))]
    pub(crate) cpu: CpuLevel,
    pub(crate) block_frequency: suite::block_frequency::Options,
    pub(crate) longest_run: suite::longest_run::Options,
    pub(crate) rank: suite::rank::Options,
    pub(crate) fft: suite::fft::Options,
    pub(crate) non_overlapping_template: suite::non_overlapping_template::Options,
    pub(crate) overlapping_template: suite::overlapping_template::Options,
    pub(crate) universal: suite::universal::Options,
    pub(crate) approximate_entropy: suite::approximate_entropy::Options,
    pub(crate) serial: suite::serial::Options,
    pub(crate) linear_complexity: suite::linear_complexity::Options,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            tests: Test::ALL.to_vec(),
            mode: Mode::Exact,
            alpha: 0.01,
            cpu: CpuLevel::detect(),
            block_frequency: Default::default(),
            longest_run: Default::default(),
            rank: Default::default(),
            fft: Default::default(),
            non_overlapping_template: Default::default(),
            overlapping_template: Default::default(),
            universal: Default::default(),
            approximate_entropy: Default::default(),
            serial: Default::default(),
            linear_complexity: Default::default(),
        }
    }
}

impl Parameters {
    /// All tests, with exact constants.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only these tests. They run in the order of [`Test::ALL`].
    pub fn tests(self, tests: impl IntoIterator<Item = Test>) -> Self {
        let tests = BTreeSet::from_iter(tests).into_iter().collect();
        Self { tests, ..self }
    }

    /// The set of constants.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// The significance level of each p-value and of the overall verdict: 0.01 by default.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// Use at most this CPU level.
    pub fn cpu(self, cpu: CpuLevel) -> Self {
        Self { cpu, ..self }
    }

    /// Also the parameters of a test that is not chosen must be in their range.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        if self.tests.is_empty() {
            return Err(Error::NoTests);
        }
        if !(self.alpha > 0.0 && self.alpha < 1.0) {
            return Err(Error::Alpha);
        }
        let validate = |test: &Test| (test.definition().validate)(self);
        Test::ALL.iter().try_for_each(validate)
    }
}
