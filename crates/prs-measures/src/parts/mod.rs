//! Searches that are split into parts, or stopped and resumed.
//!
//! W, C_k, Q_k, S and Φ_k are [maxima](maximum) over a list of sums in a fixed order. A part goes
//! through those that are dealt to it, and its [`Frontier`](frontier::Frontier) has the best so far
//! and the place that it has come to. Sums are compared in a total order, so the best of all parts is
//! the witness of one whole search.
//!
//! | measure | what is dealt | where |
//! |---|---|---|
//! | W | steps | [`well_distribution`](crate::measures::well_distribution) |
//! | C_k, Q_k, Φ_k | all but the last position; for k = 2 runs of lags | [`tuples`](crate::tuples) |
//! | S | runs of centres | [`symmetry`](crate::measures::symmetry) |
//!
//! The deal and the places depend on no budget, thread count, CPU level or value found. Saved shares
//! rely on both, so a change to either needs a new version of them.

pub(crate) mod frontier;
pub(crate) mod maximum;
pub(crate) mod runs;
