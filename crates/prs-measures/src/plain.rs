//! The plain twin of each measure, with one byte a term, for tests and benchmarks. Not public API.
//!
//! Each stands in the file of its measure.

pub use crate::family::code_correlation::plain as code_correlation;
pub use crate::family::complexity::plain as family_complexity;
pub use crate::family::cross_correlation::plain as cross_correlation;
pub use crate::family::distance::plain as distances;
pub use crate::measures::combined::plain as combined;
pub use crate::measures::correlation::plain as correlation;
pub use crate::measures::energy::plain as energy;
pub use crate::measures::expansion_complexity::plain as expansion_complexity;
pub use crate::measures::linear_complexity::plain as linear_complexity_profile;
pub use crate::measures::maximum_order::plain as maximum_order_complexity;
pub use crate::measures::normality::plain as normality;
pub use crate::measures::normality_measure::plain as normality_measure;
pub use crate::measures::periodic_complexity::plain as periodic_linear_complexity;
pub use crate::measures::periodic_correlation::plain as periodic_correlation;
pub use crate::measures::sidelobe::plain as peak_sidelobe;
pub use crate::measures::symmetry::plain as symmetry;
pub use crate::measures::two_adic::plain as two_adic_complexity;
pub use crate::measures::well_distribution::plain as well_distribution;
