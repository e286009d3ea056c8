//! The bytes of an input, unpacked if they are gzip.

use std::io::Read;

use super::ReadError;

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

#[cfg(feature = "gzip")]
mod gzip {
    use std::io::{self, BufRead, BufReader, Chain, Cursor, ErrorKind, Read};

    use flate2::bufread::GzDecoder;

    use super::{CHUNK_BYTES, ReadError};

    type Packed<R> = BufReader<Chain<Cursor<Vec<u8>>, R>>;

    /// The members of a file, one after another. Zeros may follow each, as on a tape or a card.
    #[derive(Debug)]
    pub(crate) struct Members<R>(Option<GzDecoder<Packed<R>>>);

    impl<R: Read> Members<R> {
        pub(crate) fn new(head: Vec<u8>, rest: R) -> Self {
            let packed = BufReader::with_capacity(CHUNK_BYTES, Cursor::new(head).chain(rest));
            Self(Some(GzDecoder::new(packed)))
        }
    }

    impl<R: Read> Read for Members<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            while let Some(member) = &mut self.0 {
                let read = member.read(buffer)?;
                if read > 0 || buffer.is_empty() {
                    return Ok(read);
                }
                let rest = member.get_mut().fill_buf()?;
                match rest.iter().take_while(|&&byte| byte == 0).count() {
                    0 if rest.is_empty() => self.0 = None,
                    0 => self.0 = self.0.take().map(|done| GzDecoder::new(done.into_inner())),
                    zeros => member.get_mut().consume(zeros),
                }
            }
            Ok(0)
        }
    }

    pub(crate) fn explain(error: io::Error) -> ReadError {
        match error.kind() {
            ErrorKind::UnexpectedEof => ReadError::Truncated("the gzip data".to_owned()),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                ReadError::Damaged(format!("the gzip data is damaged: {error}"))
            }
            _ => ReadError::Io(error),
        }
    }
}
