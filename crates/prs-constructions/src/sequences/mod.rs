//! The constructions, one file each.
//!
//! A file holds all that is particular to its sequence: the constructor, the period, the terms, the
//! name and the plain twin. [`Construction`](crate::Construction) sees only its [`Formula`].

pub(crate) mod elliptic;
pub(crate) mod inverse;
pub(crate) mod legendre;
pub(crate) mod lfsr;
pub(crate) mod periodic;
pub(crate) mod rudin_shapiro;
pub(crate) mod thue_morse;

use std::fmt;

use num_bigint::BigUint;
use prs_core::Sequence;

use crate::Error;
use crate::generate::batches::{Arithmetic, Window};

/// One construction with its parameters. It prints as its name.
pub(crate) trait Formula: fmt::Display {
    /// Where the sequence begins by custom.
    fn first_index(&self) -> u64;

    /// [`Error::Endless`] if the definition gives none.
    fn period(&self) -> Result<BigUint, Error>;

    fn terms(&self, window: Window<'_>, arithmetic: Arithmetic) -> Sequence;
}
