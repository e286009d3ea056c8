//! The reader: it settles the format of an input, and then decodes it a chunk at a time.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::decode::Decoder;
use super::decode::rule::Words;
use super::detect::remedy::{self, Trial};
use super::detect::survey::Survey;
use super::detect::{Head, draft};
use super::median::MAX_NUMBERS;
use super::source::{CHUNK_BYTES, Source};
use super::{
    Doubt, Format, Layout, MAX_TERMS, Median, ReadError, ReadOptions, Threshold, container,
};
use crate::Sequence;

/// Detection gives up on a text with this many bytes above its data.
const MAX_HEAD_BYTES: usize = 1 << 24;

/// Reads a whole file, detecting its format. Linear time. A [`Reader`] also gives warnings.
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
    if reader.layout().is_raw() && bytes > MAX_TERMS / 8 {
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
    source: Source<R>,
    layout: Layout,
    warnings: Vec<Doubt>,
    /// How many of them are not about the rule, which is judged anew as its numbers come.
    lasting_warnings: usize,
    decoder: Decoder,
    /// The bytes that are read and not yet decoded.
    buffer: Vec<u8>,
    /// The terms of the last chunks, of which `taken` are handed out.
    decoded: Sequence,
    taken: usize,
    position: u64,
    ended: bool,
    fault: Option<ReadError>,
    options: ReadOptions,
    /// The first numbers with their rule, and how many the warnings rest on.
    watch: Option<(Survey, ReadOptions)>,
    reviewed: u64,
    /// The reading that the first warning proposes, for as long as it holds.
    trial: Option<Trial>,
}

impl<R: Read> Reader<R> {
    /// Settles the format from the first 64 KiB of `source`, which needs no buffering. A refusal
    /// reads up to 32 MiB more to try its remedy, unless the options are [hurried](ReadOptions::hurried).
    ///
    /// # Errors
    /// [`ReadError`] if the source fails, is empty, holds no data, or is ambiguous.
    pub fn new(source: R, options: ReadOptions) -> Result<Self, ReadError> {
        let mut reader = Self::open(source, options)?;
        if let Some(median) = options.median {
            let caveat = median.caveat("the median of all inputs");
            reader
                .warnings
                .insert(reader.lasting_warnings, Doubt::new(caveat));
            reader.lasting_warnings += 1;
        } else if options.lacks_median() {
            reader.settle_median()?;
        }
        while options.has_line_streams && reader.layout().line_terms.is_none() {
            if reader.decoded.len() as u64 > MAX_TERMS {
                return Err(ReadError::TooLong);
            }
            if !reader.read_chunk()? {
                break;
            }
        }
        if reader.ended && reader.decoded.is_empty() && !reader.decoder.has_backlog() {
            let lack = match reader.numbers_read() {
                0 => ReadError::NoData,
                _ => ReadError::TooShort {
                    wanted: 1,
                    found: 0,
                },
            };
            return Err(reader.fault.unwrap_or(lack));
        }
        Ok(reader)
    }

    /// All numbers of `source`, for a median that has `room` for so many more.
    pub(crate) fn numbers(
        source: R,
        options: ReadOptions,
        room: usize,
    ) -> Result<Vec<f64>, ReadError> {
        let mut reader = Self::open(source, options.threshold(Threshold::Median))?;
        let numbers = reader.take_numbers();
        // One that is past the limit is a fault, and is not counted.
        if reader.numbers_read() + u64::from(numbers.is_err()) > room as u64 {
            return Err(ReadError::Options(format!(
                "a median is limited to {MAX_NUMBERS} numbers; give the threshold as a number"
            )));
        }
        numbers
    }

    fn open(mut file: R, options: ReadOptions) -> Result<Self, ReadError> {
        options.validate()?;
        let mut buffer = Vec::with_capacity(2 * CHUNK_BYTES);
        let mut ended = Source::Plain(&mut file).fill(&mut buffer, CHUNK_BYTES)?;
        let mut source = if container::is_gzip(&buffer) && options.format != Some(Format::Binary) {
            let mut unpacked = Source::gzip(std::mem::take(&mut buffer), file)?;
            ended = unpacked.fill(&mut buffer, CHUNK_BYTES)?;
            unpacked
        } else {
            Source::Plain(file)
        };
        if buffer.is_empty() {
            return Err(ReadError::Empty);
        }
        let (mut plan, head) = loop {
            let head = Head {
                bytes: &buffer,
                is_all: ended,
                may_grow: !ended && buffer.len() < MAX_HEAD_BYTES,
                is_from_gzip: source.is_gzip(),
            };
            match draft(head, &options) {
                Ok(Some(plan)) => break (plan, head),
                Ok(None) => {
                    let more = buffer.len();
                    ended = source.fill(&mut buffer, more)?;
                }
                Err(mut refusal) => {
                    remedy::settle_refusal(&mut refusal, &options, head, &mut source)?;
                    return Err(refusal);
                }
            }
        };
        // The trial of the first goes on beside the reading.
        let warnings = plan.warnings.iter_mut().rev();
        let trial = warnings.fold(None, |_, warning| remedy::settle(warning, head, &[]));
        plan.layout.gzip = source.is_gzip();
        buffer.drain(..plan.header_len);
        let mut reader = Self {
            source,
            layout: plan.layout,
            lasting_warnings: plan.warnings.len(),
            warnings: plan.warnings,
            decoder: plan.decoder,
            buffer,
            decoded: Sequence::new(),
            taken: 0,
            position: 0,
            ended,
            fault: None,
            options,
            watch: plan.watch,
            reviewed: 0,
            trial,
        };
        reader.decode_chunk();
        Ok(reader)
    }

    fn numbers_read(&mut self) -> u64 {
        self.decoder.words().map_or(0, |words| words.tally.count)
    }

    /// Reads to the end, and gives the numbers that wait for their median.
    fn take_numbers(&mut self) -> Result<Vec<f64>, ReadError> {
        while self.read_chunk()? {}
        Ok(self.decoder.words().map_or(Vec::new(), Words::take_held))
    }

    /// Reads all numbers, and puts their terms in place of the stand-ins.
    fn settle_median(&mut self) -> Result<(), ReadError> {
        let numbers = self.take_numbers()?;
        if !numbers.is_empty() {
            let median =
                Median::of(&numbers).map_err(|ties| ReadError::Doubt(Doubt::on_numbers(ties)))?;
            let terms = numbers.iter().map(|&number| median.is_plus(number));
            self.decoded = terms.collect();
            self.layout.median = Some(median);
            self.warnings
                .push(Doubt::new(median.caveat("their median")));
        }
        Ok(())
    }

    /// How the input is being read.
    pub fn layout(&self) -> Layout {
        match &self.decoder {
            Decoder::Bytes(_) => self.layout,
            Decoder::Text(text) => Layout {
                passed_lines: self.layout.skipped_lines as u64 + text.passed_lines,
                closing_line: text.closing_line,
                line_terms: text.line_terms(),
                ..self.layout
            },
        }
    }

    /// What the input casts doubt on. Show these beside any verdict on its terms. Ask after reading:
    /// whether numbers suit their rule may show only then.
    pub fn warnings(&self) -> &[Doubt] {
        &self.warnings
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
            let found = self.position;
            return Err(ReadError::TooShort { wanted, found });
        }
        Ok(terms)
    }

    /// All terms that are left.
    ///
    /// # Errors
    /// [`ReadError::TooLong`] if they are more than [`MAX_TERMS`], or a fault in the input.
    pub fn read_to_end(&mut self) -> Result<Sequence, ReadError> {
        let terms = self.read_up_to(usize::try_from(MAX_TERMS).unwrap_or(usize::MAX))?;
        match self.has_more()? {
            true => Err(ReadError::TooLong),
            false => Ok(terms),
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
    #[doc(hidden)]
    pub fn look_ahead(&mut self, count: usize) -> Result<usize, ReadError> {
        if self.pending() < count && self.taken > 0 {
            let pending = self.decoded.view().part(self.taken, self.pending());
            self.decoded = pending.to_sequence();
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
        if self.ended && !self.decoder.has_backlog() {
            return self.fault.take().map_or(Ok(false), Err);
        }
        self.decoded.try_reserve(8 * CHUNK_BYTES)?;
        if !self.decoder.has_backlog() {
            let kept = self.buffer.len();
            let filled = self.source.fill(&mut self.buffer, CHUNK_BYTES);
            self.ended = filled.inspect_err(|_| self.ended = true)?;
            if let Some(trial) = &mut self.trial
                && let Err(fault) = trial.read(&self.buffer[kept..], self.ended)
            {
                self.warnings[0].continue_with(remedy::failure(&fault));
                self.trial = None;
            }
            self.decode_chunk();
        } else if let Err(fault) = self.decoder.decode_backlog(&mut self.decoded) {
            self.fault = Some(fault);
            self.ended = true;
        } else {
            self.review_rule();
        }
        Ok(true)
    }

    /// A fault is kept until the terms before it are read.
    fn decode_chunk(&mut self) {
        let Self {
            buffer, decoded, ..
        } = self;
        self.fault = self.decoder.decode(buffer, self.ended, decoded).err();
        let terms = self.position + self.pending() as u64;
        if let Some(fault) = &mut self.fault {
            remedy::settle_late(fault, &self.layout, &self.options, terms);
        }
        self.review_rule();
        self.ended |= self.fault.is_some();
    }

    /// Judges the rule anew whenever the count of the numbers has doubled, and at their end.
    fn review_rule(&mut self) {
        let (Some((survey, options)), Some(words)) = (&mut self.watch, self.decoder.words()) else {
            return;
        };
        if words.tally.count < 2 * self.reviewed && !self.ended {
            return;
        }
        self.reviewed = words.tally.count;
        let ties = survey.doubt_of_ties(&words.tally);
        if let Some(refusal) = ties.filter(|_| !survey.are_whole()) {
            // The terms so far have the bias too.
            self.decoded.truncate(self.taken);
            self.fault.get_or_insert(ReadError::Doubt(refusal));
            self.ended = true;
        } else {
            survey.learn(words.tally);
            self.warnings.truncate(self.lasting_warnings);
            self.warnings.extend(survey.warning(options));
        }
    }
}
