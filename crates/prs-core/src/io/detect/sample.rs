//! The lines at the start of a text that detection looks at, and what most of them have.

use crate::io::decode::csv::{DELIMITERS, first_record, split_cells};
use crate::io::decode::lines::{COMMENT_MARKS, Line, all_lines, has_byte, is_mark, raw_lines};
use crate::io::decode::remark::{has_words, is_decoration};
use crate::io::decode::token::is_value;
use crate::io::value::is_minus;

/// The most lines of data that detection looks at.
pub(crate) const SAMPLE_LINES: usize = 4096;

/// The bytes of `text` before the line with this index.
pub(crate) fn start_of_line(text: &str, index: usize) -> usize {
    raw_lines(text.as_bytes())
        .take(index)
        .map(<[u8]>::len)
        .sum()
}

/// The filled lines of a banner from line `first` on, and a sample more, without their comments.
pub(crate) fn first_lines(text: &str, first: usize) -> Vec<Line<'_>> {
    let mut lines = all_lines(text).skip(first).filter_map(uncommented);
    let mut taken = Vec::new();
    loop {
        let start = taken.len();
        taken.extend(lines.by_ref().take(SAMPLE_LINES));
        if banner_len(&taken[start..]) <= SAMPLE_LINES / 2 {
            return taken;
        }
    }
}

fn uncommented(line: Line<'_>) -> Option<Line<'_>> {
    let text = Line::of(line.text).text;
    Some(Line { text, ..line }).filter(|line| line.is_filled())
}

/// The number of leading `lines` that have words, with the rules and the noise between them.
pub(crate) fn banner_len(lines: &[Line<'_>]) -> usize {
    // A serial port gives a few wild bytes when its device starts.
    let is_noise = |text: &str| {
        text.contains(char::REPLACEMENT_CHARACTER)
            && text.bytes().filter(u8::is_ascii_hexdigit).count() < 4
    };
    let is_frame = |text: &str| {
        text.chars()
            .all(|c| !c.is_ascii() && !is_minus(c) || "*=# ".contains(c))
    };
    let is_in_banner = |&&line: &&Line<'_>| {
        has_words(line) || is_decoration(line) || is_noise(line.text) || is_frame(line.text)
    };
    let banner = &lines[..lines.iter().take_while(is_in_banner).count()];
    banner
        .iter()
        .rposition(|&line| has_words(line))
        .map_or(0, |last| last + 1)
}

/// In place of [`first_lines`], the rows of a CSV file in which a cell may have a line break, or if
/// it `has_column` that is chosen, the mark of a comment.
pub(crate) fn csv_rows(text: &str, first: usize, has_column: bool) -> Option<Vec<Line<'_>>> {
    if !has_byte(text, |byte| (byte == b'"') | is_mark(byte) & has_column) {
        return None;
    }
    DELIMITERS.into_iter().find_map(|delimiter| {
        let records = records(text, first, delimiter);
        let count_of = |record: &Line<'_>| split_cells(record.text, delimiter).len();
        let (count, rows) = commonest(records.iter().map(count_of))?;
        let is_row = |record: &Line<'_>| {
            let cells = split_cells(record.text, delimiter);
            let mut from_mark = cells
                .iter()
                .skip_while(|cell| !cell.contains(COMMENT_MARKS));
            let has_hidden_value = has_column && from_mark.any(|cell| is_value(cell));
            cells.len() == count && has_hidden_value
        };
        let kept = |record| Some(record).filter(is_row).or_else(|| uncommented(record));
        (count > 1 && 2 * rows > records.len())
            .then(|| records.iter().copied().filter_map(kept).collect())
    })
}

fn records(text: &str, first: usize, delimiter: u8) -> Vec<Line<'_>> {
    let mut rest = &text[start_of_line(text, first)..];
    let mut index = first;
    let mut records = Vec::new();
    while !rest.is_empty() && records.len() < SAMPLE_LINES {
        let record = first_record(rest, delimiter);
        let text = record.trim_end_matches(['\r', '\n']);
        records.extend((!text.is_empty()).then_some(Line { index, text }));
        index += raw_lines(record.as_bytes()).count();
        rest = &rest[record.len()..];
    }
    records
}

/// The value that most items have, with its count. Of equals it is the one that comes last, as
/// data comes after a banner.
pub(crate) fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut seen = std::collections::BTreeMap::<T, (usize, usize)>::new();
    for (place, item) in items.enumerate() {
        let (count, last_place) = seen.entry(item).or_default();
        *count += 1;
        *last_place = place;
    }
    let best = seen.into_iter().max_by_key(|&(_, rank)| rank);
    best.map(|(item, (count, _))| (item, count))
}

/// The value that all items have, but for one or a tenth that may be damaged.
pub(crate) fn usual<T: Ord>(items: impl Iterator<Item = T> + Clone) -> Option<T> {
    let total = items.clone().count();
    let (item, count) = commonest(items)?;
    let others = total - count;
    (others == 0 || others == 1 && count >= 3 || 10 * others <= total).then_some(item)
}
