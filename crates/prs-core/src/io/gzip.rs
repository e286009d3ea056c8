//! The content of a gzip file, RFC 1952.

use std::io::{self, BufRead, BufReader, Chain, Cursor, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::ReadError;

type Packed<R> = BufReader<Chain<Cursor<Vec<u8>>, R>>;

/// The members of a file, one after another. Zeros may follow each, as on a tape or a card.
#[derive(Debug)]
pub(crate) struct Members<R>(Option<GzDecoder<Packed<R>>>);

impl<R: Read> Members<R> {
    pub(crate) fn new(head: Vec<u8>, rest: R) -> Self {
        let packed = BufReader::new(Cursor::new(head).chain(rest));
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
