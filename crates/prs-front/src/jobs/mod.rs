//! The work and the report of each command that Python has too.

pub mod across;
pub mod certify;
pub mod check;
pub mod claim;
pub mod course;
pub mod family;
pub mod measure;
pub mod nist;
pub mod refute;
pub mod sweep;
