//! The terms of each construction.

pub(crate) mod classical;
mod differences;
pub(crate) mod lfsr;
pub(crate) mod modular;
