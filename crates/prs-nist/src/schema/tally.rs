//! A tally in a part or a checkpoint of the command, or on its way from a worker.

use serde::{Deserialize, Serialize};

use super::AssessmentState;
use crate::parts::tally::First;
use crate::parts::timeline::Timeline;
use crate::{Battery, Tally};

/// A [`Tally`] with only the state of its assessment, which needs no battery until it is restored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TallyRecord {
    /// Of all its streams.
    pub assessment: AssessmentState,
    first: Option<First>,
    #[serde(default)]
    timeline: Timeline,
}

impl From<&Tally> for TallyRecord {
    fn from(tally: &Tally) -> Self {
        Self {
            assessment: (&tally.assessment).into(),
            first: tally.first.clone(),
            timeline: tally.timeline.clone(),
        }
    }
}

impl TallyRecord {
    /// The least number of a stream, if it has any.
    pub fn first_stream(&self) -> Option<u64> {
        self.first.as_ref().map(|first| first.stream)
    }

    /// The tally again, if it was made with such a battery.
    pub fn restore(&self, battery: &Battery) -> Result<Tally, String> {
        Ok(Tally {
            assessment: self.assessment.restore(battery)?,
            first: self.first.clone(),
            timeline: self.timeline.clone(),
        })
    }
}
