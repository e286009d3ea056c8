//! A cell such as `"0,75"` or `"1,234,567"` is one number or several. Neither reading is taken.

use crate::io::decode::lines::{Fault, has_byte};
use crate::io::value::is_minus;
use crate::io::{Doubt, Problem};

/// A longer cell is a list.
const LONGEST_NUMBER_BYTES: usize = 48;

/// Commands that mend a number which stands bare, and one in quotes.
const WITH_POINT: [&str; 2] = [
    "tr , .",
    r#"sed -E 's/"([^",]+),([0-9][0-9eE+-]*)"/\1.\2/g'"#,
];
const UNGROUPED: [&str; 2] = [
    "tr -d ,",
    r#"perl -pe 's/"([-+]?\d[\d,.]*)"/$1=~tr|,||dr/ge'"#,
];

/// The first such cell of `block` that stands in quotes.
pub(crate) fn quoted(block: &[u8]) -> Option<Fault> {
    let is_quote = |byte: u8| byte == b'"';
    let mut pieces = has_byte(block, is_quote).then(|| block.split(|&byte| is_quote(byte)))?;
    pieces.next_back();
    pieces.skip(1).find_map(|cell| {
        let offset = cell.as_ptr().addr() - block.as_ptr().addr();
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
    let is_digits = |group: &str| group.parse::<u128>().is_ok();
    if !whole.split([',', '.']).chain(end.split('.')).all(is_digits) {
        return None;
    }
    // India has groups of two above the last.
    let is_grouped = |mark: char| {
        let mut lengths = whole.split(mark).map(str::len);
        let starts_so = !whole.starts_with('0') && lengths.next() <= Some(3);
        starts_so && lengths.all(|len| matches!(len, 2 | 3))
    };
    let last_len = end.find('.').unwrap_or(end.len());
    let has_thousands = !whole.contains('.') && is_grouped(',') && last_len == 3;
    let has_fraction =
        is_digits(end) && (is_digits(whole) || !whole.contains(',') && is_grouped('.'));
    let (what, filters) = match (has_fraction, has_thousands) {
        (true, true) => ("a decimal comma or one between thousands", None),
        (true, false) => ("a decimal comma", is_digits(whole).then_some(WITH_POINT)),
        (false, true) => ("commas between its thousands", Some(UNGROUPED)),
        (false, false) => return None,
    };
    let count = text.split(',').count();
    let finding = format!("{text:?} may be {count} numbers, or one with {what}");
    Some(Doubt::new(finding).mended_by(filters.map(|filters| filters[usize::from(is_quoted)])))
}
