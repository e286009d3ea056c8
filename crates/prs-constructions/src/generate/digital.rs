//! Thue–Morse, Rudin–Shapiro and periodic sequences, a word at a time.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use prs_core::Sequence;
use prs_core::internal::{funnel, low_mask, sequence_of, word_at};

/// A window is shorter than 2^`LOW_BITS`, so the digits above those change at most once in it.
const LOW_BITS: u64 = 40;

/// (−1) to the number of ones of n if `shift` is 0, and of adjacent pairs of ones if it is 1.
pub(crate) fn digital(shift: u32, start: &BigUint, len: usize) -> Sequence {
    let is_odd = |number: u64| (number & number >> shift).count_ones() % 2 == 1;
    let word_from = |first: u64| {
        (0..64)
            .map(|place| u64::from(is_odd(first + place) == is_odd(first)) << place)
            .sum::<u64>()
    };
    // A pair may straddle the lowest six digits, so there are two kinds of word, and their negatives.
    let words = [word_from(0), word_from(64)];
    let highs = [0u8, 1].map(|carry| (start >> LOW_BITS) + carry);
    let highs = highs.map(|high| {
        (
            u64::from(high.bit(0)) * u64::from(shift),
            (&high & (&high >> shift)).count_ones() % 2 == 1,
        )
    });
    let low = start.iter_u64_digits().next().unwrap_or(0) & low_mask(LOW_BITS as usize);
    let aligned = |index: u64| {
        let first = (low / 64 + index) * 64;
        let (straddling, is_high_odd) = highs[(first >> LOW_BITS) as usize];
        let word = words[(first / 64 % 2) as usize];
        if is_odd(first & low_mask(LOW_BITS as usize) | straddling << LOW_BITS) == is_high_odd {
            word
        } else {
            !word
        }
    };
    let words = (0..len.div_ceil(64) as u64)
        .map(|index| funnel(aligned(index), aligned(index + 1), (low % 64) as usize));
    sequence_of(words.collect(), len)
}

pub(crate) fn periodic(pattern: &Sequence, start: &BigUint, len: usize) -> Sequence {
    let mut unrolled = pattern.clone();
    unrolled.extend(pattern.iter().cycle().take(64));
    let first = (start % pattern.len()).to_usize().unwrap_or_default();
    sequence_of(
        (0..len)
            .step_by(64)
            .map(|done| word_at(unrolled.as_words(), (first + done) % pattern.len()))
            .collect(),
        len,
    )
}
