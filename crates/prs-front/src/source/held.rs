//! A finite sequence that the caller holds, of which any window can be had.

use std::sync::Arc;

use anyhow::{Result, ensure};
use prs_bounds::prs_constructions::Definition;
use prs_bounds::prs_core::BitOrder;
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{BigInt, Construction, Sequence};

use super::input::Provenance;

/// Primes below 2³¹ run in vector lanes, and the smaller ones through a table that only a whole window
/// pays for. Modulo any other prime a window may take hours, and loses nothing by being cut.
const MOST_UNCUT_BITS: u64 = 31;

/// The first piece. Even modulo the largest primes it ends soon.
const PIECE_LEN: usize = 1 << 12;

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
        /// If it was given as bytes, the order of their bits.
        bit_order: Option<BitOrder>,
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
            } => generate(construction, &(start + offset), len, cancel),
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
                bit_order,
            } => Provenance::Memory {
                bits: sequence.len() as u64,
                bit_order,
                warnings: self.warnings,
            },
            Terms::Window { construction, .. } => {
                Provenance::Formula(Construction::clone(&construction).into())
            }
        };
        (self.name, provenance)
    }
}

/// A window, which `cancel` can end if it is a slow one.
fn generate(
    construction: &Construction,
    start: &BigInt,
    len: usize,
    cancel: &Cancel,
) -> Result<Sequence> {
    let prime_bits = match construction.definition() {
        Definition::Legendre { prime, .. } | Definition::Inverse { prime, .. } => {
            prime.value().bits()
        }
        Definition::Elliptic { curve, .. } => curve.prime().value().bits(),
        _ => 0,
    };
    if prime_bits <= MOST_UNCUT_BITS {
        return Ok(construction.window(start.clone(), len)?);
    }
    // Pieces grow to keep all threads busy. After the flag, at most a quarter more is generated.
    let mut terms = Sequence::new();
    while terms.len() < len {
        ensure!(!cancel.is_cancelled(), "interrupted");
        let piece_len = PIECE_LEN.max(terms.len() / 4).min(len - terms.len());
        terms.append(&construction.window(start + terms.len(), piece_len)?);
    }
    Ok(terms)
}
