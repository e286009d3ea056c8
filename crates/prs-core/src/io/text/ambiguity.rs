//! Texts that would parse, but probably not as their author meant.

use super::lines::{Line, is_minus};
use super::token::Number;
use crate::io::{Doubt, Problem, ReadError};

/// The most lines that are searched for colour codes or decimal commas.
const SEARCHED_LINES: usize = 256;

/// The codes that colour a terminal, in most lines. Their digits would be taken for columns.
pub(super) fn colour_codes(lines: &[Line<'_>]) -> Option<ReadError> {
    let lines = &lines[..lines.len().min(SEARCHED_LINES)];
    let mut coloured = lines.iter().filter(|line| line.text.contains("\x1B["));
    let is_most = 2 * coloured.clone().count() > lines.len().max(2);
    let doubt = Doubt::new("the lines have the colour codes of a terminal")
        .mended_by("perl -pe 's/\\e\\[[0-9;]*[mK]//g'");
    let first = coloured.next().filter(|_| is_most)?;
    Some(first.refusal(Problem::Doubt(doubt), first.text))
}

/// `(1)` among nothing but ones.
pub(super) fn bracketed_one(sample: &[Line<'_>]) -> Option<ReadError> {
    let fields = || sample.iter().flat_map(|line| line.fields());
    if !fields().all(|field| Number::parse(field) == Some(Number::One)) || fields().count() < 2 {
        return None;
    }
    sample.iter().find_map(|&line| {
        let place = line.text.find("(1)").or(line.text.find("(1.0"))?;
        Some(line.refusal(Problem::BracketedOne, &line.text[place..]))
    })
}

/// Some numbers in brackets of their own, and some not.
pub(super) fn bracketed_numbers(sample: &[Line<'_>]) -> Option<ReadError> {
    let fields = || {
        sample
            .iter()
            .flat_map(|&line| line.fields().map(move |field| (line, field)))
    };
    let is_bracketed = |&(line, field): &(Line<'_>, &str)| {
        let start = field.as_ptr().addr() - line.text.as_ptr().addr();
        line.text[..start].ends_with('(') && line.text[start + field.len()..].starts_with(')')
    };
    let (line, field) = fields().find(is_bracketed)?;
    let doubt = Doubt::new("a number in brackets may be negative, as in a spreadsheet")
        .mended_by("sed -E 's/\\(([0-9.]+)\\)/-\\1/g'");
    (!fields().all(|field| is_bracketed(&field)))
        .then(|| line.refusal(Problem::Doubt(doubt), field))
}

/// Numbers such as `0,512`, which would be read as two. `has_columns` says that a header or an
/// option takes the commas for separators; then only another separator beside them speaks against it.
pub(super) fn numbers_with_commas(sample: &[Line<'_>], has_columns: bool) -> Option<ReadError> {
    let sample = &sample[..sample.len().min(SEARCHED_LINES)];
    let first = *sample
        .first()
        .filter(|first| first.text.contains([',', ';']))?;
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let cells = sample
        .iter()
        .flat_map(|line| line.text.split([';', '\t', ' ', '"']));
    let mut numbers = Vec::new();
    for cell in cells.filter(|cell| cell.contains(',') && *cell != ",") {
        let (whole, fraction) = cell.split_once(',')?;
        let digits = fraction.split(['e', 'E']).next()?;
        if !is_digits(whole.trim_start_matches(is_minus)) || !is_digits(digits) {
            return None;
        }
        numbers.push((whole, digits));
    }
    let are_bits = numbers
        .iter()
        .all(|(_, fraction)| fraction.bytes().all(|digit| digit <= b'1'));
    let is_padded = |digits: &str| digits.len() > 1 && digits.starts_with('0');
    let has_fractions = numbers
        .iter()
        .any(|(whole, fraction)| is_padded(fraction) || *whole == "-0")
        && !numbers.iter().any(|(whole, _)| is_padded(whole));
    let wholes = numbers
        .iter()
        .filter_map(|(whole, _)| whole.parse::<i64>().ok());
    let counts_lines = wholes.is_sorted_by(|above, below| above < below);
    let has_other_separator = first.text.trim_end_matches(';').contains([';', '\t']);
    let is_likely = has_other_separator || !has_columns && has_fractions && !counts_lines;
    let doubt = Doubt::new("these look like numbers with a decimal comma").mended_by("tr , .");
    (is_likely && !are_bits).then(|| first.refusal_at_start(Problem::Doubt(doubt)))
}

/// Bits such as `1,00`.
pub(super) fn bits_with_commas(sample: &[Line<'_>]) -> Option<ReadError> {
    let is_zeros = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte == b'0');
    let is_decimal = |cell: &str| {
        let parts = cell.trim_matches('"').split_once(',');
        parts.is_some_and(|(whole, fraction)| matches!(whole, "0" | "1") && is_zeros(fraction))
    };
    let cells = || {
        sample
            .iter()
            .flat_map(|line| line.text.split([';', '\t', ' ']))
            .filter(|cell| !cell.is_empty())
    };
    (cells().all(is_decimal) && cells().count() >= 4)
        .then(|| sample[0].refusal(Problem::DecimalComma, sample[0].text))
}

/// A lone number such as `1000` above values of one digit is probably their count.
pub(super) fn count_header(sample: &[Line<'_>]) -> Option<ReadError> {
    let (&first, rest) = sample.split_first()?;
    let is_count = first.fields().count() == 1
        && first
            .fields()
            .all(|field| field.len() > 1 && field.starts_with('1'));
    let values = || rest.iter().flat_map(|line| line.fields());
    let are_single = is_count && values().count() >= 8 && values().all(|field| field.len() == 1);
    are_single.then(|| first.refusal(Problem::TitleOrData(first.index + 1), first.text))
}
