//! Telling a line that closes the data, such as `Done`, from a last line of data that is damaged.

use super::lines::{Line, is_minus};
use super::mask::Mask;
use super::titles::{is_rule, is_title};
use super::token::is_value;
use super::{Body, base64, dump};

/// A first field that is mostly digits, and this many, is a piece of data, unless it is a count before its words.
const DATA_DIGITS: usize = 5;

pub(super) fn is_closing(line: &str, masks: &[Mask], body: &Body) -> bool {
    let has_dashes_as_data = match body {
        Body::Values(scanner) => scanner.reads_dashes(),
        Body::Base64(..) if masks.is_empty() => return base64::is_closing(line),
        Body::Dump(..) if dump::is_row(line) => return false,
        Body::Base64(..) | Body::Dump(..) => false,
    };
    let line = Line::of(line);
    let is_dashes = has_dashes_as_data && line.text.contains(is_minus);
    let is_remark = is_prose(line) || is_decoration(line) && !is_dashes;
    is_remark && !masks.iter().any(|mask| mask.claims(line))
}

/// A rule, or the prompt of a shell.
pub(super) fn is_decoration(line: Line<'_>) -> bool {
    is_rule(line.text) || matches!(line.text.trim(), "$" | ">" | ">>>")
}

/// Whether a line is words, and not values with a fault.
pub(super) fn is_prose(line: Line<'_>) -> bool {
    if !is_title(line) || line.text.chars().filter(|c| c.is_alphabetic()).count() < 2 {
        return false;
    }
    let fields = line.fields().count();
    let values = line.fields().filter(|field| is_value(field)).count();
    let first = line.fields().next().unwrap_or_default();
    let digits = first.bytes().filter(u8::is_ascii_hexdigit).count();
    let is_count = first.bytes().all(|byte| byte.is_ascii_digit()) && fields > 2;
    let has_numeral = first.contains(|c: char| c.is_ascii_digit());
    let starts_as_data =
        has_numeral && digits >= DATA_DIGITS && 3 * digits >= 2 * first.len() && !is_count;
    let is_mostly_values = is_value(first) && 2 * values >= fields && fields > 2;
    !starts_as_data && !is_mostly_values
}
