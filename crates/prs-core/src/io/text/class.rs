//! The part that each character plays in a line of fields, looked up a byte at a time.

use super::lines::{COMMENT_MARKS, is_blank, is_delimiter, is_number_sign, nesting};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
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
    const fn of(character: char) -> Self {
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
    pub(super) fn at(text: &[u8], place: usize) -> (Self, usize) {
        match OF_ASCII.get(usize::from(text[place])) {
            Some(&class) => (class, 1),
            None => Self::of_wide(&text[place..text.len().min(place + 4)]),
        }
    }

    #[cold]
    fn of_wide(start: &[u8]) -> (Self, usize) {
        let first = start
            .utf8_chunks()
            .next()
            .and_then(|text| text.valid().chars().next());
        first.map_or((Self::Field, 1), |first| {
            (Self::of(first), first.len_utf8())
        })
    }
}

/// Where the field ends that goes on at `place`.
#[inline(always)]
pub(super) fn field_end(text: &[u8], mut place: usize) -> usize {
    while place < text.len() {
        match Class::at(text, place) {
            (Class::Field, len) => place += len,
            (Class::Comment, len) if is_number_sign(text, place) => place += len,
            _ => break,
        }
    }
    place
}
