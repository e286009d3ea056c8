//! Where the data begins and ends, and the lines above it that may not be titles.

use super::labelled::{self, Split};
use super::sample::{MOST_ROWS, banner_len, uncommented};
use super::spelling::{Counts, spelling};
use super::table::header;
use crate::io::decode::csv::parts;
use crate::io::decode::dump_row::Row;
use crate::io::decode::label::keyless;
use crate::io::decode::lines::{Line, SPREADSHEET_ERRORS, all_lines, nesting};
use crate::io::decode::remark::{self, is_decoration, is_missing_value, is_prose, is_rule};
use crate::io::decode::token::{Spelling, has_numeral, is_hex, is_term, is_tosses};
use crate::io::error::quoted;
use crate::io::value::is_minus;
use crate::io::{Format, Layout, Problem, ReadError, ReadOptions};

/// A title that ends in this many terms may be a label before data.
const LABELLED_DATA_TERMS: usize = 32;

/// The same, if the terms stand apart and are as many as in a line of data.
const LABELLED_DATA_FIELDS: usize = 6;

/// The rows of data among the `lines` of `text`, which are CSV if they have a `delimiter`.
pub(crate) fn rows<'s, 'a>(
    text: &str,
    lines: &'s [Line<'a>],
    delimiter: Option<u8>,
    options: &ReadOptions,
) -> Result<&'s [Line<'a>], ReadError> {
    let name = options.column_name();
    if let Some(rows) = name.and_then(|name| header::rows_under(text, lines, name)) {
        return Ok(rows);
    }
    let chosen = options.column.and_then(|column| column.first_index());
    let with_words = |delimiter| labelled::rows(lines, Split { delimiter, chosen });
    // The time in a log may have a comma.
    let labelled = with_words(delimiter).or_else(|| delimiter.and_then(|_| with_words(None)));
    if options.skip_lines.is_some() && name.is_none() {
        let last = labelled.unwrap_or(without_closing(lines)).last();
        let is_row = |line: &Line<'_>| last.is_some_and(|last| line.index <= last.index);
        return Ok(&lines[..lines.partition_point(is_row)]);
    }
    if let Some(rows) = labelled {
        return Ok(rows);
    }
    let (titles, rows) = lines.split_at(banner_len(lines));
    let rows = without_closing(rows);
    let rows = &rows[wordless_headers(rows, options.format, chosen)..];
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
fn wordless_headers(rows: &[Line<'_>], format: Option<Format>, chosen: Option<usize>) -> usize {
    let doubtful = rows.iter().take_while(|line| !has_numeral(line.text));
    let (above, below) = rows.split_at(doubtful.count());
    let Some((first, rest)) = above.split_first() else {
        return 0;
    };
    let judged = if below.is_empty() { rest } else { below };
    let (skipped, taken) = chosen.map_or((0, usize::MAX), |chosen| (chosen, 1));
    let parts = judged
        .iter()
        .flat_map(|line| line.fields().skip(skipped).take(taken));
    let values: Vec<&str> = parts.collect();
    let is_label = |line: &Line<'_>| {
        let is_term = |field: &str| is_missing_value(field) || remark::is_near_truth(field);
        let are_tosses = line.fields().all(is_tosses) && (below.is_empty() || line.text.len() > 3);
        line.text.contains(char::is_alphabetic) && !line.fields().any(is_term) && !are_tosses
    };
    let leading =
        |is_header: &dyn Fn(&&Line<'_>) -> bool| above.iter().take_while(is_header).count();
    // Among `+` and `-` a rule of dashes is data, and a rule of any other mark is not.
    let is_plain_rule = is_rule(first.text) && !first.text.contains(is_minus);
    match spelling(&values, &Counts::of(&values), format) {
        Spelling::Symbols | Spelling::Tosses | Spelling::BitNumbers if below.is_empty() => {
            usize::from(is_label(first) || is_plain_rule)
        }
        _ if below.is_empty() => 0,
        Spelling::Hex => leading(&|line| !line.fields().all(is_hex)),
        _ => leading(&|line| is_label(line) || is_rule(line.text)),
    }
}

/// Whether a title opens a list as `x = [1, -1,` does, or ends in a long run of terms or in a row
/// like the `first` of the data.
fn may_hold_data(title: Line<'_>, first: Line<'_>) -> bool {
    let is_no_term = |c: char| c.is_alphabetic() || matches!(c, '2'..='9');
    let tail = title.text.rsplit(is_no_term).next().unwrap_or("");
    let counts = Counts::of(&[tail]);
    let symbols = if counts.any("+") { counts.sum("+-") } else { 0 };
    let has_run = counts.sum("01").max(symbols) >= LABELLED_DATA_TERMS;
    let terms = Line::of(tail)
        .fields()
        .filter(|&part| is_term(part))
        .count();
    let has_row = terms >= LABELLED_DATA_FIELDS && terms == first.fields().count();
    has_run || has_row || tail.chars().map(nesting).sum::<i64>() > 0
}

/// Refuses a line of `text`, from line `first` to the data, that is a damaged row or begins with `#N/A`.
pub(crate) fn check(text: &str, first: usize, layout: &Layout) -> Result<(), ReadError> {
    let below = all_lines(text).skip(layout.skipped_lines);
    let below: Vec<Line<'_>> = below.filter_map(uncommented).take(MOST_ROWS).collect();
    let rows = without_closing(&below);
    for line in all_lines(text).take(layout.skipped_lines).skip(first) {
        let mut errors = SPREADSHEET_ERRORS.iter();
        if let Some(error) = errors.find(|&error| line.text.starts_with(error)) {
            return Err(line.refusal(Problem::unexpected(error, layout.format), line.text));
        }
        if uncommented(line).is_some() && is_like_rows(line.text, rows, layout.format) {
            return Err(line.refusal_at_start(Problem::OddLine(format!(
                "{} is like the data below it, but damaged; mend it, or if it is a title, begin it with #",
                quoted(line.text.trim())
            ))));
        }
    }
    Ok(())
}

fn is_like_rows(text: &str, rows: &[Line<'_>], format: Format) -> bool {
    let len = |line: &Line<'_>| line.text.trim().chars().count();
    // The last may be cut short.
    let lengths = rows.iter().take(rows.len().max(2) - 1).map(len);
    let (Some(shortest), Some(longest)) = (lengths.clone().min(), lengths.max()) else {
        return false;
    };
    let line = remark::beside(text, rows[0]);
    let is_as_long =
        (shortest.saturating_sub((longest - shortest).min(2))..=longest + 1).contains(&len(&line));
    let is_address = line.text.starts_with('@') && !line.fields().nth(1).is_some_and(has_numeral);
    let offset_len = |line: Line<'_>| {
        Row::parse(line.text)
            .filter(|row| row.has_colon)
            .map(|row| row.digits.len())
    };
    let has_offset = offset_len(line).is_some_and(|len| offset_len(rows[0]) == Some(len));
    let mut values = rows.iter().flat_map(|row| row.fields()).map(keyless);
    let mut is_hex_text = || format == Format::Hex || values.any(remark::has_hex_letter);
    has_offset || is_as_long && !is_address && remark::is_damaged_row(line, rows[0], is_hex_text())
}
