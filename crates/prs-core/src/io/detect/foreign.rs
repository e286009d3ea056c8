//! Texts that are named and not read, each with its way out.

use crate::io::decode::dump_row::Row;
use crate::io::decode::lines::{Line, all_lines};
use crate::io::decode::token::is_value;
use crate::io::{Doubt, Problem, ReadError};

/// The most lines that are searched.
const SEARCHED_LINES: usize = 256;

/// So many rising decimal offsets have an 8 or a 9 among their digits.
const LEAST_OCTAL_ROWS: usize = 48;

const WRITE_BYTES: &str = "python3 -c 'import sys,re,ast; [sys.stdout.buffer.write(ast.literal_eval(m[0])) \
    for m in re.finditer(r\"\\bb([\\x27\\x22])(\\\\.|(?!\\1).)*\\1\", sys.stdin.read())]'";

/// The refusal of a text that has one of these forms from line `first` on. If it `has_column` that is
/// chosen, that may leave out what is foreign.
pub(crate) fn refusal(text: &str, first: usize, has_column: bool) -> Option<ReadError> {
    let lines: Vec<Line<'_>> = all_lines(text).skip(first).take(SEARCHED_LINES).collect();
    // A title is not what the file is.
    let bytes = |lines: &mut dyn Iterator<Item = &Line<'_>>| {
        lines.map(|line| line.text.len()).sum::<usize>()
    };
    let named = |is_of_form: fn(&str) -> bool, finding: &str, filter: Option<&'static str>| {
        let of_form = lines.iter().filter(|line| is_of_form(line.text));
        let is_much = 4 * bytes(&mut of_form.clone()) > bytes(&mut lines.iter());
        let line = of_form.clone().next().filter(|_| is_much)?;
        Some(line.refusal(
            Problem::Doubt(Doubt::new(finding).mended_by(filter)),
            line.text,
        ))
    };
    let has_colour =
        |text: &str| text.contains("\x1B[") && text.contains(|c: char| c.is_ascii_digit());
    let coloured = lines.iter().filter(|line| has_colour(line.text)).count();
    let filter = "perl -pe 's/\\e\\[[0-9;]*[mK]//g'";
    if 2 * coloured > lines.len().max(2) {
        return named(
            has_colour,
            "the lines have the colour codes of a terminal",
            Some(filter),
        );
    }
    if has_column {
        return None;
    }
    let of_r = "this is a vector as R prints it, with an index in brackets before each line";
    let of_r_matrix = "this is a matrix as R prints it; save it with write.csv";
    let of_pari = "this is a result as PARI/GP prints it, after its number";
    named(
        has_python_bytes,
        "these are bytes as Python prints them, in b'…'",
        Some(WRITE_BYTES),
    )
    .or_else(|| named(|text| r_index(text) == Some(",]"), of_r_matrix, None))
    .or_else(|| {
        named(
            |text| r_index(text) == Some("]"),
            of_r,
            Some(r"sed -E 's/^ *\[[0-9]+\]//'"),
        )
    })
    .or_else(|| {
        named(
            is_pari_result,
            of_pari,
            Some(r"sed -E 's/^%[0-9]+ = //; s/\]~/]/'"),
        )
    })
}

fn has_python_bytes(text: &str) -> bool {
    let begins_literal = |(place, _): (usize, &str)| {
        let is_in_word =
            text[..place].ends_with(|c: char| c.is_alphanumeric() || "'\"".contains(c));
        !is_in_word && text[place + 1..].starts_with(['\'', '"'])
    };
    let first_quote = text.find(['\'', '"']).unwrap_or(0);
    text[..first_quote]
        .rmatch_indices('b')
        .take(1)
        .any(begins_literal)
        && !text.starts_with(['#', '%'])
}

/// The end of the `[17]` or `[17,]` that a line of values begins with.
fn r_index(text: &str) -> Option<&str> {
    let (index, rest) = text.trim_start().strip_prefix('[')?.split_once(' ')?;
    let end = index.trim_start_matches(|c: char| c.is_ascii_digit());
    let are_values = !rest.contains('[') && Line::of(rest).fields().all(is_value);
    // Indices of lines with one value each are a column like any other.
    let is_vector = rest.split_whitespace().nth(1).is_some() || rest.contains('"');
    (end.len() < index.len() && are_values && is_vector).then_some(end)
}

fn is_pari_result(text: &str) -> bool {
    let result = text
        .strip_prefix('%')
        .and_then(|rest| rest.split_once(" = "));
    result.is_some_and(|(number, value)| number.parse::<u32>().is_ok() && value.contains('['))
}

/// The refusal of `lines` that are no dump that can be read, but have the offsets of `od`.
pub(crate) fn other_od(lines: &[Line<'_>]) -> Option<ReadError> {
    let with_offset = lines
        .iter()
        .filter_map(|line| Some((line.index, Row::parse(line.text)?)));
    let rows: Vec<(usize, Row<'_>)> = with_offset.collect();
    let [(index, first), .., (_, last)] = rows[..] else {
        return None;
    };
    let begins_so =
        matches!(first.digits, "000000" | "0000000") && !first.has_colon && !first.rest.is_empty();
    let rise = rows.is_sorted_by(|(_, above), (_, below)| {
        above.digits.len() == below.digits.len() && above.digits < below.digits
    });
    let is_octal = |(_, row): &(usize, Row<'_>)| row.digits.bytes().all(|digit| digit < b'8');
    let is_of_od =
        last.rest.is_empty() || rows.len() >= LEAST_OCTAL_ROWS && rows.iter().all(is_octal);
    let finding = "this is a dump by od in a layout that is not read, such as characters, floats or one \
                   decimal number a row; read the file itself, or dump it again with od -v -tx1";
    (begins_so && rise && is_of_od)
        .then(|| Problem::Doubt(Doubt::new(finding)).at(index as u64 + 1, 1))
}
