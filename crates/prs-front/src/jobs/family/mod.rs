//! `certify` and `check` for a family of constructions.

mod certified;
mod checked;

pub use self::certified::CertifiedFamily;
pub use self::checked::CheckedFamily;
