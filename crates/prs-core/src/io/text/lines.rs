//! The lines and fields of the start of a text, as detection sees them.

use super::class::{Class, field_end};
use crate::io::{Problem, ReadError};

/// The characters that start a comment, which runs to the end of its line.
pub(super) const COMMENT_MARKS: [char; 2] = ['#', '%'];

/// What spreadsheets write for a value that they lack. These are no comments.
pub(super) const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!",
];

/// One line, without its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// The number of lines before it.
    pub(super) index: usize,
    pub(super) text: &'a str,
}

/// Whether any byte is wanted. With no early exit this becomes vector code, and is quick on long lines.
#[inline(always)]
pub(super) fn has_byte(text: impl AsRef<[u8]>, is_wanted: impl Fn(u8) -> bool) -> bool {
    text.as_ref()
        .iter()
        .fold(false, |found, &byte| found | is_wanted(byte))
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(super) fn has_line_end(text: &[u8]) -> bool {
    text.last().is_some_and(|&byte| is_line_end(byte))
}

/// The lines of `text`, each with its LF, CRLF or CR.
pub(super) fn raw_lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let len = match text.iter().position(|&byte| is_line_end(byte)) {
            Some(end) if text[end..].starts_with(b"\r\n") => end + 2,
            Some(end) => end + 1,
            None => text.len(),
        };
        text.split_off(..len).filter(|line| !line.is_empty())
    })
}

/// All lines of `text`, with their comments.
pub(super) fn all_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text
        .split('\n')
        .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    lines.enumerate().map(|(index, text)| Line { index, text })
}

/// The lines of `text` that hold more than separators and a comment, without that comment.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let is_filling = |character: char| !is_blank(character) && !is_delimiter(character);
    all_lines(text)
        .map(|line| Line {
            index: line.index,
            ..Line::of(line.text)
        })
        .filter(move |line| line.text.contains(is_filling))
}

/// Whether the `#` at `place` gives a word its number, as in `Sample #12`, and starts no comment.
pub(super) fn is_number_sign(text: &[u8], place: usize) -> bool {
    let before = text[..place].strip_suffix(b" ").unwrap_or(&text[..place]);
    let mut word = before
        .iter()
        .rev()
        .take_while(|byte| byte.is_ascii_alphabetic());
    text[place] == b'#'
        && text.get(place + 1).is_some_and(u8::is_ascii_digit)
        && word.any(|byte| !byte.is_ascii_hexdigit())
}

/// Whether a character only spaces or quotes values.
pub(super) const fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '"' | '\'' | '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

/// Whether a character ends a field, even an empty one.
pub(super) const fn is_delimiter(character: char) -> bool {
    matches!(character, ',' | ';' | '|')
}

/// +1 for an opening bracket, −1 for a closing one, and otherwise 0.
pub(super) const fn nesting(character: char) -> i64 {
    match character {
        '[' | '(' | '{' => 1,
        ']' | ')' | '}' => -1,
        _ => 0,
    }
}

/// Whether a character is a minus sign, or a dash that a word processor put for one.
pub(in crate::io) fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '–')
}

impl<'a> Line<'a> {
    /// `text` without its comment, as a first line.
    pub(super) fn of(text: &'a str) -> Self {
        let is_mark = |byte: u8| COMMENT_MARKS.contains(&char::from(byte));
        let bytes = text.as_bytes();
        let is_start = |&place: &usize| is_mark(bytes[place]) && !is_number_sign(bytes, place);
        let start = has_byte(bytes, is_mark).then(|| (0..bytes.len()).find(is_start));
        let end = start.flatten().unwrap_or(bytes.len());
        Self {
            index: 0,
            text: &text[..end],
        }
    }

    /// The values, in order.
    pub(super) fn fields(self) -> impl Iterator<Item = &'a str> + Clone {
        let bytes = self.text.as_bytes();
        let mut place = 0;
        std::iter::from_fn(move || {
            while place < bytes.len() {
                let start = place;
                let (class, len) = Class::at(bytes, place);
                place += len;
                // The comment is cut off, so a mark that is left is part of a field.
                if matches!(class, Class::Field | Class::Comment) {
                    place = field_end(bytes, place);
                    return Some(&self.text[start..place]);
                }
            }
            None
        })
    }

    /// `problem` at `part`, which is a slice of this line.
    pub(super) fn refusal(self, problem: Problem, part: &str) -> ReadError {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        let column = self.text[..offset].chars().count() + 1;
        problem.at(self.index as u64 + 1, column as u64)
    }

    /// `problem` at the first value of this line.
    pub(super) fn refusal_at_start(self, problem: Problem) -> ReadError {
        self.refusal(problem, self.fields().next().unwrap_or(self.text))
    }
}

/// The value that most items have, with its count. Of equals it is the one that comes last, as
/// data comes after a banner.
pub(super) fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut seen = std::collections::BTreeMap::<T, (usize, usize)>::new();
    for (place, item) in items.enumerate() {
        let (count, last_place) = seen.entry(item).or_default();
        *count += 1;
        *last_place = place;
    }
    let best = seen.into_iter().max_by_key(|&(_, rank)| rank);
    best.map(|(item, (count, _))| (item, count))
}

/// The value that all items have, but for one or a tenth that may be damaged.
pub(super) fn usual<T: Ord>(items: impl Iterator<Item = T> + Clone) -> Option<T> {
    let total = items.clone().count();
    let (item, count) = commonest(items)?;
    let others = total - count;
    (others == 0 || others == 1 && count >= 3 || 10 * others <= total).then_some(item)
}
