//! Texts that are named and not read, each with its way out.

use super::sample::MOST_ROWS;
use crate::io::decode::dump_row::Row;
use crate::io::decode::lines::{COMMENT_MARKS, Line, all_lines};
use crate::io::decode::token::{has_numeral, holds_values};
use crate::io::{Doubt, ReadError};

/// So many rising decimal offsets have an 8 or a 9 among their digits.
const LEAST_OCTAL_ROWS: usize = 48;

/// No title begins so, and has the rest of such a form.
const SURE_STARTS: [&str; 4] = ["b'", "b\"", "[1] ", "%"];

const WRITE_BYTES: &str = "python3 -c 'import sys,re,ast; [sys.stdout.buffer.write(ast.literal_eval(m[0])) \
    for m in re.finditer(r\"\\bb([\\x27\\x22])(\\\\.|(?!\\1).)*\\1\", sys.stdin.read())]'";

/// Refuses a text that has one of these forms from line `first` on. A column that `is_chosen` may leave
/// out what is foreign, unless that is colour.
pub(crate) fn check(text: &str, first: usize, is_chosen: bool) -> Result<(), ReadError> {
    let filled = all_lines(text).skip(first).filter(|line| line.is_filled());
    let lines: Vec<Line<'_>> = filled.take(MOST_ROWS).collect();
    let refuse = |is_of_form: fn(&str) -> bool, finding: &str, filter: Option<&'static str>| {
        let mut of_form = lines.iter().filter(|line| is_of_form(line.text));
        // A title is not what the file is.
        let is_much = 2 * of_form.clone().count() > lines.len();
        let is_sure = |text: &str| {
            SURE_STARTS
                .iter()
                .any(|start| text.trim_start().starts_with(start))
        };
        let line = of_form.find(|line| is_much || is_sure(line.text));
        line.map_or(Ok(()), |line| {
            Err(line.doubted(Doubt::new(finding).mended_by(filter)))
        })
    };
    let finding = "the lines have the colour codes of a terminal";
    refuse(
        has_colour,
        finding,
        Some(r"perl -pe 's/\e\[[0-9;]*[mK]//g'"),
    )?;
    if is_chosen {
        return Ok(());
    }
    let finding = "these are bytes as Python prints them, in b'…'";
    refuse(has_python_bytes, finding, Some(WRITE_BYTES))?;
    let finding = "this is a result as PARI/GP prints it";
    refuse(
        is_of_pari,
        finding,
        Some(r"sed -E 's/^%[0-9]+ = //; s/\]~/]/'"),
    )?;
    let finding = "this is a vector as R prints it, with an index before each line";
    let unindexed = r"sed -E 's/^ *\[[0-9]+\]//'";
    refuse(|text| r_index(text) == Some("]"), finding, Some(unindexed))?;
    let finding = "this is a matrix as R prints it; save it with write.csv";
    refuse(|text| r_index(text) == Some(",]"), finding, None)?;
    let finding = "this is a dump by od in a layout that is not read, such as characters, floats or one \
                   decimal number a row; read the file itself, or dump it again with od -v -tx1";
    first_row_of_od(text, first).map_or(Ok(()), |line| Err(line.doubted(Doubt::new(finding))))
}

fn has_colour(text: &str) -> bool {
    text.contains("\x1B[") && has_numeral(text)
}

fn has_python_bytes(text: &str) -> bool {
    let quote = ['\'', '"']
        .into_iter()
        .filter_map(|quote| text.find(quote))
        .min();
    let before_quote = &text[..quote.unwrap_or(0)];
    let is_apart = |rest: &str| !rest.ends_with(char::is_alphanumeric);
    before_quote.strip_suffix('b').is_some_and(is_apart) && !before_quote.contains(COMMENT_MARKS)
}

/// The end of the `[17]` or `[17,]` that a line of values begins with.
fn r_index(text: &str) -> Option<&str> {
    let (index, rest) = text.trim_start().strip_prefix('[')?.split_once(' ')?;
    let end = index.trim_start_matches(|c: char| c.is_ascii_digit());
    // Indices of lines with one value each are a column like any other.
    let is_vector = rest.trim().contains([' ', '"']) && !rest.contains('[') && holds_values(rest);
    (end.len() < index.len() && is_vector).then_some(end)
}

fn is_of_pari(text: &str) -> bool {
    let (name, value) = text.split_once(" = ").unwrap_or_default();
    let number = name.strip_prefix('%').map(str::parse::<u32>);
    matches!(number, Some(Ok(_))) && value.contains('[')
}

/// The first row, if the lines of `text` from `first` on have the offsets of `od`.
fn first_row_of_od(text: &str, first: usize) -> Option<Line<'_>> {
    let is_zero = |row: &Row<'_>| matches!(row.digits, "000000" | "0000000") && !row.has_colon;
    let mut lines = all_lines(text).skip(first);
    let mut near = lines.by_ref().take(MOST_ROWS);
    let (line, top) = near.find_map(|line| Some((line, Row::parse(line.text).filter(is_zero)?)))?;
    let mut rows: Vec<Row<'_>> = lines.filter_map(|line| Row::parse(line.text)).collect();
    rows.retain(|row| row.digits.len() == top.digits.len());
    let rise = rows.is_sorted_by(|above, below| above.digits < below.digits);
    let is_octal = |row: &Row<'_>| row.digits.bytes().all(|digit| digit < b'8');
    let are_octal = rows.len() >= LEAST_OCTAL_ROWS && rows.iter().all(is_octal);
    (!top.rest.is_empty() && rise && (rows.last()?.rest.is_empty() || are_octal)).then_some(line)
}
