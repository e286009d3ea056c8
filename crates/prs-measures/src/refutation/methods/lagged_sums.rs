//! Words that are about a sum or a difference of two earlier ones, at any two lags a and b.
//!
//! The *trace* of a lag is how x(n − lag) changes over a few n. A relation ±x(n) ± x(n − a) = x(n − b)
//! holds for traces too, even with a constant added. So the traces of all b go into a table by their
//! highest bits, and each a is looked up there. The time is linear in the longest lag.

use crate::AnyWitness;
use crate::refutation::arithmetic::arc::fitted;
use crate::refutation::arithmetic::channel::{Channel, Channels};
use crate::refutation::method::{Method, Scope, Task, doubled};
use crate::refutation::proof::words::{BYTE, MOST_WIDTH};
use crate::refutation::sample::Sample;

const FIRST_LAG: usize = 1 << 7;
const MOST_LAG: usize = 1 << 19;

/// Only this many of the highest bits of a word are read.
const TOP_BITS: usize = u16::BITS as usize;

/// The changes in a trace. Even with bytes, chance matches them all once in 2⁵⁷ times.
const TRACE_LEN: usize = 12;

/// A key has this many bits of each of the first changes.
const CELL_BITS: usize = 5;
const KEYED: usize = 4;

/// Six cut words and a carry leave an error of this many units of their last place.
const TOLERANCE: u16 = 4;

/// In narrow words, a carry spoils one key in four. So they are tried at this many n.
const NARROW_TRIALS: usize = 4;

/// The words that the last n leaves for its traces and for a proof.
const SPARE_WORDS: usize = 64;

/// More traces with one key are left out, so that dull input takes no longer.
const MOST_CHAINED: usize = 8;

/// The signs of x(n) and x(n − a). The fourth pair is one of these with a and b exchanged.
const SIGNS: [(i16, i16); 3] = [(1, -1), (1, 1), (-1, -1)];

const LAG_NANOSECONDS: f64 = 45.0;

pub(super) struct LaggedSums(pub(super) Channels);

impl Method for LaggedSums {
    fn name(&self) -> &'static str {
        "lagged sums"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        long_lag_scope(level, available)
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let task = |(channel, lag): (Channel, usize)| {
            let trials = if channel.width < TOP_BITS {
                NARROW_TRIALS
            } else {
                1
            };
            let run = move |sample: Sample<'_>| {
                let traces = Traces::new(sample, channel, lag + trials);
                let mut tried = sample.while_wanted(lag..lag + trials);
                tried.find_map(|n| traces.relation(sample, n))
            };
            Task::new(LAG_NANOSECONDS * (trials * lag) as f64, run).with_bytes(16 * lag)
        };
        longer_lags(self.0, scope, done).map(task).collect()
    }

    fn describe(&self, scope: Scope) -> String {
        describe_long_lags(self.0, scope)
    }
}

/// The scope of a method that tries every lag up to a limit, in words.
pub(super) fn long_lag_scope(level: u32, available: usize) -> Scope {
    let lag = doubled(FIRST_LAG, 2 * level, MOST_LAG.min(available / BYTE));
    let wanted = (lag + SPARE_WORDS) * MOST_WIDTH;
    Scope {
        lag,
        ..Scope::of_len(wanted.min(available))
    }
}

pub(super) fn describe_long_lags(channels: Channels, scope: Scope) -> String {
    format!(
        "lags up to {} in {channels}, as far as the input goes",
        scope.lag
    )
}

/// Each channel with its longest lag, if that has grown since the pass before.
pub(super) fn longer_lags(
    channels: Channels,
    scope: Scope,
    done: Scope,
) -> impl Iterator<Item = (Channel, usize)> {
    channels.all().into_iter().filter_map(move |channel| {
        let longest = |scope: Scope| {
            let room = channel.count(scope.len).saturating_sub(SPARE_WORDS);
            scope.lag.min(room)
        };
        (longest(scope) > longest(done)).then_some((channel, longest(scope)))
    })
}

struct Traces {
    channel: Channel,
    tops: Vec<i16>,
}

impl Traces {
    /// Those of the first `count` words.
    fn new(sample: Sample<'_>, channel: Channel, count: usize) -> Self {
        let top = |n: usize| (channel.fraction(sample, n) >> (u64::BITS - u16::BITS)) as i16;
        Self {
            channel,
            tops: (0..count + TRACE_LEN).map(top).collect(),
        }
    }

    /// One entry of the trace that starts at word `first`.
    #[inline(always)]
    fn change(&self, first: usize, index: usize) -> i16 {
        self.tops[first + index + 1].wrapping_sub(self.tops[first + index])
    }

    /// One between word `n` and any two before it.
    fn relation(&self, sample: Sample<'_>, n: usize) -> Option<AnyWitness> {
        let mut table = Table::new(n);
        for word in 0..n {
            table.insert(key(|index| self.change(word, index)), word);
        }
        let tolerance = TOLERANCE << TOP_BITS.saturating_sub(self.channel.width);
        for at_a in 0..n {
            for (sign_of_n, sign_of_a) in SIGNS {
                let wanted = |index: usize| {
                    let of_n = self.change(n, index).wrapping_mul(sign_of_n);
                    of_n.wrapping_add(self.change(at_a, index).wrapping_mul(sign_of_a))
                };
                let matches = |&at_b: &usize| {
                    let error = |index: usize| wanted(index).wrapping_sub(self.change(at_b, index));
                    let mut errors = (0..TRACE_LEN).rev().map(error);
                    errors.all(|error| error.unsigned_abs() <= tolerance) && at_b != at_a
                };
                if let Some(at_b) = table.find(key(wanted)).find(matches) {
                    let summands = [(n, sign_of_n.into()), (at_a, sign_of_a.into()), (at_b, -1)];
                    return self.witness(sample, summands);
                }
            }
        }
        None
    }

    fn witness(&self, sample: Sample<'_>, mut summands: [(usize, i64); 3]) -> Option<AnyWitness> {
        summands.sort_unstable();
        let (oldest, _) = summands[0];
        let from_start = summands.map(|(word, sign)| (word - oldest, sign));
        let relation = self.channel.vanishing(&from_start, 1, sample.len)?;
        fitted(sample, &relation)?.promising()
    }
}

#[inline(always)]
fn key(trace: impl Fn(usize) -> i16) -> usize {
    let cell = |index: usize| usize::from(trace(index).cast_unsigned() >> (TOP_BITS - CELL_BITS));
    (0..KEYED).fold(0, |key, index| key << CELL_BITS | cell(index))
}

/// Chains of words by the low bits of their keys. A link is one more than its word, or 0 at the end.
struct Table {
    heads: Vec<u32>,
    links: Vec<u32>,
}

impl Table {
    fn new(words: usize) -> Self {
        let slots = (2 * words)
            .next_power_of_two()
            .min(1 << (KEYED * CELL_BITS));
        Self {
            heads: vec![0; slots],
            links: vec![0; words],
        }
    }

    fn slot(&self, key: usize) -> usize {
        key & (self.heads.len() - 1)
    }

    fn insert(&mut self, key: usize, word: usize) {
        let slot = self.slot(key);
        self.links[word] = std::mem::replace(&mut self.heads[slot], word as u32 + 1);
    }

    fn find(&self, key: usize) -> impl Iterator<Item = usize> {
        let word_of = |link: u32| (link as usize).checked_sub(1);
        let first = word_of(self.heads[self.slot(key)]);
        std::iter::successors(first, move |&word| word_of(self.links[word])).take(MOST_CHAINED)
    }
}
