//! The object `measure`.

use prs_core::{serde_as_text, serde_through};
use serde::{Deserialize, Serialize};

use super::{Exact, WitnessRecord};
use crate::{Annihilator, Evidence, Finding, Measure, Mirror, Recurrence, Typical};

/// What is proven of one measure, of a sequence or of a family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(
    missing_docs,
    reason = "the manual of the command explains the members"
)]
pub struct FindingRecord {
    pub measure: String,
    pub member: Option<usize>,
    pub lower: Exact,
    pub upper: Exact,
    pub exact: bool,
    pub witness: Option<WitnessRecord>,
    pub typical: Option<Typical>,
    pub length: Option<usize>,
    pub jumps: Option<Vec<usize>>,
}

impl FindingRecord {
    /// With typical values that the caller has at hand.
    pub fn new(finding: &Finding, typical: Option<Typical>) -> Self {
        Self {
            measure: finding.measure.to_string(),
            member: None,
            lower: Exact(finding.lower.clone()),
            upper: Exact(finding.upper.clone()),
            exact: finding.exact().is_some(),
            witness: finding.witness.as_ref().map(WitnessRecord::from),
            typical,
            length: finding.len,
            jumps: finding.witness.as_ref().and_then(jumps_of),
        }
    }

    fn evidence(&self, measure: Measure, witness: WitnessRecord) -> Result<Evidence, String> {
        Ok(match (measure, witness) {
            (Measure::WellDistribution | Measure::Correlation(_) | Measure::Combined(_), sum) => {
                Evidence::Sum(sum.try_into()?)
            }
            (Measure::Normality(_), count) => Evidence::Pattern(count.try_into()?),
            (Measure::LinearComplexity, WitnessRecord::Recurrence { taps }) => {
                let (Some(len), Some(jumps)) = (self.length, &self.jumps) else {
                    return Err("the witness of L needs the members length and jumps".to_owned());
                };
                let recurrence = Recurrence::restore(&taps, jumps, len);
                Evidence::Recurrence(recurrence.ok_or("the taps, jumps and length of L disagree")?)
            }
            (Measure::Symmetry, WitnessRecord::Mirror { left, right }) => {
                Evidence::Mirror(Mirror { left, right })
            }
            (Measure::ExpansionComplexity, WitnessRecord::Annihilator { monomials }) => {
                Evidence::Annihilator(Annihilator { monomials })
            }
            (Measure::LinearComplexity | Measure::Symmetry | Measure::ExpansionComplexity, _) => {
                return Err(format!("the witness is not one of {measure}"));
            }
        })
    }
}

/// For an exact L, the lengths at which its profile rises.
pub(super) fn jumps_of(evidence: &Evidence) -> Option<Vec<usize>> {
    let Evidence::Recurrence(recurrence) = evidence else {
        return None;
    };
    Some(recurrence.jumps().map(|(len, _)| len).collect())
}

impl From<&Finding> for FindingRecord {
    fn from(finding: &Finding) -> Self {
        let typical = finding.len.and_then(|len| finding.measure.typical(len));
        Self::new(finding, typical)
    }
}

impl TryFrom<FindingRecord> for Finding {
    type Error = String;

    fn try_from(mut record: FindingRecord) -> Result<Self, String> {
        let measure = record.measure.parse::<Measure>();
        let measure = measure.map_err(|error| error.to_string())?;
        let [lower, upper] = [&record.lower.0, &record.upper.0];
        if lower > upper || record.exact != (lower == upper) {
            return Err(format!("lower, upper and exact of {measure} disagree"));
        }
        let witness = record.witness.take();
        let witness = witness.map(|witness| record.evidence(measure, witness));
        let finding = Self {
            measure,
            lower: record.lower.0,
            upper: record.upper.0,
            witness: witness.transpose()?,
            len: record.length,
        };
        finding.check_possible()?;
        Ok(finding)
    }
}

serde_through!(
    /// As an item of `measures` in the JSON of `prs measure`.
    Finding,
    FindingRecord
);

serde_as_text!(
    /// As its name, such as `C2`.
    Measure
);
