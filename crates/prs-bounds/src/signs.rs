//! The terms that a result keeps of its sequence, so that a failure can show them.

use crate::{Sequence, View};

const KEPT: usize = 1000;

/// All terms, or the first thousand.
pub(crate) fn head_of(terms: View<'_>) -> Sequence {
    terms.slice(..KEPT).unwrap_or(terms).to_sequence()
}

/// The head of a sequence of `len` terms, for people.
pub(crate) fn spelled(head: &Sequence, len: usize) -> String {
    let more = if head.len() < len { "…" } else { "" };
    format!("N = {len}: {head}{more}")
}
