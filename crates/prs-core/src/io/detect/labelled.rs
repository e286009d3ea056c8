//! Rows that have words beside their values, as logs and many tables do. Their banner has words too.

use super::sample::{MOST_ROWS, commonest, usual};
use crate::io::decode::csv::parts;
use crate::io::decode::label::{Label, key_len, keyless, skeleton};
use crate::io::decode::lines::Line;
use crate::io::decode::remark::{has_words, is_decoration, is_missing_value};
use crate::io::decode::token::{has_numeral, holds_values, is_term, is_tosses, is_value};
use crate::io::value::{Radix, Value};

/// Fewer lines of one pattern are a title, unless they are long or a column of them is chosen.
const LEAST_ROWS: usize = 3;

/// The rows of a log are at least a quarter of the lines with words, or a quarter of this many.
const LONGEST_BANNER: usize = 64;

/// Values this long after a label are data even on one line.
const LONG_VALUES_BYTES: usize = 32;

/// Lines without words may be damage if they are this much rarer than the others, and are else the
/// data, with the others as their title.
const ROWS_FOR_EACH_PLAIN_LINE: usize = 8;
const ROW_BYTES_FOR_EACH_PLAIN_BYTE: usize = 4;

/// The units that have one letter. Any other in place of a value is damage.
const UNITS: &str = "AVWKCFNJmsg%-";

/// The words and keys that nearly all `rows` have in the same place.
pub(crate) fn labels_of(rows: &[Vec<&str>]) -> Vec<Label> {
    let label_in = |row: &[&str], field: usize| {
        let text = row[field];
        let is_key = keyless(text) != text && is_value(keyless(text));
        // `T 25` is a label and its number, and `T H` is two tosses.
        let is_number = |next: &&str| is_value(next) && !is_tosses(next);
        let names_a_number = is_tosses(text) && row.get(field + 1).is_some_and(is_number);
        let key = is_key.then(|| &text[..key_len(text.as_bytes())]);
        let label = key.or((names_a_number || !holds_values(text)).then_some(text))?;
        Some((Vec::from_iter(skeleton(label.as_bytes())), is_key))
    };
    let label = |field: usize| {
        rows.iter().take(2).find_map(|row| label_in(row, field))?;
        let (skeleton, is_key) = usual(rows.iter().map(|row| label_in(row, field)))??;
        Some(Label {
            field,
            skeleton,
            is_key,
        })
    };
    let count = rows.iter().map(Vec::len).min().unwrap_or(0);
    (0..count).filter_map(label).collect()
}

/// Whether a part holds values. A lone letter is a name, though it may be a hex digit too.
fn is_datum(part: &str, has_letters: bool) -> bool {
    holds_values(keyless(part)) && (has_letters || has_numeral(part) || part.len() > 2)
}

/// Whether the first of `rows` has units or a remark, and not a value of `column` that may be damaged.
pub(crate) fn are_units(rows: &[Vec<&str>], column: usize) -> bool {
    let [row, next, ..] = rows else {
        return false;
    };
    let is_number = |cell: &&&str| Value::parse(cell, Radix::Decimal).is_some();
    let [numbers, numbers_below] = [row, next].map(|row| row.iter().filter(is_number).count());
    let cell = row.get(column).copied().unwrap_or_default();
    let numerals = cell.matches(|c: char| c.is_ascii_digit()).count();
    // `A` is a unit above decimal numbers, and a digit above hex.
    let mut below = rows[1..].iter().filter_map(|row| row.get(column));
    let has_letters = below.any(|cell| holds_values(cell) && !is_number(&cell));
    let is_datum = holds_values(cell) && (numerals > 0 || has_letters) || is_missing_value(cell);
    let is_unit = match cell.chars().count() {
        0 => row.len() < next.len(),
        1 => UNITS.contains(cell),
        len => 2 * numerals < len,
    };
    let lacks_delimiter = row.len() < next.len() && row.iter().any(|cell| has_numeral(cell));
    !is_datum && !lacks_delimiter && numbers == 0 && (is_unit || numbers_below > 1)
}

/// The rows among `lines`, if they have words. Their parts are cells if there is a `delimiter`, and
/// one of them may be `chosen`.
pub(crate) fn rows<'s, 'a>(
    lines: &'s [Line<'a>],
    delimiter: Option<u8>,
    chosen: Option<usize>,
) -> Option<&'s [Line<'a>]> {
    let is_header = |line: Line<'_>| {
        line.fields()
            .all(|name| name.len() == 1 && !has_numeral(name))
    };
    let telling = lines
        .iter()
        .filter(|&&line| has_words(line) || !is_decoration(line) && !is_header(line));
    let (wordy, mut plain): (Vec<Line<'_>>, Vec<Line<'_>>) =
        telling.partition(|&&line| has_words(line));
    let plain_span = plain
        .first()
        .zip(plain.last())
        .map(|(first, last)| first.index..last.index);
    let is_amid = |line: &&Line<'_>| {
        plain_span
            .as_ref()
            .is_some_and(|span| span.contains(&line.index))
    };
    // In a table, a row with no word is only one whose text is empty or looks like a value.
    let is_table = delimiter.is_some() || chosen.is_some();
    let is_mixed = is_table
        && (wordy.len() > plain.len() || wordy.iter().filter(is_amid).count() >= LEAST_ROWS);
    if wordy.len() < plain.len() / 2 && !is_mixed {
        return None;
    }

    // Whether each field is a value, with a run of values as one. Cells may hold any text.
    let kind = |line: &Line<'a>| {
        let mut kind: Vec<bool> = parts(line.text, delimiter)
            .iter()
            .map(|part| is_datum(part, true))
            .collect();
        let has_value = chosen.map_or(kind.contains(&true), |chosen| {
            kind.get(chosen) == Some(&true)
        });
        match delimiter {
            Some(_) => kind.fill(true),
            None => kind.dedup_by(|next, last| *next && *last),
        }
        has_value.then_some(kind)
    };
    let (usual_kind, _) = commonest(wordy.iter().filter_map(kind))?;
    let rows: Vec<&Line<'_>> = wordy
        .iter()
        .filter(|line| kind(line).as_ref() == Some(&usual_kind))
        .collect();
    // The first ones may be lines of the banner that happen to be of the same kind.
    let later = &rows[(rows.len() / 2).min(rows.len().saturating_sub(LEAST_ROWS))..];
    let models: Vec<Vec<&str>> = later
        .iter()
        .take(MOST_ROWS)
        .map(|row| parts(row.text, delimiter))
        .collect();
    let column = |place: usize| {
        models
            .iter()
            .map(move |row| row.get(place).copied().unwrap_or(""))
    };
    let has_data = |&place: &usize| {
        2 * column(place).filter(|part| is_datum(part, true)).count() > models.len()
    };
    let value_part = chosen.or((0..models[0].len()).find(has_data))?;
    let has_letters = column(value_part).any(|part| !is_datum(part, false));
    let are_terms = chosen.is_some() && column(value_part).all(is_term);
    let mut labels = labels_of(&models);
    let has_marks = labels.iter().any(Label::is_marked);
    labels.retain(|_| has_marks || delimiter.is_none() && !are_terms);
    let fits = |line: &Line<'_>| {
        let parts = parts(line.text, delimiter);
        let value = parts.get(value_part).copied().unwrap_or("");
        // After a label with a mark, a value that is damaged is a value all the same.
        let has_value = is_datum(value, has_letters) && (is_term(value) || !are_terms)
            || has_marks && has_numeral(value);
        let is_as_long =
            parts.len() == models[0].len() || delimiter.is_none() && !labels.is_empty();
        has_value && is_as_long && labels.iter().all(|label| label.is_in(&parts))
    };
    plain.retain(|line| !(is_mixed && fits(line)));

    let values = models[0].iter().filter(|part| is_datum(part, true));
    let are_long =
        has_marks && values.map(|part| keyless(part).len()).sum::<usize>() >= LONG_VALUES_BYTES;
    let are_many = rows.len() >= LEAST_ROWS && 4 * rows.len() >= wordy.len().min(LONGEST_BANNER);
    let row_bytes: usize = rows.iter().map(|line| line.text.len()).sum();
    let plain_bytes: usize = plain.iter().map(|line| line.text.len()).sum();
    let outweigh_plain = rows.len() >= ROWS_FOR_EACH_PLAIN_LINE * plain.len()
        && row_bytes > ROW_BYTES_FOR_EACH_PLAIN_BYTE * plain_bytes;
    let are_data = (are_many || are_long || chosen.is_some()) && outweigh_plain;
    let mut start = lines.iter().position(fits).filter(|_| are_data)?;
    // Without labels a title may fit by chance, and then the header is still to come.
    let is_name = |part: &&str| part.len() > 1 && !has_numeral(part) && !holds_values(part);
    let has_names = |line: &Line<'_>| {
        parts(line.text, delimiter)
            .get(value_part)
            .is_some_and(is_name)
    };
    let mut near = lines[start..]
        .iter()
        .take(LEAST_ROWS.min(rows.len() - 1))
        .filter(|_| labels.is_empty());
    start += near.position(has_names).map_or(0, |header| header + 1);
    // Under a header, a line that is no row of units is a damaged row.
    if let Some(above) = lines
        .get(start.wrapping_sub(2)..=start)
        .filter(|_| delimiter.is_some())
    {
        let cells: Vec<Vec<&str>> = above
            .iter()
            .map(|line| parts(line.text, delimiter))
            .collect();
        let is_header = cells[0].len() == cells[2].len() && !has_numeral(above[0].text);
        start -= usize::from(
            is_header && !is_decoration(above[1]) && !are_units(&cells[1..], value_part),
        );
    }
    lines.get(start..=lines.iter().rposition(fits)?)
}
