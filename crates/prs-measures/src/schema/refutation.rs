//! Refutations and their findings.

use prs_core::schema::{Text, Version, named};
use prs_core::serde_through;
use serde::{Deserialize, Serialize};

use super::WitnessRecord;
use crate::refutation::method_names;
use crate::witness::is_sum_of_signs;
use crate::{Allowance, AnyWitness, Omission, Refutation, Searched, Testimony};

/// Of a finding that is saved by itself.
pub const FINDING_VERSION: u32 = 1;

/// A p-value that is computed again may be rounded to the next of its three places.
const LOG10_P_TOLERANCE: f64 = 0.0011;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged)]
enum Sum {
    Whole(i64),
    Real(f64),
}

impl Sum {
    fn to_f64(self) -> f64 {
        match self {
            Self::Whole(sum) => sum as f64,
            Self::Real(sum) => sum,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct TestimonyRecord {
    version: Version<FINDING_VERSION>,
    kind: String,
    sum: Sum,
    log10_p: f64,
    explanation: String,
    witness: WitnessRecord,
    /// The last bit of a frequency changes the p-value, and many readers of JSON lose it.
    exact_frequency: Option<Text<f64>>,
    /// Of the factor that `log10_p` has in it, unless that is 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    log10_allowance: Option<Text<f64>>,
}

impl TestimonyRecord {
    pub(super) fn explained(self, explanation: String) -> Self {
        Self {
            explanation,
            ..self
        }
    }
}

impl From<&Testimony> for TestimonyRecord {
    fn from(finding: &Testimony) -> Self {
        let (sum, exact_frequency) = match finding.witness() {
            AnyWitness::Parity(_) | AnyWitness::Relation(_) | AnyWitness::Repeats(_) => {
                (Sum::Whole(finding.sum() as i64), None)
            }
            AnyWitness::Wave(wave) => (Sum::Real(finding.sum()), Some(Text(wave.frequency()))),
        };
        let allowance = finding.allowance();
        Self {
            version: Version,
            kind: finding.witness().kind().to_owned(),
            sum,
            log10_p: finding.log10_p(),
            explanation: finding.to_string(),
            witness: finding.witness().into(),
            exact_frequency,
            log10_allowance: (allowance != Allowance::NONE).then_some(Text(allowance.log10())),
        }
    }
}

impl TryFrom<TestimonyRecord> for Testimony {
    type Error = String;

    fn try_from(mut record: TestimonyRecord) -> Result<Self, String> {
        if let WitnessRecord::Wave { frequency, .. } = &mut record.witness
            && let Some(Text(exact)) = record.exact_frequency
        {
            *frequency = exact;
        }
        let witness = AnyWitness::try_from(record.witness)?;
        if witness.needed_len() as u64 > prs_core::io::MAX_TERMS {
            return Err("the witness reaches past the longest sequence".to_owned());
        }
        if witness.kind() != record.kind {
            return Err(format!("the witness is not a {}", record.kind));
        }
        let testimony = match (witness, record.sum) {
            (AnyWitness::Parity(parity), Sum::Whole(sum))
                if is_sum_of_signs(sum.unsigned_abs() as usize, parity.terms()) =>
            {
                Self::of_parity(parity, sum)
            }
            (AnyWitness::Wave(wave), sum) if wave.can_have_sum(sum.to_f64()) => {
                Self::of_wave(wave, sum.to_f64())
            }
            (AnyWitness::Relation(relation), Sum::Whole(count @ 0..))
                if count as usize <= relation.words().terms() =>
            {
                Self::of_relation(relation, count as usize)
            }
            (AnyWitness::Repeats(repeats), Sum::Whole(count @ 0..))
                if repeats.can_have_count(count as usize) =>
            {
                Self::of_repeats(repeats, count as usize)
            }
            (witness, _) => return Err(format!("no such {} has this sum", witness.kind())),
        };
        let allowance = Allowance::from_log10(record.log10_allowance.map_or(0.0, |text| text.0));
        let testimony = testimony.allowing(allowance.ok_or("an allowance is at least 1")?);
        if (testimony.log10_p() - record.log10_p).abs() <= LOG10_P_TOLERANCE {
            Ok(testimony)
        } else {
            Err("log10_p is not that of the witness and its sum".to_owned())
        }
    }
}

serde_through!(
    /// As an item of `findings` in the JSON of `prs refute`. One that is read is only a claim about
    /// some sequence: [`AnyWitness::testify`] checks it.
    Testimony,
    TestimonyRecord
);

#[derive(Serialize, Deserialize)]
pub(super) struct SearchedRecord {
    method: String,
    scope: String,
    length: usize,
}

impl From<&Searched> for SearchedRecord {
    fn from(searched: &Searched) -> Self {
        Self {
            method: searched.method.to_owned(),
            scope: searched.scope.clone(),
            length: searched.len,
        }
    }
}

impl SearchedRecord {
    /// `known` finds the name of its method.
    pub(super) fn restore(
        self,
        known: impl FnOnce(&str) -> Result<&'static str, String>,
    ) -> Result<Searched, String> {
        Ok(Searched {
            method: known(&self.method)?,
            scope: self.scope,
            len: self.length,
        })
    }
}

impl TryFrom<SearchedRecord> for Searched {
    type Error = String;

    fn try_from(record: SearchedRecord) -> Result<Self, String> {
        record.restore(|method| named(method_names(), method))
    }
}

serde_through!(Searched, SearchedRecord);

/// The members of `prs refute`.
#[derive(Debug, Serialize, Deserialize)]
pub struct RefutationRecord {
    refuted: bool,
    alpha: f64,
    proof_length: Option<usize>,
    findings: Vec<Testimony>,
    closest: Option<Testimony>,
    #[serde(default)]
    searched: Vec<Searched>,
    exhausted: Option<bool>,
    terms_read: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    without_bits: Option<Text<Omission>>,
}

impl RefutationRecord {
    /// Of saved witnesses that were evaluated again, strongest first, with no search.
    pub fn of_checked(findings: &[Testimony], alpha: f64) -> Self {
        Self {
            refuted: findings
                .first()
                .is_some_and(|first| first.refutes_at(alpha)),
            alpha,
            proof_length: None,
            findings: findings.to_vec(),
            closest: None,
            searched: Vec::new(),
            exhausted: None,
            terms_read: None,
            without_bits: None,
        }
    }
}

impl From<&Refutation> for RefutationRecord {
    fn from(refutation: &Refutation) -> Self {
        Self {
            refuted: refutation.is_refuted(),
            alpha: refutation.alpha,
            proof_length: refutation.proof_len,
            findings: refutation.findings.clone(),
            closest: refutation.closest.clone(),
            searched: refutation.searched.clone(),
            exhausted: Some(refutation.is_exhausted),
            terms_read: Some(refutation.terms_read),
            without_bits: refutation.omission.map(Text),
        }
    }
}

impl TryFrom<RefutationRecord> for Refutation {
    type Error = String;

    fn try_from(record: RefutationRecord) -> Result<Self, String> {
        let alpha = record.alpha;
        if !(alpha > 0.0 && alpha < 1.0) {
            return Err(crate::Error::BadAlpha.to_string());
        }
        // `prs refute --witness` also lists witnesses that prove nothing.
        let (findings, others): (Vec<Testimony>, Vec<Testimony>) =
            (record.findings.into_iter()).partition(|finding| finding.refutes_at(alpha));
        if record.refuted == findings.is_empty() {
            return Err("refuted and the findings disagree".to_owned());
        }
        let strongest_other = others.into_iter().next();
        let closest = strongest_other.filter(|other| !record.refuted && other.log10_p() < 0.0);
        let longest_searched = record.searched.iter().map(|searched| searched.len).max();
        Ok(Self {
            alpha,
            findings,
            proof_len: record.proof_length,
            closest: record.closest.or(closest),
            terms_read: record.terms_read.or(longest_searched).unwrap_or(0),
            searched: record.searched,
            is_exhausted: record.exhausted.unwrap_or(false),
            omission: record.without_bits.map(|text| text.0),
        })
    }
}

serde_through!(
    /// As the JSON of `prs refute`, without its `input`.
    Refutation,
    RefutationRecord
);
