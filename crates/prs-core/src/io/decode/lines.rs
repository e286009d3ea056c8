//! The grammar that all texts share: lines, comments, and the fields of a line.

use crate::io::{Doubt, Problem, ReadError};

/// The characters that start a comment, which runs to the end of its line.
pub(crate) const COMMENT_MARKS: [char; 2] = ['#', '%'];

/// What spreadsheets write for a value that they lack. These are no comments.
pub(crate) const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!",
];

/// One line, without its end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    /// The number of lines before it.
    pub(crate) index: usize,
    pub(crate) text: &'a str,
}

/// The place that a decoder has reached.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    /// Line ends passed.
    pub(crate) lines: u64,
    /// Those with a comment and no value.
    pub(crate) comment_lines: u64,
    /// Characters passed in this line.
    pub(crate) characters: u64,
    pub(crate) after_carriage_return: bool,
    /// Delimiters since the last value of this line, or `None` before its first value.
    pub(crate) delimiters: Option<u8>,
}

impl Cursor {
    /// `problem` at the next character.
    pub(crate) fn fault(self, problem: Problem) -> ReadError {
        problem.at(self.lines + 1, self.characters + 1)
    }
}

/// What is wrong in a block of lines, and the number of bytes before it.
pub(crate) struct Fault {
    pub(crate) offset: usize,
    pub(crate) problem: Problem,
}

impl Fault {
    pub(crate) fn new(offset: usize, problem: Problem) -> Self {
        Self { offset, problem }
    }
}

/// Whether any byte is wanted. With no early exit this becomes vector code, and is quick on long lines.
#[inline(always)]
pub(crate) fn has_byte(text: impl AsRef<[u8]>, is_wanted: impl Fn(u8) -> bool) -> bool {
    let bytes = text.as_ref().iter();
    bytes.fold(false, |found, &byte| found | is_wanted(byte))
}

pub(crate) fn is_mark(byte: u8) -> bool {
    COMMENT_MARKS.contains(&char::from(byte))
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(crate) fn has_line_end(text: &[u8]) -> bool {
    text.last().is_some_and(|&byte| is_line_end(byte))
}

/// The lines of `text`, each with its LF, CRLF or CR.
pub(crate) fn raw_lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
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
pub(crate) fn all_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let by_feeds = text.split('\n');
    let lines = by_feeds.flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    lines.enumerate().map(|(index, text)| Line { index, text })
}

/// Whether the `#` at `place` gives a word its number, as in `Sample #12`, and starts no comment.
pub(crate) fn is_number_sign(text: &[u8], place: usize) -> bool {
    let before = text[..place].strip_suffix(b" ").unwrap_or(&text[..place]);
    let backwards = before.iter().rev();
    let mut word = backwards.take_while(|byte| byte.is_ascii_alphabetic());
    text.get(place) == Some(&b'#')
        && text.get(place + 1).is_some_and(u8::is_ascii_digit)
        && word.any(|byte| !byte.is_ascii_hexdigit())
}

/// Whether a character only spaces or quotes values.
pub(crate) const fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '"' | '\'' | '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

/// Whether a character ends a field, even an empty one.
pub(crate) const fn is_delimiter(character: char) -> bool {
    matches!(character, ',' | ';' | '|')
}

/// +1 for an opening bracket, −1 for a closing one, and otherwise 0.
pub(crate) const fn nesting(character: char) -> i64 {
    match character {
        '[' | '(' | '{' => 1,
        ']' | ')' | '}' => -1,
        _ => 0,
    }
}

impl<'a> Line<'a> {
    pub(crate) fn new(index: usize, text: &'a str) -> Self {
        Self { index, text }
    }

    /// `text` without its comment, as a first line.
    pub(crate) fn of(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let is_start = |&place: &usize| is_mark(bytes[place]) && !is_number_sign(bytes, place);
        let start = has_byte(bytes, is_mark).then(|| (0..bytes.len()).find(is_start));
        Self::new(0, &text[..start.flatten().unwrap_or(bytes.len())])
    }

    /// Whether it holds more than separators.
    pub(crate) fn is_filled(self) -> bool {
        self.text.contains(|c| !is_blank(c) && !is_delimiter(c))
    }

    /// The values, in order.
    pub(crate) fn fields(self) -> impl Iterator<Item = &'a str> + Clone {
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

    /// The bytes before `part`, which is a slice of this line.
    pub(crate) fn offset_of(self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    pub(crate) fn refusal(self, problem: Problem, part: &str) -> ReadError {
        let column = self.text[..self.offset_of(part)].chars().count() + 1;
        problem.at(self.index as u64 + 1, column as u64)
    }

    pub(crate) fn doubted(self, doubt: Doubt) -> ReadError {
        self.refusal_at_start(Problem::Doubt(doubt))
    }

    /// `problem` at the first value of this line.
    pub(crate) fn refusal_at_start(self, problem: Problem) -> ReadError {
        self.refusal(problem, self.fields().next().unwrap_or(self.text))
    }
}

/// The part that a character plays in a line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    Field,
    Blank,
    Delimiter,
    Bracket,
    Comment,
    LineEnd,
}

const OF_ASCII: [Class; 128] = {
    let mut table = [Class::Field; 128];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = Class::of(byte as char);
        byte += 1;
    }
    table
};

impl Class {
    pub(crate) const fn of(character: char) -> Self {
        match character {
            '\n' | '\r' => Self::LineEnd,
            _ if character == COMMENT_MARKS[0] || character == COMMENT_MARKS[1] => Self::Comment,
            _ if is_blank(character) => Self::Blank,
            _ if is_delimiter(character) => Self::Delimiter,
            _ if nesting(character) != 0 => Self::Bracket,
            _ => Self::Field,
        }
    }

    /// The class of the character at `place`, and its length. A byte that is no UTF-8 is a field's.
    #[inline(always)]
    pub(crate) fn at(text: &[u8], place: usize) -> (Self, usize) {
        match OF_ASCII.get(usize::from(text[place])) {
            Some(&class) => (class, 1),
            None => Self::of_wide(&text[place..text.len().min(place + 4)]),
        }
    }

    #[cold]
    fn of_wide(start: &[u8]) -> (Self, usize) {
        let valid = start.utf8_chunks().next();
        let first = valid.and_then(|text| text.valid().chars().next());
        first.map_or((Self::Field, 1), |first| {
            (Self::of(first), first.len_utf8())
        })
    }
}

/// Where the field ends that goes on at `place`.
#[inline(always)]
pub(crate) fn field_end(text: &[u8], mut place: usize) -> usize {
    while place < text.len() {
        match Class::at(text, place) {
            (Class::Field, len) => place += len,
            (Class::Comment, len) if is_number_sign(text, place) => place += len,
            _ => break,
        }
    }
    place
}
