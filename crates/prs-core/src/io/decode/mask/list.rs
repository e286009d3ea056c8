//! Keeps the one list of a program's text: `bits = [0, 1, …]`, a C array, or a member of JSON.

use crate::io::Problem;
use crate::io::decode::lines::{Fault, is_line_end, nesting};

/// More text than this after the list is no mere end of a statement.
pub(crate) const MOST_BYTES_AFTER: usize = 256;

#[derive(Clone, Debug)]
pub(crate) enum List {
    /// The opening brackets that are yet to come, that of the list among them.
    Before(usize),
    /// The brackets that are open.
    Inside(i64),
    /// The bytes since its end.
    After(usize),
}

pub(crate) fn opens_list(byte: u8) -> bool {
    matches!(byte, b'[' | b'{')
}

impl List {
    pub(crate) fn apply(&mut self, block: &mut [u8]) -> Result<(), Fault> {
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
                    let problem = Problem::odd_line("more data follows the end of the list");
                    return Err(Fault::new(place, problem));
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
