//! Texts that are named and not read, each with its way out.

use super::sample::MOST_ROWS;
use crate::io::decode::dump_row::Row;
use crate::io::decode::lines::{COMMENT_MARKS, Line, all_lines};
use crate::io::decode::token::{has_numeral, holds_values};
use crate::io::{Doubt, ReadError};

/// So many rising decimal offsets have an 8 or a 9 among their digits.
const LEAST_OCTAL_ROWS: usize = 48;

const WRITE_BYTES: &str = "python3 -c 'import sys,re,ast; [sys.stdout.buffer.write(ast.literal_eval(m[0])) \
    for m in re.finditer(r\"\\bb([\\x27\\x22])(\\\\.|(?!\\1).)*\\1\", sys.stdin.read())]'";

/// The lines of a form, what it is, and a command that mends it.
type Form = (fn(&str) -> bool, &'static str, Option<&'static str>);

const FORMS: [Form; 5] = [
    (
        has_colour,
        "the lines have the colour codes of a terminal",
        Some(r"perl -pe 's/\e\[[0-9;]*[mK]//g'"),
    ),
    (
        has_python_bytes,
        "these are bytes as Python prints them, in b'…'",
        Some(WRITE_BYTES),
    ),
    (
        is_pari_result,
        "this is a result as PARI/GP prints it",
        Some(r"sed -E 's/^%[0-9]+ = //; s/\]~/]/'"),
    ),
    (
        |text| r_index(text) == Some("]"),
        "this is a vector as R prints it, with an index before each line",
        Some(r"sed -E 's/^ *\[[0-9]+\]//'"),
    ),
    (
        |text| r_index(text) == Some(",]"),
        "this is a matrix as R prints it; save it with write.csv",
        None,
    ),
];

/// Refuses a text that has one of these forms from line `first` on, and of which `filled` are the
/// lines. A column that `is_chosen` may leave out what is foreign, unless that is colour.
pub(crate) fn check(
    text: &str,
    first: usize,
    filled: &[Line<'_>],
    is_chosen: bool,
) -> Result<(), ReadError> {
    let lines: Vec<Line<'_>> = all_lines(text).skip(first).take(MOST_ROWS).collect();
    let all_bytes: usize = lines.iter().map(|line| line.text.len()).sum();
    for (is_of_form, finding, filter) in &FORMS[..if is_chosen { 1 } else { FORMS.len() }] {
        let mut of_form = lines.iter().filter(|line| is_of_form(line.text));
        // A title is not what the file is.
        let bytes: usize = of_form.clone().map(|line| line.text.len()).sum();
        if let Some(line) = of_form.next().filter(|_| 3 * bytes > all_bytes) {
            return Err(line.doubted(Doubt::new(*finding).mended_by(*filter)));
        }
    }
    let finding = "this is a dump by od in a layout that is not read, such as characters, floats or one \
                   decimal number a row; read the file itself, or dump it again with od -v -tx1";
    let first_row = first_row_of_od(filled).filter(|_| !is_chosen);
    first_row.map_or(Ok(()), |line| Err(line.doubted(Doubt::new(finding))))
}

fn has_colour(text: &str) -> bool {
    text.contains("\x1B[") && has_numeral(text)
}

fn has_python_bytes(text: &str) -> bool {
    let before_quote = text.find(['\'', '"']).map(|quote| &text[..quote]);
    let before = before_quote.and_then(|start| start.strip_suffix('b'));
    before.is_some_and(|before| {
        !before.ends_with(char::is_alphanumeric) && !before.contains(COMMENT_MARKS)
    })
}

/// The end of the `[17]` or `[17,]` that a line of values begins with.
fn r_index(text: &str) -> Option<&str> {
    let (index, rest) = text.trim_start().strip_prefix('[')?.split_once(' ')?;
    let end = index.trim_start_matches(|c: char| c.is_ascii_digit());
    // Indices of lines with one value each are a column like any other.
    let is_vector = rest.trim().contains([' ', '"']) && !rest.contains('[') && holds_values(rest);
    (end.len() < index.len() && is_vector).then_some(end)
}

fn is_pari_result(text: &str) -> bool {
    let result = text.strip_prefix('%').and_then(|rest| rest.split_once('='));
    result
        .is_some_and(|(number, value)| number.trim().parse::<u32>().is_ok() && value.contains('['))
}

/// The first row, if `lines` have the offsets of `od`.
fn first_row_of_od<'a>(lines: &[Line<'a>]) -> Option<Line<'a>> {
    let with_offset = |&line: &Line<'a>| Some((line, Row::parse(line.text)?));
    let rows: Vec<(Line<'_>, Row<'_>)> = lines.iter().filter_map(with_offset).collect();
    let [(line, first), .., (_, last)] = rows[..] else {
        return None;
    };
    let begins_so =
        matches!(first.digits, "000000" | "0000000") && !first.has_colon && !first.rest.is_empty();
    let mut offsets = rows.iter().map(|(_, row)| row.digits);
    let rise = offsets
        .clone()
        .is_sorted_by(|above, below| above.len() == below.len() && above < below);
    let are_octal = rows.len() >= LEAST_OCTAL_ROWS
        && offsets.all(|digits| digits.bytes().all(|digit| digit < b'8'));
    (begins_so && rise && (last.rest.is_empty() || are_octal)).then_some(line)
}
