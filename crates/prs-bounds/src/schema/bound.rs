//! The objects `enclosure`, `bound` and `theorem`.

use prs_core::schema::{Text, named};
use prs_core::{serde_as_text, serde_through};
use prs_measures::schema::Exact;
use serde::{Deserialize, Serialize};

use super::ALPHA;
use crate::{Bound, Check, Doubt, Enclosure, Hypothesis, Relation, Status, Test, Theorem};

serde_as_text!(
    /// As its id, such as `weil-c2`.
    Theorem
);

#[derive(Serialize, Deserialize)]
struct EnclosureRecord {
    lower: Exact,
    upper: Exact,
    #[serde(skip_deserializing)]
    approximate: [f64; 2],
}

impl From<&Enclosure> for EnclosureRecord {
    fn from(enclosure: &Enclosure) -> Self {
        Self {
            lower: Exact(enclosure.lower.clone()),
            upper: Exact(enclosure.upper.clone()),
            approximate: enclosure.to_f64(),
        }
    }
}

impl TryFrom<EnclosureRecord> for Enclosure {
    type Error = crate::Error;

    fn try_from(record: EnclosureRecord) -> Result<Self, crate::Error> {
        Self::between(record.lower.0, record.upper.0)
    }
}

serde_through!(
    /// As `lower` and `upper`, which are exact strings, and `approximate`.
    Enclosure,
    EnclosureRecord
);

#[derive(Serialize, Deserialize)]
struct HypothesisRecord {
    statement: String,
    status: String,
    reason: Option<String>,
}

impl From<&Hypothesis> for HypothesisRecord {
    fn from(hypothesis: &Hypothesis) -> Self {
        Self {
            statement: hypothesis.statement.clone(),
            status: hypothesis.status.to_string(),
            reason: match hypothesis.status {
                Status::Unknown(doubt) => Some(doubt.to_string()),
                Status::Met | Status::Assumed | Status::NotMet => None,
            },
        }
    }
}

impl TryFrom<HypothesisRecord> for Hypothesis {
    type Error = String;

    fn try_from(record: HypothesisRecord) -> Result<Self, String> {
        use Doubt::{NotFactored, OrderNotKnown, ProbablePrime, TooCostly};
        let doubts = [ProbablePrime, NotFactored, OrderNotKnown, TooCostly];
        let doubt = record
            .reason
            .map(|reason| named(doubts, &reason))
            .transpose()?;
        let statuses = [Status::Met, Status::Assumed, Status::NotMet].into_iter();
        let status = named(statuses.chain(doubt.map(Status::Unknown)), &record.status)?;
        Ok(Self::new(record.statement, status))
    }
}

serde_through!(Hypothesis, HypothesisRecord);

#[derive(Debug, Serialize, Deserialize)]
pub struct BoundRecord {
    theorem: Theorem,
    statement: String,
    subject: String,
    relation: String,
    hypotheses: Vec<Hypothesis>,
    bound: Option<Enclosure>,
    growth: Option<Enclosure>,
    vacuous: Option<bool>,
    test: Option<Test>,
    least_p_value: Option<f64>,
    forces_pass: bool,
    greatest_p_value: Option<f64>,
    forces_fail: bool,
    constants: Option<String>,
    /// The least and the greatest again, since many readers of JSON lose the last bit of a float.
    exact_p_values: Option<[Option<Text<f64>>; 2]>,
}

impl BoundRecord {
    pub fn new(bound: &Bound, alpha: f64) -> Self {
        let p_values = [bound.least_p_value, bound.greatest_p_value];
        Self {
            theorem: bound.theorem,
            statement: bound.statement.clone(),
            subject: bound.subject.clone(),
            relation: bound.relation.to_string(),
            hypotheses: bound.hypotheses.clone(),
            bound: bound.value.clone(),
            growth: bound.growth.clone(),
            vacuous: bound.vacuous,
            test: bound.test,
            least_p_value: bound.least_p_value,
            forces_pass: bound.forces_pass(alpha),
            greatest_p_value: bound.greatest_p_value,
            forces_fail: bound.forces_fail(alpha),
            constants: bound.test.map(|_| "exact".to_owned()),
            exact_p_values: bound
                .test
                .map(|_| p_values.map(|p_value| p_value.map(Text))),
        }
    }
}

impl From<&Bound> for BoundRecord {
    fn from(bound: &Bound) -> Self {
        Self::new(bound, ALPHA)
    }
}

impl TryFrom<BoundRecord> for Bound {
    type Error = String;

    fn try_from(record: BoundRecord) -> Result<Self, String> {
        let p_values = match record.exact_p_values {
            Some(exact) => exact.map(|p_value| p_value.map(|Text(p_value)| p_value)),
            None => [record.least_p_value, record.greatest_p_value],
        };
        let are_probabilities = p_values
            .iter()
            .flatten()
            .all(|p_value| (0.0..=1.0).contains(p_value));
        // A check divides by the growth.
        let is_positive = |growth: &Enclosure| growth.upper > crate::BigInt::ZERO.into();
        if !are_probabilities || !record.growth.as_ref().is_none_or(is_positive) {
            return Err(format!(
                "a number of {} is out of its range",
                record.theorem
            ));
        }
        let [least_p_value, greatest_p_value] = p_values;

        Ok(Self {
            theorem: record.theorem,
            statement: record.statement,
            subject: record.subject,
            hypotheses: record.hypotheses,
            relation: named(Relation::ALL, &record.relation)?,
            value: record.bound,
            growth: record.growth,
            vacuous: record.vacuous,
            test: record.test,
            least_p_value,
            greatest_p_value,
        })
    }
}

serde_through!(
    /// As an item of `bounds` in the JSON of `prs certify`, at the level 0.01. One that is read is
    /// only as good as its source.
    Bound,
    BoundRecord
);

#[derive(Debug, Serialize, Deserialize)]
pub struct CheckRecord {
    #[serde(flatten)]
    bound: BoundRecord,
    lhs: Option<Enclosure>,
    slack: Option<Enclosure>,
    ratio: Option<f64>,
    verdict: String,
}

impl CheckRecord {
    pub fn new(check: &Check, alpha: f64) -> Self {
        Self {
            bound: BoundRecord::new(&check.bound, alpha),
            lhs: check.lhs.clone(),
            slack: check.slack.clone(),
            ratio: check.ratio,
            verdict: check.verdict.to_string(),
        }
    }
}

impl From<&Check> for CheckRecord {
    fn from(check: &Check) -> Self {
        Self::new(check, ALPHA)
    }
}

impl TryFrom<CheckRecord> for Check {
    type Error = String;

    fn try_from(record: CheckRecord) -> Result<Self, String> {
        let check = Bound::try_from(record.bound)?.against(record.lhs);
        if check.verdict.to_string() != record.verdict {
            return Err(format!(
                "the verdict on {} is not that of its sides",
                check.bound.theorem
            ));
        }
        Ok(check)
    }
}

serde_through!(
    /// As an item of `theorems` in the JSON of `prs check`, at the level 0.01.
    Check,
    CheckRecord
);
