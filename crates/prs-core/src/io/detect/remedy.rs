//! Options are proposed only after they have read the input.

use std::io::Read;

use super::draft::draft;
use super::plan::{Head, Plan};
use super::sample::SAMPLE_LINES;
use crate::Sequence;
use crate::io::decode::Decoder;
use crate::io::source::{CHUNK_BYTES, Source};
use crate::io::{Doubt, Format, Layout, Problem, ReadError, ReadOptions, Threshold};

/// A remedy is tried on this much of an input, which takes up to a second.
const MOST_TRIED_BYTES: usize = 1 << 25;

/// A remedy may lead to another doubt with its own: the format, then a column, then a width.
const MOST_STEPS: usize = 4;

/// A reading whose terms are thrown away.
#[derive(Debug)]
pub(crate) struct Trial {
    decoder: Decoder,
    buffer: Vec<u8>,
    terms: Sequence,
    chunks_left: usize,
}

impl Trial {
    /// The reading of `head` and of the `rest` after it, with any fault that it has run into.
    fn of(plan: Plan<Decoder>, head: Head<'_>, rest: &[u8]) -> (Self, Result<(), ReadError>) {
        let mut trial = Self {
            decoder: plan.decoder,
            buffer: Vec::new(),
            terms: Sequence::new(),
            chunks_left: 1 + MOST_TRIED_BYTES / CHUNK_BYTES,
        };
        let mut read = trial.read(&head.bytes[plan.header_len..], head.is_all);
        for chunk in rest.chunks(CHUNK_BYTES) {
            read = read.and_then(|()| trial.read(chunk, false));
        }
        if (1..MOST_TRIED_BYTES).contains(&rest.len()) {
            read = read.and_then(|()| trial.read(&[], true));
        }
        (trial, read)
    }

    /// Goes on with the next chunk, unless it has read enough.
    pub(crate) fn read(&mut self, chunk: &[u8], is_last: bool) -> Result<(), ReadError> {
        let Self { decoder, terms, .. } = self;
        if self.chunks_left > 0 {
            self.chunks_left -= 1;
            self.buffer.extend(chunk);
            decoder.decode(&mut self.buffer, is_last, terms)?;
        }
        while self.chunks_left > 0 && decoder.has_backlog() {
            self.chunks_left -= 1;
            decoder.decode_backlog(terms)?;
        }
        terms.truncate(0);
        Ok(())
    }
}

/// Gives `refusal` a remedy that has read the rest of `source` too, or none.
pub(crate) fn settle_refusal(
    refusal: &mut ReadError,
    options: &ReadOptions,
    head: Head<'_>,
    source: &mut Source<impl Read>,
) -> Result<(), ReadError> {
    let Some(mut doubt) = doubt_of(refusal, options) else {
        return Ok(());
    };
    let as_drafted = doubt.clone();
    let mut rest = Vec::new();
    if doubt.options().is_some() && !head.is_all && !options.is_hurried {
        source.fill(&mut rest, MOST_TRIED_BYTES)?;
    }
    settle(&mut doubt, head, &rest);
    match refusal {
        _ if doubt == as_drafted => {}
        ReadError::Text { problem, .. } => *problem = Problem::Doubt(doubt),
        other => *other = ReadError::Doubt(doubt),
    }
    Ok(())
}

/// Gives a decoder's `fault` after so many `terms` the remedy that it has, if any.
pub(crate) fn settle_late(
    fault: &mut ReadError,
    layout: &Layout,
    options: &ReadOptions,
    terms: u64,
) {
    let ReadError::Text { problem, .. } = fault else {
        return;
    };
    // A zero among the first signs is seen by detection.
    let follows_signs = layout.format == Format::Signs && terms >= SAMPLE_LINES as u64 / 2;
    if *problem == Problem::MixedAlphabets && follows_signs {
        let as_numbers = options.without_format().threshold(Threshold::Value(0.0));
        let finding = "the input mixes 0 and -1; among Legendre symbols a zero counts as +1";
        *problem = Problem::Doubt(Doubt::new(finding).settled_by(as_numbers));
    }
    if let Problem::Doubt(doubt) = problem {
        doubt.is_from_gzip = layout.gzip;
    }
}

/// The doubt that `error` amounts to under `options`, if it has a way on.
fn doubt_of(error: &ReadError, options: &ReadOptions) -> Option<Doubt> {
    let ReadError::Text { problem, line, .. } = error else {
        return error.doubt().cloned();
    };
    let index = Doubt::new("one column counts the lines");
    let title = Doubt::new(format!("line {line} may be a title or data"));
    match *problem {
        Problem::IndexColumn(bits) => Some(index.settled_by(options.column(bits.try_into().ok()?))),
        Problem::TitleOrData(lines) => Some(title.settled_by(options.skip_lines(lines))),
        _ => error.doubt().cloned(),
    }
}

/// The end of a finding whose remedy has run into `fault`.
pub(crate) fn failure(fault: &ReadError) -> Doubt {
    Doubt::new(format!("but that reading stops at {fault}"))
}

/// Completes the remedy of `doubt` until it reads `head` and the `rest` after it with no further doubt,
/// and returns that reading. Otherwise it withdraws the remedy, and says why.
pub(crate) fn settle(doubt: &mut Doubt, mut head: Head<'_>, rest: &[u8]) -> Option<Trial> {
    doubt.is_from_gzip = head.is_from_gzip;
    head.may_grow = false;
    for _ in 0..MOST_STEPS {
        revise_rule(doubt, head, rest);
        let options = doubt.options()?;
        let fault = match draft(head, &options) {
            Ok(Some(plan)) => match plan.warnings.iter().find(|next| next.has_remedy()) {
                Some(next) => ReadError::Doubt(next.clone()),
                None => match Trial::of(plan, head, rest) {
                    (trial, Ok(())) => return Some(trial),
                    (_, Err(fault)) => fault,
                },
            },
            Ok(None) => ReadError::NoData,
            // These name their own way on.
            Err(ReadError::Foreign(_)) => return None,
            Err(refusal) => refusal,
        };
        doubt.continue_with(doubt_of(&fault, &options).unwrap_or_else(|| failure(&fault)));
    }
    doubt.remedy = None;
    None
}

/// The ends of a range, and ties, show only in many numbers. Those before a fault are enough.
fn revise_rule(doubt: &mut Doubt, head: Head<'_>, rest: &[u8]) -> Option<()> {
    let proposed = doubt.proposed_rule()?;
    let mut plan = draft(head, &proposed.on_trial()).ok()??;
    let (mut survey, _) = plan.watch.take()?;
    let (mut trial, _) = Trial::of(plan, head, rest);
    survey.learn(trial.decoder.words()?.tally);
    doubt.revise(survey.doubt(&proposed));
    Some(())
}
