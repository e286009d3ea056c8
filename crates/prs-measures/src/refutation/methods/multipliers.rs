//! Words that are a multiple of one at a long lag r, plus a carry.
//!
//! The carry is nearly a multiple of the word before that one, so x(n) is nearly linear in x(n − r) and
//! x(n − r − 1). A lattice gives filters g with Σ gᵢ·x(i) = Σ gᵢ·x(i + 1) = 0 on the first words. Then
//! Σ gᵢ·x(i + r + 1) is nearly 0 too, whatever the multiplier. One pass of the filters over the input shows
//! r, and a lattice on those three words gives the relation.

use super::lagged_sums::{describe_long_lags, long_lag_scope, longer_lags};
use super::neighbours::Windows;
use crate::AnyWitness;
use crate::refutation::arithmetic::channel::{Channel, Channels, WORD_NANOSECONDS};
use crate::refutation::arithmetic::lattice::{Lattice, RISE};
use crate::refutation::method::{Method, Scope, Steps, Task};
use crate::refutation::sample::Sample;

/// The length of a filter. Its entries have about a fifth of the bits of a word.
const TAPS: usize = 12;

/// The words that a filter cancels.
const CANCELLED: usize = 2;

/// Each filter must give less than a sixteenth of the modulus. Chance passes all once in 2²⁴ times.
const FILTERS: usize = 8;
const MOST_RESPONSE: u64 = u64::MAX / 16;

/// The sums must be 0 as integers. So the lattice has this many zeros before a word, and after it.
const GUARD_BITS: usize = 16;

/// The windows of the last lattice. Its relation has half the bits of a word, and needs more than 3.
const WINDOWS: usize = 16;

/// Dull input passes at every lag.
const MOST_SUSPECTS: usize = 4;

const FILTER_NANOSECONDS: f64 = 7.0;

pub(super) struct Multipliers(pub(super) Channels);

impl Method for Multipliers {
    fn name(&self) -> &'static str {
        "multipliers"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        long_lag_scope(level, available)
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let task = |(channel, lag): (Channel, usize)| {
            let of_filters = Lattice::nanoseconds(TAPS, CANCELLED, channel.width + 2 * GUARD_BITS);
            let of_pass = (WORD_NANOSECONDS + FILTER_NANOSECONDS) * lag as f64;
            Task::new(of_filters + of_pass, move |sample| {
                relation(sample, channel, lag)
            })
            .with_bytes(8 * lag)
        };
        longer_lags(self.0, scope, done).map(task).collect()
    }

    fn describe(&self, scope: Scope) -> String {
        describe_long_lags(self.0, scope)
    }
}

fn relation(sample: Sample<'_>, channel: Channel, most_lag: usize) -> Option<AnyWitness> {
    let filters = filters(sample, channel)?;
    let words: Vec<u64> = (0..=most_lag + 1 + TAPS)
        .map(|n| channel.fraction(sample, n))
        .collect();
    let is_cancelled = |&shift: &usize| {
        let response = |filter: &[i64; TAPS + 1]| {
            let multiples = filter.iter().zip(&words[shift..=shift + TAPS]);
            let multiples = multiples.map(|(tap, word)| tap.wrapping_mul(word.cast_signed()));
            multiples.fold(0, i64::wrapping_add)
        };
        let mut responses = filters.iter().map(response);
        responses.all(|response| response.unsigned_abs() <= MOST_RESPONSE)
    };
    let suspects = (CANCELLED..=most_lag + 1).filter(is_cancelled);
    suspects.take(MOST_SUSPECTS).find_map(|shift| {
        let windows = Windows {
            channel,
            lags: vec![0, 1, shift],
            count: WINDOWS,
            distance: 3,
        };
        windows.relation(sample, Steps::ONE)
    })
}

/// They cancel the changes from word to word, and so any constant.
fn filters(sample: Sample<'_>, channel: Channel) -> Option<Vec<[i64; TAPS + 1]>> {
    let word = |n: usize| u128::from(channel.word(sample, n));
    let below_guard = u128::BITS as usize - GUARD_BITS - channel.width;
    let change = |n: usize| word(n + 1).wrapping_sub(word(n)) << below_guard;
    let of_tap = |tap: usize| (tap..tap + CANCELLED).map(change).collect();
    let mut lattice = Lattice::new((0..TAPS).map(of_tap).collect());
    for _ in (0..channel.width + 2 * GUARD_BITS).step_by(RISE) {
        lattice.refine(sample)?;
    }
    let on_words = |on_changes: Vec<i64>| {
        let tap = |index: usize| on_changes.get(index).copied().unwrap_or(0);
        std::array::from_fn(|index| index.checked_sub(1).map_or(0, tap).wrapping_sub(tap(index)))
    };
    Some(lattice.factors().take(FILTERS).map(on_words).collect())
}
