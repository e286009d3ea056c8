//! A finite sequence that the caller holds, of which any window can be had.

use std::sync::Arc;

use anyhow::Result;
use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_measures::{Allowance, Cancel};
use prs_bounds::{BigInt, Construction, Sequence};

use super::input::Provenance;

#[derive(Clone)]
pub struct Held {
    /// What reports call it.
    pub name: String,
    /// The doubts about how it was read, each with the name of its file.
    pub warnings: Vec<String>,
    pub terms: Terms,
}

#[derive(Clone)]
pub enum Terms {
    Packed {
        sequence: Arc<Sequence>,
        /// By the bytes or numbers that it was given as.
        numbering: Numbering,
        /// That of the median which they were cut at.
        allowance: Allowance,
    },
    /// They are generated when they are needed.
    Window {
        construction: Arc<Construction>,
        start: BigInt,
        len: BigInt,
    },
}

impl Terms {
    /// The number of terms. Past `u64::MAX` it is that.
    pub fn count(&self) -> u64 {
        match self {
            Self::Packed { sequence, .. } => sequence.len() as u64,
            Self::Window { len, .. } => len.try_into().unwrap_or(u64::MAX),
        }
    }

    pub fn allowance(&self) -> Allowance {
        match self {
            Self::Packed { allowance, .. } => *allowance,
            Self::Window { .. } => Allowance::NONE,
        }
    }

    pub fn numbering(&self) -> Numbering {
        match self {
            Self::Packed { numbering, .. } => *numbering,
            Self::Window { .. } => Numbering::AS_READ,
        }
    }

    /// The `len` terms after the first `offset`, all of which are there.
    pub fn take(&self, offset: u64, len: usize, cancel: &Cancel) -> Result<Sequence> {
        match self {
            Self::Packed { sequence, .. } => {
                let first = usize::try_from(offset)?;
                Ok(sequence
                    .slice(first..first.saturating_add(len))?
                    .to_sequence())
            }
            Self::Window {
                construction,
                start,
                ..
            } => Ok(construction.cancellable_window(start + offset, len, cancel)?),
        }
    }
}

impl Held {
    pub(super) fn construction(&self) -> Option<&Construction> {
        match &self.terms {
            Terms::Packed { .. } => None,
            Terms::Window { construction, .. } => Some(construction),
        }
    }

    /// The index of its first term.
    pub(super) fn start(&self) -> BigInt {
        match &self.terms {
            Terms::Packed { .. } => 1.into(),
            Terms::Window { start, .. } => start.clone(),
        }
    }

    pub(super) fn into_account(self) -> (String, Provenance) {
        let provenance = match self.terms {
            Terms::Packed {
                sequence,
                allowance,
                ..
            } => Provenance::Memory {
                bits: sequence.len() as u64,
                allowance,
                warnings: self.warnings,
            },
            Terms::Window { construction, .. } => {
                Provenance::Formula(Construction::clone(&construction).into())
            }
        };
        (self.name, provenance)
    }
}
