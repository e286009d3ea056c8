//! A [`Testimony`] as a sentence about bits and words.

mod words;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use num_integer::Integer;
use prs_core::Numbering;

use crate::{AnyWitness, Testimony, Wave, Witness};

/// More factors than this are counted, and not named.
const MOST_NAMED: usize = 12;

/// A common divisor of the lags is offered as a word size if it is one of these.
pub(crate) const WORD_SIZES: RangeInclusive<usize> = 4..=256;

/// Words and bits count from 0, in the order of the sequence.
impl fmt::Display for Testimony {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence(Numbering::AS_READ, Cases::Counted))
    }
}

/// How a sentence tells how often a parity holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cases {
    Counted,
    InPercent,
}

impl Cases {
    /// Of the commoner sign among `terms` products with this `sum`. `noun` says what one of them is.
    pub(crate) fn phrase(self, sum: f64, terms: usize, noun: &str) -> String {
        let cases = (terms + sum.abs() as usize) / 2;
        if self == Self::Counted || cases == terms {
            return format!("in {cases} of {terms} cases");
        }
        let percent = 100.0 * cases as f64 / terms as f64;
        // Two digits of its distance from 50, or from 100.
        let distance = (percent - 50.0)
            .min(100.0 - percent)
            .max(100.0 / terms as f64);
        let places = (1.0 - libm::log10(distance).floor()).max(1.0) as usize;
        format!("in {percent:.places$}% of {noun} ({cases} of {terms})")
    }
}

impl Testimony {
    /// The finding as a sentence for a report, with bits named by `numbering` and a share in percent.
    ///
    /// ```
    /// use prs_measures::{AnyWitness, Numbering, Sequence, Witness};
    /// let sequence: Sequence = (0..3200).map(|n| n / 32 < 53).collect();
    /// let lane = AnyWitness::from(Witness::new(2, 32, 100, vec![0])?).testify(&sequence)?;
    /// assert_eq!(
    ///     lane.explain(Numbering::high_first(8)),
    ///     "with words of 32 bits, bit 5 is 1 in 53.0% of words (53 of 100)"
    /// );
    /// # Ok::<(), prs_measures::Error>(())
    /// ```
    pub fn explain(&self, numbering: Numbering) -> String {
        self.sentence(numbering, Cases::InPercent)
    }

    pub(crate) fn sentence(&self, numbering: Numbering, cases: Cases) -> String {
        match self.witness() {
            AnyWitness::Parity(parity) => of_parity(parity, self.sum(), numbering, cases),
            AnyWitness::Wave(wave) => of_wave(wave, self.sum()),
            AnyWitness::Relation(relation) => words::of_relation(relation, self.sum() as usize),
            AnyWitness::Repeats(repeats) => words::of_repeats(repeats, self.sum() as usize),
        }
    }
}

fn of_wave(wave: &Wave, sum: f64) -> String {
    let frequency = wave.frequency().min(1.0 - wave.frequency());
    let shape = if frequency == 0.0 {
        "a constant".to_owned()
    } else {
        format!("a wave of period {}", significant(1.0 / frequency, 4))
    };
    format!(
        "{shape} moves the chance of a 1 by about {}, over {} bits{}",
        significant(wave.amplitude(sum.abs()), 2),
        wave.terms(),
        origin(wave.start(), "bit")
    )
}

fn of_parity(parity: &Witness, sum: f64, numbering: Numbering, cases: Cases) -> String {
    let lags = parity.lags();
    let step = parity.step();
    let terms = parity.terms();
    let first = parity.start().saturating_add(lags[0]);
    let offsets: Vec<usize> = lags.iter().map(|lag| lag - lags[0]).collect();
    let unit = offsets.iter().fold(0, |unit, offset| offset.gcd(&unit));

    // A product is +1 if it has an even number of zeros.
    let is_even = (sum >= 0.0) == lags.len().is_multiple_of(2);
    let count = cases.phrase(sum, terms, if step == 1 { "cases" } else { "words" });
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
        let (subject, number) = in_words(first % step, &offsets, step, numbering);
        let claim = claim(lags.len(), is_even, number);
        let origin = origin(first / step, "word");
        let size = numbering.word_bits(step);
        format!("with words of {size} bits, {subject} {claim} {count}{origin}")
    }
}

#[derive(Clone, Copy)]
enum Number {
    Singular,
    Plural,
}

/// The factors at `first_bit` + each offset, by their words of `size` bits.
fn in_words(
    first_bit: usize,
    offsets: &[usize],
    size: usize,
    numbering: Numbering,
) -> (String, Number) {
    let name = |position: usize| numbering.name(position % size, size);
    let positions = || {
        offsets
            .iter()
            .map(|offset| first_bit.saturating_add(*offset))
    };
    let words: Vec<usize> = positions().map(|position| position / size).collect();
    if offsets.len() == 1 {
        return (format!("bit {}", name(first_bit)), Number::Singular);
    }
    if positions().all(|position| position % size == first_bit) {
        let subject = format!("bit {} of {}", name(first_bit), numbered("word", &words));
        return (subject, Number::Singular);
    }
    if offsets.len() > MOST_NAMED {
        let subject = match words[words.len() - 1] {
            0 => format!("{} bits of each word", offsets.len()),
            last => format!("{} bits of words n to n + {last}", offsets.len()),
        };
        return (subject, Number::Plural);
    }
    let positions: Vec<usize> = positions().collect();
    let of_one_word = |positions: &[usize]| {
        let noun = if positions.len() == 1 { "bit" } else { "bits" };
        let names = BTreeSet::from_iter(positions.iter().copied().map(name));
        let bits = list(names.iter().map(usize::to_string));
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
