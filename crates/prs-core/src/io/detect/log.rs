//! Where the data of a log begins: lines that all have words, below a banner that has words too.

use super::sample::{commonest, usual};
use super::table::{self, labels_of};
use super::titles::{has_chosen_term, has_chosen_value};
use crate::io::ReadOptions;
use crate::io::decode::csv::{DELIMITERS, split_cells};
use crate::io::decode::lines::Line;
use crate::io::decode::mask::fields::Label;
use crate::io::decode::remark::{has_words, is_decoration};
use crate::io::decode::token::{is_value, keyless};

/// Fewer lines of one pattern are a title, unless they are long.
const LEAST_ROWS: usize = 3;

/// The rows of a log are at least a quarter of the lines with words, or a quarter of this many.
const LONGEST_BANNER: usize = 64;

/// Values this long after a label are data even on one line.
const LONG_VALUES_BYTES: usize = 32;

/// Lines without words may be damage if they are this much rarer than the others, and are else the
/// data, with the others as their title.
const ROWS_FOR_EACH_PLAIN_LINE: usize = 8;
const ROW_BYTES_FOR_EACH_PLAIN_BYTE: usize = 4;

/// The commonest kind of line that has both words and values.
struct Pattern<'a> {
    /// That of a CSV file, whose cells may have any number of words.
    delimiter: Option<u8>,
    rows: Vec<Line<'a>>,
    labels: Vec<Label>,
    /// The first part of a row that is a value.
    value_part: usize,
    value_bytes: usize,
}

/// The lines of data among `lines`, if they are such a log.
pub(crate) fn data_lines<'s, 'a>(
    lines: &'s [Line<'a>],
    options: &ReadOptions,
) -> Option<&'s [Line<'a>]> {
    let (wordy, mut plain): (Vec<Line<'_>>, Vec<Line<'_>>) =
        lines.iter().partition(|&&line| has_words(line));
    if wordy.len() < plain.len() / 2 {
        return None;
    }
    // A header such as `a,b` is no word, and no data either.
    let is_header = |line: Line<'_>| {
        line.fields()
            .all(|field| field.len() == 1 && field.starts_with(char::is_alphabetic))
    };
    plain.retain(|&line| !is_decoration(line) && !is_header(line));
    let is_in_all = |&delimiter: &u8| {
        usual(
            wordy
                .iter()
                .map(|line| split_cells(line.text, delimiter).len()),
        ) > Some(1)
    };
    let in_cells = DELIMITERS
        .into_iter()
        .find(is_in_all)
        .and_then(|delimiter| Pattern::find(&wordy, Some(delimiter)));
    let pattern = in_cells.or_else(|| Pattern::find(&wordy, None))?;
    // In a table, a row with no word is only one whose text is empty.
    plain.retain(|line| pattern.delimiter.is_none() || !pattern.fits(line));

    let rows = pattern.rows.len();
    let are_many = rows >= LEAST_ROWS && 4 * rows >= wordy.len().min(LONGEST_BANNER);
    let are_long = pattern.value_bytes >= LONG_VALUES_BYTES && pattern.has_marks();
    let bytes = |lines: &[Line<'_>]| lines.iter().map(|line| line.text.len()).sum::<usize>();
    let outweigh_plain = !pattern.labels.is_empty()
        && rows >= ROWS_FOR_EACH_PLAIN_LINE * plain.len()
        && bytes(&pattern.rows) > ROW_BYTES_FOR_EACH_PLAIN_BYTE * bytes(&plain);
    if !(are_many || are_long) || !(plain.is_empty() || outweigh_plain) {
        return None;
    }

    let start = lines.iter().position(|line| pattern.fits(line))?;
    let end = lines.iter().rposition(|line| pattern.fits(line))? + 1;
    let start = if pattern.has_marks() {
        start
    } else {
        pattern.start_by_column(&lines[..end], start, options)
    };
    Some(&lines[start..end])
}

fn parts(line: Line<'_>, delimiter: Option<u8>) -> Vec<&str> {
    match delimiter {
        Some(delimiter) => split_cells(line.text, delimiter),
        None => line.fields().collect(),
    }
}

fn holds_value(part: &str) -> bool {
    is_value(keyless(part))
}

impl<'a> Pattern<'a> {
    fn find(wordy: &[Line<'a>], delimiter: Option<u8>) -> Option<Self> {
        // Whether each part is a value, with a run of values as one.
        let kind = |&line: &Line<'_>| {
            let mut kind: Vec<bool> = parts(line, delimiter)
                .into_iter()
                .map(holds_value)
                .collect();
            kind.dedup_by(|next, last| *next && *last);
            kind
        };
        let kinds: Vec<Vec<bool>> = wordy.iter().map(kind).collect();
        let (commonest, _) = commonest(kinds.iter().filter(|kind| kind.contains(&true)))?;
        let rows = wordy
            .iter()
            .zip(&kinds)
            .filter(|&(_, kind)| kind == commonest);
        let rows: Vec<Line<'_>> = rows.map(|(&line, _)| line).collect();
        // The first ones may be lines of the banner that happen to be of the same kind.
        let later = &rows[(rows.len() / 2).min(rows.len().saturating_sub(LEAST_ROWS))..];
        let models = later.iter().take(table::MOST_ROWS);
        let models: Vec<Vec<&str>> = models.map(|&row| parts(row, delimiter)).collect();
        let values = models[0].iter().filter(|part| holds_value(part));
        Some(Self {
            delimiter,
            labels: labels_of(&models),
            value_part: models[0].iter().position(|part| holds_value(part))?,
            value_bytes: values.map(|part| keyless(part).len()).sum(),
            rows,
        })
    }

    /// Without a mark, a column that a number chooses says where the data of `lines` begins, whatever
    /// their words. `start` is the first line that fits the pattern, and the last line fits too.
    fn start_by_column(
        &self,
        lines: &[Line<'_>],
        mut start: usize,
        options: &ReadOptions,
    ) -> usize {
        let last = &lines[lines.len() - 1];
        let has_term = |line: &&Line<'_>| has_chosen_term(line, options);
        if has_term(&last) {
            start += lines[start..]
                .iter()
                .take_while(|line| !has_term(line))
                .count();
            start -= lines[..start].iter().rev().take_while(has_term).count();
        }
        if has_chosen_value(last, options) {
            // A title near the start, with nothing in that column, shows that the banner goes on.
            let is_title = |line: &Line<'_>| !has_chosen_value(line, options) && !self.fits(line);
            let title = lines[start..].iter().take(LEAST_ROWS).rposition(is_title);
            start += title.map_or(0, |title| title + 1);
        }
        start
    }

    fn has_marks(&self) -> bool {
        self.labels.iter().any(Label::is_marked)
    }

    fn fits(&self, line: &Line<'_>) -> bool {
        let parts = parts(*line, self.delimiter);
        let has_label = |label: &Label| {
            parts
                .get(label.field)
                .is_some_and(|part| label.fits(part.as_bytes()))
        };
        // After a label with a mark, a value that is damaged is a value all the same.
        let is_damaged =
            |part: &str| self.has_marks() && part.contains(|c: char| c.is_ascii_digit());
        let has_value = parts
            .get(self.value_part)
            .is_some_and(|part| holds_value(part) || is_damaged(part));
        let is_free_text = self.delimiter.is_some() && !self.has_marks();
        has_value && (is_free_text || self.labels.iter().all(has_label))
    }
}
