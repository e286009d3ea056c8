//! The methods, and the share of the budget that each has.

pub(super) mod autocorrelation;
pub(super) mod bias;
mod collisions;
mod cubes;
mod echoes;
pub(super) mod elimination;
pub(super) mod equal_words;
mod lagged_sums;
mod multipliers;
mod neighbours;
mod pairs;
mod patterns;
pub(super) mod recurrences;
mod repeats;
#[cfg(test)]
mod tests;
mod tuples;
pub(super) mod values;
pub(super) mod waves;
mod windows;

use self::autocorrelation::Autocorrelation;
use self::bias::Bias;
use self::collisions::{Among, Collisions};
use self::cubes::Cubes;
use self::echoes::Echoes;
use self::elimination::{Elimination, Lanes};
use self::equal_words::EqualWords;
use self::lagged_sums::LaggedSums;
use self::multipliers::Multipliers;
use self::neighbours::Neighbours;
use self::pairs::Pairs;
use self::patterns::Patterns;
use self::recurrences::{Recurrences, Tried};
use self::repeats::Repeats;
use self::tuples::{Growth, Tuples};
use self::values::Values;
use self::waves::Waves;
use self::windows::Windows;
use super::arithmetic::channel::Channels;
use super::method::{Method, Steps};

/// A method with its settings, and its share of the work while it has any left.
pub(super) struct Entry {
    pub(super) share: f64,
    /// It starts when the others have had this many nanoseconds for each unit of their shares.
    pub(super) wait: f64,
    /// The level of its first pass.
    pub(super) first_level: u32,
    pub(super) method: Box<dyn Method>,
}

/// The name of each method, some more than once.
#[cfg(feature = "serde")]
pub(crate) fn method_names() -> impl Iterator<Item = &'static str> {
    all().into_iter().map(|entry| entry.method.name())
}

/// The shares are a judgement of how common each flaw is, and of how much more a method finds with
/// more time.
pub(super) fn all() -> Vec<Entry> {
    of_bits().into_iter().chain(of_words()).collect()
}

fn entry(share: u8, method: impl Method + 'static) -> Entry {
    Entry {
        share: share.into(),
        wait: 0.0,
        first_level: 0,
        method: Box::new(method),
    }
}

/// One for rare cases, which leaves the first tenth of a second to the common ones.
fn late(share: u8, method: impl Method + 'static) -> Entry {
    const WAIT: f64 = 1e6;
    Entry {
        wait: WAIT,
        ..entry(share, method)
    }
}

/// Those that find parities and waves.
pub(super) fn of_bits() -> Vec<Entry> {
    let tuples = |order, steps, growth| Tuples {
        order,
        steps,
        growth,
    };
    let collisions = |half, among| Collisions { half, among };
    vec![
        entry(4, Bias(Steps::ONE_AND_WORDS)),
        entry(1, Bias(Steps::wide(512))),
        entry(2, Windows::Terms),
        entry(1, Windows::Products),
        entry(1, Windows::Lanes),
        entry(2, Pairs::Near),
        entry(1, Pairs::Far),
        entry(4, Waves::Steady),
        entry(1, Waves::Bursts(1 << 12)),
        entry(1, Waves::Bursts(1 << 16)),
        entry(4, Autocorrelation(Steps::ONE)),
        entry(1, Autocorrelation(Steps::WORDS)),
        entry(1, Echoes { points: 1 << 13 }),
        entry(1, Echoes { points: 1 << 16 }),
        entry(2, Repeats { sparseness: 9 }),
        entry(2, Repeats { sparseness: 4 }),
        entry(2, Patterns::Runs),
        entry(1, Patterns::Words),
        entry(8, Cubes),
        entry(2, Recurrences::Leading(Steps::ONE, Tried::All)),
        entry(14, Recurrences::Leading(Steps::WORDS, Tried::First)),
        entry(5, Recurrences::Leading(Steps::WORDS, Tried::Edges)),
        entry(4, Recurrences::Leading(Steps::WORDS, Tried::All)),
        entry(1, Recurrences::Leading(Steps::wide(256), Tried::Edges)),
        entry(1, Recurrences::Leading(Steps::wide(256), Tried::All)),
        entry(1, Recurrences::Scattered(Steps::ONE, 128)),
        entry(1, Recurrences::Scattered(Steps::ONE, 256)),
        entry(1, Recurrences::Scattered(Steps::ONE, 512)),
        entry(1, Recurrences::Scattered(Steps::ONE, 4096)),
        entry(1, Recurrences::Scattered(Steps::WORDS, 128)),
        entry(1, Recurrences::Scattered(Steps::WORDS, 1024)),
        entry(8, Elimination(Steps::WORDS, Lanes::Few)),
        entry(3, Elimination(Steps::WORDS, Lanes::All)),
        entry(1, Elimination(Steps::wide(128), Lanes::Few)),
        late(4, Elimination(Steps::only(32), Lanes::All)),
        late(2, Elimination(Steps::only(32), Lanes::LaterGroups)),
        late(2, Elimination(Steps::only(64), Lanes::All)),
        late(2, Elimination(Steps::only(64), Lanes::LaterGroups)),
        entry(2, tuples(3, Steps::ONE, Growth::Terms { lag: 128 })),
        entry(2, tuples(3, Steps::ONE, Growth::Lags { terms: 4096 })),
        entry(2, tuples(3, Steps::WORDS, Growth::Lags { terms: 1024 })),
        entry(1, tuples(4, Steps::ONE, Growth::Lags { terms: 8192 })),
        entry(3, tuples(5, Steps::ONE, Growth::Lags { terms: 8192 })),
        entry(3, collisions(1, Among::Words(Steps::ONE))),
        entry(4, collisions(1, Among::Neighbours)),
        entry(2, collisions(1, Among::Words(Steps::WORDS))),
        entry(2, collisions(1, Among::Lanes(Steps::WORDS))),
        entry(7, collisions(2, Among::Words(Steps::ONE))),
        entry(3, collisions(2, Among::Words(Steps::WORDS))),
        entry(3, collisions(2, Among::Lanes(Steps::WORDS))),
        entry(3, collisions(3, Among::Words(Steps::ONE))),
    ]
}

/// Those for the XOR of each of many pairs of streams. With work for only one pass, that is one of bias on
/// 2¹⁶ terms, which costs little more than a shorter one.
pub(super) fn cheap() -> Vec<Entry> {
    const WAIT: f64 = 3e4;
    let bias = Entry {
        first_level: 2,
        ..entry(8, Bias(Steps::ONE_AND_WORDS))
    };
    let others = [
        entry(2, Windows::Terms),
        entry(1, Windows::Lanes),
        entry(1, Recurrences::Leading(Steps::ONE, Tried::All)),
        entry(1, Values(Channels::Bytes)),
    ];
    let waiting = others.map(|other| Entry {
        wait: WAIT,
        ..other
    });
    [bias].into_iter().chain(waiting).collect()
}

/// Those for biased bits.
pub(super) fn of_bias() -> Vec<Entry> {
    vec![entry(1, Bias(Steps::ONE_AND_WORDS))]
}

/// Those for the common faults of hardware that can take in the longest input, given the `steps` of the
/// flaws that are known.
pub(super) fn simple(steps: impl Iterator<Item = usize>) -> Vec<Entry> {
    // Words of 1, 2, 3, 4, 6 and 8 bytes.
    const USUAL: usize = 192;
    let is_unusual =
        |&step: &usize| Steps::WORDS.all().contains(&step) && !USUAL.is_multiple_of(step);
    let steps = [USUAL].into_iter().chain(steps.filter(is_unusual).take(1));
    let pairs = steps.map(|step| entry(2, Pairs::InWords(step)));
    let others = [entry(1, Windows::Terms)];
    of_bias().into_iter().chain(pairs).chain(others).collect()
}

/// Those that find relations and repeats.
fn of_words() -> Vec<Entry> {
    const BLOCKS: Steps = Steps { first: 1, last: 32 };
    vec![
        entry(6, Neighbours(Channels::Bytes, Steps::ONE)),
        late(5, Neighbours(Channels::Interleaved, Steps::ONE)),
        late(3, Neighbours(Channels::Unaligned, Steps::ONE)),
        late(18, Neighbours(Channels::Bytes, BLOCKS)),
        entry(5, LaggedSums(Channels::Bytes)),
        late(2, LaggedSums(Channels::Interleaved)),
        late(2, LaggedSums(Channels::Unaligned)),
        entry(3, Multipliers(Channels::Bytes)),
        late(1, Multipliers(Channels::Interleaved)),
        late(1, Multipliers(Channels::Unaligned)),
        entry(2, Values(Channels::Bytes)),
        late(1, Values(Channels::Interleaved)),
        late(1, Values(Channels::Unaligned)),
        entry(3, EqualWords(Channels::Bytes)),
        late(1, EqualWords(Channels::Interleaved)),
        late(1, EqualWords(Channels::Unaligned)),
    ]
}
