//! All that an assessment has summed, in a form that can be stored without loss.

use prs_core::parts::Part;
use prs_core::schema::{Text, Version};
use serde::{Deserialize, Serialize};

use super::evidence::Evidence;
use super::row::BINS;
use super::{Assessment, Row};
use crate::battery::Design;
use crate::schema::plan_again;
use crate::{Battery, Parameters};

/// So many that twice the streams of all parts can still be counted.
const MAX_STREAMS: u64 = u64::MAX / 2 / Part::MAX_COUNT as u64;

/// The member `state` of an assessment.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AssessmentState {
    version: Version<1>,
    length: usize,
    parameters: Parameters,
    streams: u64,
    rows: Vec<RowState>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct RowState {
    histogram: [u64; BINS],
    passed: u64,
    least_p_value: Text<f64>,
    evidence: Option<[Text<u128>; 3]>,
    totals: Option<Vec<Text<u128>>>,
}

impl From<&Assessment> for AssessmentState {
    fn from(assessment: &Assessment) -> Self {
        let state = |row: &Row| RowState {
            histogram: row.histogram,
            passed: row.passed,
            least_p_value: Text(row.least_p_value),
            evidence: row.evidence.map(|evidence| evidence.sums().map(Text)),
            totals: (row.totals.as_ref())
                .map(|totals| totals.sums().iter().copied().map(Text).collect()),
        };
        Self {
            version: Version,
            length: assessment.design.len,
            parameters: assessment.design.parameters.clone(),
            streams: assessment.streams,
            rows: assessment.rows.iter().map(state).collect(),
        }
    }
}

impl AssessmentState {
    /// The length of each stream.
    pub fn sequence_len(&self) -> usize {
        self.length
    }

    /// Plans the battery that it was made with.
    pub fn battery(&self) -> Result<Battery, String> {
        plan_again(self.length, &self.parameters)
    }

    /// The assessment again. Sums that no streams can give are refused.
    pub fn restore(&self, battery: &Battery) -> Result<Assessment, String> {
        let mut assessment = Assessment::new(battery);
        let fits = self.is_of(battery) && self.rows.len() == assessment.rows.len();
        if !fits || self.streams > MAX_STREAMS {
            return Err("the state of the assessment does not fit its parameters".to_owned());
        }
        assessment.streams = self.streams;
        for (row, state) in assessment.rows.iter_mut().zip(&self.rows) {
            let restored = state.restore(row, self.streams, self.length);
            restored.ok_or_else(|| format!("the sums of {} are impossible", row.test()))?;
        }
        Ok(assessment)
    }

    /// Whether it was made with such a battery.
    pub fn is_of(&self, battery: &Battery) -> bool {
        let design = Design {
            len: self.length,
            parameters: self.parameters.clone(),
        };
        design == *battery.design
    }
}

impl RowState {
    fn restore(&self, row: &mut Row, streams: u64, len: usize) -> Option<()> {
        let tested = self.histogram.into_iter().try_fold(0, u64::checked_add)?;
        let Text(least_p_value) = self.least_p_value;
        if tested > streams || self.passed > tested || !(0.0..=1.0).contains(&least_p_value) {
            return None;
        }
        row.evidence = match (row.evidence, self.evidence) {
            (Some(_), Some(sums)) => Some(Evidence::restored(sums.map(|Text(sum)| sum), tested)?),
            (None, None) => None,
            (Some(_), None) | (None, Some(_)) => return None,
        };
        row.totals = match (&row.totals, &self.totals) {
            (Some(empty), Some(sums)) => {
                let sums = sums.iter().map(|&Text(sum)| sum).collect();
                Some(empty.restored(sums, tested, len)?)
            }
            (None, None) => None,
            (Some(_), None) | (None, Some(_)) => return None,
        };
        row.histogram = self.histogram;
        row.passed = self.passed;
        row.least_p_value = least_p_value;
        Some(())
    }
}
