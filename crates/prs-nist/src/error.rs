//! The errors of this crate.

use std::ops::RangeInclusive;

use prs_core::internal::is_available;
use prs_core::io::ReadError;

use crate::{Reason, Test};

/// Why tests could not be planned, run or combined.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A whole-number parameter outside its range.
    #[error("the {name} must be from {least} to {most}, not {value}")]
    OutOfRange {
        /// The parameter, in words.
        name: &'static str,
        /// The value that was given.
        value: usize,
        /// The least value allowed.
        least: usize,
        /// The greatest value allowed.
        most: usize,
    },
    /// A significance level that is not strictly between 0 and 1.
    #[error("the significance level must be above 0 and below 1")]
    Alpha,
    /// An FFT variance divisor that is not from 1 to 100.
    #[error("the FFT variance divisor must be from 1 to 100")]
    VarianceDivisor,
    /// A battery with no tests.
    #[error("no test is chosen")]
    NoTests,
    /// A sequence whose length is not the one that the battery was planned for.
    #[error("the battery is planned for {planned} bits, but the sequence has {found}")]
    Length {
        /// The planned length.
        planned: usize,
        /// The length given.
        found: usize,
    },
    /// Results of batteries with different lengths or parameters.
    #[error("the results come from batteries with different lengths or parameters")]
    DifferentBatteries,
    /// A statistic of [`paper`](crate::paper) that cannot be computed.
    #[error("{0}")]
    NotApplicable(Reason),
    /// Text that names no [`Test`].
    #[error("{0:?} is not a test; the tests are {names}", names = test_names())]
    UnknownTest(String),
    /// The system refused the memory that a test needs.
    #[error(
        "out of memory: a test needs another {} MB; shorter sequences need less",
        bytes.div_ceil(1_000_000)
    )]
    OutOfMemory {
        /// The size of the request.
        bytes: usize,
    },
    /// The fault of a [`Generator`](prs_core::Generator).
    #[error(transparent)]
    Generator(#[from] prs_core::GeneratorError),
}

/// Why [`Battery::assess_reader`](crate::Battery::assess_reader) has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReaderError {
    /// The input has a fault, or is too short.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The tests could not be run.
    #[error(transparent)]
    Battery(#[from] Error),
}

impl Error {
    pub(crate) fn of_transform(refusal: prs_fft::OutOfMemory) -> Self {
        Self::OutOfMemory {
            bytes: refusal.bytes,
        }
    }
}

fn test_names() -> String {
    let names: Vec<&str> = Test::ALL.iter().map(|test| test.name()).collect();
    names.join(", ")
}

/// Asks for memory that is about to be allocated.
pub(crate) fn check_memory(bytes: usize) -> Result<(), Error> {
    if !is_available(bytes) {
        return Err(Error::OutOfMemory { bytes });
    }
    Ok(())
}

pub(crate) fn check_range(
    name: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
) -> Result<(), Error> {
    let (least, most) = range.into_inner();
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::OutOfRange {
            name,
            value,
            least,
            most,
        })
    }
}
