//! What the rows of a table have in common, and so which lines are rows and which parts are wrong.

use std::ops::RangeInclusive;

use super::commas;
use crate::io::Problem;
use crate::io::decode::csv::{is_run_together, parts};
use crate::io::decode::label::{Label, key_len, keyless};
use crate::io::decode::lines::{COMMENT_MARKS, Line, has_byte, is_delimiter, is_mark, raw_lines};
use crate::io::decode::token::{has_numeral, is_term, is_value};
use crate::io::error::quoted;

/// A summary such as `max,1` has no longer value.
const LONGEST_SUMMARY: usize = 4;

/// A last row that begins so is about the others.
const SUMMARIES: [&str; 4] = ["total", "sum", "mean", "average"];

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    /// That of CSV. Without one the columns are fields, which blanks divide too.
    pub(crate) delimiter: Option<u8>,
    /// Counted from 0. The end is `usize::MAX` for all that follow.
    pub(crate) chosen: RangeInclusive<usize>,
    pub(crate) labels: Vec<Label>,
    /// The number of columns, and whether each row must have it.
    pub(crate) count: usize,
    pub(crate) requires_count: bool,
    /// The length of the chosen values, if they have one, and whether each must have it.
    pub(crate) usual_len: Option<usize>,
    pub(crate) requires_len: bool,
    pub(crate) has_header: bool,
    pub(crate) has_words: bool,
    /// Whether a row that begins with a word is a fault.
    pub(crate) refuses_words: bool,
    /// Whether a comma in a chosen cell may belong to a number.
    pub(crate) takes_numbers: bool,
}

impl Pattern {
    /// Whether a last line with words is a row, even a damaged one.
    pub(crate) fn claims(&self, line: &str) -> bool {
        let is_csv = self.delimiter.is_some();
        let text = if is_csv { line } else { Line::of(line).text };
        let parts = parts(text, self.delimiter);
        let chosen = keyless(parts.get(*self.chosen.start()).unwrap_or(&""));
        if !self.labels.is_empty() {
            let has_labels = self.labels.iter().all(|label| label.is_in(&parts));
            return has_labels && (is_value(chosen) || has_numeral(chosen));
        }
        let first = parts.first().unwrap_or(&"").to_lowercase();
        let starts_as_row = text.contains(is_delimiter) && is_value(&first);
        // It may end a quoted cell, or have lost its delimiter.
        let is_cut_row = text.contains('"') || self.has_words && is_run_together(text);
        let is_row = match (self.has_words, is_csv) {
            (true, false) => is_value(chosen),
            (true, true) => {
                let is_short = |len: usize| chosen.len() <= len + 1;
                let may_be_damaged = self.usual_len.map_or(has_numeral(chosen), is_short);
                parts.len() == self.count && (is_value(chosen) || may_be_damaged)
            }
            (false, _) if self.has_header && chosen.len() <= LONGEST_SUMMARY => false,
            (false, _) => {
                is_term(chosen) || is_value(chosen) && Some(chosen.len()) == self.usual_len
            }
        };
        // `Errors: 0` is a remark, and `end,0` is a row.
        let is_remark = !is_csv && first.ends_with(':') || SUMMARIES.contains(&&first[..]);
        is_csv && is_cut_row || starts_as_row || is_row && !is_remark
    }

    /// Whether CSV `text` begins with a comment, and not with a row whose first cell has such a mark.
    pub(crate) fn is_comment(&self, text: &[u8]) -> bool {
        let first = text.iter().find(|&&byte| byte != b' ');
        if !first.is_some_and(|&first| is_mark(first)) {
            return false;
        }
        let line = String::from_utf8_lossy(raw_lines(text).next().unwrap_or(text));
        let cells = parts(&line, self.delimiter);
        let chosen = cells.get(*self.chosen.start()).unwrap_or(&"");
        let has_value = is_value(chosen.trim_start_matches(COMMENT_MARKS));
        let is_glued = !cells[0].trim_start_matches(COMMENT_MARKS).starts_with(' ');
        let is_row = cells.len() == self.count && (has_value || self.has_words && is_glued);
        !(is_row || self.has_words && is_run_together(&line))
    }

    /// Checks a chosen cell, from its first character on.
    pub(crate) fn check_chosen(&self, cell: &[u8], column: usize) -> Result<(), Problem> {
        // The scanner would take the values after a mark for a comment.
        let is_last = column == *self.chosen.end();
        if has_byte(if is_last { &cell[..1] } else { cell }, is_mark) {
            return Err(odd(cell, "stands where the other rows have a value"));
        }
        let doubt = self.takes_numbers.then(|| commas::doubt(cell, false));
        doubt.flatten().map(Problem::Doubt).map_or(Ok(()), Err)
    }

    /// Checks a field or cell, or the start of one that is not whole. Returns the length of its key.
    #[inline(always)]
    pub(crate) fn check(
        &self,
        part: &[u8],
        column: usize,
        is_whole: bool,
    ) -> Result<usize, Problem> {
        let label = self.labels.iter().find(|label| label.field == column);
        if label.is_some_and(|label| !label.fits(part)) {
            return Err(odd(part, "stands where the other lines have their label"));
        }
        let may_be_word = column == 0 && self.refuses_words && part[0].is_ascii_alphabetic();
        if may_be_word && !is_value(&String::from_utf8_lossy(part)) {
            return Err(odd(part, "stands where the other lines have a number"));
        }
        let has_key = label.is_some_and(|label| label.is_key);
        let key_len = if has_key { key_len(part) } else { 0 };
        let is_measured = self.requires_len && is_whole && self.chosen.contains(&column);
        if is_measured && self.usual_len != Some(part.len() - key_len) {
            return Err(odd(part, "is not as long as the other values"));
        }
        Ok(key_len)
    }
}

pub(crate) fn odd(part: &[u8], fault: &str) -> Problem {
    let found = quoted(&String::from_utf8_lossy(part.trim_ascii()));
    Problem::OddLine(format!("{found} {fault}"))
}
