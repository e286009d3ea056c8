//! Relations among neighbouring words, by a lattice.
//!
//! Let the words be the top p bits of fractions that are linear in a state of S bits. Then r of them obey
//! relations with coefficients of about S/r bits. The lattice seeks coefficients that give nearly the
//! same sum in r windows as in a first one. Chance gives such coefficients with p/2 bits, so the true
//! ones stand out from r = 2S/p on.
//!
//! A generator that leaves out a part of each block is linear only from one block to the next. So its
//! windows must be whole blocks apart, and one distance serves all the blocks that divide it.

use crate::refutation::arithmetic::arc::fitted;
use crate::refutation::arithmetic::channel::{Channel, Channels};
use crate::refutation::arithmetic::lattice::{Lattice, RISE};
use crate::refutation::method::{Method, Scope, Steps, Task, doubled};
use crate::refutation::sample::Sample;
use crate::refutation::tally::covering_within;
use crate::{AnyWitness, Testimony};

/// The S of each pass, a little above the common sizes of a state.
const STATES: [usize; 7] = [80, 144, 272, 480, 672, 1088, 1600];

/// Narrower words get no more neighbours than these, as the cost grows with r⁴.
const LEAST_WIDTH: usize = 24;

/// The reduction is too weak for more: its shortest point is then far from the shortest.
const MOST_NEIGHBOURS: usize = 72;

/// Longer inputs allow longer distances, of which about six then serve all blocks.
const FIRST_LEN: usize = 1 << 14;
const MOST_LEN: usize = 1 << 24;

/// A sum is worth fitting if at most [`MOST_JUMPS`] of this many changes from one window to the next
/// exceed an eighth of the modulus. Chance passes that once in 6 million times.
const SCREENED: usize = 32;
const MOST_JUMPS: usize = 10;

/// With the numbers of words that a block may have.
pub(super) struct Neighbours(pub(super) Channels, pub(super) Steps);

impl Method for Neighbours {
    fn name(&self) -> &'static str {
        "lattice"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let state = STATES[(level as usize).min(STATES.len() - 1)];
        Scope {
            terms: state,
            ..Scope::of_len(doubled(FIRST_LEN, 2 * level, available.min(MOST_LEN)))
        }
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let blocks = self.1;
        let mut tasks = Vec::new();
        // In blocks, narrow words would cost the most and allow only small states.
        let is_tried = |channel: &Channel| blocks == Steps::ONE || channel.width >= LEAST_WIDTH;
        for channel in self.0.all().into_iter().filter(is_tried) {
            let neighbours = neighbours(scope.terms, channel);
            let words = channel.count(scope.len);
            if neighbours == self::neighbours(done.terms, channel)
                || words < 2 * neighbours + SCREENED
            {
                continue;
            }
            let furthest = (words - neighbours) / neighbours;
            let distances = match blocks {
                // An even one would favour relations that hold at every other word.
                Steps::ONE => vec![(furthest - 1) | 1],
                _ => covering_within(blocks, furthest),
            };
            let nanoseconds = Lattice::nanoseconds(neighbours, neighbours, channel.width);
            tasks.extend(distances.into_iter().map(|distance| {
                let windows = Windows {
                    channel,
                    lags: (0..neighbours).collect(),
                    count: neighbours,
                    distance,
                };
                Task::new(nanoseconds, move |sample| windows.relation(sample, blocks))
            }));
        }
        tasks
    }

    fn describe(&self, scope: Scope) -> String {
        let blocks = match self.1 {
            Steps::ONE => String::new(),
            Steps { last, .. } => format!(", in blocks of up to {last}"),
        };
        format!("states of about {} bits in {}{blocks}", scope.terms, self.0)
    }
}

/// r for a state of this size, or 0 for none.
fn neighbours(state: usize, channel: Channel) -> usize {
    let precision = channel.width.max(LEAST_WIDTH);
    (2 * state).div_ceil(precision).min(MOST_NEIGHBOURS)
}

/// The words x(n + lag), at n = 0 and at `count` more multiples of `distance`.
pub(super) struct Windows {
    pub(super) channel: Channel,
    pub(super) lags: Vec<usize>,
    pub(super) count: usize,
    pub(super) distance: usize,
}

impl Windows {
    /// The strongest relation among them that holds at all multiples of one of `blocks`.
    pub(super) fn relation(&self, sample: Sample<'_>, blocks: Steps) -> Option<AnyWitness> {
        let changes = |&lag: &usize| {
            let word = |window: usize| self.channel.fraction(sample, window * self.distance + lag);
            let change =
                |window: usize| u128::from(word(window).wrapping_sub(word(0))) << u64::BITS;
            (1..=self.count).map(change).collect()
        };
        let mut lattice = Lattice::new(self.lags.iter().map(changes).collect());
        let mut found: Vec<Testimony> = Vec::new();
        for _ in (0..self.channel.width).step_by(RISE) {
            let Some(factors) = lattice
                .refine(sample)
                .and_then(|()| lattice.factors().next())
            else {
                break;
            };
            let summands: Vec<(usize, i64)> = self.lags.iter().copied().zip(factors).collect();
            let mut divisors = blocks
                .all()
                .filter(|&block| self.distance.is_multiple_of(block));
            let block = divisors.find(|&block| self.is_steady(sample, &summands, block));
            let relation =
                block.and_then(|block| self.channel.vanishing(&summands, block, sample.len));
            found.extend(relation.and_then(|relation| fitted(sample, &relation)));
        }
        found.into_iter().reduce(Testimony::stronger)?.promising()
    }

    /// Whether the sum changes little from one block to the next.
    fn is_steady(&self, sample: Sample<'_>, summands: &[(usize, i64)], block: usize) -> bool {
        let last_word = SCREENED * block + self.lags[self.lags.len() - 1];
        if last_word >= self.channel.count(sample.len) {
            return false;
        }
        let sum = |window: usize| {
            let multiples = summands.iter().map(|&(lag, factor)| {
                let word = self.channel.fraction(sample, window * block + lag);
                word.cast_signed().wrapping_mul(factor)
            });
            multiples.fold(0, i64::wrapping_add)
        };
        let mut before = sum(0);
        let mut jumps = (1..=SCREENED).map(sum).filter(|&next| {
            let change = next.wrapping_sub(std::mem::replace(&mut before, next));
            change.unsigned_abs() > u64::MAX / 8
        });
        jumps.nth(MOST_JUMPS).is_none()
    }
}
