//! The threads that do the work of one call.
//!
//! Each call has a pool to itself, so that calls from several Python threads never wait for each
//! other. Rayon's global pool is not used: after a fork it would have no threads.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// That of a main thread on Linux, where the command does its work.
const STACK_BYTES: usize = 8 << 20;

/// More pools than this are not kept for later calls.
const MOST_IDLE: usize = 4;

/// It is locked only by a thread that is attached to Python, and so never during a fork.
static IDLE: Mutex<Vec<Crew>> = Mutex::new(Vec::new());

pub(crate) struct Crew {
    pool: ThreadPool,
    /// `None` is one for each core.
    threads: Option<usize>,
    process: u32,
}

/// The message of a panic.
#[derive(Debug, PartialEq)]
pub(crate) struct Panic(pub(crate) String);

impl Crew {
    pub(crate) fn hire(threads: Option<usize>) -> Result<Self, ThreadPoolBuildError> {
        let process = std::process::id();
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        // The threads of a parent process are gone, and may have left the locks of their pool held.
        let inherited = idle.extract_if(.., |crew| crew.process != process);
        inherited.for_each(std::mem::forget);
        if let Some(place) = idle.iter().position(|crew| crew.threads == threads) {
            return Ok(idle.remove(place));
        }
        let builder = ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
        Ok(Self {
            pool: builder.stack_size(STACK_BYTES).build()?,
            threads,
            process,
        })
    }

    pub(crate) fn start<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Receiver<Result<T, Panic>> {
        let (sender, receiver) = mpsc::sync_channel(1);
        self.pool.spawn(move || {
            // Nobody listens if the call was interrupted.
            let _ = sender.send(without_panic(work));
        });
        receiver
    }

    /// For a crew that has finished. One that is dropped ends when its work does.
    pub(crate) fn keep(self) {
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }
}

pub(crate) fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    let message = |payload: Box<dyn Any + Send>| {
        let literal = payload.downcast_ref::<&str>().map(ToString::to_string);
        let formatted = payload.downcast_ref::<String>().cloned();
        Panic(literal.or(formatted).unwrap_or_default())
    };
    catch_unwind(AssertUnwindSafe(work)).map_err(message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_any_thread_comes_back_as_its_message_and_the_crew_goes_on() {
        let crew = Crew::hire(Some(3)).unwrap();
        let failed =
            crew.start(|| rayon::join(|| (), || panic!("at {}", std::hint::black_box(7))).0);
        assert_eq!(failed.recv().unwrap(), Err(Panic("at 7".to_owned())));
        crew.keep();
        let again = Crew::hire(Some(3))
            .unwrap()
            .start(rayon::current_num_threads);
        assert_eq!(again.recv().unwrap(), Ok(3));
    }

    #[test]
    fn a_busy_crew_holds_up_no_other_call() {
        let (release, released) = mpsc::channel();
        let busy = Crew::hire(Some(1)).unwrap().start(move || released.recv());
        Crew::hire(Some(1)).unwrap().start(move || release.send(5));
        assert_eq!(busy.recv().unwrap(), Ok(Ok(5)));
    }
}
