//! Families of Legendre or inverse sequences: their certificates, and the checks of those.

mod certificate;
mod check;
pub(crate) mod kinship;

pub use self::certificate::{FamilyCertificate, certify_all_irreducible, certify_family};
pub use self::check::{FamilyReport, check_family};
