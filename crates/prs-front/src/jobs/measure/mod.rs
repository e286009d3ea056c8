//! `measure`: measures of one sequence, or of each member of a family and of the family.

mod goal;
mod measured;
mod quantity;
mod tasks;

use serde::{Deserialize, Serialize};

pub use self::measured::Measured;
pub use self::quantity::{FamilyMeasure, Quantity, quantity};
pub use self::tasks::{Task, join, plan, work};
use crate::report::document::Walk;
use crate::source::Account;

pub const COMMAND: &str = "measure";

/// What is asked.
pub struct Wanted {
    /// If there are none and no `lags`, the usual ones are taken.
    pub measures: Vec<Quantity>,
    /// It turns C_k and Q_k into their maxima over lags up to this.
    pub max_lag: Option<usize>,
    /// If there are any, the largest window sum with them is wanted too.
    pub lags: Vec<usize>,
    pub profile: bool,
}

/// What is measured.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subject {
    pub inputs: Vec<Account>,
    /// For each member, the index of its input.
    pub input_of_member: Vec<usize>,
    pub walk: Walk,
    pub shows_profile: bool,
}
