//! The objects `decision` and `size`, and a survey.

use prs_core::schema::{Text, Version, named};
use prs_core::serde_through;
use prs_measures::schema::Exact;
use serde::{Deserialize, Serialize};

use crate::claim::{Case, Parameter, Row};
use crate::formula::Balance;
use crate::{BigUint, Decision, Enclosure, Finding, Relation, Sequence, Survey, Verdict};

/// Those that a claim can have.
const VERDICTS: [Verdict; 4] = [
    Verdict::Holds,
    Verdict::Violated,
    Verdict::Undecided,
    Verdict::NotApplicable,
];

#[derive(Serialize, Deserialize)]
struct ParameterRecord {
    name: String,
    value: Exact,
    block_length: Option<usize>,
}

#[derive(Serialize, Deserialize)]
struct DecisionRecord {
    version: Version<1>,
    claim: String,
    relation: String,
    lhs: Option<Enclosure>,
    rhs: Option<Enclosure>,
    #[serde(skip_deserializing)]
    slack: Option<Enclosure>,
    verdict: String,
    remark: Option<String>,
    vacuous: bool,
    measures: Vec<Finding>,
    parameters: Vec<ParameterRecord>,
    length: usize,
    signs: Text<Sequence>,
}

impl From<&Decision> for DecisionRecord {
    fn from(decision: &Decision) -> Self {
        let parameter = |parameter: &Parameter| ParameterRecord {
            name: parameter.name.clone(),
            value: Exact(parameter.value.clone()),
            block_length: parameter.block_len,
        };
        Self {
            version: Version,
            claim: decision.claim.clone(),
            relation: decision.relation.to_string(),
            lhs: decision.lhs.clone(),
            rhs: decision.rhs.clone(),
            slack: decision.slack.clone(),
            verdict: decision.verdict.to_string(),
            remark: decision.remark.clone(),
            vacuous: decision.vacuous,
            measures: decision.findings.clone(),
            parameters: decision.parameters.iter().map(parameter).collect(),
            length: decision.len,
            signs: Text(decision.head.clone()),
        }
    }
}

impl TryFrom<DecisionRecord> for Decision {
    type Error = String;

    fn try_from(record: DecisionRecord) -> Result<Self, String> {
        let balance = Balance {
            lhs: record.lhs,
            relation: named(Relation::ALL, &record.relation)?,
            rhs: record.rhs,
        };
        let verdict = named(VERDICTS, &record.verdict)?;
        let is_without_sides = verdict == Verdict::NotApplicable && balance.slack().is_none();
        if verdict != Verdict::of(balance.holds()) && !is_without_sides {
            return Err(format!(
                "the verdict on {} is not that of its sides",
                record.claim
            ));
        }
        let parameter = |record: ParameterRecord| Parameter {
            name: record.name,
            value: record.value.0,
            block_len: record.block_length,
        };
        Ok(Self {
            claim: record.claim,
            relation: balance.relation,
            slack: balance.slack(),
            lhs: balance.lhs,
            rhs: balance.rhs,
            verdict,
            remark: record.remark,
            vacuous: record.vacuous,
            findings: record.measures,
            parameters: record.parameters.into_iter().map(parameter).collect(),
            len: record.length,
            head: record.signs.0,
        })
    }
}

serde_through!(
    /// As the member `decision` of a size in the JSON of `prs claim`. One that is read is only as good as
    /// its source.
    Decision,
    DecisionRecord
);

#[derive(Serialize, Deserialize)]
struct SizeRecord {
    size: Text<BigUint>,
    verdict: String,
    example: Option<String>,
    cases: u64,
    counterexamples: u64,
    complete: bool,
    remark: Option<String>,
    decision: Option<Decision>,
}

impl From<&Row> for SizeRecord {
    fn from(row: &Row) -> Self {
        Self {
            size: Text(row.size.clone()),
            verdict: row.verdict.to_string(),
            example: row.tightest.as_ref().map(|case| case.example.clone()),
            cases: row.cases,
            counterexamples: row.counterexamples,
            complete: row.is_complete,
            remark: row.remark.clone(),
            decision: row.tightest.as_ref().map(|case| case.decision.clone()),
        }
    }
}

impl TryFrom<SizeRecord> for Row {
    type Error = String;

    fn try_from(record: SizeRecord) -> Result<Self, String> {
        let size = record.size.0;
        let tightest = record.example.zip(record.decision);
        let row = match tightest.map(|(example, decision)| Case { example, decision }) {
            Some(case) => Self::of(
                size,
                case,
                record.cases,
                record.counterexamples,
                record.complete,
            ),
            None if record.complete => Self::not_applicable(size, ""),
            None => Self::not_reached(size),
        };
        if row.verdict.to_string() != record.verdict {
            return Err(format!(
                "the verdict at size {} is not that of its case",
                row.size
            ));
        }
        Ok(Self {
            remark: record.remark,
            ..row
        })
    }
}

serde_through!(
    /// As an item of `sizes` in the JSON of `prs claim`.
    Row,
    SizeRecord
);

#[derive(Serialize, Deserialize)]
struct SurveyRecord {
    version: Version<1>,
    claim: String,
    #[serde(skip_deserializing)]
    verdict: String,
    sizes: Vec<Row>,
}

impl From<&Survey> for SurveyRecord {
    fn from(survey: &Survey) -> Self {
        Self {
            version: Version,
            claim: survey.claim.clone(),
            verdict: survey.verdict().to_string(),
            sizes: survey.rows.clone(),
        }
    }
}

impl From<SurveyRecord> for Survey {
    fn from(record: SurveyRecord) -> Self {
        Self {
            claim: record.claim,
            rows: record.sizes,
        }
    }
}

serde_through!(
    /// As the JSON of `prs claim`.
    Survey,
    SurveyRecord
);
