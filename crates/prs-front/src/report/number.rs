//! P-values, counts and long numbers as text.

use prs_bounds::prs_measures::decimal::{Rounding, short};
use prs_bounds::prs_nist::ShownPValue;

/// A whole number with more digits is hard to read, and makes its table wide.
const MOST_DIGITS: usize = 15;

pub fn p_value(p_value: f64) -> String {
    ShownPValue(p_value).to_string()
}

/// `count` with its noun.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// As in "1, 2 and 3".
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    match Vec::from_iter(items).as_slice() {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        one => one.concat(),
    }
}

/// A positive bound of at most 1, rounded up to two digits.
pub fn rounded_up(bound: f64) -> String {
    let places = 1 - bound.log10().floor() as i32;
    let scale = 10_f64.powi(places);
    ((bound * scale).ceil() / scale).to_string()
}

/// `text` with each long whole number in a short form, as in `M = ~1.701e36`.
pub fn shortened(text: &str) -> String {
    let word = |word: &str| {
        let digits = word.trim_end_matches(',');
        let is_long =
            digits.len() > MOST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
        match digits.parse().ok().filter(|_| is_long) {
            Some(number) => {
                word.replace(digits, &format!("~{}", short(&number, Rounding::Nearest)))
            }
            None => word.to_owned(),
        }
    };
    Vec::from_iter(text.split(' ').map(word)).join(" ")
}
