//! Settles how a text is read: where its data begins, what is masked, and what is left then.

mod wrapped;

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use self::wrapped::{base64_lines, plan_base64, plan_dump};
use super::blocks::{LONG_LINE_BYTES, whole_lines_len};
use super::lines::{Line, SPREADSHEET_ERRORS, all_lines, filled_lines, raw_lines};
use super::mask::{List, Mask, Verilog};
use super::scanner::Scanner;
use super::table::{Choice, Table, header};
use super::titles::{self, SAMPLE_LINES};
use super::token::{Spelling, is_value, keyless};
use super::{Body, LineLengths, TextDecoder, ambiguity, dieharder, log, numbers};
use crate::io::options::Column;
use crate::io::plan::{Head, Plan};
use crate::io::words::Radix;
use crate::io::{Doubt, Encoding, Format, Layout, Problem, ReadError, ReadOptions};

/// Data that begins nearer than this to the end of the head is too little to judge by.
const MIN_SAMPLE_BYTES: usize = 1024;

/// What is settled before the values are looked at.
#[derive(Default)]
struct Frame {
    masks: Vec<Mask>,
    /// Counted from 0.
    columns: Option<RangeInclusive<usize>>,
    warning: Option<Doubt>,
}

/// The plan for a head with a byte-order mark of `mark_len` bytes, or `None` if it needs more text.
pub(in crate::io) fn plan(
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
    let planned = plan_text(&text, options)?;
    let data_bytes = |plan: &Plan<_>| text.len() - start_of_line(&text, plan.layout.skipped_lines);
    let Some(mut plan) =
        planned.filter(|plan| !head.may_grow || data_bytes(plan) >= MIN_SAMPLE_BYTES)
    else {
        return if head.may_grow {
            Ok(None)
        } else {
            Err(ReadError::NoData)
        };
    };
    let skipped_lines = plan.layout.skipped_lines;
    if options.skip_lines.is_none() {
        refuse_spreadsheet_errors(&text, plan.layout)?;
    }
    if let Some(Mask::Verilog(verilog)) = plan.decoder.0.first_mut() {
        verilog.pass_over(&text[..start_of_line(&text, skipped_lines)]);
    }
    plan.layout.encoding = Some(encoding);
    plan.header_len = mark_len;
    Ok(Some(plan.map(|(masks, body)| TextDecoder {
        encoding,
        utf8: Vec::new(),
        lines_to_skip: skipped_lines,
        is_mid_line: false,
        masks,
        body,
        closing_lines: 0,
        line_lengths: options.has_line_streams.then(LineLengths::default),
    })))
}

fn start_of_line(text: &str, index: usize) -> usize {
    raw_lines(text.as_bytes())
        .take(index)
        .map(<[u8]>::len)
        .sum()
}

/// A first row of data that begins with `#N/A` is no comment.
fn refuse_spreadsheet_errors(text: &str, layout: Layout) -> Result<(), ReadError> {
    for line in all_lines(text).take(layout.skipped_lines) {
        if let Some(error) = SPREADSHEET_ERRORS
            .iter()
            .find(|&error| line.text.starts_with(error))
        {
            return Err(line.refusal(Problem::unexpected(error, layout.format), line.text));
        }
    }
    Ok(())
}

/// The lines that detection looks at: those of a banner from line `first` on, and a sample more.
fn first_lines(text: &str, first: usize) -> Vec<Line<'_>> {
    let mut lines = filled_lines(text).skip_while(|line| line.index < first);
    let mut taken = Vec::new();
    loop {
        let start = taken.len();
        taken.extend(lines.by_ref().take(SAMPLE_LINES));
        if titles::banner_len(taken[start..].iter().copied()) <= SAMPLE_LINES / 2 {
            return taken;
        }
    }
}

/// Whether there are a great many lines and still no data, so that the next head can be asked for
/// without a closer look.
fn is_long_prose(lines: &[Line<'_>], options: &ReadOptions) -> bool {
    let Some(last) = lines
        .last_chunk::<SAMPLE_LINES>()
        .filter(|_| lines.len() > 4 * SAMPLE_LINES)
    else {
        return false;
    };
    let has_no_value = |line: &Line<'_>| !line.fields().map(keyless).any(is_value);
    options.skip_lines.is_none() && lines[..SAMPLE_LINES].iter().chain(last).all(has_no_value)
}

type Draft = Plan<(Vec<Mask>, Body)>;

fn plan_text(text: &str, options: &ReadOptions) -> Result<Option<Draft>, ReadError> {
    let first = options.skip_lines.unwrap_or(0);
    let lines = first_lines(text, first);
    if lines.is_empty() || is_long_prose(&lines, options) {
        return Ok(None);
    }
    if let Some(refusal) = ambiguity::colour_codes(&lines) {
        return Err(refusal);
    }
    if options.column.is_none() {
        if let Some(plan) = plan_dump(text, &lines, options)? {
            return Ok(Some(plan));
        }
        if let Some(sample) = base64_lines(&lines, options) {
            return plan_base64(text, sample, Frame::default(), options).map(Some);
        }
        if let Some(sample) = options
            .format
            .and_then(|_| base64_lines(&lines, &options.without_format()))
        {
            let doubt = Doubt::new("the input looks like base64")
                .settled_by(options.format(Format::Base64));
            return Err(sample[0].refusal_at_start(Problem::Doubt(doubt)));
        }
        if let Some(plan) = plan_dieharder(&lines, options)? {
            return Ok(Some(plan));
        }
        if let Some(plan) = plan_in_source_code(text, &lines, options)? {
            return Ok(Some(plan));
        }
    }
    let sample = data_lines(&lines, options)?;
    plan_table(text, sample, Frame::default(), options)
}

fn data_lines<'s, 'a>(
    lines: &'s [Line<'a>],
    options: &ReadOptions,
) -> Result<&'s [Line<'a>], ReadError> {
    let name = options.column_name();
    if let Some(rows) = name.and_then(|name| header::rows_under(lines, name)) {
        return Ok(rows);
    }
    let in_log = log::data_lines(lines, options);
    match in_log {
        _ if options.skip_lines.is_some() && name.is_none() => {
            let end = in_log
                .and_then(<[_]>::last)
                .map(|last| lines.partition_point(|line| line.index <= last.index));
            Ok(end.map_or_else(|| titles::without_closing(lines, 0), |end| &lines[..end]))
        }
        Some(sample) => Ok(sample),
        None => titles::data_lines(lines, options),
    }
}

fn plan_dieharder(lines: &[Line<'_>], options: &ReadOptions) -> Result<Option<Draft>, ReadError> {
    let Some(header) = dieharder::Header::find(lines) else {
        return Ok(None);
    };
    let sample = titles::without_closing(&lines[dieharder::Header::LINES..], 0);
    let format = Spelling::Words(header.radix).format();
    if sample.is_empty() || !options.allows(format) {
        return Ok(None);
    }
    let mut settled = *options;
    if options.threshold.is_none()
        && options.range.is_none()
        && options.low_bits <= Some(header.width)
    {
        settled.word_bits.get_or_insert(header.width);
    }
    plan_values(sample, Frame::default(), Some(header.radix), &settled).map(Some)
}

/// A list in a program's text, or a Verilog memory file.
fn plan_in_source_code(
    text: &str,
    lines: &[Line<'_>],
    options: &ReadOptions,
) -> Result<Option<Draft>, ReadError> {
    let mut frame = Frame::default();
    let mut first = lines[0].index;
    let mut masked = None;
    if let Some(verilog) = Verilog::find(lines).map(Mask::Verilog) {
        masked = Some(verilog.preview(text, first));
        frame.masks.push(verilog);
    }
    let unmarked = masked.as_deref().map(|masked| first_lines(masked, first));
    let list = List::find(unmarked.as_deref().unwrap_or(lines))
        .map(|(list, line)| (Mask::List(list), line.index));
    let has_list = list.is_some();
    if let Some((list, line)) = list {
        first = line;
        masked = Some(list.preview(masked.as_deref().unwrap_or(text), first));
        frame.masks.push(list);
    }
    let Some(masked) = masked else {
        return Ok(None);
    };
    let lines = first_lines(&masked, first);
    if has_list && !lines.is_empty() {
        return plan_values(&lines, frame, None, options).map(Some);
    }
    plan_table(&masked, data_lines(&lines, options)?, frame, options)
}

/// Chooses among the columns of `sample`, and plans the reading of what is left.
fn plan_table(
    text: &str,
    sample: &[Line<'_>],
    mut frame: Frame,
    options: &ReadOptions,
) -> Result<Option<Draft>, ReadError> {
    let Some(&first) = sample.first() else {
        return Ok(None);
    };
    let above: Vec<Line<'_>> = all_lines(text).take(first.index).collect();
    let table = Table::new(&above, sample, options);
    if let Some(Column::Fields { first, .. }) = options.column {
        let by_header = ReadOptions {
            column: None,
            ..*options
        };
        frame.warning = Table::new(&above, sample, &by_header).shifted_column(first, options);
    }
    let is_guess = options.format.is_none() && options.column.is_none();
    let with_commas =
        ambiguity::bits_with_commas(sample).filter(|_| is_guess && !options.has_rule());
    let may_be_numbers = options.allows(Format::Decimal);
    let has_columns = table.is_csv() || options.column.is_some();
    if let Some(refusal) = with_commas
        .or_else(|| ambiguity::numbers_with_commas(sample, has_columns).filter(|_| may_be_numbers))
    {
        return Err(refusal);
    }
    frame.columns = match &options.column {
        Some(column) => Some(table.chosen(column)?),
        None => match table.choice(options) {
            Choice::All => None,
            Choice::Only(columns) => Some(columns),
            Choice::Warning(doubt) => {
                frame.warning = Some(doubt);
                None
            }
            Choice::Refusal(problem, column) => {
                return Err(
                    first.refusal(problem, first.fields().nth(column).unwrap_or(first.text))
                );
            }
        },
    };
    let Some(columns) = frame.columns.clone() else {
        return plan_values(sample, frame, None, options).map(Some);
    };

    let mask = table.mask(columns, options);
    let masked = mask.preview(text, first.index);
    let last = sample[sample.len() - 1].index;
    let mut lines: Vec<Line<'_>> = first_lines(&masked, first.index);
    lines.retain(|line| line.index <= last && line.fields().next().is_some());
    if lines.first().is_none_or(|line| line.index > first.index) {
        // The first line has a fault, which the reader will report.
        lines.insert(
            0,
            Line {
                index: first.index,
                text: "0",
            },
        );
    }
    frame.masks.push(mask);
    match base64_lines(&lines, options).filter(|sample| sample[0].index == first.index) {
        Some(sample) => plan_base64(&masked, sample, frame, options).map(Some),
        None => plan_values(&lines, frame, None, options).map(Some),
    }
}

fn plan_values(
    sample: &[Line<'_>],
    frame: Frame,
    radix: Option<Radix>,
    options: &ReadOptions,
) -> Result<Draft, ReadError> {
    if let Some(format @ (Format::Dump | Format::Base64)) = options.format {
        let doubt = Doubt::new(format!("the input does not look like {format} text"));
        return Err(
            sample[0].refusal_at_start(Problem::Doubt(doubt.settled_by(options.without_format())))
        );
    }
    let values = numbers::settle(sample, radix, options)?;
    let skipped_lines = sample[0].index;
    let scanner = Scanner::new(
        values.spelling,
        skipped_lines,
        &values.options,
        values.survey,
    )
    .requiring_digits(values.digits);
    let layout = Layout::new(values.spelling.format(), &values.options);
    let plan = Plan::new(Body::Values(scanner.into()), layout).warning(values.warning);
    Ok(frame.around(plan, skipped_lines))
}

impl Frame {
    fn around(self, mut plan: Plan<Body>, skipped_lines: usize) -> Draft {
        let number = |index: &usize| NonZeroUsize::new(index.wrapping_add(1));
        plan.layout.skipped_lines = skipped_lines;
        plan.layout.column = self
            .columns
            .as_ref()
            .and_then(|columns| number(columns.start()));
        plan.layout.last_column = self
            .columns
            .as_ref()
            .and_then(|columns| number(columns.end()));
        plan.warnings.splice(..0, self.warning);
        plan.map(|body| (self.masks, body))
    }
}
