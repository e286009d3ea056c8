//! A file or pipe that is being read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use prs_bounds::Sequence;
use prs_bounds::prs_core::io::{Format, Layout, ReadOptions, Reader};

/// The rest of a pipe may never end or never come, so it is counted only this far and this long.
const PIPE_LIMITS: (u64, Duration) = (1 << 28, Duration::from_secs(1));
const TEXT_FILE_LIMITS: (u64, Duration) = (1 << 32, Duration::MAX);
const COUNTING_STEP: u64 = 1 << 12;

pub(super) struct BitFile {
    pub(super) name: String,
    reader: Reader<Box<dyn Read + Send>>,
    /// The size, if it is a regular file.
    bytes: Option<u64>,
    /// Bits that were looked at, of which `taken` are handed out.
    ahead: Sequence,
    taken: usize,
}

/// The bits after those that were used.
#[derive(Clone, Copy)]
pub(super) struct Rest {
    pub(super) bits: u64,
    /// Whether that is all of them.
    pub(super) is_complete: bool,
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

impl BitFile {
    pub(super) fn open(path: &Path, options: ReadOptions) -> Result<Self> {
        let (name, source, bytes): (String, Box<dyn Read + Send>, _) = if is_standard_input(path) {
            ("standard input".to_owned(), Box::new(io::stdin()), None)
        } else {
            let name = path.display().to_string();
            ensure!(!path.is_dir(), "{name} is a directory, not a file");
            let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
            // Files of the kernel, as in /proc, claim to be empty.
            let metadata = file
                .metadata()
                .ok()
                .filter(|metadata| metadata.is_file() && metadata.len() > 0);
            (
                name,
                Box::new(file),
                metadata.map(|metadata| metadata.len()),
            )
        };
        let reader = Reader::new(source, options).with_context(|| name.clone())?;
        Ok(Self {
            name,
            reader,
            bytes,
            ahead: Sequence::new(),
            taken: 0,
        })
    }

    pub(super) fn layout(&self) -> Layout {
        self.reader.layout()
    }

    /// The bits handed out or skipped so far.
    pub(super) fn position(&self) -> u64 {
        self.reader.position() - (self.ahead.len() - self.taken) as u64
    }

    /// The number of bits left, where the size of the file gives it.
    pub(super) fn known_rest(&self) -> Option<u64> {
        let bits = self
            .bytes
            .filter(|_| self.layout().format == Format::Binary)?
            .saturating_mul(8);
        bits.checked_sub(self.position())
    }

    /// Moves to bit number `start`, counted from 1, which must exist.
    pub(super) fn begin_at(&mut self, start: u64) -> Result<()> {
        self.reader
            .skip(start - 1)
            .with_context(|| self.name.clone())?;
        let is_there = self.look_ahead(1)? == 1;
        ensure!(
            is_there,
            "{}: --start is past its end; it has only {} bits",
            self.name,
            self.position()
        );
        Ok(())
    }

    /// How many of the next `len` bits there are.
    pub(super) fn look_ahead(&mut self, len: usize) -> Result<usize> {
        let missing = len.saturating_sub(self.ahead.len() - self.taken);
        self.ahead.append(
            &self
                .reader
                .read_up_to(missing)
                .with_context(|| self.name.clone())?,
        );
        Ok(len.min(self.ahead.len() - self.taken))
    }

    /// The next `len` bits, or all that are left if they are fewer.
    pub(super) fn take(&mut self, len: usize) -> Result<Sequence> {
        if self.taken == self.ahead.len() {
            return self
                .reader
                .read_up_to(len)
                .with_context(|| self.name.clone());
        }
        let (start, len) = (self.taken, self.look_ahead(len)?);
        if len == self.ahead.len() {
            return Ok(std::mem::take(&mut self.ahead));
        }
        self.taken += len;
        let bits = self.ahead.slice(start..self.taken)?.to_sequence();
        if self.taken == self.ahead.len() {
            (self.ahead, self.taken) = (Sequence::new(), 0);
        }
        Ok(bits)
    }

    /// A fault in the rest is an error too, as it casts doubt on how the whole was read.
    pub(super) fn count_rest(self) -> Result<Rest> {
        if let Some(bits) = self.known_rest() {
            return Ok(Rest {
                bits,
                is_complete: true,
            });
        }
        let (most, patience) = if self.bytes.is_some() {
            TEXT_FILE_LIMITS
        } else {
            PIPE_LIMITS
        };
        let counted = Arc::new(AtomicU64::new((self.ahead.len() - self.taken) as u64));
        let ((sender, receiver), count, mut reader) =
            (mpsc::channel(), Arc::clone(&counted), self.reader);
        thread::spawn(move || {
            sender.send(loop {
                match reader.skip(COUNTING_STEP) {
                    Ok(0) => break Ok(true),
                    Ok(bits) if count.fetch_add(bits, Ordering::SeqCst) < most => {}
                    stopped => break stopped.map(|_| false),
                }
            })
        });
        let is_complete = receiver
            .recv_timeout(patience)
            .unwrap_or(Ok(false))
            .context(self.name)?;
        Ok(Rest {
            bits: counted.load(Ordering::SeqCst),
            is_complete,
        })
    }
}
