//! The plans for text that spells bytes: base64 and dumps.

use super::plan::Plan;
use super::sample::{banner_len, start_of_line};
use super::{base64, bytes, dump};
use crate::io::decode::dump::{Dump, is_row};
use crate::io::decode::lines::{Line, all_lines};
use crate::io::decode::text::{Body, Unwrapped};
use crate::io::{Doubt, Format, Problem, ReadError, ReadOptions};

pub(crate) fn plan_base64(
    text: &str,
    sample: &[Line<'_>],
    options: &ReadOptions,
) -> Result<Plan<Body>, ReadError> {
    let other_alphabet = base64::other_alphabet(sample);
    let doubt = match options.format {
        None => other_alphabet.clone(),
        Some(Format::Base64) => None,
        Some(_) => Some(
            Doubt::new("the input looks like base64").settled_by(options.format(Format::Base64)),
        ),
    };
    if let Some(doubt) = doubt {
        return Err(sample[0].doubted(doubt));
    }
    let base64 = base64::decoder(sample, options.has_line_streams);
    let data = start_of_line(text, sample[0].index)
        ..start_of_line(text, sample[sample.len() - 1].index + 1);
    let mut head = Vec::new();
    // A fault is the decoder's to report, after the terms before it.
    let _ = base64.clone().read(text[data].as_bytes(), &mut head);
    let plan = plan_unwrapped(&head, Format::Base64, options)?.skipping(sample[0].index);
    Ok(plan
        .warning(other_alphabet)
        .map(|bytes| Body::Base64(base64, bytes)))
}

pub(crate) fn plan_dump(
    text: &str,
    lines: &[Line<'_>],
    options: &ReadOptions,
) -> Result<Option<Plan<Body>>, ReadError> {
    let is_allowed = [Format::Dump, Format::Hex, Format::Ascii]
        .into_iter()
        .any(|format| options.allows(format));
    let Some(first) = lines
        .first()
        .filter(|_| is_allowed && options.column.is_none())
    else {
        return Ok(None);
    };
    let banner = lines[..banner_len(lines)]
        .iter()
        .take_while(|line| !is_row(line.text.trim()));
    let filled = all_lines(text)
        .skip(first.index)
        .filter(|line| !line.text.trim().is_empty());
    let whole: Vec<Line<'_>> = filled.take(banner.count() + dump::JUDGED_LINES).collect();
    let Some(found) = dump::find(&whole) else {
        return Ok(None);
    };
    if options.has_line_streams {
        return Err(ReadError::Options(
            "the lines of a dump are no streams".to_owned(),
        ));
    }
    if let Some(doubt) = found.doubt.clone().filter(|_| found.is_open) {
        return Err(Problem::Doubt(doubt).at(found.start as u64 + 1, 1));
    }
    let mut trial = Dump::new(found.shape);
    // A fault is the decoder's to report, after the terms before it.
    let _ = trial
        .read(&text.as_bytes()[start_of_line(text, found.start)..])
        .and_then(|()| trial.finish());
    let mut head = Vec::new();
    trial.drain(&mut head);
    let as_dump = ReadOptions {
        format: options.format.map(|_| Format::Dump),
        ..*options
    };
    let mut plan = plan_unwrapped(&head, Format::Dump, &as_dump)?
        .skipping(found.start)
        .warning(found.doubt);
    plan.layout.dtype = plan.layout.dtype.or(found.shape.dtype());
    Ok(Some(
        plan.map(|bytes| Body::Dump(Dump::new(found.shape), bytes)),
    ))
}

/// For the bytes that a text spells, of which `head` are the first.
fn plan_unwrapped(
    head: &[u8],
    format: Format,
    options: &ReadOptions,
) -> Result<Plan<Unwrapped>, ReadError> {
    // A remedy keeps the format, as a type alone would take the text for an array.
    let mut plan = bytes::plan_unwrapped(head, &options.format(format))?;
    plan.layout.format = format;
    plan.layout.detected = options.format.is_none();
    Ok(plan.map(Unwrapped::new))
}
