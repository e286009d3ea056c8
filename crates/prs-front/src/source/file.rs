//! A file or pipe that is being read.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{fmt, thread};

use anyhow::{Context, Result, anyhow, ensure};
use prs_bounds::Sequence;
use prs_bounds::prs_core::io::{Layout, Problem, ReadError, ReadOptions, Reader, Setting};

use super::Tap;
use super::heeding::Heeding;
use super::input::Provenance;
use super::pipe::{Patience, Pipe};
use crate::caller::{Caller, Dialect};

/// How far the unused rest of an input is counted. That of a pipe may never end.
const MOST_COUNTED_OF_PIPE: u64 = 1 << 28;
const MOST_COUNTED_OF_TEXT_FILE: u64 = 1 << 32;
const MOST_COUNTED_OF_TAP: u64 = 1 << 20;
const COUNTING_STEP: u64 = 1 << 12;

pub(super) struct BitFile {
    pub(super) name: Name,
    reader: Reader<Box<dyn Read + Send>>,
    /// The size, if it is a regular file.
    bytes: Option<u64>,
    /// It shares its place in a regular file with the reader.
    handle: Option<File>,
    /// The bits that the reader has never seen, as the handle was moved past them.
    jumped: u64,
    patience: Patience,
    caller: Caller,
}

/// What messages call an input.
pub(super) enum Name {
    Path(PathBuf),
    StandardInput,
    Content,
    Tap(String),
}

/// The bits after those that were used.
#[derive(Clone, Copy)]
pub(super) struct Rest {
    pub(super) bits: u64,
    /// Whether that is all of them.
    pub(super) is_complete: bool,
}

/// The input ended or failed before it was used up. Unlike a fault in its text, that casts no doubt
/// on what was read before.
#[derive(Debug)]
pub struct CutOff(pub(super) String);

impl fmt::Display for CutOff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for CutOff {}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// What reports call the file at `path`.
pub fn name_of(path: &Path) -> String {
    Name::of(path).to_string()
}

impl BitFile {
    pub(super) fn open(
        path: &Path,
        options: ReadOptions,
        patience: &Patience,
        caller: &Caller,
    ) -> Result<Self> {
        let name = Name::of(path);
        let piped = |name: Name, pipe: Pipe| {
            let options = options.hurried();
            Self::new(name, Box::new(pipe), None, options, patience, caller)
        };
        if is_standard_input(path) {
            return piped(name, Pipe::new(io::stdin(), patience, &caller.cancel)?);
        }
        ensure!(!path.is_dir(), "{name} is a directory, not a file");
        if !path.is_file() {
            let file = (caller.open_pipe)(path).with_context(|| format!("cannot open {name}"))?;
            return piped(name, Pipe::new(file, patience, &caller.cancel)?);
        }
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        // Files of the kernel, as in /proc, claim to be empty.
        let bytes = Some(file.metadata()?.len()).filter(|&bytes| bytes > 0);
        let handle = file.try_clone().ok();
        let source = Box::new(Heeding::new(file, &caller.cancel));
        let opened = Self::new(name, source, bytes, options, patience, caller)?;
        Ok(Self { handle, ..opened })
    }

    pub(super) fn of_content(
        content: Arc<[u8]>,
        options: ReadOptions,
        caller: &Caller,
    ) -> Result<Self> {
        let bytes = Some(content.len() as u64);
        let source = Box::new(Heeding::new(Cursor::new(content), &caller.cancel));
        Self::new(
            Name::Content,
            source,
            bytes,
            options,
            &Patience::default(),
            caller,
        )
    }

    pub(super) fn of_tap(tap: Tap, options: ReadOptions, caller: &Caller) -> Result<Self> {
        let source = Box::new(Heeding::new((tap.open)(), &caller.cancel));
        let name = Name::Tap(tap.name);
        Self::new(
            name,
            source,
            None,
            options.hurried(),
            &Patience::default(),
            caller,
        )
    }

    fn new(
        name: Name,
        source: Box<dyn Read + Send>,
        bytes: Option<u64>,
        options: ReadOptions,
        patience: &Patience,
        caller: &Caller,
    ) -> Result<Self> {
        let reader =
            Reader::new(source, options).map_err(|error| name.explain(&error, caller.dialect))?;
        Ok(Self {
            name,
            reader,
            bytes,
            handle: None,
            jumped: 0,
            patience: patience.clone(),
            caller: caller.clone(),
        })
    }

    fn explain(&self, error: &ReadError) -> anyhow::Error {
        self.name.explain(error, self.caller.dialect)
    }

    pub(super) fn layout(&self) -> Layout {
        self.reader.layout()
    }

    /// Its account so far.
    fn provenance(&self, rest: Rest) -> Provenance {
        let spell = |setting: Setting<'_>| self.caller.dialect.setting(setting, self.name.path());
        let doubts = self.reader.warnings().iter();
        Provenance::File {
            layout: self.layout().into(),
            rest,
            warnings: doubts.map(|doubt| doubt.explain(&spell)).collect(),
        }
    }

    pub(super) fn is_pipe(&self) -> bool {
        self.bytes.is_none()
    }

    /// The number of bits left, where the size of the file gives it.
    pub(super) fn known_rest(&self) -> Option<u64> {
        let bytes = self.bytes.filter(|_| self.layout().is_raw())?;
        bytes.saturating_mul(8).checked_sub(self.position())
    }

    fn position(&self) -> u64 {
        self.reader.position() + self.jumped
    }

    /// Passes over at most `count` bits, and returns how many there were. Packed bytes are not read.
    pub(super) fn skip(&mut self, count: u64) -> Result<u64> {
        let mut jump = 0;
        if let (Some(rest), Some(mut handle)) = (self.known_rest(), self.handle.as_ref()) {
            // What the reader holds already is among the bits that it then passes over.
            let held = 8 * handle.stream_position()? - self.position();
            let bytes = count.min(rest).saturating_sub(held) / 8;
            handle.seek_relative(bytes.try_into()?)?;
            jump = 8 * bytes;
        }
        self.jumped += jump;
        let skipped = self.reader.skip(count - jump);
        Ok(jump + skipped.map_err(|error| self.explain(&error))?)
    }

    /// Moves to bit number `start`, counted from 1, which must exist.
    pub(super) fn begin_at(&mut self, start: u64) -> Result<()> {
        let skipped = self.skip(start - 1)?;
        let is_there = self.look_ahead(1)? == 1;
        ensure!(
            is_there,
            "{}: {} is past its end; it has only {skipped} bits",
            self.name,
            self.caller.dialect.option("start")
        );
        Ok(())
    }

    /// How many of the next `len` bits there are.
    pub(super) fn look_ahead(&mut self, len: usize) -> Result<usize> {
        self.reader
            .look_ahead(len)
            .map_err(|error| self.explain(&error))
    }

    /// The next `len` bits, if there are that many.
    pub(super) fn take(&mut self, len: usize) -> Result<Option<Sequence>> {
        let stream = self
            .reader
            .streams(len)
            .and_then(|mut streams| streams.next().transpose());
        stream.map_err(|error| self.explain(&error))
    }

    /// The next `len` bits, or all that are left.
    pub(super) fn take_up_to(&mut self, len: usize) -> Result<Sequence> {
        self.reader
            .read_up_to(len)
            .map_err(|error| self.explain(&error))
    }

    /// Counts the rest. A fault in it is an error too, as it casts doubt on how the whole was read. A
    /// pipe is given `pipe_time`, as its rest may never come.
    pub(super) fn finish(mut self, pipe_time: Duration) -> Result<Provenance> {
        if let Some(bits) = self.known_rest() {
            return Ok(self.provenance(Rest {
                bits,
                is_complete: true,
            }));
        }
        // No thread may go on with what is the caller's.
        if let Name::Tap(_) = self.name {
            let rest = self.count_rest(MOST_COUNTED_OF_TAP, &AtomicU64::new(0))?;
            return Ok(self.provenance(rest));
        }
        let (most_bits, time) = if self.is_pipe() {
            (MOST_COUNTED_OF_PIPE, pipe_time)
        } else {
            (MOST_COUNTED_OF_TEXT_FILE, Duration::MAX)
        };
        let mut so_far = self.provenance(Rest {
            bits: 0,
            is_complete: false,
        });
        let counted = Arc::new(AtomicU64::new(0));
        let (sender, receiver) = mpsc::channel();
        let count = Arc::clone(&counted);
        thread::Builder::new().spawn(move || {
            let rest = self.count_rest(most_bits, &count);
            // Nobody listens if the count has taken too long.
            let _ = sender.send(rest.map(|rest| self.provenance(rest)));
        })?;
        receiver.recv_timeout(time).unwrap_or_else(|_| {
            if let Provenance::File { rest, .. } = &mut so_far {
                rest.bits = counted.load(Ordering::SeqCst);
            }
            Ok(so_far)
        })
    }

    /// Another thread can watch the `count`.
    fn count_rest(&mut self, most_bits: u64, count: &AtomicU64) -> Result<Rest> {
        let is_complete = loop {
            match self.reader.skip(COUNTING_STEP) {
                _ if self.caller.cancel.is_cancelled() || self.patience.has_run_out() => {
                    break false;
                }
                Ok(0) => break true,
                Ok(bits) if count.fetch_add(bits, Ordering::SeqCst) < most_bits => {}
                Ok(_) => break false,
                Err(error) => return Err(self.explain(&error)),
            }
        };
        Ok(Rest {
            bits: count.load(Ordering::SeqCst),
            is_complete,
        })
    }
}

impl Name {
    fn of(path: &Path) -> Self {
        if is_standard_input(path) {
            Self::StandardInput
        } else {
            Self::Path(path.to_owned())
        }
    }

    fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            Self::StandardInput | Self::Content | Self::Tap(_) => None,
        }
    }

    /// The error with the name of its input, and with the caller's options as its remedies.
    fn explain(&self, error: &ReadError, dialect: Dialect) -> anyhow::Error {
        let message = format!(
            "{self}: {}",
            error.explain(&|setting| dialect.setting(setting, self.path()))
        );
        match error {
            ReadError::Io(_)
            | ReadError::Truncated(_)
            | ReadError::Text {
                problem: Problem::Truncated | Problem::UnbalancedBracket,
                ..
            } => CutOff(message).into(),
            _ => anyhow!(message),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(path) => path.display().fmt(f),
            Self::StandardInput => f.write_str("standard input"),
            Self::Content => f.write_str("the data"),
            Self::Tap(name) => f.write_str(name),
        }
    }
}
