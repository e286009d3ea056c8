//! Settles how a text is read: where its data begins, what is masked, and what is left then.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use super::plan::{Head, Plan};
use super::sample::{SAMPLE_LINES, csv_rows, first_lines, start_of_line};
use super::table::{Choice, Table, header};
use super::wrapped::{plan_base64, plan_dump};
use super::{ambiguity, base64, code, dieharder, foreign, log, numbers, titles};
use crate::io::decode::blocks::{LONG_LINE_BYTES, whole_lines_len};

use crate::io::decode::lines::{Line, SPREADSHEET_ERRORS, all_lines};
use crate::io::decode::mask::Mask;
use crate::io::decode::scanner::Scanner;
use crate::io::decode::text::{Body, TextDecoder};
use crate::io::decode::token::{Spelling, is_value, keyless};
use crate::io::options::Column;
use crate::io::value::Radix;
use crate::io::{Doubt, Encoding, Format, Layout, MAX_WORD_BITS, Problem, ReadError, ReadOptions};

/// Data that begins nearer than this to the end of the head is too little to judge by.
const MIN_SAMPLE_BYTES: usize = 1024;

/// What is settled before the values are looked at.
#[derive(Default)]
struct Frame {
    masks: Vec<Mask>,
    /// Counted from 0.
    columns: Option<RangeInclusive<usize>>,
    warning: Option<Doubt>,
    /// Those that the text states.
    radix: Option<Radix>,
    width: Option<usize>,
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
    let mut frame = Frame::default();
    let planned = frame.plan_text(&text, options)?;
    let above = |plan: &Plan<_>| &text[..start_of_line(&text, plan.layout.skipped_lines)];
    let has_enough =
        |plan: &Plan<_>| !head.may_grow || text.len() - above(plan).len() >= MIN_SAMPLE_BYTES;
    let Some(mut plan) = planned.filter(has_enough) else {
        return if head.may_grow {
            Ok(None)
        } else {
            Err(ReadError::NoData)
        };
    };
    // A first row of data that begins with `#N/A` is no comment.
    for line in all_lines(above(&plan)).filter(|_| options.skip_lines.is_none()) {
        if let Some(error) = SPREADSHEET_ERRORS
            .iter()
            .find(|&error| line.text.starts_with(error))
        {
            return Err(line.refusal(Problem::unexpected(error, plan.layout.format), line.text));
        }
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
    let skipped_lines = plan.layout.skipped_lines;
    let decoder = |body| {
        TextDecoder::new(
            encoding,
            skipped_lines,
            frame.masks,
            body,
            options.has_line_streams,
        )
    };
    Ok(Some(plan.map(decoder)))
}

/// Whether there are a great many lines and still no data, so that the next head can be asked for
/// without a closer look.
fn is_long_prose(lines: &[Line<'_>], options: &ReadOptions) -> bool {
    let has_no_value = |line: &Line<'_>| !line.fields().map(keyless).any(is_value);
    let mut ends = lines
        .iter()
        .take(SAMPLE_LINES)
        .chain(lines.iter().rev().take(SAMPLE_LINES));
    options.skip_lines.is_none() && lines.len() > 4 * SAMPLE_LINES && ends.all(has_no_value)
}

impl Frame {
    fn plan_text(
        &mut self,
        text: &str,
        options: &ReadOptions,
    ) -> Result<Option<Plan<Body>>, ReadError> {
        let first = options.skip_lines.unwrap_or(0);
        let lines = first_lines(text, first);
        if let Some(plan) = plan_dump(text, &lines, options)? {
            return Ok(Some(plan));
        }
        if let Some(refusal) = foreign::refusal(text, first, options.column.is_some()) {
            return Err(refusal);
        }
        if lines.is_empty() || is_long_prose(&lines, options) {
            return Ok(None);
        }
        if options.column.is_none() {
            if let Some(refusal) = foreign::other_od(&lines) {
                return Err(refusal);
            }
            let is_given = options.format == Some(Format::Base64);
            if let Some(sample) = base64::data_lines(&lines, is_given) {
                return plan_base64(text, sample, options).map(Some);
            }
            if let Some(plan) = self.plan_dieharder(&lines, options)? {
                return Ok(Some(plan));
            }
        }
        match code::suffixes(&lines) {
            Some(suffixes) => {
                let masked = self.add(Mask::Suffixes(suffixes), text, first);
                self.plan_code(&masked, &first_lines(&masked, first), options)
            }
            None => self.plan_code(text, &lines, options),
        }
    }

    /// Adds `mask`, and returns `text` under it from line `first` on.
    fn add(&mut self, mask: Mask, text: &str, first: usize) -> String {
        let masked = mask.preview(text, first);
        self.masks.push(mask);
        masked
    }

    fn plan_dieharder(
        &mut self,
        lines: &[Line<'_>],
        options: &ReadOptions,
    ) -> Result<Option<Plan<Body>>, ReadError> {
        let Some(header) = dieharder::Header::find(lines) else {
            return Ok(None);
        };
        let sample = titles::without_closing(&lines[dieharder::Header::LINES..], 0);
        if sample.is_empty() || !options.allows(Spelling::Words(header.radix).format()) {
            return Ok(None);
        }
        self.radix = Some(header.radix);
        self.width = Some(header.width);
        self.plan_values(sample, options).map(Some)
    }

    /// A Verilog memory file, a list in a program's text, or else a table.
    fn plan_code(
        &mut self,
        text: &str,
        lines: &[Line<'_>],
        options: &ReadOptions,
    ) -> Result<Option<Plan<Body>>, ReadError> {
        let first = options.skip_lines.unwrap_or(0);
        let Some(mut verilog) = code::verilog(lines).filter(|_| options.column.is_none()) else {
            return self.plan_list(text, lines, options);
        };
        if let Some((literal, fills_digits)) = code::literal(lines)? {
            verilog.literal = Some(literal);
            verilog.has_one_size = !fills_digits && !options.has_rule();
            self.radix = literal.radix;
            self.width = Some(literal.size)
                .filter(|size| verilog.has_one_size && (1..=MAX_WORD_BITS).contains(size));
        }
        let masked = self.add(Mask::Verilog(verilog), text, first);
        self.plan_list(&masked, &first_lines(&masked, first), options)
    }

    fn plan_list(
        &mut self,
        text: &str,
        lines: &[Line<'_>],
        options: &ReadOptions,
    ) -> Result<Option<Plan<Body>>, ReadError> {
        let Some((list, line)) = code::list(lines).filter(|_| options.column.is_none()) else {
            let rows = csv_rows(
                text,
                options.skip_lines.unwrap_or(0),
                options.column.is_some(),
            );
            let sample = data_lines(text, rows.as_deref().unwrap_or(lines), options)?;
            return (!sample.is_empty())
                .then(|| self.plan_table(text, sample, options))
                .transpose();
        };
        let masked = self.add(Mask::List(list), text, line.index);
        let lines = first_lines(&masked, line.index);
        (!lines.is_empty())
            .then(|| self.plan_values(&lines, options))
            .transpose()
    }

    /// Chooses among the columns of `sample`, and plans the reading of what is left.
    fn plan_table(
        &mut self,
        text: &str,
        sample: &[Line<'_>],
        options: &ReadOptions,
    ) -> Result<Plan<Body>, ReadError> {
        let first = sample[0];
        let above: Vec<Line<'_>> = all_lines(text).take(first.index).collect();
        let table = Table::new(&above, sample, options);
        let has_chosen_cells = table.delimiter.is_some() && options.column.is_some();
        if let Some(Column::Fields { first, .. }) = options.column.filter(|_| !has_chosen_cells) {
            let by_header = ReadOptions {
                column: None,
                ..*options
            };
            self.warning = Table::new(&above, sample, &by_header).shifted_column(first, options);
        }
        let is_guess = options.format.is_none() && options.column.is_none();
        let has_columns = table.delimiter == Some(b',') || options.column.is_some();
        let may_be_numbers = options.allows(Format::Decimal) && !has_chosen_cells;
        let of_bits =
            ambiguity::bits_with_commas(sample).filter(|_| is_guess && !options.has_rule());
        let of_numbers =
            || ambiguity::numbers_with_commas(sample, has_columns).filter(|_| may_be_numbers);
        if let Some(refusal) = of_bits.or_else(of_numbers) {
            return Err(refusal);
        }
        let choice = match &options.column {
            Some(column) => Choice::Only(table.chosen(column)?),
            None => table.choice(options),
        };
        let columns = match choice {
            Choice::Only(columns) => columns,
            Choice::All(warning) => {
                self.warning = warning;
                return self.plan_values(sample, options);
            }
            Choice::Refusal(problem, column) => {
                let split = ambiguity::split_numbers(sample).filter(|_| table.delimiter.is_none());
                let field = first.fields().nth(column).unwrap_or(first.text);
                return Err(split.unwrap_or(first.refusal(problem, field)));
            }
        };
        self.columns = Some(columns.clone());
        let masked = self.add(table.mask(columns, options), text, first.index);
        let last = sample[sample.len() - 1];
        let end = last.index + all_lines(last.text).count();
        let mut lines = first_lines(&masked, first.index);
        lines.retain(|line| line.index < end && line.fields().next().is_some());
        // The first line may have a fault, which the decoder will report, or only the start of a cell.

        let stand_in = [Line { text: "0", ..first }];
        let mut plan = match base64::data_lines(&lines, options.format == Some(Format::Base64)) {
            Some(sample) => plan_base64(&masked, sample, options)?,
            None if lines.is_empty() => self.plan_values(&stand_in, options)?,
            None => self.plan_values(&lines, options)?,
        };
        plan.layout.skipped_lines = first.index;
        Ok(plan)
    }

    fn plan_values(
        &mut self,
        sample: &[Line<'_>],
        options: &ReadOptions,
    ) -> Result<Plan<Body>, ReadError> {
        if let Some(format @ (Format::Dump | Format::Base64)) = options.format {
            let doubt = Doubt::new(format!("the input does not look like {format} text"));
            return Err(sample[0]
                .refusal_at_start(Problem::Doubt(doubt.settled_by(options.without_format()))));
        }
        let mut settled = *options;
        if options.threshold.is_none() && options.range.is_none() && options.low_bits <= self.width
        {
            settled.word_bits = options.word_bits.or(self.width);
        }
        let values = numbers::settle(sample, self.radix, &settled)?;
        if values.spelling == Spelling::Words(Radix::Decimal) {
            self.masks.push(Mask::Commas);
        }
        let scanner = Scanner::new(values.spelling, &values.options, values.digits);
        let layout = Layout {
            skipped_lines: sample[0].index,
            tosses: values.spelling == Spelling::Tosses,
            ..Layout::new(values.spelling.format(), &values.options)
        };
        let plan = Plan::new(Body::Values(scanner.into()), layout);
        Ok(plan
            .warning(values.warning)
            .watching(values.survey, &values.options))
    }
}

/// The rows of data among `lines`.
fn data_lines<'s, 'a>(
    text: &str,
    lines: &'s [Line<'a>],
    options: &ReadOptions,
) -> Result<&'s [Line<'a>], ReadError> {
    let name = options.column_name();
    if let Some([below, rows]) = name.and_then(|name| header::rows_under(text, lines, name)) {
        return Ok(titles::with_damaged(below, rows));
    }
    let rows = match log::data_lines(lines, options) {
        in_log if options.skip_lines.is_some() && name.is_none() => {
            let last = in_log.and_then(<[_]>::last);
            let end = last.map(|last| lines.partition_point(|line| line.index <= last.index));
            end.map_or_else(|| titles::without_closing(lines, 0), |end| &lines[..end])
        }
        Some(rows) => rows,
        None => titles::data_lines(lines, options)?,
    };
    Ok(titles::with_damaged(lines, rows))
}
