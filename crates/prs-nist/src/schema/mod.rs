//! The JSON schema of this crate's results, which is also that of the `prs` command.
//!
//! A record has the members of one object. Members may be added, and none is removed or changes its
//! meaning. The member `state` has a version of its own, and holds what reads back without loss.
//! Not part of the public API: the results themselves implement serde's traits.
#![allow(
    missing_docs,
    reason = "the manual of the command explains the members"
)]

mod assessment;
mod report;
mod tally;

use std::collections::BTreeSet;

use prs_core::io::MAX_TERMS;
use prs_core::serde_as_text;
use serde::{Deserialize, Deserializer};

pub use self::assessment::{RowRecord, VerdictRecord};
pub use self::report::{ResultRecord, StreamRecord, TestRecord};
pub use self::tally::TallyRecord;
pub use crate::assessment::state::AssessmentState;
use crate::{Battery, Parameters, Test};

serde_as_text!(
    /// As its name in NIST's reports.
    Test
);

/// As [`Parameters::tests`] keeps them.
pub(crate) fn tests_in_order<'de, D: Deserializer<'de>>(saved: D) -> Result<Vec<Test>, D::Error> {
    BTreeSet::deserialize(saved).map(Vec::from_iter)
}

/// The battery of a saved result, whose length may be anything.
pub(crate) fn plan_again(len: usize, parameters: &Parameters) -> Result<Battery, String> {
    if len as u64 > MAX_TERMS {
        return Err(format!("the length is past the limit of {MAX_TERMS} bits"));
    }
    Battery::new(len, parameters).map_err(|error| error.to_string())
}
