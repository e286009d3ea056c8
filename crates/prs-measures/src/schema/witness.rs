//! The witnesses. Their members tell them apart.

use prs_core::{Sequence, serde_through};
use serde::{Deserialize, Serialize};

use super::words::{Absent, RelationRecord, RepeatsRecord};
use crate::agenda::Attainment;
use crate::{AnyWitness, CodeShift, Evidence, Fork, Mirror, PatternCount, Shift, Wave, Witness};

/// Any witness.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "the members of a witness are missing or wrong")]
#[allow(missing_docs, reason = "the members are the fields of the witnesses")]
pub enum WitnessRecord {
    Sum {
        start: usize,
        step: usize,
        terms: usize,
        lags: Vec<usize>,
        #[serde(default, skip_serializing)]
        width: Absent,
        #[serde(default, skip_serializing)]
        coefficients: Absent,
    },
    Wave {
        start: usize,
        terms: usize,
        frequency: f64,
        phase: f64,
    },
    Pattern {
        pattern: Sequence,
        positions: usize,
        count: usize,
    },
    Recurrence {
        taps: Vec<usize>,
    },
    Mirror {
        left: usize,
        right: usize,
    },
    Annihilator {
        monomials: Vec<(usize, usize)>,
    },
    Cross {
        factors: Vec<(usize, usize)>,
        terms: usize,
    },
    /// Positions, each with the sign 1 or −1.
    Unmet {
        unmet: Vec<(usize, i8)>,
    },
    /// Before the two that have a part of its members.
    Code {
        members: (usize, usize),
        lag: usize,
    },
    Closest {
        members: (usize, usize),
    },
    Fork {
        first: usize,
        second: usize,
        agreeing: usize,
    },
    Shift {
        lag: usize,
    },
    /// In decimal.
    Approximation {
        f: String,
        q: String,
    },
    Relation(RelationRecord),
    Repeats(RepeatsRecord),
}

impl From<&Witness> for WitnessRecord {
    fn from(sum: &Witness) -> Self {
        Self::Sum {
            start: sum.start(),
            step: sum.step(),
            terms: sum.terms(),
            lags: sum.lags().to_vec(),
            width: Absent,
            coefficients: Absent,
        }
    }
}

impl From<&Wave> for WitnessRecord {
    fn from(wave: &Wave) -> Self {
        Self::Wave {
            start: wave.start(),
            terms: wave.terms(),
            frequency: wave.frequency(),
            phase: wave.phase(),
        }
    }
}

impl From<&AnyWitness> for WitnessRecord {
    fn from(witness: &AnyWitness) -> Self {
        match witness {
            AnyWitness::Parity(parity) => parity.into(),
            AnyWitness::Wave(wave) => wave.into(),
            AnyWitness::Relation(relation) => Self::Relation(relation.into()),
            AnyWitness::Repeats(repeats) => Self::Repeats(repeats.into()),
        }
    }
}

impl From<&Evidence> for WitnessRecord {
    fn from(evidence: &Evidence) -> Self {
        match evidence {
            Evidence::Sum(sum) => sum.into(),
            Evidence::Pattern(found) => Self::Pattern {
                pattern: found.pattern.clone(),
                positions: found.positions,
                count: found.count,
            },
            Evidence::Recurrence(recurrence) => Self::Recurrence {
                taps: recurrence.taps(),
            },
            &Evidence::Mirror(Mirror { left, right }) => Self::Mirror { left, right },
            Evidence::Annihilator(polynomial) => Self::Annihilator {
                monomials: polynomial.monomials().to_vec(),
            },
            &Evidence::Fork(Fork {
                first,
                second,
                agreeing,
            }) => Self::Fork {
                first,
                second,
                agreeing,
            },
            &Evidence::Shift(Shift { lag }) => Self::Shift { lag },
            Evidence::PeriodicRecurrence(recurrence) => Self::Recurrence {
                taps: recurrence.taps.clone(),
            },
            Evidence::Approximation(fraction) => Self::Approximation {
                f: fraction.f.to_string(),
                q: fraction.q.to_string(),
            },
        }
    }
}

impl From<&Attainment> for WitnessRecord {
    fn from(attainment: &Attainment) -> Self {
        match attainment {
            Attainment::InOne(evidence) => evidence.into(),
            Attainment::Cross(witness) => Self::Cross {
                factors: witness.factors.clone(),
                terms: witness.terms,
            },
            Attainment::Unmet(specification) => {
                let terms = specification.terms.iter();
                Self::Unmet {
                    unmet: terms
                        .map(|&(position, sign)| (position, sign.value()))
                        .collect(),
                }
            }
            &Attainment::Closest { members, .. } => Self::Closest { members },
            &Attainment::Code(CodeShift { members, lag }) => Self::Code { members, lag },
        }
    }
}

impl TryFrom<WitnessRecord> for AnyWitness {
    type Error = String;

    fn try_from(record: WitnessRecord) -> Result<Self, String> {
        let witness = match record {
            WitnessRecord::Sum {
                start,
                step,
                terms,
                lags,
                ..
            } => Witness::new(start, step, terms, lags).map(Self::Parity),
            WitnessRecord::Wave {
                start,
                terms,
                frequency,
                phase,
            } => Wave::new(start, terms, frequency, phase).map(Self::Wave),
            WitnessRecord::Relation(relation) => return relation.try_into().map(Self::Relation),
            WitnessRecord::Repeats(repeats) => repeats.try_into().map(Self::Repeats),
            _ => return Err("the witness is not a parity, wave, relation or repeats".to_owned()),
        };
        witness.map_err(|error| error.to_string())
    }
}

impl TryFrom<WitnessRecord> for Witness {
    type Error = String;

    fn try_from(record: WitnessRecord) -> Result<Self, String> {
        match record.try_into()? {
            AnyWitness::Parity(parity) => Ok(parity),
            other => Err(format!("the witness is a {}, and no parity", other.kind())),
        }
    }
}

impl TryFrom<WitnessRecord> for PatternCount {
    type Error = String;

    fn try_from(record: WitnessRecord) -> Result<Self, String> {
        match record {
            WitnessRecord::Pattern {
                pattern,
                positions,
                count,
            } if count <= positions => Ok(Self {
                pattern,
                positions,
                count,
            }),
            _ => Err("the witness is not the count of a pattern".to_owned()),
        }
    }
}

serde_through!(
    /// As `start`, `step`, `terms` and `lags`.
    Witness,
    WitnessRecord
);

serde_through!(
    /// A wave reads back exactly only where floats do, as with serde_json's `float_roundtrip`.
    AnyWitness,
    WitnessRecord
);
