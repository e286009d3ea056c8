//! Diagnoses. Only their sums are read back, and all else follows from those.

use std::ops::Range;

use prs_core::schema::{Text, Version};
use prs_core::serde_through;
use serde::{Deserialize, Serialize};

use super::RefutationRecord;
use crate::refutation::{Diagnosis, Flaw, Hearing, Profile, RuledOut, Ruling, Size};
use crate::{AnyWitness, Refutation, Refuter, Testimony};

#[derive(Serialize, Deserialize)]
struct DiagnosisRecord {
    #[serde(flatten)]
    refutation: RefutationRecord,
    verdict: Ruling,
    #[serde(skip_deserializing)]
    tolerance: Option<f64>,
    #[serde(skip_deserializing)]
    flaws: Vec<FlawRecord>,
    #[serde(skip_deserializing)]
    ruled_out: Option<RuledOutRecord>,
    state: State,
}

#[derive(Serialize)]
struct FlawRecord {
    /// Its place in `findings`.
    finding: Option<usize>,
    explanation: String,
    size: Size,
    worst: Option<Size>,
    pervasive: bool,
    throughout: bool,
    followed_length: usize,
    stretches: Vec<Range<usize>>,
    other_lanes: Vec<usize>,
}

#[derive(Serialize)]
struct RuledOutRecord {
    bias: f64,
    correlation: f64,
    ones: Size,
    equal_neighbours: Size,
}

#[derive(Serialize, Deserialize)]
struct State {
    version: Version<1>,
    tolerance: Option<Text<f64>>,
    looked_past: bool,
    sums: [Testimony; 2],
    bias: Vec<i64>,
    flaws: Vec<FlawState>,
}

#[derive(Serialize, Deserialize)]
struct FlawState {
    finding: Testimony,
    sightings: Vec<Testimony>,
    slices: Vec<i64>,
    followed_length: usize,
    pervasive: bool,
}

impl From<&Diagnosis> for DiagnosisRecord {
    fn from(diagnosis: &Diagnosis) -> Self {
        let record = |flaw: &Flaw| FlawRecord {
            finding: (diagnosis.findings().iter()).position(|finding| *finding == flaw.finding),
            explanation: flaw.to_string(),
            size: flaw.size(),
            worst: flaw.worst().map(|worst| worst.size(flaw.alpha)),
            pervasive: flaw.is_pervasive,
            throughout: flaw.is_throughout(),
            followed_length: flaw.followed_len,
            stretches: flaw.stretches(),
            other_lanes: flaw.other_lanes(),
        };
        let state = |flaw: &Flaw| FlawState {
            finding: flaw.finding.clone(),
            sightings: flaw.sightings.clone(),
            slices: (flaw.profile.as_ref()).map_or(Vec::new(), |profile| profile.sums.clone()),
            followed_length: flaw.followed_len,
            pervasive: flaw.is_pervasive,
        };
        let ruled_out = &diagnosis.ruled_out;
        Self {
            refutation: (&diagnosis.refutation).into(),
            verdict: diagnosis.ruling(),
            tolerance: diagnosis.tolerance,
            flaws: diagnosis.flaws.iter().map(record).collect(),
            ruled_out: Some(RuledOutRecord {
                bias: ruled_out.bias(),
                correlation: ruled_out.correlation(),
                ones: ruled_out.ones(),
                equal_neighbours: ruled_out.equal_neighbours(),
            }),
            state: State {
                version: Version,
                tolerance: diagnosis.tolerance.map(Text),
                looked_past: diagnosis.has_looked_past,
                sums: ruled_out.sums.clone(),
                bias: diagnosis.bias.sums.clone(),
                flaws: diagnosis.flaws.iter().map(state).collect(),
            },
        }
    }
}

fn profile(whole: AnyWitness, sums: Vec<i64>) -> Option<Profile> {
    (sums.len() == Profile::slice_count(&whole)).then_some(Profile { whole, sums })
}

impl FlawState {
    fn restore(self, alpha: f64) -> Option<Flaw> {
        let main = self.sightings.first()?.witness();
        if self.followed_length > Refuter::MAX_LEN {
            return None;
        }
        Some(Flaw {
            alpha,
            profile: match main.spread(self.followed_length) {
                Some(whole) => Some(profile(whole, self.slices)?),
                None => None,
            },
            finding: self.finding,
            sightings: self.sightings,
            followed_len: self.followed_length,
            is_pervasive: self.pervasive,
        })
    }
}

impl TryFrom<DiagnosisRecord> for Diagnosis {
    type Error = String;

    fn try_from(record: DiagnosisRecord) -> Result<Self, String> {
        const DAMAGED: &str =
            "the state of the diagnosis does not fit its findings and its verdict";
        let refutation = Refutation::try_from(record.refutation)?;
        let alpha = refutation.alpha;
        let state = record.state;
        let flaws = state.flaws.into_iter().map(|flaw| flaw.restore(alpha));
        let diagnosis = Self {
            flaws: flaws.collect::<Option<_>>().ok_or(DAMAGED)?,
            bias: profile(state.sums[0].witness().clone(), state.bias).ok_or(DAMAGED)?,
            ruled_out: RuledOut {
                alpha,
                sums: state.sums,
            },
            tolerance: state.tolerance.map(|text| text.0),
            has_looked_past: state.looked_past,
            refutation,
        };
        let has_all_flaws = diagnosis.flaws.len() == diagnosis.findings().len();
        if has_all_flaws && diagnosis.ruling() == record.verdict {
            Ok(diagnosis)
        } else {
            Err(DAMAGED.to_owned())
        }
    }
}

serde_through!(
    /// As the JSON of `prs refute`, without its `input`. It also reads as its [`Refutation`].
    Diagnosis,
    DiagnosisRecord
);
