//! Keeps the one list of a program's text: `bits = [0, 1, …]`, a C array, or a member of JSON.

use super::Fault;
use crate::io::text::lines::{Line, is_line_end, nesting};
use crate::io::text::titles::is_title;
use crate::io::text::token::is_value;

/// More text than this after the list is no mere end of a statement.
const MOST_BYTES_AFTER: usize = 256;

/// A list in a title is shorter, or has data below it.
const LEAST_VALUES: usize = 3;

/// The list begins within so many bytes of its line, lines of the text, and brackets of its line.
const MOST_BYTES_BEFORE: usize = 1024;
const MOST_LINES_BEFORE: usize = 64;
const MOST_BRACKETS_BEFORE: usize = 8;

#[derive(Clone, Debug)]
pub(in crate::io::text) enum List {
    /// The opening brackets that are yet to come, that of the list among them.
    Before(usize),
    /// The brackets that are open.
    Inside(i64),
    /// The bytes since its end.
    After(usize),
}

fn opens_list(byte: u8) -> bool {
    matches!(byte, b'[' | b'{')
}

impl List {
    /// The mask and the line of the bracket, if a list after a name holds all the data of `lines`.
    pub(in crate::io::text) fn find<'a>(lines: &[Line<'a>]) -> Option<(Self, Line<'a>)> {
        for (place, &line) in lines.iter().enumerate().take(MOST_LINES_BEFORE) {
            if !is_title(line) {
                if line.text.contains(|c: char| c.is_ascii_digit()) {
                    return None;
                }
                continue;
            }
            let bytes = line.text.bytes().take(MOST_BYTES_BEFORE);
            let brackets = bytes.enumerate().filter(|&(_, byte)| opens_list(byte));
            for (count, (start, _)) in brackets.enumerate().take(MOST_BRACKETS_BEFORE) {
                let (name, list) = line.text.split_at(start);
                let is_named = name.trim_end().ends_with(['=', ':', '(']);
                if is_named && is_all_data(list, &lines[place + 1..]) {
                    return Some((Self::Before(count + 1), line));
                }
            }
        }
        None
    }

    pub(super) fn apply(&mut self, block: &mut [u8]) -> Result<(), Fault> {
        let mut starts_line = true;
        for (place, byte) in block.iter_mut().enumerate() {
            match self {
                Self::Before(1) if opens_list(*byte) => *self = Self::Inside(1),
                Self::Before(brackets) => {
                    *brackets -= usize::from(opens_list(*byte));
                    *byte = b' ';
                }
                Self::Inside(depth) => {
                    *depth += nesting(char::from(*byte));
                    if *depth == 0 {
                        *self = Self::After(0);
                    }
                }
                Self::After(_) if byte.is_ascii_whitespace() => {}
                Self::After(len) if *len >= MOST_BYTES_AFTER || *byte == b'[' => {
                    return Err(Fault::odd_line(
                        place,
                        "more data follows the end of the list",
                    ));
                }
                Self::After(len) => {
                    *len += 1;
                    // As a comment, a line is counted among those passed over.
                    *byte = if starts_line { b'#' } else { b' ' };
                }
            }
            starts_line = is_line_end(*byte) || starts_line && byte.is_ascii_whitespace();
        }
        Ok(())
    }
}

/// Whether the list that starts with `first` holds only values, and no line of data comes after it.
fn is_all_data(first: &str, below: &[Line<'_>]) -> bool {
    let mut depth = 0;
    let mut values = 0;
    let mut lines = below.iter();
    let mut text = Some(first);
    while let Some(line) = text {
        let end = line.find(|character: char| {
            depth += nesting(character);
            depth == 0
        });
        let inside = Line::of(&line[..end.unwrap_or(line.len())]).fields();
        // A later fault is the reader's to report.
        if inside
            .clone()
            .take(LEAST_VALUES.saturating_sub(values))
            .any(|field| !is_value(field))
        {
            return false;
        }
        values += inside.count();
        if end.is_some() {
            break;
        }
        text = lines.next().map(|line| line.text);
    }
    let is_data = |&line: &Line<'_>| {
        line.fields().any(is_value) && !is_title(line)
            || line.text.contains('[')
            || line.text.len() > MOST_BYTES_AFTER
    };
    values >= LEAST_VALUES && !lines.any(is_data)
}
