//! What the methods that read whole words have in common.
//!
//! They know neither the size of a word nor its order, so they try many [`channel`]s. In each they look
//! for a sum of multiples of words that is not uniform, often with a [`lattice`]. Its [`arc`] then makes
//! that sum a witness.

pub(super) mod arc;
pub(super) mod channel;
pub(super) mod lattice;
