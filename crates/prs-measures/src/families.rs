//! The measures of several sequences of one length, which are methods of a [`Family`].
//!
//! | measure | method | witness |
//! |---|---|---|
//! | Φ_k | [`Family::cross_correlation`] | [`CrossWitness`] |
//! | family complexity | [`Family::complexity`] | [`Specification`] |
//! | distance, avalanche, collisions | [`Family::distance_minimum`] | [`Distances`] |
//! | even and odd correlation | [`Family::even_correlation`], [`Family::odd_correlation`] | [`CodeShift`] |

pub use crate::family::Family;
pub use crate::family::code_correlation::CodeShift;
pub use crate::family::complexity::Specification;
pub use crate::family::cross_correlation::CrossWitness;
pub use crate::family::distance::Distances;
pub use crate::family::measure::FamilyMeasure;
