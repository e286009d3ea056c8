//! P-values, counts and long numbers as text.

use prs_bounds::prs_measures::decimal::{Rounding, short};

/// A whole number with more digits is hard to read, and makes its table wide.
const MOST_DIGITS: usize = 15;

/// Below this a p-value has an exponent, as six decimals would leave it few digits.
const LEAST_PLAIN_P_VALUE: f64 = 1e-4;

pub fn p_value(p_value: f64) -> String {
    if p_value >= LEAST_PLAIN_P_VALUE || p_value == 0.0 {
        format!("{p_value:.6}")
    } else {
        format!("{p_value:.1e}")
    }
}

/// `count` with its noun.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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
