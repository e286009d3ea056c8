//! Ctrl-C: it ends a search with what that has found, and anything else at once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex};

use anyhow::Result;
use prs_bounds::prs_measures::Cancel;

/// The shells' status for a command that SIGINT ended.
pub(crate) const STATUS: u8 = 130;

static CANCEL: LazyLock<Cancel> = LazyLock::new(Cancel::new);
static IS_SEARCHING: AtomicBool = AtomicBool::new(false);
static NO_EXIT: Mutex<()> = Mutex::new(());

pub(crate) fn listen() -> Result<()> {
    Ok(ctrlc::set_handler(|| {
        if !IS_SEARCHING.swap(false, Ordering::SeqCst) {
            let _held = NO_EXIT.lock();
            std::process::exit(STATUS.into());
        }
        CANCEL.cancel();
    })?)
}

/// From now on the first Ctrl-C only raises the returned flag.
pub(crate) fn begin_search() -> Cancel {
    IS_SEARCHING.store(true, Ordering::SeqCst);
    CANCEL.clone()
}

pub(crate) fn has_happened() -> bool {
    CANCEL.is_cancelled()
}

/// Holds back Ctrl-C until `work` is done.
pub(crate) fn deferred<T>(work: impl FnOnce() -> T) -> T {
    let _held = NO_EXIT.lock();
    work()
}
