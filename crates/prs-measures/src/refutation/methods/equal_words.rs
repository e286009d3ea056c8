//! Equal words, by sorting: too many, too few, or many of one value.

use crate::refutation::arithmetic::channel::{Channel, Channels};
use crate::refutation::method::{Method, Scope, Task, doubled};
use crate::refutation::proof::words::MOST_WIDTH;
use crate::refutation::sample::Sample;
use crate::{AnyWitness, Repeats, Testimony};

/// 256 bytes, which is the only number at which a permutation of them shows.
const FIRST_LEN: usize = 1 << 11;

/// They take 64 MB, and half a second in which the task cannot be called off.
const MOST_WORDS: usize = 1 << 23;

const SORT_NANOSECONDS: f64 = 22.0;

pub(in crate::refutation) struct EqualWords(pub(in crate::refutation) Channels);

impl Method for EqualWords {
    fn name(&self) -> &'static str {
        "equal words"
    }

    fn scope(&self, level: u32, available: usize) -> Scope {
        let most_len = MOST_WORDS * MOST_WIDTH;
        Scope::of_len(doubled(FIRST_LEN, 2 * level, available.min(most_len)))
    }

    fn tasks(&self, scope: Scope, done: Scope) -> Vec<Task> {
        let task = |orders: &[Channel]| {
            let channel = orders[0];
            // With more words than values, their repeats tell nothing.
            let most_words = doubled(1, channel.width as u32, MOST_WORDS);
            let words_in = |scope: Scope| channel.count(scope.len).min(most_words);
            let words = words_in(scope);
            let run = move |sample: Sample<'_>| suspect(sample, channel, words);
            let task = Task::new(SORT_NANOSECONDS * words as f64, run).with_bytes(8 * words);
            (words > words_in(done)).then_some(task)
        };
        // Words are equal in every order or in none.
        let place = |channel: &Channel| (channel.start, channel.step, channel.width);
        let channels = self.0.all();
        let by_place = channels.chunk_by(|left, right| place(left) == place(right));
        by_place.filter_map(task).collect()
    }

    fn describe(&self, _: Scope) -> String {
        format!("the repeats and the commonest value of {}", self.0)
    }
}

fn suspect(sample: Sample<'_>, channel: Channel, words: usize) -> Option<AnyWitness> {
    let mut sorted: Vec<u64> = (0..words).map(|n| channel.word(sample, n)).collect();
    sorted.sort_unstable();
    let runs = || sorted.chunk_by(u64::eq);
    let repeats = Repeats::new(channel.words(words));
    let of_repeats = Testimony::of_repeats(repeats, words - runs().count());

    let longest = runs().max_by_key(|run| run.len())?;
    let one_word = channel.vanishing(&[(0, 1)], 1, sample.len)?;
    let commonest = one_word
        .within(sample.len, words)
        .on_arc(longest[0], 1)
        .ok()?;
    of_repeats
        .stronger(Testimony::of_relation(commonest, longest.len()))
        .promising()
}
