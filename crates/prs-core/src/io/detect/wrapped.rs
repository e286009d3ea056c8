//! The plans for text that spells bytes: base64 and dumps.

use super::dump::{Found, Rival};
use super::plan::Plan;
use super::sample::{banner_len, start_of_line};
use super::{base64, bytes, dump};
use crate::io::decode::dump::{Dump, is_row};
use crate::io::decode::lines::{Line, all_lines};
use crate::io::decode::text::{Body, Unwrapped};
use crate::io::{Doubt, Format, Problem, ReadError, ReadOptions};

type Planned<D> = Result<Plan<D>, ReadError>;

pub(crate) fn plan_base64(text: &str, rows: &[Line<'_>], options: &ReadOptions) -> Planned<Body> {
    let [first, last] = [rows[0], rows[rows.len() - 1]];
    let other_alphabet = base64::other_alphabet(rows);
    if !options.allows(Format::Base64) {
        let doubt = Doubt::new("the input looks like base64");
        return Err(first.doubted(doubt.settled_by(options.format(Format::Base64))));
    }
    if let Some(doubt) = other_alphabet.clone().filter(|_| options.format.is_none()) {
        return Err(first.doubted(doubt));
    }
    let base64 = base64::decoder(rows, options.has_line_streams);
    let data = &text[start_of_line(text, first.index)..start_of_line(text, last.index + 1)];
    let mut head = Vec::new();
    // A fault is the decoder's to report, after the terms before it.
    let _ = base64.clone().read(data.as_bytes(), &mut head);
    let plan = plan_unwrapped(&head, Format::Base64, options)?.warning(other_alphabet);
    let plan = plan.map(|bytes| Body::Base64(base64, bytes));
    Ok(plan.skipping(first.index))
}

/// The dump that `text` holds, if the options allow one. `lines` are those that are filled.
pub(crate) fn find_dump(text: &str, lines: &[Line<'_>], options: &ReadOptions) -> Option<Found> {
    let formats = [Format::Dump, Format::Hex, Format::Ascii];
    let is_allowed = options.column.is_none() && formats.iter().any(|&own| options.allows(own));
    let first = lines.first().filter(|_| is_allowed)?;
    let banner = lines[..banner_len(lines)].iter();
    let titles = banner.take_while(|line| !is_row(line.text.trim())).count();
    // Its text may hold the marks of comments.
    let whole = all_lines(text).skip(first.index);
    let filled = whole.filter(|line| !line.text.trim().is_empty());
    dump::find(
        &Vec::from_iter(filled.take(titles + dump::JUDGED_LINES)),
        titles,
    )
}

pub(crate) fn plan_dump(text: &str, found: Found, options: &ReadOptions) -> Planned<Body> {
    if options.has_line_streams {
        let fault = "the lines of a dump are no streams";
        return Err(ReadError::Options(fault.to_owned()));
    }
    if let Some(Rival {
        doubt,
        is_as_likely: true,
    }) = found.rival
    {
        return Err(Problem::Doubt(doubt).at(found.start as u64 + 1, 1));
    }
    let mut trial = Dump::new(found.shape);
    let data = &text.as_bytes()[start_of_line(text, found.start)..];
    // A fault is the decoder's to report, after the terms before it.
    let _ = trial.read(data).and_then(|()| trial.finish());
    let mut head = Vec::new();
    trial.drain(&mut head);
    let mut plan = plan_unwrapped(&head, Format::Dump, options)?.skipping(found.start);
    plan.warnings.extend(found.rival.map(|rival| rival.doubt));
    plan.layout.dtype = plan.layout.dtype.or(found.shape.dtype());
    Ok(plan.map(|bytes| Body::Dump(Dump::new(found.shape), bytes)))
}

/// For the bytes that a text spells, of which `head` are the first.
fn plan_unwrapped(head: &[u8], format: Format, options: &ReadOptions) -> Planned<Unwrapped> {
    // A remedy keeps the format, as a type alone would take the text for an array.
    let mut plan = bytes::plan_unwrapped(head, &options.format(format))?;
    plan.layout.format = format;
    plan.layout.detected = options.format.is_none();
    Ok(plan.map(Unwrapped::new))
}
