//! Telling base64 from words and from other spellings.

use super::sample::usual;
use crate::io::decode::base64::{
    Base64, digit, has_both_cases, is_closing, is_long_or_padded, is_spelled, is_value, trimmed,
};
use crate::io::decode::label::key_len;
use crate::io::decode::lines::{Line, has_byte};
use crate::io::{Doubt, Format};

/// So many random characters lack the last two of the alphabet with a chance of 10⁻⁷.
const LEAST_FOR_ALL_CHARACTERS: usize = 512;

/// The lines of base64 among `lines`, if they are nearly all of them or `is_given`.
pub(crate) fn data_lines<'s, 'a>(
    lines: &'s [Line<'a>],
    format: Option<Format>,
) -> Option<&'s [Line<'a>]> {
    // Labels and columns come first, and what they leave is tried again.
    let is_alone =
        |line: &Line<'_>| line.fields().count() == 1 && key_len(line.text.trim().as_bytes()) == 0;
    spelled_lines(lines, format == Some(Format::Base64))
        .filter(|sample| sample.first().is_some_and(is_alone))
}

fn spelled_lines<'s, 'a>(lines: &'s [Line<'a>], is_given: bool) -> Option<&'s [Line<'a>]> {
    let is_data = |text: &str| {
        is_long_or_padded(text) && is_spelled(text) && text.contains(char::is_alphanumeric)
    };
    let may_be = |line: &Line<'_>| has_byte(line.text, |byte| (byte > b'f') | (byte == b'='));
    if !is_given && !lines.iter().any(may_be) {
        return None;
    }
    let Some(first) = lines.iter().position(|line| is_data(trimmed(line.text))) else {
        return Some(lines).filter(|_| is_given);
    };
    let width = usual_width(&lines[first..]);
    // A title of one long word is no data, and a damaged first line is no title.
    let is_start = |text: &str| {
        let is_near =
            |width: usize| text.len().abs_diff(width) <= 2 && text.split(' ').count() <= 2;
        let mended = text.replacen(
            |c: char| u8::try_from(c).ok().and_then(digit).is_none(),
            "A",
            1,
        );
        let is_damaged = width.is_some_and(is_near) && is_long_or_padded(text)
            || (is_value(&mended) || width == Some(text.len()) && is_spelled(&mended))
                && !text.contains(' ');
        let is_word = text.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_value(text);
        is_damaged && !is_word
            || is_data(text) && !(is_word && width.is_some_and(|width| width != text.len()))
    };
    let start = lines.iter().position(|line| is_start(trimmed(line.text)))?;
    let last = lines
        .iter()
        .rposition(|line| !is_closing(line.text.trim()))?;
    let sample = lines
        .get(start..=last)
        .filter(|sample| !sample.is_empty())?;

    let texts = || sample.iter().map(|line| trimmed(line.text));
    let data = || texts().filter(|text| is_data(text));
    let bytes = || data().flat_map(str::bytes);
    let is_padded_constant = data().any(|text| text.ends_with('=')) && distinct(bytes()) <= 4;
    let has_digit = bytes().any(|byte| !byte.is_ascii_alphabetic());
    let looks_so =
        has_both_cases(bytes()) && (has_digit || data().all(is_value)) || is_padded_constant;
    let is_most = 2 * bytes().count() > texts().map(str::len).sum();
    (is_given || looks_so && is_most).then_some(sample)
}

fn distinct(bytes: impl Iterator<Item = u8>) -> usize {
    let mut is_seen = [false; 256];
    bytes.for_each(|byte| is_seen[usize::from(byte)] = true);
    is_seen.iter().filter(|&&is_seen| is_seen).count()
}

/// The decoder of the text that begins with `sample`.
pub(crate) fn decoder(sample: &[Line<'_>], has_line_streams: bool) -> Base64 {
    // A value leaves the spare bits of its last digit zero. A line that is wrapped does not.
    let ends_as_value = |text: &str| {
        let spare_bits = 6 * text.len() % 8;
        let last = text.bytes().last().and_then(digit).unwrap_or(0);
        spare_bits < 6 && last.trailing_zeros() as usize >= spare_bits
    };
    let texts = sample.iter().map(|line| trimmed(line.text));
    let telling = texts.filter(|text| !text.ends_with(['A', '=']));
    let are_values = usual(telling.map(ends_as_value)) == Some(true);
    Base64::new(usual_width(sample), has_line_streams || are_values)
}

/// The length of all lines but the last, if they have one.
fn usual_width(sample: &[Line<'_>]) -> Option<usize> {
    let widths = sample
        .iter()
        .map(|line| trimmed(line.text))
        .filter(|text| !is_closing(text));
    let widths: Vec<usize> = widths.map(str::len).collect();
    let (_, full) = widths.split_last()?;
    usual(full.iter().copied())
}

/// Tokens of letters and digits alone, which would give uneven bits.
pub(crate) fn other_alphabet(sample: &[Line<'_>]) -> Option<Doubt> {
    let bytes = || sample.iter().flat_map(|line| trimmed(line.text).bytes());
    let is_full = bytes().count() >= LEAST_FOR_ALL_CHARACTERS && distinct(bytes()) >= 56;
    (is_full && bytes().all(|byte| byte.is_ascii_alphanumeric())).then(|| {
        Doubt::new(
            "the text has letters and digits but none of the other two characters of base64, so \
             it looks like base58 or base62, whose characters are no whole number of bits",
        )
    })
}
