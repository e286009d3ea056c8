//! The lines and fields of the start of a text, as detection sees them.

use std::num::NonZeroUsize;

/// The characters that start a comment, which runs to the end of its line.
pub(super) const COMMENT_MARKS: [char; 2] = ['#', '%'];

/// What spreadsheets write for a value that they lack. These are no comments.
pub(super) const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!",
];

/// One line, without its comment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// The number of lines before it.
    pub(super) index: usize,
    pub(super) text: &'a str,
}

/// The lines of `text` that hold more than separators and a comment.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text
        .split('\n')
        .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    lines
        .enumerate()
        .map(|(index, line)| Line {
            index,
            text: line.split(COMMENT_MARKS).next().unwrap_or(""),
        })
        .filter(|line| {
            line.text
                .chars()
                .any(|character| !is_blank(character) && !is_delimiter(character))
        })
}

/// Whether a character only spaces or quotes values.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '"' | '\'' | '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

/// Whether a character ends a field, even an empty one.
pub(super) fn is_delimiter(character: char) -> bool {
    matches!(character, ',' | ';' | '|')
}

/// +1 for an opening bracket, −1 for a closing one, and otherwise 0.
pub(super) fn nesting(character: char) -> i64 {
    match character {
        '[' | '(' | '{' => 1,
        ']' | ')' | '}' => -1,
        _ => 0,
    }
}

/// Whether a character is a minus sign, or a dash that a word processor put for one.
pub(super) fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '–')
}

impl<'a> Line<'a> {
    /// The values, in order.
    pub(super) fn fields(self) -> impl Iterator<Item = &'a str> {
        let separates = |character: char| {
            is_blank(character) || is_delimiter(character) || nesting(character) != 0
        };
        self.text.split(separates).filter(|field| !field.is_empty())
    }

    /// The values that will be read.
    pub(super) fn chosen_fields(
        self,
        column: Option<NonZeroUsize>,
    ) -> impl Iterator<Item = &'a str> {
        let (skipped, taken) = column.map_or((0, usize::MAX), |column| (column.get() - 1, 1));
        self.fields().skip(skipped).take(taken)
    }

    /// The line and column, from 1, of `part`, which is a slice of this line.
    pub(super) fn place_of(self, part: &str) -> (u64, u64) {
        let offset = part.as_ptr().addr() - self.text.as_ptr().addr();
        (
            self.index as u64 + 1,
            self.text[..offset].chars().count() as u64 + 1,
        )
    }
}
