//! One call from Python: its work runs on other threads, while the caller waits without the GIL and
//! looks for signals. Errors and panics become ordinary exceptions.

use std::io;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use anyhow::Result;
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{prs_constructions, prs_nist};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use serde::de::DeserializeOwned;

use crate::crew::{Crew, Panic, without_panic};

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
    let crew = Crew::hire(threads);
    let crew =
        crew.map_err(|error| PyOSError::new_err(format!("cannot start the threads: {error}")))?;
    let cancel = Cancel::new();
    let flag = cancel.clone();
    let mut results = crew.start(move || work(flag));
    loop {
        let waiting = &mut results;
        match py.detach(move || waiting.recv_timeout(POLL)) {
            Ok(result) => {
                crew.keep();
                return converted(result);
            }
            Err(RecvTimeoutError::Disconnected) => {
                return converted(Err(Panic("the work has left no result".to_owned())));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let watched = || watch.map_or(Ok(()), |watch| watch.call0().map(drop));
        if let Err(exception) = py.check_signals().and_then(|()| watched()) {
            cancel.cancel();
            return Err(exception);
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
