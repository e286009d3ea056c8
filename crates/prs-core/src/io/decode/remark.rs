//! The lines that may stand above and below the data, and those that are damaged data instead.

use super::lines::{Class, Line, has_byte};
use super::token::{has_numeral, is_hex, is_term, is_tosses, is_value};
use crate::io::value::is_minus;

/// A field with this many digits is a piece of data, even if it has a stray letter.
const DATA_DIGITS: usize = 7;

/// The same for the first field of a last line, which may be cut short.
const LAST_DATA_DIGITS: usize = 5;

/// The words of titles and closing lines that are one letter away from a number.
const NAMES: &str = "data date seed read head code case base baud dice end eof bye hex id ch0 ch1 ch2 \
    rc4 des aes128 aes256 u8 u16 u32 u64 i8 i16 i32 i64 f32 f64";

/// Such a letter among digits is a slip, and no name.
const LIKE_DIGITS: [char; 6] = ['O', 'o', 'l', 'Z', 'z', 'g'];

pub(crate) fn is_missing_value(field: &str) -> bool {
    let words = ["nan", "na", "n/a", "null", "inf"];
    words.iter().any(|word| field.eq_ignore_ascii_case(word))
}

pub(crate) fn is_rule(text: &str) -> bool {
    let is_mark = |mark: char| is_minus(mark) || "=_*~|,;".contains(mark);
    let marks = || text.chars().filter(|c| !c.is_whitespace());
    marks().all(is_mark) && marks().nth(2).is_some()
}

/// A rule, the prompt of a shell, or the fence of Markdown.
pub(crate) fn is_decoration(line: Line<'_>) -> bool {
    is_rule(line.text) || matches!(line.text.trim(), "$" | ">" | ">>>" | "```")
}

/// Whether a line has words. Data with a mistyped character has none, and is refused later.
pub(crate) fn has_words(line: Line<'_>) -> bool {
    if line.text.trim_start().starts_with("//") {
        return true;
    }
    if !has_byte(line.text, |byte| byte >= b'A')
        || !has_byte(line.text, |byte| !byte.is_ascii_hexdigit())
    {
        return false;
    }
    let is_bit = |c: char| "01+".contains(c) || is_minus(c);
    let is_terms = |field: &str| field.chars().all(is_bit) || is_term(field) || is_hex(field);
    let others = || line.fields().filter(|field| !is_terms(field)).count();
    let starts_as_data = line.fields().next().is_some_and(is_terms) && line.fields().count() > 2;
    line.fields().any(is_word) && !(starts_as_data && others() == 1)
}

fn is_word(field: &str) -> bool {
    let is_sign = |c: char| c == '+' || is_minus(c);
    let letters = field.matches(char::is_alphabetic).count();
    let digits = field
        .matches(|c: char| c.is_ascii_hexdigit() || is_sign(c))
        .count();
    let is_mistyped = digits >= DATA_DIGITS && digits + 1 >= field.chars().count();
    let starts_as_data = field.starts_with(|c: char| c.is_ascii_digit() || is_sign(c));
    let is_number = starts_as_data && (letters < 3 || digits >= DATA_DIGITS);
    let is_term = is_near_truth(field) || is_tosses(field);
    let is_hex = is_hex(field) || field.contains("0x") && is_value(field);
    letters > 0 && !(is_mistyped || is_number || is_term || is_hex || is_missing_value(field))
}

/// Whether a field is `true` or `false`, but for one character at most.
pub(crate) fn is_near_truth(field: &str) -> bool {
    ["true", "false"].iter().any(|truth| {
        let pairs = truth.bytes().zip(field.bytes());
        let slips = pairs.filter(|(own, other)| !own.eq_ignore_ascii_case(other));
        truth.len() == field.len() && slips.count() <= 1
    })
}

/// Whether a line is words, and not values with a fault.
pub(crate) fn is_prose(line: Line<'_>) -> bool {
    if !has_words(line) || line.text.matches(char::is_alphabetic).count() < 2 {
        return false;
    }
    let fields = line.fields().count();
    let values = line.fields().filter(|field| is_value(field)).count();
    let first = line.fields().next().unwrap_or_default();
    let digits = first.bytes().filter(u8::is_ascii_hexdigit).count();
    let is_count = first.bytes().all(|byte| byte.is_ascii_digit()) && fields > 2;
    let is_mostly_digits = digits >= LAST_DATA_DIGITS && 3 * digits >= 2 * first.len();
    let starts_as_data = has_numeral(first) && is_mostly_digits && !is_count;
    let is_mostly_values = is_value(first) && 2 * values >= fields && fields > 2;
    !starts_as_data && !is_mostly_values
}

/// Whether `line` is like this `row` of data but for one character, as `c50fz1` is like `6d25cf`.
/// `is_hex_text` says that the data has hex digits, even if the row happens to have no letter.
pub(crate) fn is_damaged_row(line: Line<'_>, row: Line<'_>, is_hex_text: bool) -> bool {
    let is_letter = |field: &str| match field.chars().collect::<Vec<_>>()[..] {
        [letter] | [letter, '0'..='9'] => letter.is_alphabetic() && !LIKE_DIGITS.contains(&letter),
        _ => false,
    };
    let is_new_name = |field: &str| {
        let word = field.trim_end_matches([':', '.', '!']);
        NAMES.split(' ').any(|name| name.eq_ignore_ascii_case(word)) && !row.text.contains(word)
    };
    let is_name = line.fields().all(is_letter) || line.fields().any(is_new_name);
    let digits = match row.fields().last().is_some_and(is_tosses) {
        true if !has_numeral(row.text) => "ht",
        true => "0123456789ht",
        false if is_hex_text || row.fields().any(has_hex_letter) => "0123456789abcdef",
        false => "0123456789",
    };
    // A last line may have fewer values, two of which the damage may have joined.
    let starts = row.fields().map(|field| &row.text[..row.offset_of(field)]);
    let first = row.fields().next().unwrap_or_default();
    let is_list = first.starts_with(char::is_numeric) || is_value(first);
    let lists = starts.filter(|_| is_list);
    let shorter = lists.skip(line.fields().count()).take(2);
    let is_near =
        |usual: &str| are_one_edit_apart(&frame(line.text, digits), &frame(usual, digits));
    !is_decoration(line) && !is_name && shorter.chain([row.text]).any(is_near)
}

/// `text` as it compares with `row`. Where that has a `#`, as in `Sample #12`, one starts no comment.
pub(crate) fn beside<'a>(text: &'a str, row: Line<'_>) -> Line<'a> {
    match row.text.contains('#') {
        true => Line::new(0, text),
        false => Line::of(text),
    }
}

pub(crate) fn has_hex_letter(field: &str) -> bool {
    is_hex(field) && field.contains(char::is_alphabetic)
}

/// What is left of a line without its separators and the characters of its values.
fn frame(line: &str, digits: &str) -> Vec<char> {
    // A count such as `bits: 4096` has the plural of a label.
    let text = line.to_lowercase().replace("s:", ":");
    let text = text.replace("false", "true");
    let is_digit = |c: char| digits.contains(c) || "+.".contains(c) || is_minus(c);
    let is_kept = |&c: &char| Class::of(c) == Class::Field && !is_digit(c);
    text.chars().filter(is_kept).collect()
}

fn are_one_edit_apart(left: &[char], right: &[char]) -> bool {
    let pairs = left.iter().zip(right);
    let same = pairs.take_while(|(left, right)| left == right).count();
    let [left, right] = [&left[same..], &right[same..]];
    let [left_after, right_after] = [left, right].map(|rest| rest.get(1..));
    let is_replaced = left_after.is_some() && left_after == right_after;
    is_replaced || left_after == Some(right) || right_after == Some(left)
}
