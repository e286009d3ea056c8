//! From a file, a formula or memory to sequences, with an account of how they were got.

mod account;
mod feed;
mod file;
mod growing;
mod heeding;
mod held;
mod input;
mod median;
mod pipe;
mod size;
mod streams;
mod tap;

use std::path::PathBuf;
use std::sync::Arc;

use prs_bounds::prs_constructions::Error as ConstructionError;
use prs_bounds::prs_core::io::ReadOptions;
use prs_bounds::sweep::Member;
use prs_bounds::{BigInt, Construction, Omission};

pub use self::account::Account;
pub use self::file::{CutOff, is_standard_input, name_of};
pub use self::growing::{Growing, Supply};
pub use self::held::{Held, Terms};
pub use self::input::Input;
pub use self::size::FamilySize;
pub use self::streams::{Cut, StreamChoice, StreamCount, Streams};
pub use self::tap::Tap;
use crate::caller::Caller;

#[derive(Clone)]
pub enum Origin {
    /// `-` is standard input.
    File(PathBuf),
    /// It goes on past its period.
    Formula(Box<Member>),
    /// What a file would hold.
    Content(Arc<[u8]>),
    Held(Held),
    Tap(Tap),
}

impl Origin {
    /// The one that its terms are a window of.
    pub fn construction(&self) -> Option<&Construction> {
        match self {
            Self::Formula(member) => Some(&member.construction),
            Self::Held(Held {
                terms: Terms::Window { construction, .. },
                ..
            }) => Some(construction),
            Self::File(_) | Self::Content(_) | Self::Held(_) | Self::Tap(_) => None,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => name_of(path),
            Self::Formula(member) => member.construction.to_string(),
            Self::Content(_) => file::Name::Content.to_string(),
            Self::Held(held) => held.name.clone(),
            Self::Tap(tap) => tap.name.clone(),
        }
    }
}

/// Which terms of a source are taken, and how.
pub struct Request {
    /// The first bit of a file, counted from 1. Other sources have their own start.
    pub start: Option<BigInt>,
    /// That of the sequence, or of each stream.
    pub length: Option<usize>,
    pub negate: bool,
    pub reading: ReadOptions,
    /// By the names that a report gives its bits. Only a [`Growing`] source heeds it.
    pub omission: Option<Omission>,
    pub caller: Caller,
}

/// Whether the caller's flag has stopped the generation of a source.
pub fn is_cancellation(error: &anyhow::Error) -> bool {
    error.downcast_ref() == Some(&ConstructionError::Cancelled)
}
