//! Work that is split into parts, which need no contact with each other.
//!
//! A search, an assessment and a sweep each have a method that does one [`Part`] of the work, and
//! returns a [`Share`]. [`Share::merge`] joins the shares, in any order, to exactly the result of one
//! whole run. With the feature `serde` a share can be saved, or sent to another machine.
//!
//! The other `prs` crates have these jobs:
//!
//! | job | a part | resuming |
//! |---|---|---|
//! | one measure of one sequence | `Search::measure_part` | `Search::resume`, on a share that a budget has cut short |
//! | many measures, of a family too | `Agenda::run_part` | `Agenda::resume` |
//! | the NIST tests | `Battery::assess_part` | save the `Assessment`, and later `add` or `merge` more streams |
//! | a sweep | `Sweep::run_part`, `LengthSweep::run_part`. Each part generates all terms of a construction of your own, so that those of different closures never merge | |
//!
//! Each part is a `Share`. `Share::merge` joins them, and gives the result and the missing parts. Where no
//! machine can hold all streams, a `Deal` names those of each part, `Battery::tally` tests them, and
//! `Tally::merge` joins the results. `Budget::share_in_turns` divides a budget among parts.

mod error;
mod part;
mod share;

pub use self::error::PartError;
pub use self::part::Part;
pub use self::share::{Merge, Merged, Share};
