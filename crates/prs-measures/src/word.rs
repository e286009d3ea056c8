//! W, C_k and Q_k of a sequence that fits one word, with no witness and no allocation.
//!
//! A search over all short sequences spends its time here. The sums are those of the plain twins: for
//! each set of lags the products, for each progression their walk, and of each walk the range.

use prs_core::internal::low_mask;

/// The prefix sums of some terms.
#[derive(Clone, Copy)]
struct Walk {
    last: i32,
    highest: i32,
    lowest: i32,
}

impl Walk {
    const EMPTY: Self = Self {
        last: 0,
        highest: 0,
        lowest: 0,
    };
    const PLUS: Self = Self {
        last: 1,
        highest: 1,
        lowest: 0,
    };
    const MINUS: Self = Self {
        last: -1,
        highest: 0,
        lowest: -1,
    };

    /// That of its terms, followed by those of `next`.
    const fn then(self, next: Self) -> Self {
        let highest = self.last + next.highest;
        let lowest = self.last + next.lowest;
        Self {
            last: self.last + next.last,
            highest: if highest > self.highest {
                highest
            } else {
                self.highest
            },
            lowest: if lowest < self.lowest {
                lowest
            } else {
                self.lowest
            },
        }
    }

    /// That of the `len` lowest bits, which are at most [`TABLE_TERMS`].
    fn of(bits: u64, len: usize) -> Self {
        WALKS[((bits & low_mask(len)) | 1 << len) as usize]
    }
}

const TABLE_TERMS: usize = 8;

/// The walk of the bits below the highest one of the index, which marks their end.
static WALKS: [Walk; 2 << TABLE_TERMS] = {
    let mut walks = [Walk::EMPTY; 2 << TABLE_TERMS];
    let mut index = 2;
    while index < walks.len() {
        let first = if index % 2 == 1 {
            Walk::PLUS
        } else {
            Walk::MINUS
        };
        walks[index] = first.then(walks[index / 2]);
        index += 1;
    }
    walks
};

/// The `len` lowest bits of a word as terms. The other bits mean nothing.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub(crate) bits: u64,
    pub(crate) len: usize,
}

impl Word {
    /// The largest absolute sum of `order` factors, along progressions with a step up to `max_step`.
    pub(crate) fn largest_sum(self, order: usize, max_step: usize) -> usize {
        let mut search = Search {
            terms: self,
            max_step,
            best: 0,
        };
        search.extend(self, 0, order - 1);
        search.best
    }

    /// The largest absolute sum of a window: the highest prefix sum minus the lowest.
    fn range(self) -> usize {
        let Self { mut bits, mut len } = self;
        let mut walk = Walk::EMPTY;
        while len > TABLE_TERMS {
            walk = walk.then(Walk::of(bits, TABLE_TERMS));
            bits >>= TABLE_TERMS;
            len -= TABLE_TERMS;
        }
        walk = walk.then(Walk::of(bits, len));
        (walk.highest - walk.lowest) as usize
    }

    /// The terms at `first`, `first` + `step` and so on.
    fn along(self, first: usize, step: usize) -> Self {
        let mut taken = Self { bits: 0, len: 0 };
        // `step_by` would spend a division on counting them.
        let mut position = first;
        while position < self.len {
            taken.bits |= (self.bits >> position & 1) << taken.len;
            taken.len += 1;
            position += step;
        }
        taken
    }
}

struct Search {
    terms: Word,
    max_step: usize,
    best: usize,
}

impl Search {
    /// Multiplies `product` by `factors` more copies of the terms, at every lag after `last_lag`.
    fn extend(&mut self, product: Word, last_lag: usize, factors: usize) {
        if factors == 0 {
            return self.try_progressions(product);
        }
        let mut lag = last_lag + 1;
        // With the other factors right behind it, a lag leaves N + 1 − lag − factors products.
        while self.best + lag + factors <= self.terms.len {
            // An XOR is the negative of the product, which changes no absolute sum.
            let bits = product.bits ^ self.terms.bits >> lag;
            let len = self.terms.len - lag;
            self.extend(Word { bits, len }, lag, factors - 1);
            lag += 1;
        }
    }

    fn try_progressions(&mut self, product: Word) {
        self.best = self.best.max(product.range());
        let mut step = 2;
        // Only a progression with more terms than the best sum can win.
        while step <= self.max_step && self.best * step < product.len {
            for first in 0..step {
                self.best = self.best.max(product.along(first, step).range());
            }
            step += 1;
        }
    }
}
