//! The titles and headers above the data.

use super::closing::{is_decoration, is_prose};
use super::lines::{Line, has_byte, is_minus, nesting};
use super::spelling::spelling;
use super::table::header;
use super::token::{Spelling, is_hex, is_term, is_truth_value, is_value};
use crate::io::options::Column;
use crate::io::{Problem, ReadError, ReadOptions};

/// The most lines of data that detection looks at.
pub(super) const SAMPLE_LINES: usize = 4096;

/// A title that ends in this many terms may be a label before data.
const LABELLED_DATA_TERMS: usize = 32;

/// The same, if the terms stand apart and are as many as in a line of data.
const LABELLED_DATA_FIELDS: usize = 6;

/// This many lines in a row with a term in the chosen column are data, whatever else they hold.
const LABELLED_LINES: usize = 3;

/// The number of leading `lines` that are titles, with the rules and the noise between them.
pub(super) fn banner_len<'a>(lines: impl Iterator<Item = Line<'a>>) -> usize {
    let mut len = 0;
    for (place, line) in lines.enumerate() {
        // A serial port gives a few wild bytes when its device starts.
        let is_noise = || {
            line.text.contains(char::REPLACEMENT_CHARACTER)
                && line.text.bytes().filter(u8::is_ascii_hexdigit).count() < 4
        };
        let is_frame = || {
            line.text
                .chars()
                .all(|c| !c.is_ascii() && !is_minus(c) || "*=# ".contains(c))
        };
        if is_title(line) {
            len = place + 1;
        } else if !is_decoration(line) && !is_noise() && !is_frame() {
            break;
        }
    }
    len
}

/// The first field of `line` that a number chooses.
fn chosen_field<'a>(line: &Line<'a>, options: &ReadOptions) -> Option<&'a str> {
    match options.column {
        Some(Column::Fields { first, .. }) => line.fields().nth(first - 1),
        Some(Column::Named(_)) | None => None,
    }
}

pub(super) fn has_chosen_term(line: &Line<'_>, options: &ReadOptions) -> bool {
    chosen_field(line, options).is_some_and(is_term)
}

/// A lone letter is a header, though it may be a hex digit too.
pub(super) fn has_chosen_value(line: &Line<'_>, options: &ReadOptions) -> bool {
    let is_letter = |field: &str| field.len() == 1 && field.starts_with(char::is_alphabetic);
    chosen_field(line, options).is_some_and(|field| is_value(field) && !is_letter(field))
}

/// The lines of data among `lines`, without the titles above them and the words that close them.
pub(super) fn data_lines<'s, 'a>(
    lines: &'s [Line<'a>],
    options: &ReadOptions,
) -> Result<&'s [Line<'a>], ReadError> {
    let banner = &lines[..banner_len(lines.iter().copied())];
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
pub(super) fn without_closing<'s, 'a>(sample: &'s [Line<'a>], least: usize) -> &'s [Line<'a>] {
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
    let is_header = |line: &Line<'_>| match spelled(below) {
        Spelling::Hex => !line.fields().all(is_hex),
        _ => is_label(line) || is_rule(line.text),
    };
    match above {
        _ if !below.is_empty() => above.iter().take_while(|line| is_header(line)).count(),
        // Among `+` and `-` a rule of dashes is data, and a rule of any other mark is not.
        [first, rest @ ..]
            if is_label(first) || is_rule(first.text) && !first.text.contains(is_minus) =>
        {
            usize::from(!rest.is_empty() && spelled(rest) == Spelling::Symbols)
        }
        _ => 0,
    }
}

fn is_missing_value(field: &str) -> bool {
    ["nan", "na", "n/a", "null", "inf"]
        .iter()
        .any(|word| field.eq_ignore_ascii_case(word))
}

fn is_label(line: &Line<'_>) -> bool {
    line.text.contains(char::is_alphabetic) && !line.fields().any(is_missing_value)
}

pub(super) fn is_rule(text: &str) -> bool {
    let mut marks = text.chars().filter(|character| !character.is_whitespace());
    marks
        .clone()
        .all(|mark| is_minus(mark) || "=_*~|,;".contains(mark))
        && marks.nth(2).is_some()
}

/// Whether a line has words. Data with a mistyped character has none, and is refused later.
pub(super) fn is_title(line: Line<'_>) -> bool {
    if line.text.trim_start().starts_with("//") {
        return true;
    }
    if !has_byte(line.text, |byte| byte >= b'A') || is_hex(line.text) {
        return false;
    }
    let is_word = |field: &str| {
        let letters = field
            .chars()
            .filter(|character| character.is_alphabetic())
            .count();
        let terms = field
            .chars()
            .filter(|&c| c.is_ascii_hexdigit() || c == '+' || is_minus(c))
            .count();
        let is_mistyped = terms >= 7 && terms + 1 >= field.chars().count();
        let starts_as_data =
            field.starts_with(|c: char| c.is_ascii_digit() || c == '+' || is_minus(c));
        let is_hex_literal = field.contains("0x") && is_value(field);
        letters > 0
            && !is_hex(field)
            && !is_mistyped
            && !is_missing_value(field)
            && !is_truth_value(field)
            && !is_hex_literal
            && (!starts_as_data || letters >= 3 && terms < 7)
    };
    let is_terms =
        |field: &str| field.chars().all(|c| "01+".contains(c) || is_minus(c)) || is_term(field);
    let words = line.fields().filter(|field| is_word(field)).count();
    let is_data_with_a_slip = words == 1
        && line
            .fields()
            .next()
            .is_some_and(|field| is_terms(field) || is_hex(field))
        && line.fields().count() > 2
        && line
            .fields()
            .filter(|field| is_terms(field) || is_hex(field))
            .count()
            + 1
            == line.fields().count();
    words > 0 && !is_data_with_a_slip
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
