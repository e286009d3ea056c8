//! Proofs that several streams are not independent and fair, as those of related seeds often are not.
//!
//! A [`Layout`] makes one sequence of the streams. If all their terms are independent and fair, so are
//! its terms, and any witness applies to it. The layouts have fixed weights that sum to at most 1, and a
//! p-value is divided by that of its layout. So the union bound covers the choice of the layout too.

mod example;
mod finding;
mod layout;
mod result;
mod rounds;
mod search;
mod wording;

pub use self::finding::{FamilyFinding, FamilyWitness, Place};
pub use self::layout::Layout;
pub use self::result::FamilyRefutation;
