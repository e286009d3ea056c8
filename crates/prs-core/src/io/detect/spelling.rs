//! How the terms of a text are spelled, if no width or threshold is given.

use crate::io::Format;

use crate::io::decode::token::{Number, Spelling, is_truth_value};
use crate::io::value::{Radix, is_minus};

/// How often each ASCII character stands in some values, in either case. Every minus counts as `-`.
pub(crate) struct Counts([usize; 256]);

impl Counts {
    pub(crate) fn of(values: &[&str]) -> Self {
        let mut counts = [0; 256];
        for value in values {
            for byte in value.bytes() {
                counts[usize::from(byte.to_ascii_lowercase())] += 1;
            }
            if !value.is_ascii() {
                counts[usize::from(b'-')] += value.matches(|c| c != '-' && is_minus(c)).count();
            }
        }
        Self(counts)
    }

    pub(crate) fn sum(&self, characters: &str) -> usize {
        characters.chars().map(|c| self.0[c as usize]).sum()
    }

    pub(crate) fn any(&self, characters: &str) -> bool {
        self.sum(characters) > 0
    }
}

pub(crate) fn is_bits(value: &str) -> bool {
    value.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

pub(crate) fn is_padded(digits: &str) -> bool {
    digits.len() > 1 && digits.starts_with('0')
}

/// That of `values`, whose `counts` these are.
pub(crate) fn spelling(values: &[&str], counts: &Counts, format: Option<Format>) -> Spelling {
    let fields = || values.iter().copied();
    let [bits, decimals, letters] = ["01", "23456789", "abcdef"].map(|kind| counts.sum(kind));
    let others = decimals + letters;
    let are_symbols = counts.sum("+-") > bits + others;
    let numbers = || fields().filter_map(Number::parse);
    let terms = || numbers().filter(|&number| number != Number::Other);
    let are_numbers = counts.any("+-.") && 2 * terms().count() > values.len();
    let has_zero_first = || terms().find(|&term| term != Number::One) == Some(Number::Zero);
    let is_prefixed = |field: &str| Radix::Hex.unprefixed(field) != field;
    match format {
        Some(Format::Hex) => Spelling::Hex,
        None | Some(Format::Ascii) if fields().take(2).any(is_truth_value) => Spelling::BitNumbers,
        _ if 2 * counts.sum("ht") > counts.0.iter().sum() => Spelling::Tosses,
        None | Some(Format::Signs) if are_symbols => Spelling::Symbols,
        Some(Format::Signs) => Spelling::SignNumbers,
        None if are_numbers && !has_zero_first() => Spelling::SignNumbers,
        _ if are_numbers => Spelling::BitNumbers,
        None if counts.any(".") && decimals > 0 && numbers().count() > 0 => Spelling::BitNumbers,
        None if fields().next().is_some_and(is_prefixed) => Spelling::Hex,
        // A stray digit or letter must not turn 0/1 text into hex.
        None if letters > 0 && 2 * others > bits && others > 1 => Spelling::Hex,
        _ => Spelling::Digits,
    }
}

/// Whether a cell is a list of decimal numbers, as the balls of a draw are. A date has too few dashes.
pub(crate) fn is_list(cell: &str) -> bool {
    let marks = cell.replace(|c: char| c.is_ascii_digit(), "");
    let has_only = |allowed: &str| marks.chars().all(|mark| allowed.contains(mark));
    !marks.is_empty() && has_only(" ,;") || marks.matches('-').count() >= 4 && has_only(" -")
}
