//! A regular file whose reading can be cancelled.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use prs_bounds::prs_measures::Cancel;

/// Reading goes on this long after the flag is seen, so that a short stream is not torn.
const GRACE: Duration = Duration::from_millis(200);

pub(super) struct Heeding<R> {
    source: R,
    cancel: Cancel,
    seen_at: Option<Instant>,
}

impl<R> Heeding<R> {
    pub(super) fn new(source: R, cancel: &Cancel) -> Self {
        Self {
            source,
            cancel: cancel.clone(),
            seen_at: None,
        }
    }
}

impl<R: Read> Read for Heeding<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.cancel.is_cancelled() {
            let seen_at = self.seen_at.get_or_insert_with(Instant::now);
            if seen_at.elapsed() > GRACE {
                return Err(io::Error::other("interrupted"));
            }
        }
        self.source.read(buffer)
    }
}
