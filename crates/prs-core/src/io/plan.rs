//! Settles how an input is read, from its start, and tries each remedy before it is offered.

use super::decoder::Decoder;
use super::doubt::Remedy;
use super::{
    Doubt, Encoding, Format, Layout, Problem, ReadError, ReadOptions, bytes, container, text,
};
use crate::Sequence;

/// A remedy may lead to another doubt with its own: the format, then a column, then a width.
const MOST_REMEDY_STEPS: usize = 4;

/// The first bytes of an input.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    pub(super) bytes: &'a [u8],
    /// Whether they are the whole input.
    pub(super) is_all: bool,
    /// Whether a plan may wait for a longer head.
    pub(super) may_grow: bool,
    pub(super) is_from_gzip: bool,
}

pub(super) struct Plan<D> {
    pub(super) decoder: D,
    pub(super) layout: Layout,
    pub(super) warnings: Vec<Doubt>,
    /// The bytes at the start that the decoder must not see.
    pub(super) header_len: usize,
}

impl<D> Plan<D> {
    pub(super) fn new(decoder: D, layout: Layout) -> Self {
        Self {
            decoder,
            layout,
            warnings: Vec::new(),
            header_len: 0,
        }
    }

    pub(super) fn warning(mut self, doubts: impl IntoIterator<Item = Doubt>) -> Self {
        self.warnings.extend(doubts);
        self
    }

    pub(super) fn map<E>(self, wrap: impl FnOnce(D) -> E) -> Plan<E> {
        Plan {
            decoder: wrap(self.decoder),
            layout: self.layout,
            warnings: self.warnings,
            header_len: self.header_len,
        }
    }
}

/// The plan, or `None` if it needs a longer head.
pub(super) fn plan(
    head: Head<'_>,
    options: &ReadOptions,
) -> Result<Option<Plan<Decoder>>, ReadError> {
    let mut drafted = draft(head, options);
    match &mut drafted {
        Ok(None) => {}
        Ok(Some(plan)) => {
            plan.layout.gzip = head.is_from_gzip;
            plan.warnings
                .iter_mut()
                .for_each(|doubt| try_remedy(doubt, head));
        }
        Err(error) => error
            .doubt_mut()
            .into_iter()
            .for_each(|doubt| try_remedy(doubt, head)),
    }
    drafted
}

fn draft(head: Head<'_>, options: &ReadOptions) -> Result<Option<Plan<Decoder>>, ReadError> {
    let container = container::find(head.bytes).map(|container| container.name);
    let is_raw = options.format == Some(Format::Binary);
    match container {
        Some(name) if head.is_from_gzip && name != container::TAR => {
            return Err(ReadError::Foreign(container::WRAPPED_IN_GZIP));
        }
        Some(name) if !is_raw => return Err(ReadError::Foreign(name)),
        _ => {}
    }
    let is_npy = bytes::is_npy(head.bytes);
    let detected = Encoding::detect(head.bytes).filter(|_| !is_npy);
    let encoding = match options.format {
        Some(format) if format.is_text() => detected.or(Some((Encoding::Utf8, 0))),
        None if options.dtype.is_none() => detected,
        _ => None,
    };
    if let Some((encoding, mark_len)) = encoding {
        let plan = text::plan(head, encoding, mark_len, options).map_err(|error| match error {
            ReadError::NoData if is_stuck(head.bytes) => {
                let finding =
                    "the input is a few letters over and over, as a stuck source may give";
                Problem::Doubt(Doubt::new(finding).settled_by(options.format(Format::Binary)))
                    .at(1, 1)
            }
            other => other,
        })?;
        return Ok(plan.map(|plan| plan.map(|decoder| Decoder::Text(Box::new(decoder)))));
    }
    let mut plan = bytes::plan(head.bytes, options)?;
    let other_kind = container
        .or((is_npy && is_raw).then_some("a NumPy file"))
        .or(detected
            .filter(|&(encoding, _)| is_surely_text(head.bytes, encoding))
            .map(|_| "text"));
    if let Some(kind) = other_kind {
        let finding = format!("the input looks like {kind}, but its bytes are read as they are");
        plan.warnings = vec![Doubt::new(finding).settled_by(detecting(options))];
    }
    Ok(Some(plan.map(Decoder::Bytes)))
}

fn detecting(options: &ReadOptions) -> ReadOptions {
    ReadOptions::new().bit_order(options.bit_order)
}

/// Whether there are enough bytes to tell, and nearly no other than those of text.
fn is_surely_text(bytes: &[u8], encoding: Encoding) -> bool {
    const LEAST_BYTES: usize = 64;
    let mut text = Vec::new();
    encoding.append_utf8(bytes, &mut text);
    let is_plain = |byte: &&u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    bytes.len() >= LEAST_BYTES
        && !is_stuck(bytes)
        && 10 * text.iter().filter(is_plain).count() >= 9 * text.len()
}

/// Whether packed bytes only happen to be text, as one word of 32 bits over and over may be.
fn is_stuck(bytes: &[u8]) -> bool {
    const WORD_BYTES: usize = 4;
    let is_letter = |byte: &u8| byte.is_ascii_graphic() && !byte.is_ascii_digit();
    let repeats =
        bytes.len() >= 2 * WORD_BYTES && bytes[WORD_BYTES..] == bytes[..bytes.len() - WORD_BYTES];
    repeats && bytes[..WORD_BYTES].iter().all(is_letter)
}

/// Whether `plan` fails before its first term.
fn fails_at_once(plan: &mut Plan<Decoder>, head: Head<'_>) -> bool {
    let mut buffer = head.bytes[plan.header_len..].to_vec();
    let mut terms = Sequence::new();
    let decoded = plan.decoder.decode(&mut buffer, head.is_all, &mut terms);
    decoded.is_err() && terms.is_empty() && !plan.decoder.has_backlog()
}

/// Completes the remedy of `doubt` until the head reads with no further doubt, or withdraws it.
fn try_remedy(doubt: &mut Doubt, head: Head<'_>) {
    let head = Head {
        may_grow: false,
        ..head
    };
    for _ in 0..MOST_REMEDY_STEPS {
        let options = match &mut doubt.remedy {
            None => return,
            Some(Remedy::Filter { is_after_gzip, .. }) => {
                *is_after_gzip = head.is_from_gzip;
                return;
            }
            Some(Remedy::Options(options)) => **options,
        };
        let next = match draft(head, &options) {
            Ok(None) => break,
            Ok(Some(mut plan)) => {
                let fails = fails_at_once(&mut plan, head);
                match plan
                    .warnings
                    .into_iter()
                    .find(|warning| warning.remedy.is_some())
                {
                    Some(next) => next,
                    None if fails => break,
                    None => return,
                }
            }
            // These name their own way on.
            Err(ReadError::Foreign(_)) => return,
            Err(ReadError::Text {
                problem: Problem::IndexColumn(column),
                ..
            }) => Doubt::new("one column counts the lines")
                .settled_by(column.try_into().ok().map(|column| options.column(column))),
            Err(error) => match error.doubt() {
                Some(next) => next.clone(),
                None => break,
            },
        };
        doubt.continue_with(next);
    }
    doubt.remedy = None;
}
