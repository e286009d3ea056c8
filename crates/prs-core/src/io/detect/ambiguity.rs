//! Texts that would parse, but probably not as their author meant.

use super::sample::{MOST_ROWS, usual};
use crate::io::decode::lines::Line;
use crate::io::decode::mask::commas;
use crate::io::decode::token::{Number, Spelling};
use crate::io::value::is_minus;
use crate::io::{Doubt, Format, Problem, ReadError, ReadOptions};

/// A first line unlike so many values is no chance.
const LEAST_BELOW_HEADER: usize = 8;

/// Some numbers in brackets of their own, and some not. If they `are_terms`, all others are ones.
pub(crate) fn bracketed(sample: &[Line<'_>], are_terms: bool) -> Option<ReadError> {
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
    fields().find(|field| !is_bracketed(field))?;
    let doubt = Doubt::new("a number in brackets may be negative, as in a spreadsheet");
    let problem = match are_terms {
        false => Problem::Doubt(doubt.mended_by("sed -E 's/\\(([0-9.]+)\\)/-\\1/g'")),
        true if fields().all(|(_, field)| Number::parse(field) == Some(Number::One)) => {
            Problem::BracketedOne
        }
        true => return None,
    };
    let start = field.as_ptr().addr() - line.text.as_ptr().addr();
    Some(line.refusal(problem, &line.text[start - 1..]))
}

fn is_padded(digits: &str) -> bool {
    digits.len() > 1 && digits.starts_with('0')
}

/// Refuses numbers such as `0,512` and `1,00`, which would be read as two. A header that `is_csv`, or an
/// option, takes the commas for separators; then only another separator beside them speaks against it.
pub(crate) fn check_commas(
    sample: &[Line<'_>],
    is_csv: bool,
    options: &ReadOptions,
) -> Result<(), ReadError> {
    let first = sample[0];
    let lines = sample.iter().take(MOST_ROWS);
    let cells = lines.flat_map(|line| line.text.split([';', '\t', ' ', '"']));
    let cells: Vec<&str> = cells.filter(|cell| !matches!(*cell, "" | ",")).collect();
    let is_number = |cell: &&str| {
        cell.matches(',').count() == 1 && commas::doubt(cell.as_bytes(), false).is_some()
    };
    let with_commas = cells.iter().copied().filter(|cell| cell.contains(','));
    if !first.text.contains([',', ';']) || !with_commas.clone().all(|cell| is_number(&cell)) {
        return Ok(());
    }
    let (wholes, fractions): (Vec<&str>, Vec<&str>) =
        with_commas.filter_map(|cell| cell.split_once(',')).unzip();
    let has_only = |parts: &[&str], digits: &str| {
        parts
            .iter()
            .all(|part| part.chars().all(|c| digits.contains(c)))
    };
    if has_only(&fractions, "01") {
        let is_guess = options.format.is_none() && options.column.is_none() && !options.has_rule();
        let are_bits =
            wholes.iter().all(|whole| matches!(*whole, "0" | "1")) && has_only(&fractions, "0");
        let is_likely = is_guess && are_bits && wholes.len() == cells.len() && cells.len() >= 4;
        return if is_likely {
            Err(first.refusal(Problem::DecimalComma, first.text))
        } else {
            Ok(())
        };
    }
    let has_fractions = (fractions.iter().any(|digits| is_padded(digits))
        || wholes.contains(&"-0"))
        && !wholes.iter().any(|digits| is_padded(digits));
    let numbers = wholes.iter().filter_map(|whole| whole.parse::<i64>().ok());
    let has_columns =
        is_csv || options.column.is_some() || numbers.is_sorted_by(|above, below| above < below);
    let has_other_separator = first.text.trim_end_matches(';').contains([';', '\t']);
    if options.allows(Format::Decimal) && (has_other_separator || has_fractions && !has_columns) {
        let doubt = Doubt::new("these look like numbers with a decimal comma");
        return Err(first.doubted(doubt.mended_by("tr , .")));
    }
    Ok(())
}

/// Quoted numbers such as `"0,75"`, the one that tells most first. Or numbers such as `1 045 567`,
/// where only the groups after the first have leading zeros.
pub(crate) fn split_numbers(sample: &[Line<'_>]) -> Option<ReadError> {
    let sample = &sample[..sample.len().min(MOST_ROWS)];
    let quoted = sample.iter().filter_map(|line| {
        let fault = commas::quoted(line.text.as_bytes())?;
        Some(line.refusal(fault.problem, &line.text[fault.offset..]))
    });
    let lacks_remedy =
        |refusal: &ReadError| refusal.doubt().is_none_or(|doubt| doubt.remedy.is_none());
    let is_grouped = |line: &Line<'_>| {
        let wholes = line.fields().filter_map(|field| field.split('.').next());
        let mut groups = wholes.map(|whole| whole.trim_start_matches(is_minus));
        let starts_so = groups
            .next()
            .is_none_or(|first| first.len() <= 3 && !is_padded(first));
        starts_so && groups.all(|group| group.len() == 3)
    };
    quoted.min_by_key(lacks_remedy).or_else(|| {
        let line = sample
            .iter()
            .find(|line| line.fields().skip(1).any(is_padded))?;
        let found = line.text.trim();
        let finding = format!("{found:?} may be several numbers, or one with groups of thousands");
        sample
            .iter()
            .all(is_grouped)
            .then(|| line.doubted(Doubt::new(finding)))
    })
}

/// A lone first value that is unlike all others: a count such as `1000` above bits, or `A0` above words.
pub(crate) fn odd_first_line(sample: &[Line<'_>], spelling: Spelling) -> Option<ReadError> {
    let (&first, rest) = sample.split_first()?;
    let lengths = rest.iter().flat_map(|line| line.fields()).map(str::len);
    let len = usual(lengths.clone()).filter(|_| lengths.count() >= LEAST_BELOW_HEADER)?;
    let value = first
        .fields()
        .next()
        .filter(|_| first.fields().count() == 1)?;
    let is_odd = match spelling {
        Spelling::Digits => len == 1 && value.len() > 1 && value.starts_with('1'),
        other => {
            other == Spelling::Hex
                && value.len() != len
                && value.len() < len.max(LEAST_BELOW_HEADER)
        }
    };
    is_odd.then(|| first.refusal(Problem::TitleOrData(first.index + 1), first.text))
}
