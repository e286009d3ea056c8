//! The bytes of an input, unpacked if they are gzip.

use std::io::Read;

use super::ReadError;
#[cfg(feature = "gzip")]
use super::gzip;

/// Bytes are taken in chunks of this size, so that no result depends on how the source splits them.
pub(crate) const CHUNK_BYTES: usize = 1 << 16;

#[derive(Debug)]
pub(crate) enum Source<R> {
    Plain(R),
    #[cfg(feature = "gzip")]
    Gzip(Box<gzip::Members<R>>),
}

impl<R: Read> Source<R> {
    /// Appends `count` bytes, and says whether the source ended first.
    pub(crate) fn fill(&mut self, buffer: &mut Vec<u8>, count: usize) -> Result<bool, ReadError> {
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

    pub(crate) fn is_gzip(&self) -> bool {
        !matches!(self, Self::Plain(_))
    }

    /// What is inside the gzip file, of which `head` is read already.
    #[cfg(feature = "gzip")]
    pub(crate) fn gzip(head: Vec<u8>, rest: R) -> Result<Self, ReadError> {
        Ok(Self::Gzip(Box::new(gzip::Members::new(head, rest))))
    }

    #[cfg(not(feature = "gzip"))]
    pub(crate) fn gzip(_head: Vec<u8>, _rest: R) -> Result<Self, ReadError> {
        Err(ReadError::Foreign(super::container::GZIP))
    }
}
