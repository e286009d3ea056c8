//! Whether an input is a container, text or bytes.

use super::encoding::{self, is_stuck, is_surely_text};
use super::plan::{Head, Plan};
use super::{bytes, text};
use crate::io::decode::Decoder;
use crate::io::decode::npy::is_npy;
use crate::io::{Doubt, Encoding, Format, Problem, ReadError, ReadOptions, container};

/// The plan, or `None` if it needs a longer head. No remedy in it has been tried.
pub(crate) fn draft(
    head: Head<'_>,
    options: &ReadOptions,
) -> Result<Option<Plan<Decoder>>, ReadError> {
    let container = container::find(head.bytes);
    let is_raw = options.format == Some(Format::Binary);
    match container {
        Some(name) if head.is_from_gzip && name != container::TAR => {
            return Err(ReadError::Foreign(container::WRAPPED_IN_GZIP));
        }
        Some(name) if !is_raw => return Err(ReadError::Foreign(name)),
        _ => {}
    }
    let is_npy = is_npy(head.bytes);
    let detected = encoding::detect(head.bytes).filter(|_| !is_npy);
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
        plan.warnings =
            vec![Doubt::new(finding).settled_by(ReadOptions::new().bit_order(options.bit_order))];
    }
    Ok(Some(plan.map(Decoder::Bytes)))
}
