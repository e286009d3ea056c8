//! What `nist` is asked for, and the battery that does it.

use std::sync::{Arc, Mutex};

use anyhow::Result;
use prs_bounds::prs_measures::Cancel;
use prs_bounds::prs_nist::Battery;
use prs_front::options::TestOptions;
use prs_front::source::{Cut, StreamChoice, StreamCount, Streams};
use serde::Deserialize;

use crate::source::Source;

/// A battery holds about 5 bytes a bit for each thread, so a longer one is not kept for the next call.
const LONGEST_KEPT: usize = 1 << 21;

/// Planning costs as much as a few runs, and callers often test one stream after another.
static LAST_PLANNED: Mutex<Option<Planned>> = Mutex::new(None);

struct Planned {
    /// After a fork the locks of the battery may be held by threads that are gone.
    process: u32,
    tests: TestOptions,
    battery: Arc<Battery>,
}

#[derive(Deserialize)]
pub(super) struct Options {
    streams: Option<Choice>,
    tests: TestOptions,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Choice {
    All,
    Lines,
    #[serde(untagged)]
    Exactly(u64),
}

impl Options {
    pub(super) fn open(&self, source: Source, cancel: &Cancel) -> Result<Streams> {
        let request = source.request(cancel)?;
        let choice = self.streams.map(|choice| match choice {
            Choice::All => StreamChoice::Count(StreamCount::All),
            Choice::Lines => StreamChoice::Lines,
            Choice::Exactly(count) => StreamChoice::Count(StreamCount::Exactly(count)),
        });
        Streams::open(source.origin, &request, Cut::Test, choice)
    }

    pub(super) fn battery(&self, len: usize) -> Result<Arc<Battery>> {
        let process = std::process::id();
        // It never waits for the lock, which a fork may have left held.
        let last = LAST_PLANNED.try_lock().ok().and_then(|last| {
            let last = last.as_ref()?;
            let fits = last.process == process
                && last.tests == self.tests
                && last.battery.sequence_len() == len;
            fits.then(|| Arc::clone(&last.battery))
        });
        if let Some(battery) = last {
            return Ok(battery);
        }
        let battery = Arc::new(Battery::new(len, &self.tests.parameters())?);
        if len <= LONGEST_KEPT
            && let Ok(mut last) = LAST_PLANNED.try_lock()
        {
            *last = Some(Planned {
                process,
                tests: self.tests.clone(),
                battery: Arc::clone(&battery),
            });
        }
        Ok(battery)
    }
}
