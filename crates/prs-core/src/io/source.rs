//! The bytes of an input, unpacked if they are gzip.

use std::io::Read;

use super::{ReadError, container};

/// Bytes are taken in chunks of this size, so that no result depends on how the source splits them.
pub(super) const CHUNK_BYTES: usize = 1 << 16;

#[derive(Debug)]
pub(super) enum Source<R> {
    Plain(R),
    #[cfg(feature = "gzip")]
    Gzip(Box<gzip::Unpacker<R>>),
}

impl<R: Read> Source<R> {
    /// Appends `count` bytes, and says whether the source ended first.
    pub(super) fn fill(&mut self, buffer: &mut Vec<u8>, count: usize) -> Result<bool, ReadError> {
        let filled = match self {
            Self::Plain(source) => source.take(count as u64).read_to_end(buffer)?,
            #[cfg(feature = "gzip")]
            Self::Gzip(source) => {
                let filled = source.take(count as u64).read_to_end(buffer);
                filled.map_err(gzip::explain)?
            }
        };
        Ok(filled < count)
    }

    pub(super) fn is_gzip(&self) -> bool {
        !matches!(self, Self::Plain(_))
    }

    /// What is inside the gzip file, of which `head` is read already.
    #[cfg(feature = "gzip")]
    pub(super) fn unpacked(self, head: Vec<u8>) -> Result<Self, ReadError> {
        match self {
            Self::Plain(rest) => Ok(Self::Gzip(Box::new(gzip::unpacker(head, rest)))),
            Self::Gzip(_) => Err(ReadError::Foreign(container::WRAPPED_IN_GZIP)),
        }
    }

    #[cfg(not(feature = "gzip"))]
    pub(super) fn unpacked(self, _head: Vec<u8>) -> Result<Self, ReadError> {
        Err(ReadError::Foreign(container::GZIP))
    }
}

#[cfg(feature = "gzip")]
mod gzip {
    use std::io::{self, Chain, Cursor, ErrorKind, Read};

    use flate2::read::MultiGzDecoder;

    use super::ReadError;

    pub(super) type Unpacker<R> = MultiGzDecoder<Chain<Cursor<Vec<u8>>, R>>;

    pub(super) fn unpacker<R: Read>(head: Vec<u8>, rest: R) -> Unpacker<R> {
        MultiGzDecoder::new(Cursor::new(head).chain(rest))
    }

    pub(super) fn explain(error: io::Error) -> ReadError {
        match error.kind() {
            ErrorKind::UnexpectedEof => ReadError::Truncated("the gzip data".to_owned()),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                ReadError::Damaged(format!("the gzip data is damaged: {error}"))
            }
            _ => ReadError::Io(error),
        }
    }
}
