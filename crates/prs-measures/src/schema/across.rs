//! Findings across streams. Each is a finding on one sequence, with its `layout`.

use prs_core::schema::{Text, Version, named};
use prs_core::{Omission, serde_through};
use serde::{Deserialize, Serialize};

use super::refutation::{SearchedRecord, TestimonyRecord};
use crate::{
    AnyWitness, Error, FamilyFinding, FamilyRefutation, FamilyWitness, Layout, Place, Refuter,
};

/// The `method` of what is searched across streams.
const LAYOUT_KINDS: [&str; 3] = ["joined", "interleaved", "xor"];

fn checked(layout: Layout) -> Result<Layout, Error> {
    layout.validate(Refuter::MAX_STREAMS).map(|()| layout)
}

#[derive(Serialize, Deserialize)]
struct WitnessRecord {
    layout: Layout,
    witness: AnyWitness,
}

impl From<&FamilyWitness> for WitnessRecord {
    fn from(witness: &FamilyWitness) -> Self {
        Self {
            layout: witness.layout,
            witness: witness.witness.clone(),
        }
    }
}

impl TryFrom<WitnessRecord> for FamilyWitness {
    type Error = Error;

    fn try_from(record: WitnessRecord) -> Result<Self, Error> {
        Ok(Self::new(checked(record.layout)?, record.witness))
    }
}

serde_through!(
    /// As `layout` and `witness`, so a saved [`FamilyFinding`] reads as its witness too.
    FamilyWitness,
    WitnessRecord
);

#[derive(Serialize, Deserialize)]
struct FindingRecord {
    #[serde(flatten)]
    testimony: TestimonyRecord,
    layout: Layout,
    places: Vec<Place>,
}

impl From<&FamilyFinding> for FindingRecord {
    fn from(finding: &FamilyFinding) -> Self {
        Self {
            testimony: TestimonyRecord::from(&finding.testimony).explained(finding.to_string()),
            layout: finding.layout,
            places: finding.places.clone(),
        }
    }
}

impl TryFrom<FindingRecord> for FamilyFinding {
    type Error = String;

    fn try_from(record: FindingRecord) -> Result<Self, String> {
        Ok(Self {
            layout: checked(record.layout).map_err(|error| error.to_string())?,
            testimony: record.testimony.try_into()?,
            places: record.places,
        })
    }
}

serde_through!(
    /// As an item of `findings` in the JSON of `prs refute --across`. One that is read is only a claim:
    /// [`FamilyWitness::testify`] checks it.
    FamilyFinding,
    FindingRecord
);

#[derive(Serialize, Deserialize)]
struct RefutationRecord {
    version: Version<1>,
    refuted: bool,
    alpha: f64,
    streams: usize,
    findings: Vec<FamilyFinding>,
    searched: Vec<SearchedRecord>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    without_bits: Option<Text<Omission>>,
}

impl From<&FamilyRefutation> for RefutationRecord {
    fn from(refutation: &FamilyRefutation) -> Self {
        Self {
            version: Version,
            refuted: refutation.is_refuted(),
            alpha: refutation.alpha,
            streams: refutation.streams,
            findings: refutation.findings.clone(),
            searched: refutation.searched.iter().map(Into::into).collect(),
            without_bits: refutation.omission.map(Text),
        }
    }
}

impl TryFrom<RefutationRecord> for FamilyRefutation {
    type Error = String;

    fn try_from(record: RefutationRecord) -> Result<Self, String> {
        if !(record.alpha > 0.0 && record.alpha < 1.0) {
            return Err(Error::BadAlpha.to_string());
        }
        let searched = (record.searched.into_iter())
            .map(|searched| searched.restore(|kind| named(LAYOUT_KINDS, kind)));
        let refutation = Self {
            alpha: record.alpha,
            streams: record.streams,
            findings: record.findings,
            searched: searched.collect::<Result<_, _>>()?,
            omission: record.without_bits.map(|text| text.0),
        };
        if refutation.is_refuted() != record.refuted {
            return Err("refuted and the findings disagree".to_owned());
        }
        Ok(refutation)
    }
}

serde_through!(
    /// As the JSON of `prs refute --across`, without its `inputs`.
    FamilyRefutation,
    RefutationRecord
);
