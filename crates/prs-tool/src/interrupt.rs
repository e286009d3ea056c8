//! Ctrl-C and SIGTERM. They end a search or an assessment with what it has, and anything else at once.

use std::fs::File;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Result;
use prs_bounds::prs_measures::Cancel;
use prs_front::caller::{Caller, Dialect};

/// The shells' status for a command that SIGINT ended.
pub(crate) const STATUS: u8 = 130;

/// `timeout` sends its signal twice, to the command and to its group. That is no second request.
const ECHO: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq)]
enum Signal {
    Interrupt,
    #[cfg(unix)]
    Terminate,
}

struct Received {
    signal: Signal,
    at: Instant,
}

static CANCEL: LazyLock<Cancel> = LazyLock::new(Cancel::new);
static IS_GENTLE: AtomicBool = AtomicBool::new(false);
static FIRST: OnceLock<Received> = OnceLock::new();
static NO_EXIT: Mutex<()> = Mutex::new(());

#[cfg(unix)]
pub(crate) fn listen() -> Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let heeded = [SIGINT, SIGTERM]
        .into_iter()
        .filter(|&number| !is_ignored(number));
    let mut signals = signal_hook::iterator::Signals::new(heeded)?;
    std::thread::Builder::new().spawn(move || {
        for number in signals.forever() {
            if number == SIGTERM {
                receive(Signal::Terminate);
            } else {
                receive(Signal::Interrupt);
            }
        }
    })?;
    Ok(())
}

/// Whether the parent has had us ignore this signal, as a shell does for a command in the background.
/// Only Linux tells that without `unsafe`.
#[cfg(unix)]
fn is_ignored(number: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (number - 1) & 1 == 1)
}

#[cfg(not(unix))]
pub(crate) fn listen() -> Result<()> {
    Ok(ctrlc::set_handler(|| receive(Signal::Interrupt))?)
}

fn receive(signal: Signal) {
    let at = Instant::now();
    let first = FIRST.get_or_init(|| Received { signal, at });
    if IS_GENTLE.load(Ordering::SeqCst) && at.saturating_duration_since(first.at) < ECHO {
        CANCEL.cancel();
    } else {
        end_by(signal);
    }
}

fn end_by(signal: Signal) {
    let _held = NO_EXIT.lock();
    match signal {
        Signal::Interrupt => std::process::exit(STATUS.into()),
        #[cfg(unix)]
        Signal::Terminate => {
            // It does not return: the parent sees that the signal ended the command.
            let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTERM);
        }
    }
}

/// From now on the first signal only raises the returned flag.
pub(crate) fn be_gentle() -> Cancel {
    IS_GENTLE.store(true, Ordering::SeqCst);
    CANCEL.clone()
}

/// From now on a signal ends the command at once again, unless one has come already.
pub(crate) fn be_prompt() {
    IS_GENTLE.store(has_happened(), Ordering::SeqCst);
}

/// The command, as the readers of its sources know it.
pub(crate) fn caller() -> Caller {
    Caller {
        dialect: Dialect::Command,
        cancel: CANCEL.clone(),
        open_pipe: |path| promptly(|| File::open(path)),
    }
}

/// Lets a signal end the command at once during `work`, which cannot look at the flag.
pub(crate) fn promptly<T>(work: impl FnOnce() -> T) -> T {
    let was_gentle = IS_GENTLE.swap(false, Ordering::SeqCst);
    let result = work();
    IS_GENTLE.store(was_gentle, Ordering::SeqCst);
    result
}

pub(crate) fn has_happened() -> bool {
    CANCEL.is_cancelled()
}

/// Lets a SIGTERM that was held back take its course, now that the results are written.
pub(crate) fn end_if_terminated() {
    if let Some(first) = FIRST
        .get()
        .filter(|first| first.signal != Signal::Interrupt)
    {
        end_by(first.signal);
    }
}

/// Holds back any signal until `work` is done.
pub(crate) fn deferred<T>(work: impl FnOnce() -> T) -> T {
    let _held = NO_EXIT.lock();
    work()
}
