//! A [`Testimony`] as a sentence about bits and words.

mod words;

use std::fmt;
use std::ops::RangeInclusive;

use num_integer::Integer;

use crate::{AnyWitness, Testimony, Wave, Witness};

/// More factors than this are counted, and not named.
const MOST_NAMED: usize = 12;

/// A common divisor of the lags is offered as a word size if it is one of these.
pub(crate) const WORD_SIZES: RangeInclusive<usize> = 4..=256;

/// Words and bits count from 0, in the order of the sequence.
impl fmt::Display for Testimony {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self.witness() {
            AnyWitness::Parity(parity) => of_parity(parity, self.sum() as i64),
            AnyWitness::Wave(wave) => of_wave(wave, self.sum()),
            AnyWitness::Relation(relation) => words::of_relation(relation, self.sum() as usize),
            AnyWitness::Repeats(repeats) => words::of_repeats(repeats, self.sum() as usize),
        })
    }
}

fn of_wave(wave: &Wave, sum: f64) -> String {
    let frequency = wave.frequency().min(1.0 - wave.frequency());
    let shape = if frequency == 0.0 {
        "a constant".to_owned()
    } else {
        format!("a wave of period {}", significant(1.0 / frequency, 4))
    };
    // A chance ½ + a·w of a 1 gives the mean 2a·w, so the sum is 2a·Σ w². Only at the two ends of the
    // spectrum is that of w² not ½.
    let mean_square = if frequency.min(0.5 - frequency) == 0.0 {
        1.0
    } else {
        0.5
    };
    let amplitude = sum.abs() / (2.0 * mean_square * wave.terms().max(1) as f64);
    format!(
        "{shape} moves the chance of a 1 by about {}, over {} bits{}",
        significant(amplitude, 2),
        wave.terms(),
        origin(wave.start(), "bit")
    )
}

fn of_parity(parity: &Witness, sum: i64) -> String {
    let lags = parity.lags();
    let step = parity.step();
    let terms = parity.terms();
    let first = parity.start().saturating_add(lags[0]);
    let offsets: Vec<usize> = lags.iter().map(|lag| lag - lags[0]).collect();
    let unit = offsets.iter().fold(0, |unit, offset| offset.gcd(&unit));

    // A product is +1 if it has an even number of zeros.
    let is_even = (sum >= 0) == lags.len().is_multiple_of(2);
    let cases = (terms as u64 + sum.unsigned_abs()) / 2;
    let count = format!("in {cases} of {terms} cases");
    let is_across_words = step == 1 && lags.len() > 2 && WORD_SIZES.contains(&unit);

    if is_across_words {
        let words: Vec<usize> = offsets.iter().map(|offset| offset / unit).collect();
        let subject = format!("the same bit of {}", numbered("word", &words));
        let claim = claim(lags.len(), is_even, Number::Singular);
        let origin = origin(first / unit, "word");
        format!("with words of {unit} bits, {subject} {claim} {count}{origin}")
    } else if step == 1 {
        let subject = numbered("bit", &offsets);
        let claim = claim(lags.len(), is_even, Number::Plural);
        format!("{subject} {claim} {count}{}", origin(first, "bit"))
    } else {
        let (subject, number) = in_words(first % step, &offsets, step);
        let claim = claim(lags.len(), is_even, number);
        let origin = origin(first / step, "word");
        format!("with words of {step} bits, {subject} {claim} {count}{origin}")
    }
}

#[derive(Clone, Copy)]
enum Number {
    Singular,
    Plural,
}

/// The factors at `first_bit` + each offset, by their words of `size` bits.
fn in_words(first_bit: usize, offsets: &[usize], size: usize) -> (String, Number) {
    let positions = || {
        offsets
            .iter()
            .map(|offset| first_bit.saturating_add(*offset))
    };
    let words: Vec<usize> = positions().map(|position| position / size).collect();
    if offsets.len() == 1 {
        return (format!("bit {first_bit}"), Number::Singular);
    }
    if positions().all(|position| position % size == first_bit) {
        let subject = format!("bit {first_bit} of {}", numbered("word", &words));
        return (subject, Number::Singular);
    }
    if offsets.len() > MOST_NAMED {
        let last_word = after_n(words[words.len() - 1]);
        let subject = format!("{} bits of words n to {last_word}", offsets.len());
        return (subject, Number::Plural);
    }
    let positions: Vec<usize> = positions().collect();
    let of_one_word = |positions: &[usize]| {
        let noun = if positions.len() == 1 { "bit" } else { "bits" };
        let bits = list(
            positions
                .iter()
                .map(|position| (position % size).to_string()),
        );
        format!("{noun} {bits} of word {}", after_n(positions[0] / size))
    };
    let by_word = positions.chunk_by(|left, right| left / size == right / size);
    (list(by_word.map(of_one_word)), Number::Plural)
}

fn claim(order: usize, is_even: bool, number: Number) -> String {
    let parity = if is_even { "even" } else { "odd" };
    match (order, number) {
        (1, _) => format!("is {}", u8::from(!is_even)),
        (2, Number::Singular) => format!("is {}", if is_even { "the same" } else { "different" }),
        (2, Number::Plural) => format!("are {}", if is_even { "equal" } else { "different" }),
        (_, Number::Singular) => format!("has {parity} parity"),
        (_, Number::Plural) => format!("have {parity} parity"),
    }
}

/// As in "words n, n + 31 and n + 55".
fn numbered(noun: &str, offsets: &[usize]) -> String {
    match offsets {
        [_] => format!("{noun} n"),
        [.., last] if offsets.len() > MOST_NAMED => {
            format!("{} {noun}s from n to n + {last}", offsets.len())
        }
        _ => format!("{noun}s {}", list(offsets.iter().copied().map(after_n))),
    }
}

fn after_n(offset: usize) -> String {
    match offset {
        0 => "n".to_owned(),
        _ => format!("n + {offset}"),
    }
}

pub(crate) fn origin(first: usize, noun: &str) -> String {
    match first {
        0 => String::new(),
        _ => format!(", from {noun} {first} on"),
    }
}

pub(crate) fn list(items: impl Iterator<Item = String>) -> String {
    match items.collect::<Vec<String>>().as_slice() {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        one => one.concat(),
    }
}

/// With `digits` significant digits, or all those before the point.
fn significant(value: f64, digits: i32) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let places = (digits - 1 - value.log10().floor() as i32).max(0) as usize;
    format!("{value:.places$}")
}
