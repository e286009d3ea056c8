//! The plans for text that spells bytes: dumps and base64.

use super::{Draft, Frame, start_of_line};
use crate::io::plan::Plan;
use crate::io::text::base64::{self, Base64};
use crate::io::text::dump::{self, Dump};
use crate::io::text::lines::{Line, all_lines};
use crate::io::text::token::key_len;
use crate::io::text::{Body, Unwrapped, titles};
use crate::io::{Format, Problem, ReadError, ReadOptions, bytes};

pub(super) fn base64_lines<'s, 'a>(
    lines: &'s [Line<'a>],
    options: &ReadOptions,
) -> Option<&'s [Line<'a>]> {
    let is_given = options.format == Some(Format::Base64);
    let sample = options
        .allows(Format::Base64)
        .then(|| base64::data_lines(lines, is_given))??;
    // Labels and columns come first, and what they leave is tried again.
    let is_alone =
        sample[0].fields().count() == 1 && key_len(sample[0].text.trim().as_bytes()) == 0;
    is_alone.then_some(sample)
}

pub(super) fn plan_base64(
    text: &str,
    sample: &[Line<'_>],
    frame: Frame,
    options: &ReadOptions,
) -> Result<Draft, ReadError> {
    let other_alphabet = base64::other_alphabet(sample);
    if let Some(doubt) = other_alphabet.clone().filter(|_| options.format.is_none()) {
        return Err(sample[0].refusal_at_start(Problem::Doubt(doubt)));
    }
    let base64 = Base64::new(sample, options.has_line_streams);
    let skipped_lines = sample[0].index;
    let end = start_of_line(text, sample[sample.len() - 1].index + 1);
    let mut head = Vec::new();
    // A fault is the reader's to report, after the terms before it.
    let _ = base64.clone().read(
        &text.as_bytes()[start_of_line(text, skipped_lines)..end],
        &mut head,
    );
    let plan = plan_unwrapped(&head, Format::Base64, options)?.warning(other_alphabet);
    Ok(frame.around(plan.map(|bytes| Body::Base64(base64, bytes)), skipped_lines))
}

pub(super) fn plan_dump(
    text: &str,
    lines: &[Line<'_>],
    options: &ReadOptions,
) -> Result<Option<Draft>, ReadError> {
    // Its text may hold the marks of comments.
    let is_filled = |line: &Line<'_>| line.index >= lines[0].index && !line.text.trim().is_empty();
    let banner = titles::banner_len(
        lines
            .iter()
            .copied()
            .take_while(|line| !dump::is_row(line.text.trim())),
    );
    let whole: Vec<Line<'_>> = all_lines(text)
        .filter(is_filled)
        .take(banner + dump::TRIED_LINES)
        .collect();
    let is_allowed = [Format::Dump, Format::Hex, Format::Ascii]
        .into_iter()
        .any(|format| options.allows(format));
    let Some(dump) = is_allowed.then(|| Dump::find(&whole)).flatten() else {
        return Ok(None);
    };
    if options.has_line_streams {
        return Err(ReadError::Options(
            "the lines of a dump are no streams".to_owned(),
        ));
    }
    let skipped_lines = dump.place().0 as usize - 1;
    let mut trial = dump.clone();
    // A fault is the reader's to report, after the terms before it.
    let _ = trial
        .read(&text.as_bytes()[start_of_line(text, skipped_lines)..])
        .and_then(|()| trial.finish());
    let mut head = Vec::new();
    trial.drain(&mut head);
    let as_dump = ReadOptions {
        format: options.format.map(|_| Format::Dump),
        ..*options
    };
    let mut plan = plan_unwrapped(&head, Format::Dump, &as_dump)?;
    plan.layout.dtype = plan.layout.dtype.or(dump.dtype());
    Ok(Some(Frame::default().around(
        plan.map(|bytes| Body::Dump(dump, bytes)),
        skipped_lines,
    )))
}

fn plan_unwrapped(
    head: &[u8],
    format: Format,
    options: &ReadOptions,
) -> Result<Plan<Unwrapped>, ReadError> {
    // A remedy keeps the format, as a type alone would take the text for an array.
    let mut plan = bytes::plan_unwrapped(head, &options.format(format))?;
    plan.layout.format = format;
    plan.layout.detected = options.format.is_none();
    Ok(plan.map(|decoder| Unwrapped {
        decoder,
        bytes: Vec::new(),
    }))
}
