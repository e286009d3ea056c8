//! The JSON schema of this crate's results, which is also that of the `prs` command.
//!
//! A record has the members of one object. Members may be added, and none is removed or changes its
//! meaning. Not part of the public API: the results themselves implement serde's traits.
#![allow(
    missing_docs,
    reason = "the manual of the command explains the members"
)]

mod bound;
mod claim;
mod results;
mod sweep;

pub use self::bound::{BoundRecord, CheckRecord};
pub use self::results::{FamilyCertificateRecord, OutlookRecord};
pub use self::sweep::{RowRecord, SkippedRecord};

/// The level of `forces_pass` and `forces_fail`, where none is given: the standard's.
const ALPHA: f64 = 0.01;
