//! W, C_k and Q_k of a sequence that fits one word, with no witness and no allocation.
//!
//! A search over all short sequences spends its time here. The sums are those of the plain twins: for
//! each set of lags the products, for each progression their walk, and of each walk the range.

use prs_core::internal::low_mask;

/// The prefix sums of up to eight terms.
#[derive(Clone, Copy)]
struct Stretch {
    last: i8,
    highest: i8,
    lowest: i8,
}

/// That of the bits below the highest one of the index, which marks their end.
static STRETCHES: [Stretch; 512] = {
    let mut all = [Stretch {
        last: 0,
        highest: 0,
        lowest: 0,
    }; 512];
    let mut index = 2;
    while index < all.len() {
        let first = if index % 2 == 1 { 1 } else { -1 };
        let rest = all[index / 2];
        let highest = first + rest.highest;
        let lowest = first + rest.lowest;
        all[index] = Stretch {
            last: first + rest.last,
            highest: if highest > 0 { highest } else { 0 },
            lowest: if lowest < 0 { lowest } else { 0 },
        };
        index += 1;
    }
    all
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
        let mut sum = 0;
        let mut highest = 0;
        let mut lowest = 0;
        for start in (0..self.len).step_by(8) {
            let count = (self.len - start).min(8);
            let marked = (self.bits >> start & low_mask(count)) | 1 << count;
            let stretch = STRETCHES[marked as usize];
            highest = highest.max(sum + stretch.highest);
            lowest = lowest.min(sum + stretch.lowest);
            sum += stretch.last;
        }
        highest.abs_diff(lowest).into()
    }

    /// The terms at `first`, `first` + `step` and so on.
    fn along(self, first: usize, step: usize) -> Self {
        let mut taken = Self { bits: 0, len: 0 };
        for position in (first..self.len).step_by(step) {
            taken.bits |= (self.bits >> position & 1) << taken.len;
            taken.len += 1;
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
