//! `certify` and `check` for a family of constructions.

mod certified;
mod checked;

use anyhow::{Context, Result};
use prs_bounds::{Construction, Error};

pub use self::certified::CertifiedFamily;
pub use self::checked::CheckedFamily;
use crate::source::Origin;

/// The construction behind each of `origins`, which all must have one.
pub fn members<'a>(origins: impl IntoIterator<Item = &'a Origin>) -> Result<Vec<Construction>> {
    let constructions = origins
        .into_iter()
        .map(|origin| origin.construction().cloned());
    constructions
        .collect::<Option<_>>()
        .context(Error::NoFamily)
}
