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

/// All that has been seen of an input.
#[derive(Clone, Copy)]
struct Seen<'a> {
    head: Head<'a>,
    /// What follows the head, and whether the input ends with that.
    rest: &'a [u8],
    is_all: bool,
}

/// A reading whose terms are thrown away.
#[derive(Debug)]
pub(crate) struct Trial {
    decoder: Decoder,
    buffer: Vec<u8>,
    terms: Sequence,
    chunks_left: usize,
}

impl Trial {
    fn of(plan: Plan<Decoder>, seen: Seen<'_>) -> (Self, Result<(), ReadError>) {
        let mut trial = Self {
            decoder: plan.decoder,
            buffer: Vec::new(),
            terms: Sequence::new(),
            chunks_left: 1 + MOST_TRIED_BYTES / CHUNK_BYTES,
        };
        let mut chunks = [&seen.head.bytes[plan.header_len..]]
            .into_iter()
            .chain(seen.rest.chunks(CHUNK_BYTES));
        let read = chunks.try_for_each(|chunk| trial.read(chunk, false));
        let read = read.and_then(|()| {
            if seen.is_all {
                trial.read(&[], true)
            } else {
                Ok(())
            }
        });
        (trial, read)
    }

    /// Goes on with the next chunk, unless it has read enough.
    pub(crate) fn read(&mut self, chunk: &[u8], is_last: bool) -> Result<(), ReadError> {
        if self.chunks_left > 0 {
            self.chunks_left -= 1;
            self.buffer.extend(chunk);
            self.decoder
                .decode(&mut self.buffer, is_last, &mut self.terms)?;
        }
        while self.chunks_left > 0 && self.decoder.has_backlog() {
            self.chunks_left -= 1;
            self.decoder.decode_backlog(&mut self.terms)?;
        }
        self.terms.truncate(0);
        Ok(())
    }
}

/// `refusal` with a remedy that has read the rest of `source` too, or with none.
pub(crate) fn settle_refusal(
    mut refusal: ReadError,
    options: &ReadOptions,
    head: Head<'_>,
    source: &mut Source<impl Read>,
) -> ReadError {
    let Some(mut doubt) = doubt_of(&refusal, options) else {
        return refusal;
    };
    let first_remedy = doubt.options();
    let mut rest = Vec::new();
    let reads_on = first_remedy.is_some() && !head.is_all && !options.is_hurried;
    let is_all = match reads_on.then(|| source.fill(&mut rest, MOST_TRIED_BYTES)) {
        Some(Err(fault)) => return fault,
        Some(Ok(ended)) => ended,
        None => head.is_all,
    };
    settle(
        &mut doubt,
        Seen {
            head,
            rest: &rest,
            is_all,
        },
    );
    doubt.is_from_gzip = head.is_from_gzip;
    match &mut refusal {
        ReadError::Text {
            problem: Problem::IndexColumn(_) | Problem::TitleOrData(_),
            ..
        } if doubt.options() == first_remedy => {}
        ReadError::Text { problem, .. } => *problem = Problem::Doubt(doubt),
        other => *other = ReadError::Doubt(doubt),
    }
    refusal
}

/// Tries their remedies on the head, and returns the trial of the first, to go on beside the reading.
/// The remedy of a warning about the rule follows the numbers as they are read.
pub(crate) fn settle_warnings(warnings: &mut [Doubt], head: Head<'_>) -> Option<Trial> {
    let seen = Seen {
        head,
        rest: &[],
        is_all: head.is_all,
    };
    let mut first = None;
    for warning in warnings.iter_mut().rev() {
        first = (!warning.is_about_rule)
            .then(|| settle(warning, seen))
            .flatten();
        warning.is_from_gzip = head.is_from_gzip;
    }
    first
}

/// A decoder's `fault` after so many `terms`, with any remedy that it has.
pub(crate) fn of_late_fault(
    mut fault: ReadError,
    layout: &Layout,
    options: &ReadOptions,
    terms: u64,
) -> ReadError {
    if let ReadError::Text { problem, .. } = &mut fault {
        // A zero among the first signs is seen by detection.
        if *problem == Problem::MixedAlphabets
            && layout.format == Format::Signs
            && terms >= SAMPLE_LINES as u64 / 2
        {
            let as_numbers = options.without_format().threshold(Threshold::Value(0.0));
            let finding =
                "the input mixes 0 and -1; if these are Legendre symbols, a zero counts as +1";
            *problem = Problem::Doubt(Doubt::new(finding).settled_by(as_numbers));
        }
        if let Problem::Doubt(doubt) = problem {
            doubt.is_from_gzip = layout.gzip;
        }
    }
    fault
}

/// The doubt that `error` amounts to under `options`, if it has a way on.
fn doubt_of(error: &ReadError, options: &ReadOptions) -> Option<Doubt> {
    let ReadError::Text { problem, line, .. } = error else {
        return error.doubt().cloned();
    };
    let (finding, remedy) = match *problem {
        Problem::IndexColumn(other) => (
            "one column counts the lines".to_owned(),
            options.column(other.try_into().ok()?),
        ),
        Problem::TitleOrData(lines) => (
            format!("line {line} may be a title or data"),
            options.skip_lines(lines),
        ),
        _ => return error.doubt().cloned(),
    };
    Some(Doubt::new(finding).settled_by(remedy))
}

/// The end of a finding whose remedy has run into `fault`.
pub(crate) fn failure(fault: &ReadError) -> Doubt {
    Doubt::new(format!("but that reading stops at {fault}"))
}

/// Completes the remedy of `doubt` until it reads all that was `seen` with no further doubt, and
/// returns that reading. Otherwise it withdraws the remedy, and says why.
fn settle(doubt: &mut Doubt, seen: Seen<'_>) -> Option<Trial> {
    let head = Head {
        may_grow: false,
        ..seen.head
    };
    for _ in 0..MOST_STEPS {
        if !seen.rest.is_empty() {
            revise_rule(doubt, Seen { head, ..seen });
        }
        let options = doubt.options()?;
        let fault = match draft(head, &options) {
            Ok(Some(plan)) => {
                // More numbers than those of the head have chosen the rule.
                let is_open = |warning: &&Doubt| warning.remedy.is_some() && !warning.is_about_rule;
                if let Some(next) = plan.warnings.iter().find(is_open) {
                    doubt.continue_with(next.clone());
                    continue;
                }
                match Trial::of(plan, seen) {
                    (trial, Ok(())) => return Some(trial),
                    (_, Err(fault)) => fault,
                }
            }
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
fn revise_rule(doubt: &mut Doubt, seen: Seen<'_>) -> Option<()> {
    let proposed = doubt.proposed_rule()?;
    let mut plan = draft(seen.head, &proposed.on_trial()).ok()??;
    let (mut survey, _) = plan.watch.take()?;
    let (mut trial, _) = Trial::of(plan, seen);
    survey.learn(trial.decoder.words()?.tally);
    doubt.revise(survey.doubt(&proposed));
    Some(())
}
