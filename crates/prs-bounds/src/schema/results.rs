//! Reports and certificates.

use prs_core::schema::{Text, Version};
use prs_core::serde_through;
use serde::{Deserialize, Serialize};

use super::ALPHA;
use crate::{
    BigUint, Bound, Certificate, Check, ConstructionKind, Enclosure, FamilyCertificate, Finding,
    Measure, Report, Test, Theorem,
};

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

impl TryFrom<ReportRecord> for Report {
    type Error = String;

    fn try_from(record: ReportRecord) -> Result<Self, String> {
        let mut lens = record.measures.iter().filter_map(Finding::sequence_len);
        if lens
            .next()
            .is_some_and(|first| lens.any(|len| len != first))
        {
            return Err("the measures are of different lengths".to_owned());
        }
        let found = (record.measures.iter()).map(|finding| (finding.measure, finding.into()));
        let checked = (record.theorems.iter())
            .filter_map(|check| check.bound.subject.parse().ok().zip(check.lhs.clone()));
        check_agreement(&found.chain(checked).collect::<Vec<_>>())?;
        Ok(Self {
            findings: record.measures,
            checks: record.theorems,
            optional: record.optional,
            #[cfg(feature = "proptest")]
            signs: None,
        })
    }
}

/// Whether one sequence can have all these values.
fn check_agreement(values: &[(Measure, Enclosure)]) -> Result<(), String> {
    for (smaller, of_smaller) in values {
        for (greater, of_greater) in values {
            if is_at_most(*smaller, *greater) && of_smaller.lower > of_greater.upper {
                return Err(format!(
                    "{smaller} cannot be {of_smaller} where {greater} is {of_greater}"
                ));
            }
        }
    }
    Ok(())
}

/// Whether every sum of the one measure is also a sum of the other.
fn is_at_most(smaller: Measure, greater: Measure) -> bool {
    let as_combined = |measure: Measure| match measure {
        Measure::WellDistribution => Measure::Combined(1),
        other => other,
    };
    match (as_combined(smaller), as_combined(greater)) {
        (Measure::Correlation(order), Measure::Combined(other_order)) => order == other_order,
        (smaller, greater) => smaller == greater,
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
    reason: Option<&'static str>,
}

impl OutlookRecord {
    pub fn all_of(certificate: &Certificate, alpha: f64) -> impl Iterator<Item = Self> {
        Test::ALL.iter().map(move |&test| Self {
            test,
            result: certificate.outlook(test, alpha).to_string(),
            theorem: certificate.best_for(test).map(|bound| bound.theorem),
            reason: Certificate::obstacle(test),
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
            bounds: certificate.bounds().cloned().collect(),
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

/// The members of `prs certify` for a family.
#[derive(Debug, Serialize, Deserialize)]
pub struct FamilyCertificateRecord {
    version: Version<1>,
    kind: Text<ConstructionKind>,
    period: Text<BigUint>,
    degree: usize,
    members: Option<Text<BigUint>>,
    length: Text<BigUint>,
    bounds: Vec<Bound>,
}

impl From<&FamilyCertificate> for FamilyCertificateRecord {
    fn from(certificate: &FamilyCertificate) -> Self {
        Self {
            version: Version,
            kind: Text(certificate.kind),
            period: Text(certificate.period.clone()),
            degree: certificate.degree,
            members: certificate.members.clone().map(Text),
            length: Text(certificate.len.clone()),
            bounds: certificate.bounds.clone(),
        }
    }
}

impl From<FamilyCertificateRecord> for FamilyCertificate {
    fn from(record: FamilyCertificateRecord) -> Self {
        Self {
            kind: record.kind.0,
            period: record.period.0,
            degree: record.degree,
            members: record.members.map(|count| count.0),
            len: record.length.0,
            bounds: record.bounds,
        }
    }
}

serde_through!(
    /// As the JSON of `prs certify` for a family. One that is read is only as good as its source.
    FamilyCertificate,
    FamilyCertificateRecord
);
