//! Budgets for long searches, their results, and measures by name.
//!
//! | to | use |
//! |---|---|
//! | limit, watch or cancel a search | [`Search`] with a [`Budget`]; [`Progress`] |
//! | read its result | [`Outcome`]: the exact value as [`Measured`], or a proven [`Interval`] |
//! | choose a measure at run time | [`Measure`] and [`Search::measure`], which gives a [`Finding`] with its [`Evidence`] |
//! | compare with random sequences | [`Typical`] |
//! | share one budget among searches | [`Search::run_all`] with a [`Job`] for each |
//! | split a search among machines, or go on with one | [`Search::measure_part`], [`Search::resume`], and the [`Stage`] that they save |

pub use crate::agenda::stage::Stage;
pub use crate::measure::Measure;
pub use crate::search::Search;
pub use crate::search::budget::{Budget, Progress};
pub use crate::search::evidence::Evidence;
pub use crate::search::finding::Finding;
pub use crate::search::outcome::{Interval, Measured, Outcome};
pub use crate::search::schedule::Job;
pub use crate::typical::Typical;
