//! Rows that have words beside their values, as logs and many tables do. Their banner has words too.

use super::sample::{MOST_ROWS, commonest, usual};
use super::spelling::is_list;
use crate::io::decode::csv::parts;
use crate::io::decode::label::{Label, key_len, keyless, skeleton};
use crate::io::decode::lines::Line;
use crate::io::decode::remark::{has_words, is_decoration};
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

/// Alone in its row, a unit is in brackets, or is one of these after a prefix such as m or k.
const UNITS: &str = "AVWKCFNJs%-";

/// The words and keys that nearly all `rows` have in the same place.
pub(crate) fn labels_of(rows: &[Vec<&str>]) -> Vec<Label> {
    let label_in = |row: &[&str], field: usize| {
        let text = row[field];
        let is_key = keyless(text) != text && is_value(keyless(text));
        // `T 25` is a label and its number, and `T H` is two tosses.
        let is_number = |next: &&str| is_value(next) && !is_tosses(next);
        let names_a_number = is_tosses(text) && row.get(field + 1).is_some_and(is_number);
        let is_word = names_a_number || !holds_values(text) && !is_list(text);
        let key = is_key.then(|| &text[..key_len(text.as_bytes())]);
        let label = key.or(is_word.then_some(text))?;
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

/// Whether the first of `rows` has units or a remark, and not a value of `column` that may be damaged.
pub(crate) fn are_units(rows: &[Vec<&str>], column: usize) -> bool {
    let [row, next, ..] = rows else {
        return false;
    };
    let is_number = |cell: &str| Value::parse(cell, Radix::Decimal).is_some();
    // `m/s2` is a unit above a number, and `run0` is like `run1`.
    let is_like = |(cell, below): (&&str, &&str)| {
        let numerals = cell.matches(char::is_numeric).count();
        let is_unit = is_number(below) && row.len() == next.len() && 2 * numerals < cell.len();
        numerals > 0 && !is_unit
    };
    // `A` is a unit above decimal numbers, and a digit above hex.
    let cell = row.get(column).copied().unwrap_or_default();
    let mut below = rows[1..].iter().filter_map(|row| row.get(column));
    let is_datum = holds_values(cell) && below.any(|cell| holds_values(cell) && !is_number(cell));
    let is_short_unit = cell.chars().count() <= 2 && cell.ends_with(|unit| UNITS.contains(unit));
    let filled = |row: &[&str]| row.iter().filter(|cell| !cell.is_empty()).count();
    let is_lone_word = row.len() == 1 || cell.len() > 1 && filled(row) == 1 && filled(next) > 1;
    let is_unit = is_short_unit || cell.starts_with(['[', '(']) || is_lone_word;
    let lacks_two_numbers = next.iter().filter(|cell| has_numeral(cell)).count() > 1;
    !is_datum && !row.iter().zip(next).any(is_like) && (is_unit || lacks_two_numbers)
}

/// How lines are divided into parts, and the one that a number chooses.
#[derive(Clone, Copy)]
pub(crate) struct Split {
    pub(crate) delimiter: Option<u8>,
    pub(crate) chosen: Option<usize>,
}

/// The commonest kind of line that has both words and values.
struct Pattern<'a> {
    delimiter: Option<u8>,
    rows: Vec<Line<'a>>,
    /// The parts of one of them.
    model: Vec<&'a str>,
    labels: Vec<Label>,
    has_marks: bool,
    /// The chosen part, or the first that is a value.
    value_part: usize,
    /// Whether that is always a term, or at times a lone letter.
    has_terms: bool,
    has_letters: bool,
}

/// The rows among `lines`, if they have words.
pub(crate) fn rows<'s, 'a>(lines: &'s [Line<'a>], split: Split) -> Option<&'s [Line<'a>]> {
    let (wordy, mut plain): (Vec<Line<'_>>, Vec<_>) =
        lines.iter().partition(|&&line| has_words(line));
    // A header such as `a,b` is no word, and no data either.
    plain.retain(|&line| !is_decoration(line) && !line.fields().all(is_lone_letter));
    let plain_before = |line: &Line<'_>| plain.partition_point(|other| other.index < line.index);
    let amid = wordy
        .iter()
        .map(plain_before)
        .filter(|before| (1..plain.len()).contains(before));
    // In a table, a row with no word is only one whose text is empty or looks like a value.
    let is_table = split.delimiter.is_some() || split.chosen.is_some();
    let is_mixed = is_table && (wordy.len() > plain.len() || amid.count() >= LEAST_ROWS);
    if wordy.len() < plain.len() / 2 && !is_mixed {
        return None;
    }
    // One line may hold all the data, whatever the few others are like.
    let bytes = |lines: &[Line<'_>]| lines.iter().map(|line| line.text.len()).sum::<usize>();
    let all_bytes = bytes(&wordy);
    let is_whole = |line: &&[Line<'_>]| 10 * bytes(line) > 9 * all_bytes;
    let whole = wordy.chunks(1).find(is_whole);
    let pattern = Pattern::find(whole.unwrap_or(&wordy), split)?;
    plain.retain(|line| !(is_mixed && pattern.fits(line)));

    let rows = pattern.rows.len();
    let are_many = rows >= LEAST_ROWS && 4 * rows >= wordy.len().min(LONGEST_BANNER);
    let model = pattern.model.iter().map(|part| keyless(part));
    let value_bytes: usize = model.filter(|part| holds_values(part)).map(str::len).sum();
    let are_long = pattern.has_marks && value_bytes >= LONG_VALUES_BYTES;
    let outnumber_plain = rows >= ROWS_FOR_EACH_PLAIN_LINE * plain.len();
    let outweigh_plain = bytes(&pattern.rows) > ROW_BYTES_FOR_EACH_PLAIN_BYTE * bytes(&plain);
    if !((are_many || are_long || split.chosen.is_some()) && outnumber_plain && outweigh_plain) {
        return None;
    }
    let last = lines.iter().rposition(|line| pattern.fits(line))?;
    lines.get(pattern.start(lines)?..=last)
}

fn is_lone_letter(part: &str) -> bool {
    part.len() == 1 && !has_numeral(part)
}

impl<'a> Pattern<'a> {
    fn find(wordy: &[Line<'a>], Split { delimiter, chosen }: Split) -> Option<Self> {
        let is_datum = |part: &&str| holds_values(keyless(part));
        // Whether each field is a value, with a run of values as one. Cells may hold any text.
        let kind = |line: &Line<'a>| {
            let mut kind: Vec<bool> = parts(line.text, delimiter).iter().map(is_datum).collect();
            let place = chosen.or(kind.iter().position(|&is_value| is_value))?;
            kind.get(place).filter(|&&is_value| is_value)?;
            match delimiter {
                Some(_) => kind.fill(true),
                None => kind.dedup_by(|next, last| *next && *last),
            }
            Some(kind)
        };
        let usual_kind = Some(commonest(wordy.iter().filter_map(kind))?.0);
        let mut rows = wordy.to_vec();
        rows.retain(|line| kind(line) == usual_kind);
        // The first ones may be lines of the banner that happen to be of the same kind.
        let later = &rows[(rows.len() / 2).min(rows.len().saturating_sub(LEAST_ROWS))..];
        let models = later.iter().map(|row| parts(row.text, delimiter));
        let mut models: Vec<Vec<&str>> = models.take(MOST_ROWS).collect();
        let column = |place: usize| models.iter().filter_map(move |row| row.get(place).copied());
        let has_data = |&place: &usize| 2 * column(place).filter(is_datum).count() > models.len();
        let value_part = chosen.or((0..models[0].len()).find(has_data))?;
        let has_terms = chosen.is_some() && column(value_part).all(is_term);
        let has_letters = column(value_part).any(is_lone_letter);
        let mut labels = labels_of(&models);
        let has_marks = labels.iter().any(Label::is_marked);
        labels.retain(|_| has_marks || delimiter.is_none() && !has_terms);
        let model = models.swap_remove(0);
        Some(Self {
            delimiter,
            rows,
            model,
            labels,
            has_marks,
            value_part,
            has_terms,
            has_letters,
        })
    }

    fn fits(&self, line: &Line<'_>) -> bool {
        let parts = parts(line.text, self.delimiter);
        let value = keyless(parts.get(self.value_part).unwrap_or(&""));
        let is_name =
            is_lone_letter(value) && !self.has_letters || self.has_terms && !is_term(value);
        // After a label with a mark, a value that is damaged is a value all the same.
        let has_value = holds_values(value) && !is_name || self.has_marks && has_numeral(value);
        let is_log = self.delimiter.is_none() && !self.labels.is_empty();
        let has_labels = self.labels.iter().all(|label| label.is_in(&parts));
        has_value && has_labels && (is_log || parts.len() == self.model.len())
    }

    /// The place of the first row among `lines`.
    fn start(&self, lines: &[Line<'_>]) -> Option<usize> {
        let start = lines.iter().position(|line| self.fits(line))?;
        let cells = |place: usize| parts(lines[place].text, self.delimiter);
        let is_header = |&place: &usize| {
            let is_name = |part: &&str| part.len() > 1 && !has_numeral(part) && !holds_values(part);
            let names = cells(place);
            let is_full = names.len() == self.model.len() && names.last() != Some(&"");
            is_full && names.get(self.value_part).is_some_and(is_name)
        };
        // Between a header and the rows, a line that has no units is a damaged row.
        if let Some(header) = (start.saturating_sub(2)..start).find(is_header) {
            let between = header + 1;
            let has_units = are_units(&[cells(between), cells(start)], self.value_part);
            let is_remark = self.delimiter.is_none() || has_units || is_decoration(lines[between]);
            return Some(if is_remark { start } else { between });
        }
        // Without labels a title may fit by chance, and then the header is still to come.
        let near = start..lines.len().min(start + LEAST_ROWS.min(self.rows.len() - 1));
        let mut headers =
            near.filter(|&place| !has_numeral(lines[place].text) && self.labels.is_empty());
        Some(headers.find(is_header).map_or(start, |header| header + 1))
    }
}
