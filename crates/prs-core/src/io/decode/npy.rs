//! The header of a NumPy `.npy` file, versions 1 to 3: a Python dictionary after a signature.

use crate::io::{Dtype, ReadError, container};

const SIGNATURE: &[u8] = b"\x93NUMPY";

pub(crate) struct Header {
    pub(crate) len: usize,
    pub(crate) dtype: Dtype,
    pub(crate) numbers: u64,
    /// The numbers for each first index, if there are several dimensions.
    pub(crate) row_len: Option<u64>,
}

pub(crate) fn is_npy(head: &[u8]) -> bool {
    head.starts_with(SIGNATURE)
}

impl Header {
    pub(crate) fn parse(head: &[u8]) -> Result<Self, ReadError> {
        let truncated = || ReadError::Truncated("the header of the NumPy file".to_owned());
        let damaged = || ReadError::Damaged("the header of the NumPy file is damaged".to_owned());
        let (start, text_len) = match head[SIGNATURE.len()..] {
            [1, _, a, b, ..] => (10, u32::from_le_bytes([a, b, 0, 0])),
            [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d])),
            [] | [1..=3, ..] => return Err(truncated()),
            _ => return Err(damaged()),
        };
        let text = head[start..]
            .get(..text_len as usize)
            .ok_or_else(truncated)?;
        let dictionary = String::from_utf8_lossy(text).replace('"', "'");
        let after = |key: &str| {
            let (_, rest) = dictionary.split_once(&format!("'{key}'"))?;
            Some(rest.trim_start().strip_prefix(':')?.trim_start())
        };

        let description = after("descr").ok_or_else(damaged)?;
        let code = enclosed(description, '\'', '\'');
        let dtype = code.and_then(Dtype::named).ok_or_else(|| unread(code))?;
        let shape = after("shape").and_then(parse_shape).ok_or_else(damaged)?;
        let is_column_major = after("fortran_order")
            .ok_or_else(damaged)?
            .starts_with("True");
        if is_column_major && shape.iter().filter(|&&side| side > 1).count() > 1 {
            return Err(ReadError::Foreign(container::COLUMN_MAJOR));
        }
        let product = |sides: &[u64]| sides.iter().try_fold(1, |n, &side| side.checked_mul(n));
        Ok(Self {
            len: start + text.len(),
            dtype,
            numbers: product(&shape).ok_or_else(damaged)?,
            row_len: shape
                .get(1..)
                .filter(|rest| !rest.is_empty())
                .and_then(product),
        })
    }
}

/// Why the type with this code is not read.
fn unread(code: Option<&str>) -> ReadError {
    let lacks_order =
        |code: &str| Dtype::named(&format!("<{}", code.trim_start_matches('|'))).is_some();
    let plain = "and not plain integers, floats or booleans";
    ReadError::Damaged(match code {
        Some(code) if lacks_order(code) => {
            format!("the byte order of the NumPy type {code:?} is unknown; it needs < or >")
        }
        Some(code) => format!("the NumPy file holds the type {code:?}, {plain}"),
        None => format!("the NumPy file holds records, {plain}"),
    })
}

fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    Some(text.strip_prefix(open)?.split_once(close)?.0)
}

/// A tuple such as `(3, 4)`, `(5,)` or Python 2's `(5L,)`.
fn parse_shape(text: &str) -> Option<Vec<u64>> {
    let sides = enclosed(text, '(', ')')?.split(',').map(str::trim);
    let sides = sides.filter(|side| !side.is_empty());
    sides
        .map(|side| side.trim_end_matches('L').parse().ok())
        .collect()
}
