//! The JSON schema of this crate's results, which is also that of the `prs` command.
//!
//! A record has the members of one object. Members may be added, and none is removed or changes its
//! meaning. Not part of the public API: the results themselves implement serde's traits.

mod across;
mod attained;
mod diagnosis;
mod exact;
mod finding;
mod possible;
mod refutation;
mod task;
mod witness;
mod words;

pub use self::attained::{Attained, CELL_BYTES, within};
pub use self::exact::Exact;
pub use self::finding::FindingRecord;
pub use self::refutation::{FINDING_VERSION, RefutationRecord};
pub use self::task::Proven;
pub use self::witness::WitnessRecord;
