//! Shrinks a failing sequence by a search among shorter ones.
//!
//! Each step tries the [`Move`]s in their order on the least sequence that has failed so far. Every
//! candidate is shorter than that, or has fewer terms +1, so the search ends.

use proptest::collection::SizeRange;
use proptest::prelude::{BoxedStrategy, Strategy};
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use crate::internal::{Fingerprinter, sequence_of};
use crate::{Sequence, Sign};

/// The candidates of one length have about this many terms together. So a rare failure is found among
/// short sequences, which are cheap to test, and long ones do not hold up the search.
const TERMS_OF_LENGTH: usize = 1 << 13;

/// A sequence is first shortened by one part in this many.
const FIRST_CUT: usize = 4;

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
            has_gained: false,
        })
    }
}

#[derive(Clone, Copy)]
enum Move {
    /// One of several sequences that have `cut` terms fewer.
    Shorten { cut: usize, attempt: usize },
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
            let candidate;
            (candidate, self.next) = match tried {
                Move::Shorten { cut: 0, .. } => (None, Move::Remove(0)),
                Move::Shorten { cut, attempt } if cut > spare || attempt == attempts(len - cut) => {
                    let cut = spare.min(cut / 2);
                    (None, Move::Shorten { cut, attempt: 0 })
                }
                Move::Shorten { cut, attempt } => {
                    let next = Move::Shorten {
                        cut,
                        attempt: attempt + 1,
                    };
                    (Some(self.shortened(cut, attempt)), next)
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

    /// First its windows, from both ends inwards, and then sequences that are drawn anew.
    fn shortened(&self, cut: usize, attempt: usize) -> Sequence {
        let len = self.failing.len() - cut;
        if attempt > cut {
            return drawn_anew(len, attempt);
        }
        let from_end = attempt / 2;
        let start = if attempt.is_multiple_of(2) {
            from_end
        } else {
            cut - from_end
        };
        self.failing.view().part(start, len).to_sequence()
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

/// The number of candidates of `len` terms. There are only 2^`len` different ones.
fn attempts(len: usize) -> usize {
    let affordable = (TERMS_OF_LENGTH / len.max(1)).max(2);
    affordable.min(2usize.saturating_pow(len.min(64) as u32))
}

/// Fair terms that depend on the arguments alone.
fn drawn_anew(len: usize, attempt: usize) -> Sequence {
    let word = |index: usize| {
        let mut hash = Fingerprinter::default();
        hash.add_list(&[len, attempt, index]);
        hash.fingerprint().low_word()
    };
    sequence_of((0..len.div_ceil(64)).map(word).collect(), len)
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
            self.has_gained |= !matches!(made_by, Move::Shorten { .. });
            self.next = match made_by {
                Move::Shorten { cut, .. } => Move::Shorten {
                    cut: cut.min(self.failing.len().div_ceil(FIRST_CUT)),
                    attempt: 0,
                },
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
