//! One call from Python: its work runs on other threads, while the caller waits without the GIL and
//! looks for signals. Errors and panics become ordinary exceptions.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use anyhow::Result;
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{BigUint, prs_constructions, prs_nist};
use prs_front::source::Terms as Held;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use serde::de::DeserializeOwned;

use crate::crew::{Crew, Panic, without_panic};
use crate::terms::Terms;

/// The time between two looks for a signal.
const POLL: Duration = Duration::from_millis(50);

/// Does `work` on so many threads, or on all cores. Its flag is raised if Ctrl-C ends the call, and
/// what it then returns is dropped.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    work: impl FnOnce(Cancel) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    run_watched(py, threads, None, work)
}

/// The same, but `watch` is called now and then, and ends the call by raising an exception.
pub(crate) fn run_watched<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    watch: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(Cancel) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    run_asking(py, threads, watch, None, |cancel, _| work(cancel))
}

/// The same, and `work` may ask the function `make` for terms. That runs on the caller's thread, so
/// it need not be safe for threads, and its exception ends the call.
pub(crate) fn run_asking<T: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    watch: Option<&Bound<'_, PyAny>>,
    make: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(Cancel, Asker) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let crew = Crew::hire(threads);
    let crew =
        crew.map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
    let cancel = Cancel::new();
    let flag = cancel.clone();
    let (asker, mut questions) = mpsc::channel();
    let mut results = crew.start(move || work(flag, Asker(asker)));
    let mut vigil = Vigil {
        py,
        watch,
        looked: Instant::now(),
    };
    let mut attend = || {
        if let Some(make) = make {
            // The questions end when the work drops its asker.
            while let Some(Question {
                member,
                prime,
                answer,
            }) = vigil.wait_for(&mut questions)?
            {
                let terms: Option<PyRef<'_, Terms>> = make.call1((member, prime))?.extract()?;
                // Nobody listens if the work has panicked.
                let _ = answer.send(terms.map(|terms| terms.0.clone()));
            }
        }
        vigil.wait_for(&mut results)
    };
    let result = attend().inspect_err(|_| cancel.cancel())?;
    crew.keep();
    converted(result.unwrap_or_else(|| Err(Panic("the work has left no result".to_owned()))))
}

/// The way from the work back to the caller's function.
#[derive(Clone)]
pub(crate) struct Asker(Sender<Question>);

struct Question {
    member: usize,
    prime: Option<BigUint>,
    answer: Sender<Option<Held>>,
}

impl Asker {
    /// The terms of a member of a family. `None` if the function gives none, or the call has ended.
    pub(crate) fn ask(&self, member: usize, prime: Option<BigUint>) -> Option<Held> {
        let (answer, answered) = mpsc::channel();
        self.0
            .send(Question {
                member,
                prime,
                answer,
            })
            .ok()?;
        answered.recv().ok()?
    }
}

/// The caller, while it waits.
struct Vigil<'a, 'py> {
    py: Python<'py>,
    watch: Option<&'a Bound<'py, PyAny>>,
    looked: Instant,
}

impl Vigil<'_, '_> {
    /// The next message. `None` once its sender is gone.
    fn wait_for<T: Send>(&mut self, messages: &mut Receiver<T>) -> PyResult<Option<T>> {
        loop {
            if self.looked.elapsed() >= POLL {
                self.py.check_signals()?;
                self.watch.map(|watch| watch.call0()).transpose()?;
                self.looked = Instant::now();
            }
            let waiting = &mut *messages;
            match self.py.detach(move || waiting.recv_timeout(POLL)) {
                Ok(message) => return Ok(Some(message)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}

/// For work that needs no threads, and takes no longer than copying its input.
pub(crate) fn here<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    converted(py.detach(|| without_panic(work)))
}

/// What the package has written as JSON.
pub(crate) fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    // By way of a value, so that an error names no line and column of a text that nobody has seen.
    Ok(serde_json::from_value(serde_json::from_str(json)?)?)
}

fn converted<T>(result: Result<Result<T>, Panic>) -> PyResult<T> {
    match result {
        Ok(result) => result.map_err(|error| exception(&error)),
        Err(Panic(message)) => Err(PyRuntimeError::new_err(format!(
            "this is a bug in pseudorandomness: {message}"
        ))),
    }
}

fn exception(error: &anyhow::Error) -> PyErr {
    let message = format!("{error:#}");
    let of_system = error.downcast_ref::<io::Error>();
    let lacks_memory = of_system.is_some_and(|error| error.kind() == io::ErrorKind::OutOfMemory)
        || matches!(
            error.downcast_ref(),
            Some(prs_nist::Error::OutOfMemory { .. })
        )
        || matches!(
            error.downcast_ref(),
            Some(prs_constructions::Error::OutOfMemory { .. })
        );
    match of_system.map(io::Error::kind) {
        _ if lacks_memory => PyMemoryError::new_err(message),
        None | Some(io::ErrorKind::InvalidInput) => PyValueError::new_err(message),
        // The kind chooses the subclass, such as FileNotFoundError.
        Some(kind) => io::Error::new(kind, message).into(),
    }
}
