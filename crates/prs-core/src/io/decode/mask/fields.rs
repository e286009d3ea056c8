//! Keeps some fields of each line, and holds each line to the pattern of the first ones.

use std::ops::RangeInclusive;

use super::fault::Fault;
use crate::io::Problem;
use crate::io::decode::lines::{Class, Line, field_end, is_delimiter, is_line_end, is_number_sign};
use crate::io::decode::token::{is_term, is_value, key_len, keyless, skeleton};
use crate::io::error::shortened;

#[derive(Clone, Debug)]
pub(crate) struct Fields {
    /// Counted from 0. The end is `usize::MAX` for all that follow.
    chosen: RangeInclusive<usize>,
    pub(crate) labels: Vec<Label>,
    /// The number of fields that each line must have.
    pub(crate) count: Option<usize>,
    /// The length of the chosen values, if they have one, and whether each must have it.
    pub(crate) usual_len: Option<usize>,
    pub(crate) requires_len: bool,
    /// Whether the lines of data have words.
    pub(crate) has_words: bool,
    /// Whether a line that begins with a word is a fault.
    pub(crate) refuses_words: bool,
    line: LineState,
}

/// A word that stands in the same field of every line.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) field: usize,
    pub(crate) skeleton: Vec<u8>,
    /// Whether it is only the start of the field, as `rnd=` is of `rnd=17`.
    pub(crate) is_key: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct LineState {
    /// The fields that have begun.
    fields: usize,
    /// The delimiters since the last field.
    delimiters: usize,
    in_field: bool,
    in_comment: bool,
}

impl Label {
    pub(crate) fn fits(&self, field: &[u8]) -> bool {
        let label = if self.is_key {
            &field[..key_len(field)]
        } else {
            field
        };
        label == self.skeleton || skeleton(label).eq(self.skeleton.iter().copied())
    }

    /// Whether it ends as only a label does.
    pub(crate) fn is_marked(&self) -> bool {
        matches!(self.skeleton.last(), Some(b':' | b'='))
    }
}

impl Fields {
    pub(crate) fn new(chosen: RangeInclusive<usize>) -> Self {
        Self {
            chosen,
            labels: Vec::new(),
            count: None,
            usual_len: None,
            requires_len: false,
            has_words: false,
            refuses_words: false,
            line: LineState::default(),
        }
    }

    pub(crate) fn claims(&self, line: Line<'_>) -> bool {
        let field = |index: usize| line.fields().nth(index);
        let chosen = field(*self.chosen.start()).map(keyless);
        if !self.labels.is_empty() {
            let fits =
                |label: &Label| field(label.field).is_some_and(|text| label.fits(text.as_bytes()));
            let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
            return self.labels.iter().all(fits)
                && chosen.is_some_and(|text| is_value(text) || has_digit(text));
        }
        let is_damaged_row = line.text.contains(is_delimiter) && field(0).is_some_and(is_value);
        // `Errors: 0` is a remark, and `end,0` is a row.
        let is_remark = field(0).is_some_and(|first| first.ends_with(':'));
        let is_as_wide = |text: &str| is_term(text) || Some(text.len()) == self.usual_len;
        let is_row =
            |text: &str| is_value(text) && (self.has_words || is_as_wide(text) && !is_remark);
        is_damaged_row || chosen.is_some_and(is_row)
    }

    pub(crate) fn apply(&mut self, block: &mut [u8], is_last: bool) -> Result<(), Fault> {
        let mut place = 0;
        // A `#` is judged by the word before it, so that word is not hidden until after it.
        let mut to_hide = 0..0;
        while place < block.len() {
            if self.line.in_comment && !is_line_end(block[place]) {
                place += 1;
                continue;
            }
            let (mut class, mut len) = Class::at(block, place);
            if class == Class::Comment && is_number_sign(block, place) {
                class = Class::Field;
            }
            if class != Class::Blank && !to_hide.is_empty() {
                block[std::mem::take(&mut to_hide)].fill(b' ');
            }
            match class {
                Class::Field => {
                    let end = field_end(block, place + len);
                    let is_whole = end < block.len() || is_last;
                    let hidden = self.pass_field(&block[place..end], is_whole);
                    to_hide =
                        place..place + hidden.map_err(|problem| Fault::new(place, problem))?;
                    len = end - place;
                }
                Class::Delimiter => {
                    self.line.delimiters += 1;
                    block[place] = b' ';
                }
                Class::Comment => self.line.in_comment = true,
                Class::LineEnd => self.end_line(place)?,
                Class::Blank | Class::Bracket => {}
            }
            self.line.in_field = class == Class::Field;
            place += len;
        }
        block[to_hide].fill(b' ');
        if is_last {
            self.end_line(block.len())
        } else {
            Ok(())
        }
    }

    /// Checks a field, or a piece of a long one, and returns how much of its start is no data.
    #[inline]
    fn pass_field(&mut self, field: &[u8], is_whole: bool) -> Result<usize, Problem> {
        let is_rest = self.line.in_field;
        let index = self.line.fields - usize::from(is_rest);
        let is_chosen = self.chosen.contains(&index);
        if is_rest {
            return Ok(if is_chosen { 0 } else { field.len() });
        }
        // An empty field would shift the chosen one.
        let allowed_delimiters = usize::from(index > 0);
        if std::mem::take(&mut self.line.delimiters) > allowed_delimiters
            && index <= *self.chosen.end()
        {
            return Err(Problem::EmptyField);
        }
        self.line.fields += 1;
        let shown = || shortened(&String::from_utf8_lossy(field));
        let label = self.labels.iter().find(|label| label.field == index);
        if label.is_some_and(|label| !label.fits(field)) {
            return Err(Problem::OddLine(format!(
                "{:?} stands where the other lines have their label",
                shown()
            )));
        }
        let is_word =
            || field[0].is_ascii_alphabetic() && !is_value(&String::from_utf8_lossy(field));
        if index == 0 && self.refuses_words && is_word() {
            return Err(Problem::OddLine(format!(
                "{:?} stands where the other lines have a number",
                shown()
            )));
        }
        if !is_chosen {
            return Ok(field.len());
        }
        let hidden = if label.is_some_and(|label| label.is_key) {
            key_len(field)
        } else {
            0
        };
        if is_whole && self.requires_len && self.usual_len != Some(field.len() - hidden) {
            return Err(Problem::OddLine(format!(
                "{:?} is not as long as the other values",
                shown()
            )));
        }
        Ok(hidden)
    }

    fn end_line(&mut self, place: usize) -> Result<(), Fault> {
        let fields = std::mem::take(&mut self.line).fields;
        let needed = Some(*self.chosen.end()).filter(|&last| last < usize::MAX);
        match self.count {
            _ if fields == 0 => Ok(()),
            _ if fields <= needed.unwrap_or(*self.chosen.start()) => {
                Err(Fault::new(place, Problem::MissingColumn))
            }
            Some(count) if fields != count => Err(Fault::odd_line(
                place,
                format!("this line has {fields} fields, and the others have {count}"),
            )),
            Some(_) | None => Ok(()),
        }
    }
}
