//! The object `measure`.

use prs_core::{serde_as_text, serde_through};
use serde::{Deserialize, Serialize};

use super::{Exact, WitnessRecord};
use crate::measures::energy::merit_factor;
use crate::{
    Annihilator, Approximation, Evidence, Finding, Fork, Measure, Mirror, PeriodicRecurrence,
    Recurrence, Shift, Typical,
};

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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub merit_factor: Option<Exact>,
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
            merit_factor: None,
        }
        .with_merit_factor()
    }

    fn evidence(&self, measure: Measure, witness: WitnessRecord) -> Result<Evidence, String> {
        Ok(match witness {
            WitnessRecord::Sum { .. } => Evidence::Sum(witness.try_into()?),
            WitnessRecord::Pattern { .. } => Evidence::Pattern(witness.try_into()?),
            WitnessRecord::Recurrence { taps } if measure == Measure::LinearComplexity => {
                let (Some(len), Some(jumps)) = (self.length, &self.jumps) else {
                    return Err("the witness of L needs the members length and jumps".to_owned());
                };
                let recurrence = Recurrence::restore(&taps, jumps, len);
                Evidence::Recurrence(recurrence.ok_or("the taps, jumps and length of L disagree")?)
            }
            WitnessRecord::Recurrence { taps } => {
                Evidence::PeriodicRecurrence(PeriodicRecurrence { taps })
            }
            WitnessRecord::Mirror { left, right } => Evidence::Mirror(Mirror { left, right }),
            WitnessRecord::Annihilator { monomials } => {
                Evidence::Annihilator(Annihilator { monomials })
            }
            WitnessRecord::Fork {
                first,
                second,
                agreeing,
            } => Evidence::Fork(Fork {
                first,
                second,
                agreeing,
            }),
            WitnessRecord::Shift { lag } => Evidence::Shift(Shift { lag }),
            WitnessRecord::Approximation { f, q } => {
                let whole =
                    |text: String| text.parse().map_err(|_| "f and q must be whole numbers");
                Evidence::Approximation(Approximation {
                    f: whole(f)?,
                    q: whole(q)?,
                })
            }
            WitnessRecord::Wave { .. }
            | WitnessRecord::Relation(_)
            | WitnessRecord::Repeats(_)
            | WitnessRecord::Cross { .. }
            | WitnessRecord::Code { .. }
            | WitnessRecord::Unmet { .. }
            | WitnessRecord::Closest { .. } => {
                return Err(format!("the witness is not one of {measure}"));
            }
        })
    }

    /// Adds that of an exact energy.
    pub(super) fn with_merit_factor(self) -> Self {
        let is_energy = self.exact && self.measure.parse() == Ok(Measure::Energy);
        let len = self.length.filter(|_| is_energy);
        let merit_factor = len
            .and_then(|len| merit_factor(len, &self.lower.0))
            .map(Exact);
        Self {
            merit_factor,
            ..self
        }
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
