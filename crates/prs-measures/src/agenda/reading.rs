//! What is proven of one quantity.

use std::fmt;

use prs_core::internal::Fingerprinter;

use super::Quantity;
use crate::{BigRational, CodeShift, CrossWitness, Evidence, Finding, Specification};

/// What is proven of one [`Quantity`]: `lower` ≤ value ≤ `upper`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// What was asked for.
    pub quantity: Quantity,
    /// The sequence that it is about, from 0. `None` is the whole family.
    pub member: Option<usize>,
    /// The number of terms of that sequence, or of each member.
    pub len: usize,
    /// The value is at least this.
    pub lower: BigRational,
    /// The value is at most this.
    pub upper: BigRational,
    /// What attains `lower`. Only a maximum has one before it is exact.
    pub witness: Option<Attainment>,
}

/// The witness of any [`Quantity`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Attainment {
    /// The witness of a quantity of one sequence.
    InOne(Evidence),
    /// The witness of Φ_k.
    Cross(CrossWitness),
    /// The witness of the family complexity: terms that no member has.
    Unmet(Specification),
    /// The witness of the distance, the avalanche and the collisions.
    Closest {
        /// The first two members at the least distance.
        members: (usize, usize),
        /// What their [`Distances`](crate::Distances) print as.
        summary: String,
    },
    /// The witness of the even and the odd correlation.
    Code(CodeShift),
}

impl Reading {
    /// The true value, if the search finished.
    pub fn exact(&self) -> Option<&BigRational> {
        (self.lower == self.upper).then_some(&self.lower)
    }

    /// The reading as a [`Finding`], if it is a whole measure of one sequence.
    pub fn finding(&self) -> Option<Finding> {
        let Quantity::Measure(measure) = self.quantity else {
            return None;
        };
        let witness = match &self.witness {
            Some(Attainment::InOne(evidence)) => Some(evidence.clone()),
            Some(_) | None => None,
        };
        Some(Finding {
            measure,
            lower: self.lower.clone(),
            upper: self.upper.clone(),
            witness,
            len: Some(self.len),
        })
    }

    /// Its part in the checksum of a share.
    pub(super) fn add_to(&self, checksum: &mut Fingerprinter) {
        match self.finding() {
            Some(finding) => finding.add_to(checksum),
            None => {
                checksum.add_text(&self.lower.to_string());
                checksum.add_text(&self.upper.to_string());
                self.witness
                    .iter()
                    .for_each(|witness| checksum.add_text(&witness.to_string()));
            }
        }
    }

    pub(crate) fn of_finding(finding: Finding, member: Option<usize>) -> Self {
        Self {
            quantity: finding.measure.into(),
            member,
            len: finding.len.unwrap_or(0),
            lower: finding.lower,
            upper: finding.upper,
            witness: finding.witness.map(Attainment::InOne),
        }
    }
}

impl fmt::Display for Attainment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InOne(evidence) => evidence.fmt(f),
            Self::Cross(witness) => witness.fmt(f),
            Self::Unmet(specification) => specification.fmt(f),
            Self::Closest { summary, .. } => summary.fmt(f),
            Self::Code(shift) => shift.fmt(f),
        }
    }
}
