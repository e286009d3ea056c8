//! What turns the bytes of an input into terms, a chunk at a time.

use super::ReadError;
use super::bytes::ByteDecoder;
use super::text::TextDecoder;
use super::words::Words;
use crate::Sequence;

#[derive(Debug)]
pub(super) enum Decoder {
    Bytes(ByteDecoder),
    Text(Box<TextDecoder>),
}

impl Decoder {
    /// Appends the terms of `buffer`, and leaves there what has to wait for more.
    pub(super) fn decode(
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
    pub(super) fn has_backlog(&self) -> bool {
        matches!(self, Self::Text(text) if text.has_backlog())
    }

    /// What turns its numbers into terms, if it reads numbers.
    pub(super) fn words(&mut self) -> Option<&mut Words> {
        match self {
            Self::Bytes(bytes) => bytes.words(),
            Self::Text(text) => text.words(),
        }
    }
}
