//! The methods that read whole words.

use super::*;
use crate::{Relation, WordOrder};

/// The terms of `words` in the reading of `order`.
fn written(words: impl IntoIterator<Item = u64>, width: usize, order: WordOrder) -> Sequence {
    let place = move |index: usize| order.read(1 << index, width);
    let bits = move |word: u64| (0..width).map(move |index| word & place(index) != 0);
    words.into_iter().flat_map(bits).collect()
}

fn fair_words(seed: u64, width: usize) -> impl Iterator<Item = u64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::iter::repeat_with(move || rng.next_u64() >> (64 - width))
}

/// The top `width` bits of a congruential generator modulo 2^`state`.
fn congruential(state: usize, width: usize) -> impl Iterator<Item = u64> {
    const MULTIPLIER: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;
    let one = 1 << (128 - state);
    let next = move |x: &u128| Some(x.wrapping_mul(MULTIPLIER).wrapping_add(one));
    std::iter::successors(Some(MULTIPLIER.wrapping_mul(one)), next)
        .map(move |x| (x >> (128 - width)) as u64)
}

/// `count` words: `first` fair ones, and then `rule` of the earlier ones.
fn recurrent(
    first: usize,
    count: usize,
    width: usize,
    mut rule: impl FnMut(&[u64]) -> u64,
) -> Vec<u64> {
    let mut words: Vec<u64> = fair_words(2, width).take(first).collect();
    (first..count).for_each(|_| words.push(rule(&words)));
    words
}

fn relation(method: impl Method, sequence: &Sequence) -> Relation {
    match proof(method, sequence).witness() {
        AnyWitness::Relation(relation) => relation.clone(),
        other => panic!("{other} is no relation"),
    }
}

#[test]
fn a_lattice_finds_a_congruential_generator_in_any_size_and_order() {
    for (channels, state, width, order) in [
        (Channels::Bytes, 128, 64, WordOrder::Little),
        (Channels::Bytes, 96, 32, WordOrder::Big),
        (Channels::Bytes, 128, 64, WordOrder::Reversed),
        (Channels::Bytes, 80, 24, WordOrder::Little),
        (Channels::Bytes, 32, 8, WordOrder::Big),
        (Channels::Unaligned, 80, 53, WordOrder::Big),
    ] {
        let sequence = written(congruential(state, width).take(4000), width, order);
        let found = proof(Neighbours(channels, Steps::ONE), &sequence);
        assert!(found.log10_p() < -100.0, "{found}");
    }
}

#[test]
fn a_lattice_finds_one_stream_among_good_ones() {
    let turns = fair_words(1, 32)
        .zip(fair_words(2, 32))
        .zip(congruential(64, 32));
    let words = turns.flat_map(|((first, second), third)| [first, second, third]);
    let sequence = written(words.take(3000), 32, WordOrder::Little);
    let words = relation(Neighbours(Channels::Interleaved, Steps::ONE), &sequence).words();
    assert_eq!((words.start() % 96, words.step()), (64, 96));
}

#[test]
fn a_lattice_finds_what_holds_only_from_block_to_block() {
    // Subtract with borrow, which keeps 3 of every 97 words.
    let mut borrow = 0;
    let all = recurrent(4, 200_000, 32, |past| {
        let difference = past[past.len() - 1].wrapping_sub(past[past.len() - 4] + borrow);
        borrow = difference >> 63;
        difference % (1 << 32)
    });
    let kept = all.chunks_exact(97).flat_map(|block| block[..3].to_vec());
    let blocks = Steps { first: 1, last: 8 };
    let found = relation(
        Neighbours(Channels::Bytes, blocks),
        &written(kept, 32, WordOrder::Big),
    );
    assert_eq!(found.words().step(), 3 * 32);
}

#[test]
fn lagged_sums_are_found_with_any_signs_and_a_constant() {
    for (width, [of_short, of_long], constant) in [
        (32, [1, 1], 0),
        (64, [-1, 1], 0),
        (24, [1, -1], 0x1234_5678_9ABC_DEF0),
        (8, [-1, -1], 0),
    ] {
        let words = recurrent(2281, 3000, 64, |past| {
            let multiple = |lag: usize, sign: i64| past[past.len() - lag].wrapping_mul(sign as u64);
            multiple(1029, of_short)
                .wrapping_add(multiple(2281, of_long))
                .wrapping_add(constant)
        });
        let tops = words.iter().map(|word| word >> (64 - width));
        let found = relation(
            LaggedSums(Channels::Bytes),
            &written(tops, width, WordOrder::Little),
        );
        assert_eq!(found.lags(), [0, 1252 * width, 2281 * width]);
        assert_eq!(found.coefficients(), [-of_long, -of_short, 1]);
    }
}

#[test]
fn multipliers_of_any_size_are_found_at_a_long_lag() {
    for (width, base, multiplier) in [
        (32, (1 << 32) - 1, 18_782),
        (32, 1 << 32, 3_636_507_990),
        (64, 1 << 64, 0x5851_F42D_4C95_7F2D),
        (24, 1 << 24, 9_876_543),
    ] {
        let mut carry = 1u128;
        let words = recurrent(1237, 4000, width, |past| {
            let product = multiplier * u128::from(past[past.len() - 1237]) + carry;
            carry = product / base;
            (product % base) as u64
        });
        let found = relation(
            Multipliers(Channels::Bytes),
            &written(words, width, WordOrder::Big),
        );
        assert!(found.last_lag().abs_diff(1237 * width) <= 64, "{found}");
    }
}

#[test]
fn values_show_a_missing_byte_a_modulo_bias_and_a_stale_read() {
    let found = |words: Vec<u64>, width: usize| {
        proof(
            Values(Channels::Bytes),
            &written(words, width, WordOrder::Little),
        )
        .to_string()
    };
    let missing = found(
        fair_words(1, 8)
            .filter(|&byte| byte != 77)
            .take(1 << 15)
            .collect(),
        8,
    );
    // The first channel that shows it has the byte as the upper half of a word.
    assert!(
        missing.contains(&format!("no word is from {} to {}", 77 * 256, 78 * 256 - 1)),
        "{missing}"
    );
    let folded = fair_words(1, 32).map(|word| (word + (word >> 3)) % (1 << 32));
    let biased = found(folded.take(1 << 12).collect(), 32);
    assert!(biased.contains("words are from 0 to 8191"), "{biased}");
    let mut fair = fair_words(1, 32);
    let stale = recurrent(1, 1 << 12, 32, |past| match past.len() % 199 {
        0 => past[past.len() - 1],
        _ => fair.next().unwrap(),
    });
    assert!(found(stale, 32).contains("x[n] - x[n-1] is 0 in"));
}

#[test]
fn equal_words_may_be_too_many_too_few_or_of_one_value() {
    let found = |words: Vec<u64>, width: usize| {
        proof(
            EqualWords(Channels::Bytes),
            &written(words, width, WordOrder::Little),
        )
        .to_string()
    };
    let faulty = |replace: fn(&[u64]) -> u64| {
        let mut fair = fair_words(1, 32);
        recurrent(1, 1 << 12, 32, |past| match past.len() % 199 {
            0 => replace(past),
            _ => fair.next().unwrap(),
        })
    };
    assert_eq!(
        found(faulty(|_| 0), 32),
        "with 32-bit words, 5 words are 0, where chance gives none among 1024"
    );
    assert_eq!(
        found(faulty(|past| past[past.len() / 3]), 32),
        "with 32-bit words, 5 words equal an earlier one, where chance gives none among 1024"
    );
    let mut shuffled = Vec::from_iter((0..1 << 16).zip(fair_words(1, 64)));
    shuffled.sort_by_key(|&(_, key)| key);
    assert_eq!(
        found(shuffled.into_iter().map(|(word, _)| word).collect(), 16),
        "with 16-bit words, no word equals an earlier one, where chance gives 491 among 8192"
    );
}
