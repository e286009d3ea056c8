//! One strict grammar for each form. A decoder is told what it reads, and guesses nothing: each line
//! is data, belongs to the form, or is an error with its number.

pub(crate) mod base64;
pub(crate) mod blocks;
pub(crate) mod bytes;
pub(crate) mod csv;
mod decimal_kernel;
pub(crate) mod dump;
pub(crate) mod dump_row;
mod hex;
mod kernel;
pub(crate) mod label;
pub(crate) mod lines;
pub(crate) mod mask;
pub(crate) mod npy;
pub(crate) mod remark;
pub(crate) mod rule;
pub(crate) mod scanner;
pub(crate) mod text;
pub(crate) mod token;

use self::bytes::ByteDecoder;
use self::rule::Words;
use self::text::TextDecoder;
use super::ReadError;
use crate::Sequence;

#[derive(Debug)]
pub(crate) enum Decoder {
    Bytes(ByteDecoder),
    Text(Box<TextDecoder>),
}

impl Decoder {
    /// Appends the terms of `buffer`, and leaves there what has to wait for more.
    pub(crate) fn decode(
        &mut self,
        buffer: &mut Vec<u8>,
        is_last: bool,
        terms: &mut Sequence,
    ) -> Result<(), ReadError> {
        match self {
            Self::Text(text) => text.decode(buffer, is_last, terms),
            Self::Bytes(bytes) => bytes.decode(buffer, is_last, terms),
        }
    }

    /// Whether there are more terms without more bytes.
    pub(crate) fn has_backlog(&self) -> bool {
        matches!(self, Self::Text(text) if text.has_backlog())
    }

    /// Appends about a chunk of those terms.
    pub(crate) fn decode_backlog(&mut self, terms: &mut Sequence) -> Result<(), ReadError> {
        match self {
            Self::Text(text) => text.decode_backlog(terms),
            Self::Bytes(_) => Ok(()),
        }
    }

    /// What turns its numbers into terms, if it reads numbers.
    pub(crate) fn words(&mut self) -> Option<&mut Words> {
        match self {
            Self::Bytes(bytes) => bytes.words(),
            Self::Text(text) => text.words(),
        }
    }
}
