//! Where data without words begins and ends, and the lines above any data that may not be titles.

use super::sample::{MOST_ROWS, banner_len, uncommented};
use super::spelling::spelling;
use super::table::header;
use crate::io::decode::csv::parts;
use crate::io::decode::label::keyless;
use crate::io::decode::lines::{Line, SPREADSHEET_ERRORS, all_lines, nesting};
use crate::io::decode::remark::{
    is_damaged_row, is_decoration, is_missing_value, is_prose, is_rule,
};
use crate::io::decode::token::{Spelling, has_numeral, is_hex, is_term, is_tosses, is_truth_value};
use crate::io::error::quoted;
use crate::io::value::is_minus;
use crate::io::{Format, Layout, Problem, ReadError};

/// A title that ends in this many terms may be a label before data.
const LABELLED_DATA_TERMS: usize = 32;

/// The same, if the terms stand apart and are as many as in a line of data.
const LABELLED_DATA_FIELDS: usize = 6;

/// The rows among `lines`, without the titles above them and the words that close them. One of their
/// columns may be `chosen`.
pub(crate) fn rows<'s, 'a>(
    lines: &'s [Line<'a>],
    format: Option<Format>,
    delimiter: Option<u8>,
    chosen: Option<usize>,
) -> Result<&'s [Line<'a>], ReadError> {
    let (titles, rows) = lines.split_at(banner_len(lines));
    let rows = without_closing(rows);
    let rows = &rows[wordless_headers(rows, format, chosen)..];
    let rows = &rows[usize::from(header::is_numbered(rows))..];
    let Some(&first) = rows.first() else {
        return Ok(rows);
    };
    let is_like_data = |title: &&Line<'_>| {
        let [own, usual] = [title.text, first.text].map(|text| parts(text, delimiter));
        let part = chosen.and_then(|chosen| own.get(chosen));
        part.is_some_and(|part| is_term(part)) && own.len() >= usual.len()
    };
    let doubtful = titles.iter().find(|&&title| may_hold_data(title, first));
    match doubtful.or(titles.last().filter(is_like_data)) {
        Some(title) => Err(title.refusal(Problem::TitleOrData(title.index + 1), title.text)),
        None => Ok(rows),
    }
}

/// `sample` up to its last line that is no prose.
pub(crate) fn without_closing<'s, 'a>(sample: &'s [Line<'a>]) -> &'s [Line<'a>] {
    let is_closing =
        |line: Line<'_>| is_prose(line) || is_decoration(line) && !line.text.contains(is_minus);
    let last = sample.iter().rposition(|&line| !is_closing(line));
    last.map_or(sample, |last| &sample[..=last])
}

/// The leading lines such as `e`, or a rule of dashes, which only the lines below show to be headers.
fn wordless_headers<'a>(
    sample: &[Line<'a>],
    format: Option<Format>,
    chosen: Option<usize>,
) -> usize {
    let doubtful = sample.iter().take_while(|line| !has_numeral(line.text));
    let (above, below) = sample.split_at(doubtful.count());
    let part = |&line: &Line<'a>| {
        chosen.map_or(Some(line), |chosen| line.fields().nth(chosen).map(Line::of))
    };
    let spelled =
        |lines: &[Line<'a>]| spelling(&Vec::from_iter(lines.iter().filter_map(part)), format);
    let is_label = |line: &Line<'_>| {
        let is_term = |field: &str| is_missing_value(field) || is_truth_value(field);
        let are_tosses = line.fields().all(is_tosses) && (below.is_empty() || line.text.len() > 3);
        line.text.contains(char::is_alphabetic) && !line.fields().any(is_term) && !are_tosses
    };
    match above {
        [] => 0,
        // Among `+` and `-` a rule of dashes is data, and a rule of any other mark is not.
        [first, rest @ ..] if below.is_empty() => {
            let is_header =
                is_label(first) || is_rule(first.text) && !first.text.contains(is_minus);
            usize::from(is_header && matches!(spelled(rest), Spelling::Symbols | Spelling::Tosses))
        }
        _ if spelled(below) == Spelling::Hex => above
            .iter()
            .take_while(|line| !line.fields().all(is_hex))
            .count(),
        _ => above
            .iter()
            .take_while(|line| is_label(line) || is_rule(line.text))
            .count(),
    }
}

/// Whether a title opens a list as `x = [1, -1,` does, or ends in a long run of terms or in a row
/// like the `first` of the data.
fn may_hold_data(title: Line<'_>, first: Line<'_>) -> bool {
    let is_no_term = |c: char| c.is_alphabetic() || matches!(c, '2'..='9');
    let tail = title.text.rsplit(is_no_term).next().unwrap_or("");
    let digits = tail.matches(['0', '1']).count();
    let symbols = tail.matches(|c| c == '+' || is_minus(c)).count();
    let has_run =
        digits >= LABELLED_DATA_TERMS || symbols >= LABELLED_DATA_TERMS && tail.contains('+');
    let fields = Line::of(tail)
        .fields()
        .filter(|field| is_term(field))
        .count();
    let has_row = fields >= LABELLED_DATA_FIELDS && fields == first.fields().count();
    has_run || has_row || tail.chars().map(nesting).sum::<i64>() > 0
}

/// Refuses a line above the data of `text` that is a row with a damaged character, or begins with `#N/A`.
pub(crate) fn check(text: &str, first: usize, layout: &Layout) -> Result<(), ReadError> {
    let rows = all_lines(text)
        .skip(layout.skipped_lines)
        .filter_map(uncommented);
    let mut rows: Vec<Line<'_>> = without_closing(&Vec::from_iter(rows.take(MOST_ROWS))).to_vec();
    // The last may be cut short.
    rows.truncate(rows.len().max(2) - 1);
    let len = |line: &Line<'_>| line.text.trim().chars().count();
    let shortest = rows.iter().map(len).min().unwrap_or(usize::MAX);
    let longest = rows.iter().map(len).max().unwrap_or(0);
    let lengths = shortest.saturating_sub(longest.saturating_sub(shortest).min(2))..=longest + 1;
    let mut values = rows.iter().flat_map(|row| row.fields()).map(keyless);
    let is_hex_text = layout.format == Format::Hex
        || values.any(|value| is_hex(value) && value.contains(char::is_alphabetic));
    let is_address = |line: &Line<'_>| line.text.trim_start().starts_with('@');
    let is_damaged = |line: &Line<'_>| {
        lengths.contains(&len(line))
            && !is_address(line)
            && is_damaged_row(*line, rows[0], is_hex_text)
    };
    for line in all_lines(text).take(layout.skipped_lines).skip(first) {
        if let Some(error) = SPREADSHEET_ERRORS
            .iter()
            .find(|&error| line.text.starts_with(error))
        {
            return Err(line.refusal(Problem::unexpected(error, layout.format), line.text));
        }
        if let Some(line) = uncommented(line).filter(is_damaged) {
            return Err(line.refusal_at_start(Problem::OddLine(format!(
                "{} is like the data below it but for one damaged character; mend it, or if it is a \
                 title, begin it with #",
                quoted(line.text.trim())
            ))));
        }
    }
    Ok(())
}
