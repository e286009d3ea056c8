//! How the terms of a text are spelled, if no width or threshold is given.

use crate::io::Format;
use crate::io::decode::lines::Line;
use crate::io::decode::token::{Number, Spelling, is_truth_value};
use crate::io::value::{Radix, is_minus};

pub(crate) fn spelling(sample: &[Line<'_>], format: Option<Format>) -> Spelling {
    let fields = || sample.iter().flat_map(|line| line.fields());
    if format.is_none_or(|format| format == Format::Ascii) && fields().take(2).any(is_truth_value) {
        return Spelling::BitNumbers;
    }
    let mut counts = [0_usize; 128];
    for character in fields().flat_map(str::chars) {
        let character = if is_minus(character) { '-' } else { character };
        counts[(character as usize).min(127)] += 1;
    }
    let count = |characters: &str| {
        characters
            .bytes()
            .map(|byte| counts[usize::from(byte)])
            .sum::<usize>()
    };
    let bits = count("01");
    let decimals = count("23456789");
    let letters = count("abcdefABCDEF");
    let symbols = count("+-");
    let points = count(".");

    let numbers = || fields().filter_map(Number::parse);
    let has_numbers = symbols + points > 0
        && 2 * numbers().filter(|&n| n != Number::Other).count() > fields().count();
    let signs = if symbols > bits + decimals + letters {
        Spelling::Symbols
    } else {
        Spelling::SignNumbers
    };
    let bit_spelling = if has_numbers {
        Spelling::BitNumbers
    } else {
        Spelling::Digits
    };
    match format {
        Some(Format::Hex) => Spelling::Hex,
        _ if 2 * count("HTht") > counts.iter().sum() => Spelling::Tosses,
        Some(Format::Signs) => signs,
        Some(_) => bit_spelling,
        None if signs == Spelling::Symbols => signs,
        None if has_numbers => {
            match numbers().find(|number| matches!(number, Number::Zero | Number::MinusOne)) {
                Some(Number::Zero) => bit_spelling,
                _ => signs,
            }
        }
        None if points > 0 && decimals > 0 && numbers().next().is_some() => Spelling::BitNumbers,
        // A stray digit or letter must not turn 0/1 text into hex.
        None if fields()
            .take(1)
            .any(|field| Radix::Hex.unprefixed(field) != field) =>
        {
            Spelling::Hex
        }
        None if letters > 0 && 2 * (decimals + letters) > bits && decimals + letters > 1 => {
            Spelling::Hex
        }
        None => Spelling::Digits,
    }
}
