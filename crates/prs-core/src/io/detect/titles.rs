//! The titles and headers above the data.

use super::sample::banner_len;
use super::spelling::spelling;
use super::table::header;
use crate::io::decode::lines::{Line, nesting};
use crate::io::decode::remark::{
    is_damaged_row, is_decoration, is_missing_value, is_prose, is_rule,
};
use crate::io::decode::token::{
    Spelling, is_hex, is_term, is_tosses, is_truth_value, is_value, keyless,
};
use crate::io::options::Column;
use crate::io::value::is_minus;
use crate::io::{Problem, ReadError, ReadOptions};

/// A title that ends in this many terms may be a label before data.
const LABELLED_DATA_TERMS: usize = 32;

/// The same, if the terms stand apart and are as many as in a line of data.
const LABELLED_DATA_FIELDS: usize = 6;

/// This many lines in a row with a term in the chosen column are data, whatever else they hold.
const LABELLED_LINES: usize = 3;

/// The rows whose lengths a damaged one is held against.
const MEASURED_ROWS: usize = 256;

/// `rows`, which are some of `lines`, from the first line above them that is a row with a damaged
/// character. The decoder then refuses that, or has no need of it.
pub(crate) fn with_damaged<'s, 'a>(lines: &'s [Line<'a>], rows: &'s [Line<'a>]) -> &'s [Line<'a>] {
    let Some(&model) = rows.first() else {
        return rows;
    };
    let start = lines.partition_point(|line| line.index < model.index);
    // The last may be cut short.
    let measured = &rows[..(rows.len() - 1).clamp(1, MEASURED_ROWS)];
    let len = |line: &Line<'_>| line.text.trim().chars().count();
    let shortest = measured.iter().map(len).min().unwrap_or(0);
    let longest = measured.iter().map(len).max().unwrap_or(0);
    let lengths = shortest.saturating_sub((longest - shortest).min(2))..=longest + 1;
    let mut values = measured.iter().flat_map(|line| line.fields()).map(keyless);
    let is_hex_text = values.any(|value| is_hex(value) && value.contains(char::is_alphabetic));
    let is_damaged =
        |line: &Line<'_>| lengths.contains(&len(line)) && is_damaged_row(*line, model, is_hex_text);
    let first = lines[..start].iter().position(is_damaged);
    &lines[first.unwrap_or(start)..start + rows.len()]
}

/// The first field of `line` that a number chooses.
fn chosen_field<'a>(line: &Line<'a>, options: &ReadOptions) -> Option<&'a str> {
    match options.column {
        Some(Column::Fields { first, .. }) => line.fields().nth(first - 1),
        Some(Column::Named(_)) | None => None,
    }
}

pub(crate) fn has_chosen_term(line: &Line<'_>, options: &ReadOptions) -> bool {
    chosen_field(line, options).is_some_and(is_term)
}

/// A lone letter is a header, though it may be a hex digit too.
pub(crate) fn has_chosen_value(line: &Line<'_>, options: &ReadOptions) -> bool {
    let is_letter = |field: &str| field.len() == 1 && field.starts_with(char::is_alphabetic);
    chosen_field(line, options).is_some_and(|field| is_value(field) && !is_letter(field))
}

/// The lines of data among `lines`, without the titles above them and the words that close them.
pub(crate) fn data_lines<'s, 'a>(
    lines: &'s [Line<'a>],
    options: &ReadOptions,
) -> Result<&'s [Line<'a>], ReadError> {
    let banner = &lines[..banner_len(lines)];
    // Words in the other columns make no title of lines that have a term in the chosen one.
    let has_term = |line: &Line<'_>| has_chosen_term(line, options);
    let has_value = |line: &Line<'_>| has_chosen_value(line, options);
    let last_run = |is_data: &dyn Fn(&Line<'_>) -> bool| {
        banner.iter().rev().take_while(|line| is_data(line)).count()
    };
    let labelled = match last_run(&has_term) {
        0 if banner.len() == lines.len() => last_run(&has_value),
        with_terms if with_terms >= LABELLED_LINES || banner.len() == lines.len() => with_terms,
        _ => 0,
    };
    let (titles, sample) = lines.split_at(banner.len() - labelled);

    // If only lines with words have the chosen value, they are the data and do not close it.
    let wordless = without_closing(sample, labelled);
    let sample = match sample.iter().rposition(has_value) {
        Some(last) if !wordless.iter().any(has_value) => &sample[..=last],
        Some(_) | None => wordless,
    };
    let sample = &sample[wordless_headers(sample, options)..];
    let sample = &sample[usize::from(header::is_numbered(sample))..];
    let Some(first) = sample.first() else {
        return Ok(sample);
    };
    let is_like_data =
        |title: &Line<'_>| has_term(title) && title.fields().count() >= first.fields().count();
    let doubtful = titles.iter().find(|&&title| may_hold_data(title, *first));
    match doubtful.or(titles.last().filter(|title| is_like_data(title))) {
        Some(title) => Err(Problem::TitleOrData(title.index + 1).at(title.index as u64 + 1, 1)),
        None => Ok(sample),
    }
}

/// `sample` up to its last line that is no prose, but with at least `least` lines.
pub(crate) fn without_closing<'s, 'a>(sample: &'s [Line<'a>], least: usize) -> &'s [Line<'a>] {
    let is_closing =
        |&line: &Line<'_>| is_prose(line) || is_decoration(line) && !line.text.contains(is_minus);
    let len = sample
        .iter()
        .rposition(|line| !is_closing(line))
        .map_or(sample.len(), |last| last + 1);
    &sample[..len.max(least)]
}

/// The leading lines such as `e`, or a rule of dashes, which only the lines below show to be headers.
fn wordless_headers(sample: &[Line<'_>], options: &ReadOptions) -> usize {
    let doubtful = sample
        .iter()
        .take_while(|line| !line.text.contains(|c: char| c.is_ascii_digit()));
    let doubtful = doubtful.count();
    let (above, below) = sample.split_at(doubtful);
    let is_truths = |line: &Line<'_>| line.fields().all(is_truth_value);
    if above.first().is_some_and(is_truths) {
        return 0;
    }
    let spelled = |lines: &[Line<'_>]| {
        let Some(Column::Fields { first, .. }) = options.column else {
            return spelling(lines, options.format);
        };
        let chosen = lines.iter().filter_map(|line| line.fields().nth(first - 1));
        spelling(&Vec::from_iter(chosen.map(Line::of)), options.format)
    };
    let is_run_of_tosses = |line: &Line<'_>| line.fields().all(is_tosses) && line.text.len() > 3;
    let is_header = |line: &Line<'_>| match spelled(below) {
        Spelling::Hex => !line.fields().all(is_hex),
        _ => is_label(line) && !is_run_of_tosses(line) || is_rule(line.text),
    };
    match above {
        _ if !below.is_empty() => above.iter().take_while(|line| is_header(line)).count(),
        // Among `+` and `-` a rule of dashes is data, and a rule of any other mark is not.
        [first, rest @ ..]
            if is_label(first) || is_rule(first.text) && !first.text.contains(is_minus) =>
        {
            let is_header = match spelled(rest) {
                Spelling::Tosses => !first.fields().all(is_tosses),
                other => other == Spelling::Symbols,
            };
            usize::from(is_header)
        }
        _ => 0,
    }
}

fn is_label(line: &Line<'_>) -> bool {
    line.text.contains(char::is_alphabetic) && !line.fields().any(is_missing_value)
}

/// Whether a title opens a list as `x = [1, -1,` does, or ends in a long run of terms or in a row
/// like the `first` of the data.
fn may_hold_data(title: Line<'_>, first: Line<'_>) -> bool {
    let tail = title
        .text
        .rsplit(|c: char| c.is_alphabetic() || matches!(c, '2'..='9'))
        .next()
        .unwrap_or("");
    let count =
        |is_term: fn(char) -> bool| tail.chars().filter(|&character| is_term(character)).count();
    let digits = count(|character| matches!(character, '0' | '1'));
    let symbols = if tail.contains('+') {
        count(|character| character == '+' || is_minus(character))
    } else {
        0
    };
    let opens_list = tail.chars().map(nesting).sum::<i64>() > 0;
    let fields = Line {
        text: tail,
        ..title
    }
    .fields()
    .filter(|field| is_term(field))
    .count();
    opens_list
        || fields >= LABELLED_DATA_FIELDS && fields == first.fields().count()
        || digits.max(symbols) >= LABELLED_DATA_TERMS
}
