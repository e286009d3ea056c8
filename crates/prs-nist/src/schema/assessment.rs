//! Assessments: the members `summary`, `nist` and `state`.

use prs_core::serde_through;
use serde::{Deserialize, Serialize};

use super::AssessmentState;
use crate::{Assessment, Mode, Row, Test};

/// An item of `summary`.
#[derive(Debug, Serialize)]
pub struct RowRecord {
    test: Test,
    index: usize,
    label: Option<String>,
    histogram: [u64; 10],
    tested: u64,
    passed: u64,
    uniformity: Option<f64>,
    fails_uniformity: bool,
    fails_proportion: bool,
    counts_in_verdict: bool,
    advisories: Vec<String>,
    pooled_p_value: Option<f64>,
    caveat: Option<String>,
}

impl RowRecord {
    pub fn all_of(assessment: &Assessment) -> impl Iterator<Item = Self> {
        assessment.by_test().flat_map(|(rows, advisories)| {
            let labels = (rows[0].test().definition().labels)(&assessment.design.parameters);
            rows.iter().map(move |row: &Row| Self {
                test: row.test(),
                index: row.index(),
                label: labels.get(row.index()),
                histogram: row.histogram(),
                tested: row.tested(),
                passed: row.passed(),
                uniformity: row.uniformity(),
                fails_uniformity: row.fails_uniformity(),
                fails_proportion: row.fails_proportion(),
                counts_in_verdict: row.counts_in_verdict(),
                advisories: advisories.iter().map(ToString::to_string).collect(),
                pooled_p_value: row.pooled_p_value(),
                caveat: row.caveat().map(|caveat| caveat.to_string()),
            })
        })
    }
}

/// The member `nist`.
#[derive(Debug, Serialize, Deserialize)]
pub struct VerdictRecord {
    verdict: Answer,
    p_value: Option<f64>,
    alpha: f64,
    constants: Mode,
    worst: Option<Worst>,
    pooled: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Answer {
    Pass,
    Fail,
    None,
}

#[derive(Debug, Serialize, Deserialize)]
struct Worst {
    test: Test,
    index: usize,
}

impl From<&Assessment> for VerdictRecord {
    fn from(assessment: &Assessment) -> Self {
        let verdict = assessment.verdict();
        let answer = match (verdict.is_failure(), verdict.is_pass()) {
            (true, _) => Answer::Fail,
            (false, true) => Answer::Pass,
            (false, false) => Answer::None,
        };
        Self {
            verdict: answer,
            p_value: verdict.p_value,
            alpha: verdict.alpha,
            constants: assessment.design.parameters.mode,
            worst: verdict.worst.map(|(test, index)| Worst { test, index }),
            pooled: verdict.pooled,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct AssessmentRecord {
    #[serde(skip_deserializing)]
    summary: Vec<RowRecord>,
    nist: VerdictRecord,
    state: AssessmentState,
}

impl From<&Assessment> for AssessmentRecord {
    fn from(assessment: &Assessment) -> Self {
        Self {
            summary: RowRecord::all_of(assessment).collect(),
            nist: assessment.into(),
            state: assessment.into(),
        }
    }
}

impl TryFrom<AssessmentRecord> for Assessment {
    type Error = String;

    fn try_from(record: AssessmentRecord) -> Result<Self, String> {
        let assessment = record.state.restore(&record.state.battery()?)?;
        if VerdictRecord::from(&assessment).verdict != record.nist.verdict {
            return Err("the verdict is not that of the state".to_owned());
        }
        Ok(assessment)
    }
}

serde_through!(
    /// As the members `summary`, `nist` and `state` in the JSON of `prs nist`. One that is read can
    /// take in more streams. Reading plans its battery again.
    Assessment,
    AssessmentRecord
);
