//! `measure`: measures of one sequence, or of each member of a family and of the family.

mod measured;

use anyhow::anyhow;
use prs_bounds::Measure;
use prs_bounds::prs_measures::Error;
use prs_bounds::prs_measures::agenda::{Agenda, Quantity};
use serde::{Deserialize, Serialize};

pub use self::measured::Measured;
use crate::caller::Dialect;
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

impl Wanted {
    pub fn agenda(self) -> Agenda {
        let mut quantities = self.measures;
        let lags = (!self.lags.is_empty()).then_some(Quantity::Lags(self.lags));
        // The usual measures have L.
        let is_usual = quantities.is_empty() && lags.is_none();
        let of_profile = Measure::LinearComplexity.into();
        if self.profile && !is_usual && !quantities.contains(&of_profile) {
            quantities.push(of_profile);
        }
        quantities.extend(lags);
        self.max_lag
            .into_iter()
            .fold(Agenda::new(quantities), Agenda::max_lag)
    }
}

/// Names the option that is at fault.
pub fn with_remedy(error: Error, dialect: Dialect) -> anyhow::Error {
    match error {
        Error::NoLags => anyhow!(
            "{} needs a Ck or Qk in {}",
            dialect.option("max-lag"),
            dialect.option("measures")
        ),
        Error::Of {
            quantity: Quantity::Lags(_),
            cause,
        } => anyhow!("--lags: {cause}"),
        Error::Of {
            quantity: Quantity::UpToLag(measure, _),
            cause,
        } => anyhow!("{measure}: {cause}"),
        other => other.into(),
    }
}
