//! Streams that take so long that a signal does not wait for them.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Result, bail};
use prs_bounds::Sequence;
use prs_bounds::prs_nist::{Battery, Report, Tally};

use crate::interrupt;

/// The battery takes about a fifth of a second of one core for a stream of this length.
const LEAST_LONG: usize = 1 << 24;

/// The time between two looks for a signal.
const POLL: Duration = Duration::from_millis(50);

/// As [`Battery::tally`], but at a signal it ends without a long stream that is under test.
pub(super) fn tally(
    battery: &Arc<Battery>,
    streams: impl Iterator<Item = (u64, Sequence)>,
    mut each: impl FnMut(u64, &Report) -> Result<()>,
) -> Result<Tally> {
    if battery.sequence_len() < LEAST_LONG {
        return battery.tally(streams.map(Ok), each);
    }
    let mut tally = Tally::new(battery);
    for (number, stream) in streams {
        let Some(report) = run_until_signal(Arc::clone(battery), stream)? else {
            break;
        };
        tally.add(number, &report)?;
        each(number, &report)?;
    }
    Ok(tally)
}

/// A transform cannot be called off, so its thread is left to end with the process.
fn run_until_signal(battery: Arc<Battery>, stream: Sequence) -> Result<Option<Report>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(battery.run(&stream)))?;
    while !interrupt::has_happened() {
        match receiver.recv_timeout(POLL) {
            Ok(report) => return Ok(Some(report?)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => bail!("the tests have left no result"),
        }
    }
    Ok(None)
}
