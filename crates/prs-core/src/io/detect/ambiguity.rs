//! Texts that would parse, but probably not as their author meant.

use super::sample::MOST_ROWS;
use super::spelling::{is_bits, is_padded};
use crate::io::decode::lines::Line;
use crate::io::decode::mask::commas;
use crate::io::decode::token::{Number, Spelling};
use crate::io::value::is_minus;
use crate::io::{Doubt, Format, Problem, ReadError, ReadOptions};

/// A first value unlike so many others is no chance, and a count or a name has fewer characters.
const LEAST_BELOW_HEADER: usize = 8;

type Checked = Result<(), ReadError>;

/// Refuses `[7]` before a value, and `(7)` among bare numbers, or if they `are_terms`, among ones.
pub(crate) fn check_brackets(sample: &[Line<'_>], are_terms: bool) -> Checked {
    if !sample
        .iter()
        .any(|line| line.text.contains('(') || line.text.contains(']'))
    {
        return Ok(());
    }
    let (mut bracketed, mut has_bare, mut are_ones) = (None, false, true);
    for line in sample {
        for field in line.fields() {
            let (before, rest) = line.text.split_at(line.offset_of(field));
            let after = &rest[field.len()..];
            let next = after
                .strip_prefix(']')
                .map(|next| next.trim_start_matches([' ', '=', ':']));
            if before.ends_with('[')
                && next
                    .is_some_and(|next| next.starts_with(|c: char| c.is_alphanumeric() || c == '-'))
            {
                let doubt =
                    Doubt::new("a number in square brackets looks like the index of a value");
                return Err(line.refusal(Problem::Doubt(doubt), field));
            } else if before.ends_with('(') && after.starts_with(')') {
                bracketed.get_or_insert((line, &line.text[before.len() - 1..]));
            } else {
                has_bare = true;
            }
            are_ones = are_ones && Number::parse(field) == Some(Number::One);
        }
    }
    let doubt = Doubt::new("a number in brackets may be negative, as in a spreadsheet");
    let doubt = doubt.mended_by("sed -E 's/\\(([0-9.]+)\\)/-\\1/g'");
    match bracketed.filter(|_| has_bare) {
        Some((line, place)) if !are_terms => Err(line.refusal(Problem::Doubt(doubt), place)),
        Some((line, place)) if are_ones => Err(line.refusal(Problem::BracketedOne, place)),
        Some(_) | None => Ok(()),
    }
}

/// Refuses numbers such as `0,512` and `1,00`, which would be read as two. A header that `is_csv`, or an
/// option, takes the commas for separators; then only another separator beside them speaks against it.
pub(crate) fn check_commas(sample: &[Line<'_>], is_csv: bool, options: &ReadOptions) -> Checked {
    let first = sample[0];
    if !first.text.contains([',', ';']) {
        return Ok(());
    }
    let lines = sample.iter().take(MOST_ROWS);
    let cells = lines.flat_map(|line| line.text.split([';', '\t', ' ', '"']));
    let cells: Vec<&str> = cells.filter(|cell| !matches!(*cell, "" | ",")).collect();
    let halves = cells.iter().filter_map(|cell| cell.split_once(','));
    let (wholes, fractions): (Vec<&str>, Vec<&str>) = halves.unzip();
    let is_number =
        |cell: &&str| !cell.contains(',') || commas::doubt(cell.as_bytes(), false).is_some();
    if fractions.iter().any(|fraction| fraction.contains(',')) || !cells.iter().all(is_number) {
        return Ok(());
    }
    let is_guess = options.format.is_none() && options.column.is_none() && !options.has_rule();
    let is_bit = |cell: &&str| matches!(cell.trim_end_matches('0'), "0," | "1,");
    if is_guess && cells.len() >= 4 && cells.iter().all(is_bit) {
        return Err(first.refusal(Problem::DecimalComma, first.text));
    }
    let has_padded = |halves: &[&str]| halves.iter().any(|digits| is_padded(digits));
    let has_fractions = (has_padded(&fractions) || wholes.contains(&"-0")) && !has_padded(&wholes);
    let numbers = wholes.iter().filter_map(|whole| whole.parse::<i64>().ok());
    let counts_lines = numbers.is_sorted_by(|above, below| above < below);
    let has_columns = is_csv || options.column.is_some() || counts_lines;
    let has_other_separator = first.text.trim_end_matches(';').contains([';', '\t']);
    let is_likely = has_other_separator || has_fractions && !has_columns;
    if is_likely && !is_bits(&fractions.concat()) && options.allows(Format::Decimal) {
        let doubt = Doubt::new("these look like numbers with a decimal comma");
        return Err(first.doubted(doubt.mended_by("tr , .")));
    }
    Ok(())
}

/// Refuses quoted numbers such as `"0,75"`, the one that tells most first. And numbers such as
/// `1 045 567`, where only the groups after the first have leading zeros.
pub(crate) fn check_split_numbers(sample: &[Line<'_>]) -> Checked {
    let sample = sample.iter().take(MOST_ROWS);
    let quoted = sample.clone().filter_map(|line| {
        let fault = commas::quoted(line.text.as_bytes())?;
        Some(line.refusal(fault.problem, &line.text[fault.offset..]))
    });
    let has_remedy = |refusal: &ReadError| refusal.doubt().is_some_and(Doubt::has_remedy);
    if let Some(refusal) = quoted.min_by_key(|refusal| !has_remedy(refusal)) {
        return Err(refusal);
    }
    let is_grouped = |line: &Line<'_>| {
        let wholes = line.fields().filter_map(|field| field.split('.').next());
        let mut groups = wholes.map(|whole| whole.trim_start_matches(is_minus));
        let first = groups.next().unwrap_or_default();
        first.len() <= 3 && !is_padded(first) && groups.all(|group| group.len() == 3)
    };
    let is_telling = |line: &&Line<'_>| line.fields().skip(1).any(is_padded);
    let finding = "these may be several numbers, or each one with its thousands in groups";
    match sample.clone().find(is_telling) {
        Some(line) if sample.clone().all(is_grouped) => Err(line.doubted(Doubt::new(finding))),
        Some(_) | None => Ok(()),
    }
}

/// Refuses a lone first value that is unlike the others: `1000` above bits, or `A0` above hex words.
pub(crate) fn check_first_value(sample: &[Line<'_>], spelling: Spelling) -> Checked {
    let first = sample[0];
    let below = sample[1..].iter().flat_map(|line| line.fields());
    let lengths: Vec<usize> = below.map(str::len).take(MOST_ROWS).collect();
    // The last may be cut short.
    let is_even =
        lengths.len() >= LEAST_BELOW_HEADER && lengths[..lengths.len() - 1].is_sorted_by(usize::eq);
    let len = is_even.then(|| lengths[0]);
    let is_odd = match (spelling, &Vec::from_iter(first.fields().take(2))[..], len) {
        (Spelling::Digits, [count], Some(1)) => count.len() > 1 && count.starts_with('1'),
        (Spelling::Hex, [name], Some(len)) => name.len() != len && name.len() < LEAST_BELOW_HEADER,
        _ => false,
    };
    let refusal = || first.refusal(Problem::TitleOrData(first.index + 1), first.text);
    is_odd.then(refusal).map_or(Ok(()), Err)
}
