//! Two upper bounds on the expansion complexity E.
//!
//! They are not in the paper. Mérai, Niederreiter and Winterhof compare E with L in *Expansion complexity
//! and linear complexity of sequences over finite fields*.
//!
//! E ≤ min(L + 1, N + 2 − L), and E(E + 1)/2 ≤ N.
//!
//! **Proof.** If the first n bits have a recurrence of the length l, their generating function G has A·G ≡
//! B mod xⁿ with deg B < l and 0 ≤ deg A ≤ l. So x^(N−n)·(A·y − B) shows that E ≤ N − n + l + 1. Take n =
//! N, and then the n before the last rise of the complexity, at which L = n + 1 − l.
//!
//! For the second, the E(E + 1)/2 monomials xⁱGʲ with i + j < E are independent modulo x^N. ∎

use super::stated::Stated;
use crate::Relation;

pub(crate) fn by_linear_complexity() -> Stated {
    Stated::new("e-by-l", "E", Relation::AtMost, "min(L + 1, N + 2 - L)")
}

pub(crate) fn by_length() -> Stated {
    Stated::new("e-by-n", "E*(E + 1)/2", Relation::AtMost, "N")
}
