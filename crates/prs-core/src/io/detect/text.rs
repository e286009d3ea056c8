//! Settles how a text is read: where its data begins, what is masked, and what is left then.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use super::plan::{Head, Plan};
use super::sample::{SAMPLE_LINES, as_csv, first_lines, start_of_line};
use super::table::{Choice, Table, means_cells};
use super::wrapped::{find_dump, plan_base64, plan_dump};
use super::{ambiguity, base64, code, dieharder, foreign, numbers, titles};
use crate::io::decode::blocks::{LONG_LINE_BYTES, whole_lines_len};
use crate::io::decode::label::keyless;
use crate::io::decode::lines::{Line, all_lines};
use crate::io::decode::mask::Mask;

use crate::io::decode::remark::is_prose;
use crate::io::decode::text::{Body, TextDecoder};
use crate::io::decode::token::{Spelling, is_value};
use crate::io::options::Column;
use crate::io::value::Radix;
use crate::io::{Doubt, Encoding, Format, ReadError, ReadOptions};

/// Data that begins nearer than this to the end of the head is too little to judge by.
const MIN_SAMPLE_BYTES: usize = 1024;

/// `None` if the head has no data.
type Planned = Result<Option<Plan<Body>>, ReadError>;

/// What is settled before the values are looked at.
struct Frame<'a> {
    options: &'a ReadOptions,
    /// The index of the first line that is looked at.
    first: usize,
    masks: Vec<Mask>,
    /// Counted from 0.
    columns: Option<RangeInclusive<usize>>,
    warning: Option<Doubt>,
    /// The radix and the width, if the text states them.
    stated: (Option<Radix>, Option<usize>),
}

/// The plan for a head with a byte-order mark of `mark_len` bytes, or `None` if it needs more text.
pub(crate) fn plan(
    head: Head<'_>,
    encoding: Encoding,
    mark_len: usize,
    options: &ReadOptions,
) -> Result<Option<Plan<TextDecoder>>, ReadError> {
    let mut utf8 = Vec::new();
    encoding.append_utf8(&head.bytes[mark_len..], &mut utf8);
    if !head.is_all {
        utf8.truncate(whole_lines_len(&utf8, LONG_LINE_BYTES));
    }
    let text = String::from_utf8_lossy(&utf8);
    let mut frame = Frame {
        options,
        first: options.skip_lines.unwrap_or(0),
        masks: Vec::new(),
        columns: None,
        warning: None,
        stated: (None, None),
    };
    let planned = frame.plan_text(&text)?;
    let above = |plan: &Plan<_>| &text[..start_of_line(&text, plan.layout.skipped_lines)];
    let has_enough =
        |plan: &Plan<_>| !head.may_grow || text.len() - above(plan).len() >= MIN_SAMPLE_BYTES;
    let Some(mut plan) = planned.filter(has_enough) else {
        return head.may_grow.then_some(None).ok_or(ReadError::NoData);
    };
    let is_list = frame.masks.iter().any(|mask| matches!(mask, Mask::List(_)));
    if plan.layout.skipped_lines > frame.first && !is_list {
        titles::check(&text, frame.first, &plan.layout)?;
    }
    for mask in &mut frame.masks {
        if let Mask::Verilog(verilog) = mask {
            verilog.pass_over(above(&plan));
        }
    }
    let number = |index: &usize| NonZeroUsize::new(index.wrapping_add(1));
    if let Some(columns) = frame.columns {
        plan.layout.column = number(columns.start());
        plan.layout.last_column = number(columns.end());
    }
    plan.layout.encoding = Some(encoding);
    plan.header_len = mark_len;
    plan.warnings.splice(..0, frame.warning);
    let layout = plan.layout;
    let decoder = |body| TextDecoder::new(&layout, frame.masks, body, options.has_line_streams);
    Ok(Some(plan.map(decoder)))
}

/// Whether there are a great many lines and still no data, so that the next head can be asked for
/// without a closer look.
fn is_long_prose(lines: &[Line<'_>], options: &ReadOptions) -> bool {
    let has_no_value = |line: &Line<'_>| !line.fields().map(keyless).any(is_value);
    let last = lines.iter().rev().take(SAMPLE_LINES);
    let mut ends = lines.iter().take(SAMPLE_LINES).chain(last);
    options.skip_lines.is_none() && lines.len() > 4 * SAMPLE_LINES && ends.all(has_no_value)
}

impl Frame<'_> {
    fn plan_text(&mut self, text: &str) -> Planned {
        let Self { first, options, .. } = *self;
        let lines = first_lines(text, first);
        if let Some(dump) = find_dump(text, &lines, options) {
            return plan_dump(text, dump, options).map(Some);
        }
        foreign::check(text, first, options.column.is_some())?;
        if lines.is_empty() && options.column.is_none() || is_long_prose(&lines, options) {
            return Ok(None);
        }
        if options.column.is_none() {
            if let Some(sample) = base64::data_lines(&lines, options.format) {
                return plan_base64(text, sample, options).map(Some);
            }
            if let Some((radix, width, rows)) = dieharder::find(&lines, options) {
                self.stated = (Some(radix), Some(width));
                return self.plan_values(titles::without_closing(rows));
            }
        }
        let Some(suffixes) = code::suffixes(&lines) else {
            return self.plan_code(text, &lines);
        };
        let masked = self.add(Mask::Suffixes(suffixes), text, first);
        self.plan_code(&masked, &first_lines(&masked, first))
    }

    /// Adds `mask`, and returns `text` under it from line `first` on.
    fn add(&mut self, mask: Mask, text: &str, first: usize) -> String {
        let masked = mask.preview(text, first);
        self.masks.push(mask);
        masked
    }

    /// A Verilog memory file, a list in a program's text, or else a table.
    fn plan_code(&mut self, text: &str, lines: &[Line<'_>]) -> Planned {
        let verilog = match self.options.column {
            None => code::verilog(lines, self.options.has_rule())?,
            Some(_) => None,
        };
        let Some(verilog) = verilog else {
            return self.plan_list(text, lines);
        };
        if let Some(literal) = verilog.literal {
            self.stated = (
                Some(literal.radix),
                verilog.has_one_size.then_some(literal.size),
            );
        }
        let masked = self.add(Mask::Verilog(verilog), text, self.first);
        self.plan_list(&masked, &first_lines(&masked, self.first))
    }

    fn plan_list(&mut self, text: &str, lines: &[Line<'_>]) -> Planned {
        let column = self.options.column;
        if let Some((list, line)) = code::list(lines).filter(|_| column.is_none()) {
            let masked = self.add(Mask::List(list), text, line.index);
            return self.plan_values(&first_lines(&masked, line.index));
        }
        let (delimiter, records) = as_csv(text, self.first, column.is_some()).unzip();
        let lines = records.as_deref().unwrap_or(lines);
        let delimiter = delimiter.filter(|&delimiter| means_cells(lines, delimiter, column));
        match titles::rows(text, lines, delimiter, self.options)? {
            [] => Ok(None),
            rows => self.plan_table(text, rows, delimiter),
        }
    }

    /// Chooses among the columns of `sample`, and plans the reading of what is left.
    fn plan_table(&mut self, text: &str, sample: &[Line<'_>], delimiter: Option<u8>) -> Planned {
        let options = self.options;
        let first = sample[0];
        let above: Vec<Line<'_>> = all_lines(text).take(first.index).collect();
        let table = Table::new(&above, sample, delimiter, options.column);
        if table.delimiter.is_none() || options.column.is_none() {
            ambiguity::check_commas(sample, table.delimiter == Some(b','), options)?;
        }
        if let Some(Column::Fields { first, .. }) = options.column.filter(|_| delimiter.is_none()) {
            self.warning = Table::new(&above, sample, None, None).shifted_column(first, options);
        }
        let choice = match &options.column {
            Some(column) => Choice::Only(table.chosen(column)?),
            None => table.choice(options),
        };
        let columns = match choice {
            Choice::Only(columns) => columns,
            Choice::All(warning) => {
                self.warning = warning;
                return self.plan_values(sample);
            }
            Choice::Refusal(problem, column) => {
                if table.delimiter.is_none() {
                    ambiguity::check_split_numbers(sample)?;
                }
                let field = first.fields().nth(column).unwrap_or(first.text);
                return Err(first.refusal(problem, field));
            }
        };
        self.columns = Some(columns.clone());
        let mask = table.mask(columns, options);
        let is_row = |line: &&Line<'_>| !is_prose(**line) || mask.claims(line.text);
        let last = sample.iter().rfind(is_row).unwrap_or(&first);
        let end = last.index + all_lines(last.text).count();
        let masked = self.add(mask, text, first.index);
        let mut lines = first_lines(&masked, first.index);
        lines.retain(|line| line.index < end && line.fields().next().is_some());
        let planned = match base64::data_lines(&lines, options.format) {
            Some(sample) => Some(plan_base64(&masked, sample, options)?),
            // The decoder reports the rows that have no value.
            None if lines.is_empty() => self.plan_values(&[Line::new(first.index, "0")])?,
            None => self.plan_values(&lines)?,
        };
        Ok(planned.map(|plan| plan.skipping(first.index)))
    }

    fn plan_values(&mut self, sample: &[Line<'_>]) -> Planned {
        let Some(first) = sample.first() else {
            return Ok(None);
        };
        let options = self.options;
        if let Some(format @ (Format::Dump | Format::Base64)) = options.format {
            let doubt = Doubt::new(format!("the input does not look like {format} text"));
            return Err(first.doubted(doubt.settled_by(options.without_format())));
        }
        let (radix, width) = self.stated;
        let mut settled = *options;
        let takes_words = !options.has_rule() || options.kept_bits().is_some();
        if takes_words && options.low_bits <= width {
            settled.word_bits = options.word_bits.or(width);
            settled.validate()?;
        }
        let plan = numbers::plan(sample, radix, &settled)?;
        if plan.decoder.spelling == Spelling::Words(Radix::Decimal) {
            self.masks.push(Mask::Commas);
        }
        let plan = plan.map(|scanner| Body::Values(scanner.into()));
        Ok(Some(plan.skipping(first.index)))
    }
}
