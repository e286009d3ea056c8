//! The lines at the start of a text that detection looks at, and what most of them have.

use std::collections::BTreeMap;

use crate::io::decode::csv::{DELIMITERS, first_record, is_run_together, parts};
use crate::io::decode::lines::{COMMENT_MARKS, Line, all_lines, raw_lines};
use crate::io::decode::remark::{has_words, is_decoration};
use crate::io::decode::token::{holds_values, is_value};
use crate::io::value::is_minus;

/// The most rows that columns and lengths are judged by.
pub(crate) const MOST_ROWS: usize = 256;

/// The most lines of data that detection looks at.
pub(crate) const SAMPLE_LINES: usize = 4096;

/// The bytes of `text` before the line with this index.
pub(crate) fn start_of_line(text: &str, index: usize) -> usize {
    let above = raw_lines(text.as_bytes()).take(index);
    above.map(<[u8]>::len).sum()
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

pub(crate) fn uncommented(line: Line<'_>) -> Option<Line<'_>> {
    Some(Line::new(line.index, Line::of(line.text).text)).filter(|line| line.is_filled())
}

/// The number of leading `lines` that have words, with the rules and the noise between them.
pub(crate) fn banner_len(lines: &[Line<'_>]) -> usize {
    let is_frame = |c: char| !c.is_ascii() && !is_minus(c) || "*=# ".contains(c);
    let is_in_banner = |&&line: &&Line<'_>| {
        // A serial port gives a few wild bytes when its device starts.
        let digits = || line.text.bytes().filter(u8::is_ascii_hexdigit).count();
        let is_noise = line.text.contains(char::REPLACEMENT_CHARACTER) && digits() < 4;
        has_words(line) || is_decoration(line) || is_noise || line.text.chars().all(is_frame)
    };
    let banner = &lines[..lines.iter().take_while(is_in_banner).count()];
    let last = banner.iter().rposition(|&line| has_words(line));
    last.map_or(0, |last| last + 1)
}

/// The delimiter, if most of `text` from line `first` on is CSV, and its rows in place of lines. A cell
/// may have a line break. If the rows have words or a column `is_chosen`, it may have a `#` or `%` too.
pub(crate) fn as_csv(text: &str, first: usize, is_chosen: bool) -> Option<(u8, Vec<Line<'_>>)> {
    let is_present = |&delimiter: &u8| text.contains(char::from(delimiter));
    let mut present = DELIMITERS.into_iter().filter(is_present);
    present.find_map(|delimiter| {
        let records = records(text, first, delimiter);
        let judged = &records[records.len().saturating_sub(MOST_ROWS)..];
        let count = usual_cells(judged, delimiter)?;
        let has_text = has_words(judged[judged.len() / 2]);
        let is_whole = |row: &Line<'_>| {
            let may_be = (is_chosen || has_text) && row.text.contains(COMMENT_MARKS);
            may_be && is_marked_row(row.text, delimiter, count, has_text)
        };
        let kept = |&row: &_| Some(row).filter(is_whole).or_else(|| uncommented(row));
        Some((delimiter, records.iter().filter_map(kept).collect()))
    })
}

/// The number of cells that at least half of several `records` have, if that is more than one.
fn usual_cells(records: &[Line<'_>], delimiter: u8) -> Option<usize> {
    records.get(1)?;
    // Under the wrong delimiter, quotes stand inside the cells.
    let is_sound = |cell: &&str| cell.matches('"').count().is_multiple_of(2);
    let rows = records.iter().map(|row| parts(row.text, Some(delimiter)));
    let rows = rows.filter(|cells| cells.len() > 1 && cells.iter().all(is_sound));
    let (count, rows) = commonest(rows.map(|cells| cells.len()))?;
    (2 * rows >= records.len()).then_some(count)
}

/// Whether the `#` or `%` of `row` is in a cell, among rows of `count` cells, and starts no comment.
fn is_marked_row(row: &str, delimiter: u8, count: usize, has_text: bool) -> bool {
    let cells = parts(row, Some(delimiter));
    let is_unmarked = |cell: &&&str| !cell.contains(COMMENT_MARKS);
    let mut from_mark = cells.iter().skip_while(is_unmarked);
    let is_glued = has_text && !row.contains("# ") && !row.contains("% ");
    let is_remark = row.contains(" #") && holds_values(Line::of(row).text);
    let is_row = cells.len() == count && (is_glued || from_mark.any(|cell| is_value(cell)));
    is_row && !is_remark || has_text && is_run_together(row)
}

fn records(text: &str, mut index: usize, delimiter: u8) -> Vec<Line<'_>> {
    let mut rest = &text[start_of_line(text, index)..];
    let mut records = Vec::new();
    while !rest.is_empty() && records.len() < SAMPLE_LINES {
        let record = first_record(rest, delimiter);
        let line = Line::new(index, record.trim_end_matches(['\r', '\n']));
        records.extend(line.is_filled().then_some(line));
        index += raw_lines(record.as_bytes()).count();
        rest = &rest[record.len()..];
    }
    records
}

/// The value that most items have, with its count. Of equals it is the one that comes last, as
/// data comes after a banner.
pub(crate) fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut seen = BTreeMap::<T, (usize, usize)>::new();
    for (place, item) in items.enumerate() {
        let (count, last_place) = seen.entry(item).or_default();
        *count += 1;
        *last_place = place;
    }
    let best = seen.into_iter().max_by_key(|&(_, rank)| rank);
    best.map(|(item, (count, _))| (item, count))
}

/// Whether `count` of `total` are all, but for one or a tenth that may be damaged.
fn is_nearly_all(count: usize, total: usize) -> bool {
    let others = total - count;
    count > 0 && (others == 1 && count >= 3 || 10 * others <= total)
}

/// The value that nearly all items have.
pub(crate) fn usual<T: Ord>(items: impl Iterator<Item = T> + Clone) -> Option<T> {
    let (item, count) = commonest(items.clone())?;
    is_nearly_all(count, items.count()).then_some(item)
}

pub(crate) fn nearly_all<T>(items: &[T], holds: impl Fn(&T) -> bool) -> bool {
    is_nearly_all(items.iter().filter(|item| holds(item)).count(), items.len())
}
