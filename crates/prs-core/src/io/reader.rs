//! The reader: it settles the format of an input, and then decodes it a chunk at a time.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::detect::{byte_format, plan_text};
use super::text::TextReader;
use super::{Encoding, Format, Layout, ReadError, ReadOptions};
use crate::Sequence;

/// The most terms that are read into one sequence: 2³³, which is 1 GiB. An input may be longer
/// if it is read in parts.
pub const MAX_TERMS: u64 = 1 << 33;

/// Bytes are taken in chunks of this size, so that no result depends on how the source splits them.
const CHUNK_BYTES: usize = 1 << 16;

/// Detection gives up on a text with this many bytes above its data.
const MAX_HEAD_BYTES: usize = 1 << 24;

/// Data that begins nearer than this to the end of the head is too little to judge by.
const MIN_SAMPLE_BYTES: usize = 1024;

/// A line this long is judged by its start, and not left for later because it is cut.
const LONG_LINE_BYTES: usize = 1024;

/// Reads a whole file, detecting its format. Linear time.
///
/// ```
/// let path = std::env::temp_dir().join(format!("prs-example-{}", std::process::id()));
/// std::fs::write(&path, "1, -1, -1\n")?;
/// assert_eq!(prs_core::io::read_file(&path)?.to_string(), "+--");
/// # std::fs::remove_file(&path)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`Reader::new`] and [`Reader::read_to_end`].
pub fn read_file(path: impl AsRef<Path>) -> Result<Sequence, ReadError> {
    let file = File::open(path)?;
    let bytes = file.metadata()?.len();
    let mut reader = Reader::new(file, ReadOptions::new())?;
    if reader.layout().format == Format::Binary && bytes > MAX_TERMS / 8 {
        return Err(ReadError::TooLong);
    }
    reader.read_to_end()
}

/// Reads terms from a file or pipe of any length, in linear time and with little memory of its own.
///
/// Consecutive reads lose no term between them. A fault in the input is reported by the first read
/// that reaches it, and after that the input counts as ended.
///
/// ```
/// use prs_core::io::{ReadOptions, Reader};
/// let mut reader = Reader::new("0xC5 0x0F".as_bytes(), ReadOptions::new())?;
/// assert_eq!(format!("{:b}", reader.read_exact(5)?), "11000");
/// assert_eq!(format!("{:b}", reader.read_exact(5)?), "10100");
/// assert_eq!(reader.skip(u64::MAX)?, 6);
/// # Ok::<(), prs_core::io::ReadError>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    source: R,
    layout: Layout,
    text: Option<TextReader>,
    chunk: Vec<u8>,
    utf8: Vec<u8>,
    /// The terms of the last chunks, of which `taken` are handed out.
    decoded: Sequence,
    taken: usize,
    position: u64,
    ended: bool,
    fault: Option<ReadError>,
}

/// Appends `count` bytes, and says whether the source ended first.
fn fill(source: &mut impl Read, chunk: &mut Vec<u8>, count: usize) -> Result<bool, ReadError> {
    Ok(source.take(count as u64).read_to_end(chunk)? < count)
}

impl<R: Read> Reader<R> {
    /// Settles the format from the first 64 KiB of `source`, which needs no buffering.
    ///
    /// # Errors
    /// [`ReadError`] if the source fails, is empty, holds no data, or is ambiguous.
    pub fn new(mut source: R, options: ReadOptions) -> Result<Self, ReadError> {
        let mut chunk = Vec::with_capacity(CHUNK_BYTES);
        let mut ended = fill(&mut source, &mut chunk, CHUNK_BYTES)?;
        if chunk.is_empty() {
            return Err(ReadError::Empty);
        }
        let encoding = match options.format {
            None => Encoding::detect(&chunk),
            Some(format) if format.is_text() => {
                Encoding::detect(&chunk).or(Some((Encoding::Utf8, 0)))
            }
            Some(_) => None,
        };
        let mut utf8 = Vec::new();
        let (format, plan) = match encoding {
            None => (
                options.format.map_or_else(|| byte_format(&chunk), Ok)?,
                None,
            ),
            Some((encoding, mark_len)) => loop {
                let head = String::from_utf8_lossy(encoding.to_utf8(&chunk[mark_len..], &mut utf8));
                let plan = plan_text(whole_lines(&head, ended), &options)?;
                let is_all = ended || chunk.len() >= MAX_HEAD_BYTES;
                if let Some(plan) =
                    plan.filter(|plan| is_all || plan.sample_bytes >= MIN_SAMPLE_BYTES)
                {
                    chunk.drain(..mark_len);
                    break (plan.spelling.format(), Some(plan));
                }
                if is_all {
                    return Err(ReadError::NoData);
                }
                let more = chunk.len();
                ended = fill(&mut source, &mut chunk, more)?;
            },
        };
        if plan.is_none() && (options.column.is_some() || options.skip_lines.is_some()) {
            return Err(ReadError::NotText(format));
        }
        let layout = Layout {
            format,
            detected: options.format.is_none(),
            encoding: encoding.map(|(encoding, _)| encoding),
            bit_order: matches!(format, Format::Binary | Format::Hex).then_some(options.bit_order),
            skipped_lines: plan.map_or(0, |plan| plan.skipped_lines),
            column: options.column,
        };
        let text = plan.map(|plan| TextReader::new(plan, options));
        let decoded = Sequence::new();
        let mut reader = Self {
            source,
            layout,
            text,
            chunk,
            utf8,
            decoded,
            taken: 0,
            position: 0,
            ended,
            fault: None,
        };
        reader.decode_chunk();
        if reader.ended && reader.decoded.is_empty() {
            return Err(reader.fault.unwrap_or(ReadError::NoData));
        }
        Ok(reader)
    }

    /// How the input is being read.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The number of terms read or skipped so far.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The next `len` terms, or all that are left if they are fewer.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("0110 1".as_bytes(), ReadOptions::new())?;
    /// assert_eq!(reader.read_up_to(3)?.to_string(), "-++");
    /// assert_eq!(reader.read_up_to(3)?.to_string(), "-+");
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// [`ReadError::TooLong`] at once if `len` passes [`MAX_TERMS`], or a fault in the input.
    pub fn read_up_to(&mut self, len: usize) -> Result<Sequence, ReadError> {
        if len as u64 > MAX_TERMS {
            return Err(ReadError::TooLong);
        }
        // All that was looked at needs no copy.
        if self.taken == 0 && self.decoded.len() == len {
            self.position += len as u64;
            return Ok(std::mem::take(&mut self.decoded));
        }
        let mut terms = Sequence::new();
        self.advance(len as u64, Some(&mut terms))?;
        Ok(terms)
    }

    /// The next `len` terms. Nothing is ever padded.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("0110 1".as_bytes(), ReadOptions::new())?;
    /// assert_eq!(reader.read_exact(3)?.to_string(), "-++");
    /// assert!(reader.read_exact(3).is_err());
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// [`ReadError::TooShort`] if there are fewer, or as [`read_up_to`](Self::read_up_to).
    pub fn read_exact(&mut self, len: usize) -> Result<Sequence, ReadError> {
        let wanted = self.position.saturating_add(len as u64);
        let terms = self.read_up_to(len)?;
        if terms.len() < len {
            return Err(ReadError::TooShort {
                wanted,
                found: self.position,
            });
        }
        Ok(terms)
    }

    /// All terms that are left.
    ///
    /// # Errors
    /// [`ReadError::TooLong`] if they are more than [`MAX_TERMS`], or a fault in the input.
    pub fn read_to_end(&mut self) -> Result<Sequence, ReadError> {
        let terms = self.read_up_to(usize::try_from(MAX_TERMS).unwrap_or(usize::MAX))?;
        if self.has_more()? {
            Err(ReadError::TooLong)
        } else {
            Ok(terms)
        }
    }

    /// Passes over at most `count` terms, and returns how many there were.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("0110 1".as_bytes(), ReadOptions::new())?;
    /// assert_eq!(reader.skip(3)?, 3);
    /// assert_eq!(reader.read_to_end()?.to_string(), "-+");
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// A fault in the input.
    pub fn skip(&mut self, count: u64) -> Result<u64, ReadError> {
        self.advance(count, None)
    }

    /// How many of the next `count` terms there are. They stay to be read, and are held in memory.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("0110 1".as_bytes(), ReadOptions::new())?;
    /// assert_eq!((reader.look_ahead(3)?, reader.look_ahead(9)?), (3, 5));
    /// assert_eq!(reader.read_to_end()?.len(), 5);
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// A fault among those terms.
    pub fn look_ahead(&mut self, count: usize) -> Result<usize, ReadError> {
        if self.pending() < count && self.taken > 0 {
            self.decoded = self
                .decoded
                .view()
                .part(self.taken, self.pending())
                .to_sequence();
            self.taken = 0;
        }
        while self.pending() < count && self.read_chunk()? {}
        Ok(self.pending().min(count))
    }

    /// Cuts the rest of the input into streams of `len` terms, with no term lost between them. The
    /// terms after the last whole stream stay to be read.
    ///
    /// ```
    /// use prs_core::io::{ReadOptions, Reader};
    /// let mut reader = Reader::new("011 010 11".as_bytes(), ReadOptions::new())?;
    /// let streams: Vec<_> = reader.streams(3)?.collect::<Result<_, _>>()?;
    /// assert_eq!(format!("{:b} {:b}", streams[0], streams[1]), "011 010");
    /// assert_eq!((streams.len(), reader.skip(u64::MAX)?), (2, 2));
    /// # Ok::<(), prs_core::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// [`ReadError::ZeroLength`]. An item is an error as in [`read_up_to`](Self::read_up_to), and is
    /// then the last.
    pub fn streams(
        &mut self,
        len: usize,
    ) -> Result<impl Iterator<Item = Result<Sequence, ReadError>>, ReadError> {
        if len == 0 {
            return Err(ReadError::ZeroLength);
        }
        let mut has_failed = false;
        Ok(std::iter::from_fn(move || {
            if has_failed {
                return None;
            }
            let stream = self.whole_stream(len);
            has_failed = stream.is_err();
            stream.transpose()
        }))
    }

    fn whole_stream(&mut self, len: usize) -> Result<Option<Sequence>, ReadError> {
        let terms = self.read_up_to(len)?;
        if terms.len() == len {
            return Ok(Some(terms));
        }
        // The input has ended, so these are all that is left.
        self.position -= terms.len() as u64;
        self.decoded = terms;
        self.taken = 0;
        Ok(None)
    }

    /// The terms that are decoded and not yet handed out.
    fn pending(&self) -> usize {
        self.decoded.len() - self.taken
    }

    fn advance(&mut self, count: u64, mut terms: Option<&mut Sequence>) -> Result<u64, ReadError> {
        let mut passed = 0;
        while passed < count && self.has_more()? {
            let len = (self.pending() as u64).min(count - passed);
            if let Some(terms) = terms.as_deref_mut() {
                terms.try_reserve(len as usize)?;
                terms.append(self.decoded.view().part(self.taken, len as usize));
            }
            self.taken += len as usize;
            self.position += len;
            passed += len;
        }
        Ok(passed)
    }

    fn has_more(&mut self) -> Result<bool, ReadError> {
        while self.pending() == 0 {
            self.decoded.truncate(0);
            self.taken = 0;
            if !self.read_chunk()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds the terms of one more chunk. False at the end of the input.
    fn read_chunk(&mut self) -> Result<bool, ReadError> {
        if self.ended {
            return self.fault.take().map_or(Ok(false), Err);
        }
        self.decoded.try_reserve(8 * CHUNK_BYTES)?;
        self.chunk.clear();
        let filled = fill(&mut self.source, &mut self.chunk, CHUNK_BYTES);
        self.ended = filled.inspect_err(|_| self.ended = true)?;
        self.decode_chunk();
        Ok(true)
    }

    /// A fault is kept until the terms before it are read.
    fn decode_chunk(&mut self) {
        self.fault = self.try_decode_chunk().err();
        self.ended |= self.fault.is_some();
    }

    fn try_decode_chunk(&mut self) -> Result<(), ReadError> {
        if let (Some(text), Some(encoding)) = (&mut self.text, self.layout.encoding) {
            text.read(
                encoding.to_utf8(&self.chunk, &mut self.utf8),
                &mut self.decoded,
            )?;
            if self.ended {
                text.finish(encoding.is_cut(&self.chunk), &mut self.decoded)?;
            }
        } else if let Some(order) = self.layout.bit_order {
            self.decoded.push_bytes(&self.chunk, order);
        } else {
            let valid = self
                .chunk
                .iter()
                .position(|&byte| byte > 1)
                .unwrap_or(self.chunk.len());
            for bytes in self.chunk[..valid].chunks(64) {
                let word = bytes
                    .iter()
                    .rev()
                    .fold(0, |word, &byte| word << 1 | u64::from(byte));
                self.decoded.push_word(word, bytes.len());
            }
            if let Some(&value) = self.chunk.get(valid) {
                return Err(ReadError::Byte {
                    offset: self.position + self.pending() as u64,
                    value,
                });
            }
        }
        Ok(())
    }
}

/// `head` without a last line that the end of the chunk may have cut, unless that line is long.
fn whole_lines(head: &str, ended: bool) -> &str {
    match head.rfind(['\n', '\r']) {
        Some(end) if !ended && head.len() - end < LONG_LINE_BYTES => &head[..end],
        _ => head,
    }
}
