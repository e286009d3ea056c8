//! The 15 tests of SP 800-22, one file each.
//!
//! A file holds all that is particular to its test: the parameters, when it applies, the advice,
//! the statistic, the p-value and the plain twin. The rest of the crate sees only its
//! [`Definition`]. n is the number of bits, M a block length, and t the number of whole blocks.

pub(crate) mod approximate_entropy;
pub(crate) mod block_frequency;
pub(crate) mod cumulative_sums;
pub(crate) mod fft;
pub(crate) mod frequency;
pub(crate) mod linear_complexity;
pub(crate) mod longest_run;
pub(crate) mod non_overlapping_template;
pub(crate) mod overlapping_template;
pub(crate) mod random_excursions;
pub(crate) mod random_excursions_variant;
pub(crate) mod rank;
pub(crate) mod runs;
pub(crate) mod serial;
pub(crate) mod universal;

use crate::plan::{Labels, Plan};
use crate::{Error, Parameters};

/// What the battery needs to know of a test.
pub(crate) struct Definition {
    /// The name in NIST's reports.
    pub(crate) name: &'static str,
    /// What the test looks at, in a few plain words.
    pub(crate) description: &'static str,
    /// Checks the ranges of the test's own parameters.
    pub(crate) validate: fn(&Parameters) -> Result<(), Error>,
    pub(crate) labels: fn(&Parameters) -> Labels,
    /// Plans for a length and valid parameters. [`Error::NotApplicable`] is an outcome, no failure.
    pub(crate) plan: fn(usize, &Parameters) -> Result<Plan, Error>,
}

/// The least length that the standard recommends for any test.
const LEAST_RECOMMENDED_LEN: usize = 100;

/// What it recommends for the tests that look at rare events.
const MILLION: usize = 1_000_000;

/// The [`Definition::validate`] of a test without parameters.
fn no_parameters(_: &Parameters) -> Result<(), Error> {
    Ok(())
}
