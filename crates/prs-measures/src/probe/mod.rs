//! The search for large correlations of any order through structure instead of brute force.
//!
//! A relation is a set of lags whose product is far from balanced. Shifted copies of a relation
//! multiply to relations of other orders, so a short recurrence or a repeat shows in almost all C_k.

mod compose;
mod relations;

use prs_core::View;

use crate::budget::Meter;
use crate::measure::binomial;
use crate::product::lagged_product;
use crate::tuples::{Limits, Rows, Tuples};
use crate::waves::{Candidate, maximise};
use crate::{Budget, progressions};

/// About the number of tuples of small lags that are all tried.
const SMALL_TUPLES: f64 = 200.0;

const MAX_ROUNDS: usize = 32;
const MOVES_PER_ROUND: usize = 128;

/// About the work of [`improve`].
pub(crate) fn work(len: usize) -> f64 {
    65536.0 * len as f64
}

/// Whether a search is so long, or so likely to be cut short, that structure should come first.
pub(crate) fn is_worthwhile(limits: Limits, budget: Budget) -> bool {
    let least = if budget == Budget::UNLIMITED {
        1e11_f64.max(16.0 * work(limits.len))
    } else {
        1e9
    };
    limits.work() > least && limits.order > 1
}

struct Probe<'a, 'b> {
    words: &'a [u64],
    len: usize,
    best: Candidate,
    meter: &'a mut Meter<'b>,
}

/// A candidate at least as good as `first`.
pub(crate) fn improve(
    words: &[u64],
    limits: Limits,
    first: Candidate,
    meter: &mut Meter<'_>,
) -> Candidate {
    let mut probe = Probe {
        words,
        len: limits.len,
        best: first,
        meter,
    };
    probe.run(limits);
    probe.best
}

impl Probe<'_, '_> {
    /// `None` when the budget ends.
    fn run(&mut self, limits: Limits) -> Option<()> {
        let sequence = View::from_words(self.words).slice(..self.len).ok()?;
        self.best = self.small_lags(limits.order, self.best.clone());
        let mut relations = relations::recurrences(sequence, self.meter);
        relations.extend(relations::repeats(sequence, self.meter));
        for order in 2..limits.order.min(4) {
            let first = self.candidate(&Vec::from_iter(0..order))?;
            relations.push(self.small_lags(order, first).positions);
        }
        for lags in relations
            .iter()
            .filter_map(|relation| compose::with_order(relation, limits.order))
        {
            self.offer(&lags)?;
        }
        self.climb()?;
        if limits.max_step > 1 {
            let lags = self.best.positions.clone();
            let (products, len) = self.products(&lags)?;
            let found = progressions::search(&products, len, self.meter)
                .witness
                .with_lags(&lags);
            self.best = found.max(self.best.clone());
        }
        Some(())
    }

    fn small_lags(&mut self, order: usize, first: Candidate) -> Candidate {
        let max_lag =
            (order..self.len).find(|&lag| binomial(lag, order - 1) > SMALL_TUPLES || order == 1);
        let limits = Limits {
            max_lag: max_lag.map_or(self.len, |lag| lag - 1),
            ..Limits::all(self.len, order, 1)
        };
        maximise(
            Tuples::new(Rows::of_sequence(self.words, self.len), limits),
            first,
            self.meter,
        )
        .witness
    }

    /// Scales all lags, or moves one of them by a power of two, while that helps.
    fn climb(&mut self) -> Option<()> {
        for _ in 0..MAX_ROUNDS {
            let (before, lags) = (self.best.value, self.best.positions.clone());
            let room = self.len - before;
            for scale in (1..usize::BITS)
                .map(|power| 1 << power)
                .take_while(|&scale| lags[lags.len() - 1].max(1) <= room / scale)
            {
                self.offer(&Vec::from_iter(lags.iter().map(|lag| lag * scale)))?;
            }
            self.offer(&Vec::from_iter(lags.iter().map(|lag| lag / 2)))?;
            let distances = (0..usize::BITS)
                .map(|power| 1 << power)
                .take_while(|&distance| distance <= room);
            let moves =
                distances.flat_map(|distance| (0..lags.len()).map(move |index| (index, distance)));
            for (index, distance) in moves.take(MOVES_PER_ROUND / 2) {
                for target in [0, 2 * distance] {
                    let mut moved: Vec<usize> = lags.iter().map(|lag| lag + distance).collect();
                    moved[index] = lags[index] + target;
                    moved.sort_unstable();
                    self.offer(&Vec::from_iter(moved.iter().map(|lag| lag - moved[0])))?;
                }
            }
            if self.best.value == before {
                break;
            }
        }
        Some(())
    }

    /// Tries lags that start at 0, if they are different and leave room for a better sum.
    fn offer(&mut self, lags: &[usize]) -> Option<()> {
        if lags.is_sorted_by(|left, right| left < right)
            && lags[lags.len() - 1] + self.best.value < self.len
        {
            self.best = self.candidate(lags)?.max(self.best.clone());
        }
        Some(())
    }

    fn candidate(&mut self, lags: &[usize]) -> Option<Candidate> {
        let (products, len) = self.products(lags)?;
        Some(progressions::widest_window(&products, len, self.meter.cpu()).with_lags(lags))
    }

    fn products(&mut self, lags: &[usize]) -> Option<(Vec<u64>, usize)> {
        let len = self.len - lags[lags.len() - 1];
        let is_allowed = self.meter.charge((16 + 2 * lags.len()) as f64 * len as f64);
        is_allowed.then(|| (lagged_product(self.words, lags, len, self.meter.cpu()), len))
    }
}
