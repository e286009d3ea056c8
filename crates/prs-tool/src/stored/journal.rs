//! The record of work under way, and its checkpoint.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::Part;
use prs_bounds::prs_core::internal::Fingerprint;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::lock::Lock;
use super::record::{self, Heading};
use super::{Entries, Parts, Record};
use crate::args::{Common, SplitArgs};
use crate::identity::Identity;
use crate::interrupt;
use crate::report::notes::tell;
use crate::sink::Sink;

/// The time between two saves doubles from the first of these to the second.
const FIRST_INTERVAL: Duration = Duration::from_millis(250);
const LONGEST_INTERVAL: Duration = Duration::from_secs(30);

/// Where saves are slow, the work has this many times as long between them.
const WORK_PER_SAVE: u32 = 10;

/// How soon a signal is noticed.
const TICK: Duration = Duration::from_millis(50);

pub(crate) struct Journal<S> {
    part: Part,
    checkpoint: Option<PathBuf>,
    _lock: Option<Lock>,
    /// What `--out` names.
    out: Option<PathBuf>,
    is_resumed: bool,
    kept: Mutex<Kept<S>>,
}

struct Kept<S> {
    record: Record<S>,
    updates: u64,
    /// How many of them the checkpoint has.
    saved_updates: u64,
}

impl<S: Serialize + DeserializeOwned + Send> Journal<S> {
    /// Begins with the state of the checkpoint if there is one, and otherwise with `fresh`.
    pub(crate) fn open(
        command: &str,
        args: &SplitArgs,
        common: &Common,
        input: Fingerprint,
        fresh: S,
    ) -> Result<Self> {
        let part = args.part.unwrap_or(Part::WHOLE);
        let heading = Heading {
            command: command.to_owned(),
            part,
            options: args.options.clone(),
            input,
        };
        let mut record = Record {
            heading,
            entries: Entries::new(),
            state: fresh,
        };
        let mut is_resumed = false;
        let mut lock = None;
        if let Some(path) = &args.checkpoint {
            let named = || format!("--checkpoint {}", path.display());
            lock = Some(claim(path, common).with_context(named)?);
            // `mktemp` makes an empty file, which holds nothing to lose.
            is_resumed = path.metadata().is_ok_and(|file| file.len() > 0);
            if is_resumed {
                resume(path, &mut record).with_context(named)?;
                tell("note", &format!("resuming from {}", path.display()));
            }
        }
        Ok(Self {
            part,
            checkpoint: args.checkpoint.clone(),
            _lock: lock,
            out: common.out.clone(),
            is_resumed,
            kept: Mutex::new(Kept {
                record,
                updates: 0,
                saved_updates: 0,
            }),
        })
    }

    pub(crate) fn part(&self) -> Part {
        self.part
    }

    fn lock(&self) -> MutexGuard<'_, Kept<S>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// No save comes in between, so `change` has to leave the record whole.
    pub(crate) fn update<T>(&self, change: impl FnOnce(&mut Record<S>) -> T) -> T {
        let mut kept = self.lock();
        kept.updates += 1;
        change(&mut kept.record)
    }

    /// For what the next save need not hold.
    pub(crate) fn look<T>(&self, look: impl FnOnce(&mut Record<S>) -> T) -> T {
        look(&mut self.lock().record)
    }

    /// Does `work`, and saves the checkpoint before it, during it and after it.
    pub(crate) fn keep<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(path) = &self.checkpoint else {
            return work();
        };
        interrupt::be_gentle();
        if !self.is_resumed {
            self.save(path)?;
        }
        let result = thread::scope(|scope| {
            let (_running, ended) = mpsc::channel::<()>();
            thread::Builder::new().spawn_scoped(scope, move || self.save_until(&ended, path))?;
            work()
        });
        if result.is_err()
            && !interrupt::has_happened()
            && !self.is_resumed
            && self.lock().updates == 0
        {
            // It holds no work, and would refuse the corrected command.
            let _ = fs::remove_file(path);
        } else if self.save_news(path) && interrupt::has_happened() {
            tell(
                "note",
                &format!("saved in {}; the same command resumes", path.display()),
            );
        }
        result
    }

    fn save_until(&self, ended: &Receiver<()>, path: &Path) {
        let mut interval = FIRST_INTERVAL;
        let mut due = Instant::now() + interval;
        let mut has_seen_signal = false;
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            // The work may take a while to stop, and a second signal does not wait for that.
            let is_new_signal = interrupt::has_happened() && !has_seen_signal;
            has_seen_signal |= is_new_signal;
            let now = Instant::now();
            if is_new_signal || now >= due {
                self.save_news(path);
                interval = (2 * interval).min(LONGEST_INTERVAL);
                due = now + interval.max(WORK_PER_SAVE * now.elapsed());
            }
        }
    }

    /// Whether the checkpoint now has all. A full disk does not end the work, whose results may
    /// go elsewhere.
    fn save_news(&self, path: &Path) -> bool {
        let has_news = {
            let kept = self.lock();
            kept.updates > kept.saved_updates
        };
        let saved = if has_news { self.save(path) } else { Ok(()) };
        saved
            .inspect_err(|error| {
                tell(
                    "warning",
                    &format!("the checkpoint stays as it was: {error:#}"),
                )
            })
            .is_ok()
    }

    fn save(&self, path: &Path) -> Result<()> {
        let mut sink = Sink::open(Some(path))?;
        let updates = {
            let mut kept = self.lock();
            kept.record.write(&mut sink)?;
            kept.updates
        };
        sink.commit_in_one_step()?;
        self.lock().saved_updates = updates;
        Ok(())
    }

    /// Writes the file that `prs merge` takes, unless a finished part would be lost to an unfinished one.
    pub(crate) fn write_part(&self, mut sink: Sink, is_finished: fn(&S) -> bool) -> Result<()> {
        let record = &mut self.lock().record;
        if !is_finished(&record.state)
            && let Some(out) = &self.out
            && is_worth_more(out, &record.heading, is_finished)
        {
            let out = out.display();
            tell(
                "note",
                &format!("this part is unfinished, so {out} keeps its finished one"),
            );
            return Ok(());
        }
        record.write(&mut sink)?;
        sink.commit()
    }

    /// As the only part of its work.
    pub(crate) fn into_whole(self) -> Parts<S> {
        let record = self
            .kept
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .record;
        Parts {
            states: vec![(self.part, record.state)],
            entries: record.entries,
            missing: Default::default(),
        }
    }
}

/// Whether `out` holds a finished part that an unfinished run must leave: the same part of the same
/// work, or after a signal any.
fn is_worth_more<S: DeserializeOwned>(
    out: &Path,
    own: &Heading,
    is_finished: fn(&S) -> bool,
) -> bool {
    let Some((saved, state)) = (out.is_file())
        .then(|| record::read(out, &mut Entries::new()).ok())
        .flatten()
    else {
        return false;
    };
    let is_same = saved.part == own.part && saved.difference(own).is_none();
    // The state of another command cannot be told to be unfinished.
    let is_unfinished = record::parse_state(&state).is_ok_and(|state| !is_finished(&state));
    !is_unfinished && (is_same || interrupt::has_happened())
}

/// Takes `path` for the checkpoint of this run alone.
fn claim(path: &Path, common: &Common) -> Result<Lock> {
    let sink = Sink::open(Some(path))?;
    let replaced = sink
        .replaced_file()
        .context("it must be a regular file of its own, in a directory that takes new files")?;
    // Neither file need exist yet.
    let place = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        Some((
            Identity::of_path(path.parent()?)?,
            path.file_name()?.to_owned(),
        ))
    };
    let is_same = |out: &Path| {
        place(out) == place(path)
            || Identity::of_path(out).is_some_and(|out| Some(out) == Identity::of_path(path))
    };
    ensure!(
        !common.out.as_deref().is_some_and(is_same),
        "--out names the same file"
    );
    Lock::beside(replaced)
}

fn resume<S: DeserializeOwned>(path: &Path, record: &mut Record<S>) -> Result<()> {
    const REMEDY: &str = "name another file, or delete it to start again";
    let (saved, state) = match record::read(path, &mut record.entries) {
        Ok(read) => read,
        Err(error) => bail!("{error:#}; {REMEDY}"),
    };
    if let Some(difference) = saved.difference(&record.heading) {
        bail!("it and this run have {difference}; {REMEDY}");
    }
    let part = record.heading.part;
    ensure!(
        saved.part == part,
        "it is of part {}, not {part}; {REMEDY}",
        saved.part
    );
    record.state = record::parse_state(&state)?;
    Ok(())
}
