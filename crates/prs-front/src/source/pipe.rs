//! A pipe or device that seems to end when a signal comes, even while it has nothing to give, or when
//! it has taken too long.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use prs_bounds::prs_measures::Cancel;

/// The capacity of a pipe on Linux.
const CHUNK_BYTES: usize = 1 << 16;

/// The time between two looks for a signal, while no bytes come.
const POLL: Duration = Duration::from_millis(20);

/// How long a pipe may keep us waiting in all, after its first byte. The default has no limit.
#[derive(Clone, Default)]
pub(super) struct Patience {
    left: Option<Duration>,
    /// Clones share it.
    has_run_out: Arc<AtomicBool>,
}

impl Patience {
    pub(super) fn new(left: Option<Duration>) -> Self {
        Self {
            left,
            ..Self::default()
        }
    }

    pub(super) fn has_run_out(&self) -> bool {
        self.has_run_out.load(Ordering::SeqCst)
    }

    fn spend(&mut self, time: Duration) {
        self.left = self.left.map(|left| left.saturating_sub(time));
    }
}

/// Holds back the start of a short line of text until its end has come. A serial log that we stop
/// waiting for then ends after a line, and does not seem damaged.
#[derive(Default)]
struct WholeLines {
    held: Vec<u8>,
    /// Whether what is held began after the end of a line of text.
    is_after_line: bool,
}

impl WholeLines {
    const LONGEST_LINE: usize = 256;

    /// What may be handed on, now that `more` has come.
    fn release(&mut self, more: &[u8]) -> Vec<u8> {
        let mut bytes = std::mem::take(&mut self.held);
        bytes.extend(more);
        let tail_start = bytes.len().saturating_sub(Self::LONGEST_LINE);
        let tail = &bytes[tail_start..];
        let is_text = tail
            .iter()
            .all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        let after_end = tail
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map(|end| tail_start + end + 1);
        let line_start = after_end.or((self.is_after_line && tail_start == 0).then_some(0));
        let line_start = line_start.filter(|_| is_text);
        self.is_after_line = line_start.is_some();
        self.held = bytes.split_off(line_start.unwrap_or(bytes.len()));
        bytes
    }
}

/// A thread does the reading, as a read that waits cannot be called off.
pub(super) struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
    patience: Patience,
    cancel: Cancel,
}

impl Pipe {
    pub(super) fn new(
        mut source: impl Read + Send + 'static,
        patience: &Patience,
        cancel: &Cancel,
    ) -> io::Result<Self> {
        let (sender, chunks) = mpsc::sync_channel(1);
        let mut buffer = vec![0; CHUNK_BYTES];
        thread::Builder::new().spawn(move || {
            let mut lines = WholeLines::default();
            loop {
                let (chunk, is_last) = match source.read(&mut buffer) {
                    Ok(0) => (Ok(std::mem::take(&mut lines.held)), true),
                    Ok(len) => (Ok(lines.release(&buffer[..len])), false),
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    Err(error) => (Err(error), true),
                };
                let is_empty = chunk.as_ref().is_ok_and(Vec::is_empty);
                if !is_empty && sender.send(chunk).is_err() || is_last {
                    return;
                }
            }
        })?;
        Ok(Self {
            chunks,
            current: Cursor::default(),
            patience: patience.clone(),
            cancel: cancel.clone(),
        })
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = self.current.read(buffer)?;
            if len > 0
                || buffer.is_empty()
                || self.cancel.is_cancelled()
                || self.patience.has_run_out()
            {
                return Ok(len);
            }
            let has_begun = !self.current.get_ref().is_empty();
            let is_impatient = has_begun && self.patience.left == Some(Duration::ZERO);
            let asked = Instant::now();
            let answer = self
                .chunks
                .recv_timeout(if is_impatient { Duration::ZERO } else { POLL });
            if has_begun {
                self.patience.spend(asked.elapsed());
            }
            match answer {
                Ok(chunk) => self.current = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => self
                    .patience
                    .has_run_out
                    .store(is_impatient, Ordering::SeqCst),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
            }
        }
    }
}
