//! A cell such as `"0,75"` or `"1,234,567"` is one number or several. Neither reading is taken.

use super::fault::Fault;
use crate::io::decode::lines::has_byte;
use crate::io::value::is_minus;
use crate::io::{Doubt, Problem};

/// A longer cell is a list.
const LONGEST_NUMBER_BYTES: usize = 48;

/// Each such cell of `block` that stands in quotes.
pub(crate) fn quoted(block: &[u8]) -> impl Iterator<Item = Fault> {
    let searched = if has_byte(block, |byte| byte == b'"') {
        block
    } else {
        &[]
    };
    let mut start = 0;
    let between_quotes = searched.split_inclusive(|&byte| byte == b'"');
    between_quotes.filter_map(move |piece| {
        let offset = start;
        start += piece.len();
        let cell = piece.strip_suffix(b"\"").filter(|_| offset > 0)?;
        Some(Fault::new(offset, Problem::Doubt(doubt(cell, true)?)))
    })
}

/// The two readings of `cell`, if it may be a number with commas in it.
pub(crate) fn doubt(cell: &[u8], is_quoted: bool) -> Option<Doubt> {
    if cell.len() > LONGEST_NUMBER_BYTES || !cell.contains(&b',') {
        return None;
    }
    let text = str::from_utf8(cell.trim_ascii()).ok()?;
    let unsigned = text.trim_start_matches(|c| c == '+' || is_minus(c));
    let (whole, end) = unsigned.split(['e', 'E']).next()?.rsplit_once(',')?;
    let is_digits =
        |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    if !whole.split([',', '.']).chain(end.split('.')).all(is_digits) {
        return None;
    }
    // India has groups of two above the last.
    let is_grouped = |mark: char| {
        let mut groups = whole.split(mark).map(str::len);
        !whole.starts_with('0')
            && groups.next() <= Some(3)
            && groups.all(|len| matches!(len, 2 | 3))
    };
    let has_thousands =
        !whole.contains('.') && is_grouped(',') && end.find('.').unwrap_or(end.len()) == 3;
    let has_fraction =
        is_digits(end) && (is_digits(whole) || !whole.contains(',') && is_grouped('.'));
    let (what, filters) = match (has_fraction, has_thousands) {
        (true, true) => ("a decimal comma or one between thousands", None),
        (true, false) if whole.contains('.') => {
            ("a decimal comma and points between thousands", None)
        }
        (true, false) => (
            "a decimal comma",
            Some([
                "tr , .",
                r#"sed -E 's/"([^",]+),([0-9][0-9eE+-]*)"/\1.\2/g'"#,
            ]),
        ),
        (false, true) => (
            "commas between its thousands",
            Some([
                "tr -d ,",
                r#"perl -pe 's/"([-+]?\d[\d,.]*)"/$1=~tr|,||dr/ge'"#,
            ]),
        ),
        (false, false) => return None,
    };
    let count = text.split(',').count();
    let doubt = Doubt::new(format!(
        "{text:?} may be {count} numbers, or one with {what}"
    ));
    Some(doubt.mended_by(filters.map(|filters| filters[usize::from(is_quoted)])))
}
