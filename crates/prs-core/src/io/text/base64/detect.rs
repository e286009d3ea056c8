//! Telling base64 from words and from other spellings.

use super::{digit, trimmed};
use crate::io::Doubt;
use crate::io::text::lines::{Line, has_byte, usual};
use crate::io::text::titles::is_rule;

/// A shorter run of letters and digits may well be a word.
const LEAST_VALUE_LEN: usize = 16;

/// So many random characters lack the last two of the alphabet with a chance of 10⁻⁷.
const LEAST_FOR_ALL_CHARACTERS: usize = 512;

/// What a last line may say that is base64 as well.
const CLOSING_WORDS: [&str; 8] = [
    "done", "end", "eof", "ok", "finished", "complete", "stop", "bye",
];

fn is_spelled(text: &str) -> bool {
    text.trim_end_matches('=')
        .bytes()
        .all(|byte| digit(byte).is_some())
}

fn is_long_or_padded(text: &str) -> bool {
    text.len() >= LEAST_VALUE_LEN || text.ends_with('=') && text.len().is_multiple_of(4)
}

/// Whether there are letters past f in both cases, as no other spelling has.
fn has_both_cases(bytes: impl Iterator<Item = u8> + Clone) -> bool {
    let len = bytes.clone().count();
    let is_common = |letters: std::ops::RangeInclusive<u8>| {
        64 * bytes.clone().filter(|byte| letters.contains(byte)).count() >= len.max(1)
    };
    is_common(b'G'..=b'Z') && is_common(b'g'..=b'z')
}

/// Whether one field is base64, and no long word.
pub(in crate::io::text) fn is_value(token: &str) -> bool {
    let capitals = token.bytes().filter(u8::is_ascii_uppercase).count();
    is_long_or_padded(token)
        && is_spelled(token)
        && has_both_cases(token.bytes())
        && 6 * capitals > token.len()
}

pub(in crate::io::text) fn is_closing(line: &str) -> bool {
    let is_word = CLOSING_WORDS
        .iter()
        .any(|word| line.eq_ignore_ascii_case(word));
    let has_value = line
        .split(' ')
        .next()
        .is_some_and(|first| first.len() >= LEAST_VALUE_LEN);
    is_word || !is_spelled(trimmed(line)) && !has_value || is_rule(line) && line.len() > 4
}

/// The lines of base64 among `lines`, if they are nearly all of them or `is_given`.
pub(in crate::io::text) fn data_lines<'s, 'a>(
    lines: &'s [Line<'a>],
    is_given: bool,
) -> Option<&'s [Line<'a>]> {
    let is_data = |line: &Line<'_>| {
        let text = trimmed(line.text);
        is_long_or_padded(text) && is_spelled(text) && text.contains(char::is_alphanumeric)
    };
    let may_be = |line: &Line<'_>| has_byte(line.text, |byte| (byte > b'f') | (byte == b'='));
    if !is_given && !lines.iter().any(may_be) {
        return None;
    }
    let Some(first) = lines.iter().position(is_data) else {
        return Some(lines).filter(|_| is_given);
    };
    let width = usual_width(&lines[first..]);
    // A title of one long word is no data, and a damaged first line is no title.
    let is_start = |line: &Line<'_>| {
        let text = trimmed(line.text);
        let is_near =
            |width: usize| text.len().abs_diff(width) <= 2 && text.split(' ').count() <= 2;
        let is_word = text.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_value(text);
        width.is_some_and(is_near) && text.len() >= LEAST_VALUE_LEN
            || is_data(line) && !(is_word && width.is_some_and(|width| width != text.len()))
    };
    let sample = &lines[lines.iter().position(is_start)?..];
    let len = sample
        .iter()
        .rposition(|line| !is_closing(line.text.trim()))
        .map_or(0, |last| last + 1);
    let sample = &sample[..len];

    let data = || {
        sample
            .iter()
            .filter(|line| is_data(line))
            .map(|line| trimmed(line.text))
    };
    let bytes = || data().flat_map(str::bytes);
    let all_bytes: usize = sample.iter().map(|line| trimmed(line.text).len()).sum();
    let is_padded_constant = data().any(|text| text.ends_with('=')) && distinct(bytes()) <= 4;
    let has_digit = bytes().any(|byte| !byte.is_ascii_alphabetic());
    let looks_so =
        has_both_cases(bytes()) && (has_digit || data().all(is_value)) || is_padded_constant;
    (is_given || looks_so && 2 * bytes().count() > all_bytes)
        .then_some(sample)
        .filter(|sample| !sample.is_empty())
}

fn distinct(bytes: impl Iterator<Item = u8>) -> usize {
    let mut is_seen = [false; 256];
    bytes.for_each(|byte| is_seen[usize::from(byte)] = true);
    is_seen.iter().filter(|&&is_seen| is_seen).count()
}

/// The length of all lines but the last, if they have one.
pub(super) fn usual_width(sample: &[Line<'_>]) -> Option<usize> {
    let widths = sample
        .iter()
        .map(|line| trimmed(line.text))
        .filter(|text| !is_closing(text));
    let widths: Vec<usize> = widths.map(str::len).collect();
    let (_, full) = widths.split_last()?;
    usual(full.iter().copied())
}

/// Tokens of letters and digits alone, which would give uneven bits.
pub(in crate::io::text) fn other_alphabet(sample: &[Line<'_>]) -> Option<Doubt> {
    let bytes = || sample.iter().flat_map(|line| trimmed(line.text).bytes());
    let is_full = bytes().count() >= LEAST_FOR_ALL_CHARACTERS && distinct(bytes()) >= 56;
    (is_full && bytes().all(|byte| byte.is_ascii_alphanumeric())).then(|| {
        Doubt::new(
            "the text has letters and digits but none of the other two characters of base64, so \
             it looks like base58 or base62, whose characters are no whole number of bits",
        )
    })
}
