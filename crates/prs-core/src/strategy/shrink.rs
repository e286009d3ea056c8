//! Shrinks a failing sequence by a search among shorter ones.
//!
//! Each step tries the [`Move`]s in their order on the least sequence that has failed so far. Every
//! candidate is shorter than that, or has fewer terms +1, so the search ends.

use proptest::collection::SizeRange;
use proptest::prelude::{BoxedStrategy, Strategy};
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use super::plant::Plant;
use crate::internal::{Fingerprinter, sequence_of};
use crate::{Sequence, Sign};

/// A sequence is first shortened by one part in this many.
const FIRST_CUT: usize = 4;

/// The windows that are tried of each length.
const WINDOWS: usize = 4;

/// Sequences are drawn anew with this length, then with twice that, and so on.
const FIRST_FRESH_LEN: usize = 3;

/// Those of one length have about this many terms together. So a rare failure is found among short
/// sequences, which are cheap to test, and long ones do not hold up the search.
const FRESH_TERMS: usize = 1 << 14;

/// One in so many of them has no sum planted in it.
const FAIR_EVERY: usize = 4;

/// The values of `drawn`, which shrink to any sequence with a length in `len`.
pub(super) fn shrinking_freely(
    drawn: BoxedStrategy<Sequence>,
    len: &SizeRange,
) -> BoxedStrategy<Sequence> {
    let least_len = len.start();
    Free { drawn, least_len }.boxed()
}

#[derive(Debug)]
struct Free {
    drawn: BoxedStrategy<Sequence>,
    least_len: usize,
}

impl Strategy for Free {
    type Tree = Shrinker;
    type Value = Sequence;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let failing = self.drawn.new_tree(runner)?.current();
        Ok(Shrinker {
            next: Move::first(failing.len()),
            failing,
            on_trial: None,
            least_len: self.least_len,
            fresh_len: FIRST_FRESH_LEN.max(self.least_len),
            has_gained: false,
        })
    }
}

#[derive(Clone, Copy)]
enum Move {
    /// Takes a window that has `cut` terms fewer.
    Shorten { cut: usize, attempt: usize },
    /// Draws a shorter sequence anew. It has the number of this attempt.
    Draw(usize),
    /// Takes out the term at this position.
    Remove(usize),
    /// Makes the term at this position −1.
    Lower(usize),
}

impl Move {
    fn first(len: usize) -> Self {
        let cut = len.div_ceil(FIRST_CUT);
        Self::Shorten { cut, attempt: 0 }
    }
}

struct Shrinker {
    failing: Sequence,
    /// The candidate that is being tested, and the move that made it.
    on_trial: Option<(Sequence, Move)>,
    next: Move,
    least_len: usize,
    /// The length to draw, unless the failing sequence is no longer. Shorter draws have all passed.
    fresh_len: usize,
    /// Whether a single term was changed since the last shortening, which may then work again.
    has_gained: bool,
}

impl Shrinker {
    /// `None` once no move is left.
    fn next_candidate(&mut self) -> Option<(Sequence, Move)> {
        let len = self.failing.len();
        let spare = len - self.least_len;
        loop {
            let tried = self.next;
            let fresh_len = self.fresh_len.min(len.saturating_sub(1));
            let candidate;
            (candidate, self.next) = match tried {
                Move::Shorten { cut: 0, .. } => (None, Move::Draw(0)),
                Move::Shorten { cut, attempt }
                    if cut > spare || attempt == WINDOWS.min(cut + 1) =>
                {
                    let cut = cut.div_ceil(2).min(cut - 1).min(spare);
                    (None, Move::Shorten { cut, attempt: 0 })
                }
                Move::Shorten { cut, attempt } => {
                    let next = Move::Shorten {
                        cut,
                        attempt: attempt + 1,
                    };
                    (Some(self.window(cut, attempt)), next)
                }
                Move::Draw(_) if spare == 0 => (None, Move::Remove(0)),
                Move::Draw(attempt) if attempt < attempts(fresh_len) => (
                    Some(drawn_anew(fresh_len, attempt)),
                    Move::Draw(attempt + 1),
                ),
                Move::Draw(_) if fresh_len + 1 == len => (None, Move::Remove(0)),
                Move::Draw(_) => {
                    self.fresh_len *= 2;
                    (None, Move::Draw(0))
                }
                Move::Remove(at) if at >= len || spare == 0 => (None, Move::Lower(0)),
                Move::Remove(at) => (Some(self.without(at)), Move::Remove(at + 1)),
                Move::Lower(at) if at < len => (self.lowered(at), Move::Lower(at + 1)),
                Move::Lower(_) if std::mem::take(&mut self.has_gained) => (None, Move::first(len)),
                Move::Lower(_) => return None,
            };
            if let Some(candidate) = candidate {
                return Some((candidate, tried));
            }
        }
    }

    /// The windows are spread evenly, from the first to the last.
    fn window(&self, cut: usize, attempt: usize) -> Sequence {
        let start = attempt * cut / (WINDOWS - 1).min(cut);
        self.failing
            .view()
            .part(start, self.failing.len() - cut)
            .to_sequence()
    }

    fn without(&self, at: usize) -> Sequence {
        let terms = self.failing.view();
        let mut rest = terms.part(0, at).to_sequence();
        rest.append(terms.part(at + 1, terms.len() - at - 1));
        rest
    }

    /// `None` if that changes nothing.
    fn lowered(&self, at: usize) -> Option<Sequence> {
        let mut lowered = self.failing[at].is_plus().then(|| self.failing.clone())?;
        lowered.set(at, Sign::Minus).ok()?;
        Some(lowered)
    }
}

/// The number of sequences of `len` terms to draw. Very short ones need few, as there are few.
fn attempts(len: usize) -> usize {
    let affordable = (FRESH_TERMS / len.max(1)).max(2);
    affordable.min(len.saturating_mul(len))
}

/// It depends on the arguments alone.
fn drawn_anew(len: usize, attempt: usize) -> Sequence {
    let word = |index: usize| {
        let mut hash = Fingerprinter::default();
        hash.add_list(&[len, attempt, index]);
        hash.fingerprint().low_word()
    };
    let words = len.div_ceil(64);
    let fair = sequence_of((0..words).map(word).collect(), len);
    if attempt.is_multiple_of(FAIR_EVERY) {
        return fair;
    }
    Plant::of(word(words) as u32).in_terms(&fair)
}

impl ValueTree for Shrinker {
    type Value = Sequence;

    fn current(&self) -> Sequence {
        match &self.on_trial {
            Some((candidate, _)) => candidate.clone(),
            None => self.failing.clone(),
        }
    }

    /// The current value has failed.
    fn simplify(&mut self) -> bool {
        if let Some((failing, made_by)) = self.on_trial.take() {
            self.failing = failing;
            self.has_gained |= matches!(made_by, Move::Remove(_) | Move::Lower(_));
            self.next = match made_by {
                Move::Shorten { cut, .. } => Move::Shorten {
                    cut: (2 * cut).min(self.failing.len().div_ceil(FIRST_CUT)),
                    attempt: 0,
                },
                Move::Draw(_) => Move::first(self.failing.len()),
                // Another term now stands at that position.
                Move::Remove(_) | Move::Lower(_) => made_by,
            };
        }
        self.on_trial = self.next_candidate();
        self.on_trial.is_some()
    }

    /// The current value has passed. After the last candidate it goes back to the one that failed.
    fn complicate(&mut self) -> bool {
        if self.on_trial.is_none() {
            return false;
        }
        self.on_trial = self.next_candidate();
        true
    }
}
