//! Work that is split into parts, which need no contact with each other.
//!
//! A search, an assessment and a sweep each have a method that does one [`Part`] of the work, and
//! returns a [`Share`]. [`Share::merge`] joins the shares, in any order, to exactly the result of one
//! whole run. With the feature `serde` a share can be saved, or sent to another machine.

mod error;
mod part;
mod share;

pub use self::error::PartError;
pub use self::part::Part;
pub use self::share::{Merge, Merged, Share};
