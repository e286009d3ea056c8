//! Each kind of result in each form. Commands put these together.

pub(crate) mod battery;
pub(crate) mod battery_data;
pub(crate) mod bounds;
pub(crate) mod certificate;
pub(crate) mod checks;
pub(crate) mod construction;
pub(crate) mod files;
pub(crate) mod measures;
pub(crate) mod profile;
pub(crate) mod refutation;
pub(crate) mod walk;
pub(crate) mod witness;
