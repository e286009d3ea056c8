//! Texts that would parse, but probably not as their author meant.

use super::lines::Line;
use super::token::{Number, Spelling};
use super::{Problem, ReadError, ReadOptions};

/// Refuses the data that starts with `sample` if it has two readings and no option picks one.
pub(super) fn refuse(
    sample: &[Line<'_>],
    spelling: Spelling,
    options: &ReadOptions,
) -> Result<(), ReadError> {
    if options.column.is_some() {
        return Ok(());
    }
    let guessing = options.format.is_none();
    let suspect = index_column(sample)
        .or_else(|| bracketed_one(sample).filter(|_| guessing))
        .or_else(|| match spelling {
            Spelling::Digits if guessing => decimal_numbers(sample)
                .or_else(|| decimal_comma(sample))
                .or_else(|| count_header(sample).filter(|_| options.skip_lines.is_none())),
            _ => None,
        });
    suspect.map_or(Ok(()), Err)
}

fn refusal(problem: Problem, line: Line<'_>, field: &str) -> ReadError {
    let (line, column) = line.place_of(field);
    problem.at(line, column)
}

fn index_column(sample: &[Line<'_>]) -> Option<ReadError> {
    let rows = &sample[..sample.len().min(16)];
    let first = *rows.first().filter(|_| rows.len() >= 3)?;
    let width = first.fields().take(9).count();
    let value = |line: &Line<'_>, column: usize| line.fields().nth(column)?.parse::<f64>().ok();
    let counts_up = |column: usize| {
        let is_step = |pair: &[Line<'_>]| {
            value(&pair[0], column)
                .is_some_and(|above| value(&pair[1], column) == Some(above + 1.0))
        };
        rows.windows(2).all(is_step)
    };
    let column = (0..width).find(|&column| (2..=8).contains(&width) && counts_up(column))?;
    let bits_column = if column + 1 == width { 1 } else { width };
    Some(refusal(
        Problem::IndexColumn(bits_column),
        first,
        first.fields().nth(column)?,
    ))
}

fn bracketed_one(sample: &[Line<'_>]) -> Option<ReadError> {
    let fields = || sample.iter().flat_map(|line| line.fields());
    let (line, place) = sample
        .iter()
        .find_map(|&line| Some((line, line.text.find("(1)").or(line.text.find("(1.0"))?)))?;
    let are_all_ones = fields().all(|field| Number::parse(field) == Some(Number::One));
    (are_all_ones && fields().count() > 1)
        .then(|| refusal(Problem::BracketedOne, line, &line.text[place..]))
}

fn decimal_numbers(sample: &[Line<'_>]) -> Option<ReadError> {
    let digits = || {
        sample
            .iter()
            .flat_map(|line| line.text.bytes())
            .filter(u8::is_ascii_digit)
    };
    if 2 * digits().filter(|&digit| digit > b'1').count() <= digits().count() {
        return None;
    }
    sample.iter().find_map(|&line| {
        let is_decimal = |field: &&str| {
            field.bytes().all(|byte| byte.is_ascii_digit()) && field.contains(|c: char| c > '1')
        };
        let field = line.fields().find(is_decimal)?;
        Some(refusal(
            Problem::Number(field.chars().take(24).collect()),
            line,
            field,
        ))
    })
}

fn decimal_comma(sample: &[Line<'_>]) -> Option<ReadError> {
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
    (cells().count() >= 4 && cells().all(is_decimal))
        .then(|| refusal(Problem::DecimalComma, sample[0], sample[0].text))
}

/// A lone number such as `1000` above values of one digit is probably their count.
fn count_header(sample: &[Line<'_>]) -> Option<ReadError> {
    let (&first, rest) = sample.split_first()?;
    let is_count = first.fields().count() == 1
        && first
            .fields()
            .all(|field| field.len() > 1 && field.starts_with('1'));
    let values = || rest.iter().flat_map(|line| line.fields());
    let are_single = values().count() >= 8 && values().all(|field| field.len() == 1);
    (is_count && are_single)
        .then(|| refusal(Problem::TitleOrData(first.index + 1), first, first.text))
}
