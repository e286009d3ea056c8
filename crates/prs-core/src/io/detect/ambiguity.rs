//! Texts that would parse, but probably not as their author meant.

use crate::io::decode::lines::Line;
use crate::io::decode::mask::commas;
use crate::io::decode::token::Number;
use crate::io::value::is_minus;
use crate::io::{Doubt, Problem, ReadError};

/// The most lines that are searched for commas in numbers.
const SEARCHED_LINES: usize = 256;

/// `(1)` among nothing but ones.
pub(crate) fn bracketed_one(sample: &[Line<'_>]) -> Option<ReadError> {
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
pub(crate) fn bracketed_numbers(sample: &[Line<'_>]) -> Option<ReadError> {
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
pub(crate) fn numbers_with_commas(sample: &[Line<'_>], has_columns: bool) -> Option<ReadError> {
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

/// Quoted numbers such as `"0,75"`, the one that tells most first. Or numbers such as `1 045 567`,
/// where only the groups after the first have leading zeros.
pub(crate) fn split_numbers(sample: &[Line<'_>]) -> Option<ReadError> {
    let sample = &sample[..sample.len().min(SEARCHED_LINES)];
    let quoted = sample.iter().filter_map(|line| {
        let fault = commas::quoted(line.text.as_bytes()).next()?;
        Some(line.refusal(fault.problem, &line.text[fault.offset..]))
    });
    let lacks_remedy =
        |refusal: &ReadError| refusal.doubt().is_none_or(|doubt| doubt.remedy.is_none());
    quoted.min_by_key(lacks_remedy).or_else(|| {
        let is_padded = |group: &str| group.len() > 1 && group.starts_with('0');
        let is_grouped = |line: &Line<'_>| {
            let mut groups = line.fields().map(|field| {
                field
                    .split('.')
                    .next()
                    .unwrap_or(field)
                    .trim_start_matches(is_minus)
            });
            groups
                .next()
                .is_none_or(|first| first.len() <= 3 && !is_padded(first))
                && groups.all(|group| group.len() == 3)
        };
        let is_telling = |line: &&Line<'_>| line.fields().skip(1).any(is_padded);
        let line = sample
            .iter()
            .find(is_telling)
            .filter(|_| sample.iter().all(is_grouped))?;
        let finding = format!(
            "{:?} may be several numbers, or one with its digits in groups; write it without them",
            line.text.trim()
        );
        Some(line.refusal_at_start(Problem::Doubt(Doubt::new(finding))))
    })
}

/// Bits such as `1,00`.
pub(crate) fn bits_with_commas(sample: &[Line<'_>]) -> Option<ReadError> {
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
pub(crate) fn count_header(sample: &[Line<'_>]) -> Option<ReadError> {
    let (&first, rest) = sample.split_first()?;
    let is_count = first.fields().count() == 1
        && first
            .fields()
            .all(|field| field.len() > 1 && field.starts_with('1'));
    let values = || rest.iter().flat_map(|line| line.fields());
    let are_single = is_count && values().count() >= 8 && values().all(|field| field.len() == 1);
    are_single.then(|| first.refusal(Problem::TitleOrData(first.index + 1), first.text))
}
