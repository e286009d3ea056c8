//! Each kind of result in each form. Jobs put these together.

pub mod battery;
pub mod battery_data;
pub mod bounds;
pub mod certificate;
pub mod checks;
pub mod flaws;
pub mod measures;
pub mod pictures;
pub mod profile;
pub mod refutation;
pub mod side;
pub mod walk;
