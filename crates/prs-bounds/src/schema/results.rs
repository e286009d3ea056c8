//! Reports and certificates.

use prs_core::schema::Text;
use prs_core::serde_through;
use serde::{Deserialize, Serialize};

use super::ALPHA;
use crate::{BigUint, Bound, Certificate, Check, Finding, Report, Test, Theorem};

#[derive(Serialize, Deserialize)]
struct ReportRecord {
    measures: Vec<Finding>,
    theorems: Vec<Check>,
    /// The theorems that an assertion lets stay undecided.
    #[serde(default)]
    optional: Vec<Theorem>,
}

impl From<&Report> for ReportRecord {
    fn from(report: &Report) -> Self {
        Self {
            measures: report.findings.clone(),
            theorems: report.checks.clone(),
            optional: report.optional.clone(),
        }
    }
}

impl From<ReportRecord> for Report {
    fn from(record: ReportRecord) -> Self {
        Self {
            findings: record.measures,
            checks: record.theorems,
            optional: record.optional,
        }
    }
}

serde_through!(
    /// As the members `measures` and `theorems` in the JSON of `prs check`.
    Report,
    ReportRecord
);

/// An item of `tests`.
#[derive(Debug, Serialize)]
pub struct OutlookRecord {
    test: Test,
    result: String,
    theorem: Option<Theorem>,
}

impl OutlookRecord {
    pub fn all_of(certificate: &Certificate, alpha: f64) -> impl Iterator<Item = Self> {
        Test::ALL.iter().map(move |&test| Self {
            test,
            result: certificate.outlook(test, alpha).to_string(),
            theorem: certificate.best_for(test).map(|bound| bound.theorem),
        })
    }
}

#[derive(Serialize, Deserialize)]
struct CertificateRecord {
    length: Text<BigUint>,
    bounds: Vec<Bound>,
    period: Option<Text<BigUint>>,
    #[serde(skip_deserializing)]
    tests: Vec<OutlookRecord>,
}

impl From<&Certificate> for CertificateRecord {
    fn from(certificate: &Certificate) -> Self {
        Self {
            length: Text(certificate.len.clone()),
            bounds: [&certificate.measures[..], &certificate.statistics].concat(),
            period: Some(Text(certificate.period.clone())),
            tests: OutlookRecord::all_of(certificate, ALPHA).collect(),
        }
    }
}

impl From<CertificateRecord> for Certificate {
    fn from(record: CertificateRecord) -> Self {
        let is_of_measure = |bound: &Bound| bound.test.is_none();
        let (measures, statistics) = record.bounds.into_iter().partition(is_of_measure);
        let Text(len) = record.length;
        Self {
            // A certificate with no `period` is of one whole period.
            period: record.period.map_or(len.clone(), |Text(period)| period),
            len,
            measures,
            statistics,
        }
    }
}

serde_through!(
    /// As the JSON of `prs certify` at the level 0.01, without its `construction`. One that is read
    /// is only as good as its source.
    Certificate,
    CertificateRecord
);
