//! `nist`, whole or in parts. A part is a run of consecutive streams.

mod options;
mod report;
mod results;

use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};
use prs_bounds::Sequence;
use prs_bounds::prs_measures::Cancel;
use prs_bounds::prs_nist::Battery;
use prs_front::source::Streams;
use pyo3::prelude::*;

use self::options::Options;
use self::results::Results;
use crate::call;
use crate::outcome::Outcome;
use crate::source::Source;
use crate::terms::Terms;

#[pyfunction]
pub(crate) fn nist(
    py: Python<'_>,
    source: Source,
    options: String,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let options: Options = call::parse(&options)?;
        let mut streams = options.open(source, &cancel)?;
        let results = Results::of(&mut streams, 0, &options, &cancel)?;
        Ok(report::outcome(results, streams.finish()?.into(), options))
    })
}

/// Tests the streams in `terms`, which have the numbers from `first` on, and returns what [`Dealer::add`] takes.
#[pyfunction]
pub(crate) fn nist_part(
    py: Python<'_>,
    terms: &Terms,
    first: u64,
    stream_len: usize,
    options: String,
    threads: usize,
) -> PyResult<(String, Vec<u8>)> {
    let terms = terms.0.clone();
    call::run(py, Some(threads), move |cancel| {
        let count = terms.count() / stream_len as u64;
        let streams =
            (0..count).map(|stream| terms.take(stream * stream_len as u64, stream_len, &cancel));
        Results::of(streams, first, &call::parse(&options)?, &cancel)?.pack()
    })
}

/// Deals the streams of a source to the parts, and joins their results in the same order.
#[pyclass(frozen, module = "pseudorandomness._native")]
pub(crate) struct Dealer {
    #[pyo3(get)]
    stream_len: usize,
    /// The number of streams, if it is known beforehand.
    #[pyo3(get)]
    count: Option<u64>,
    /// It lets the reading of a pipe end.
    cancel: Cancel,
    /// `None` once it is finished.
    state: Arc<Mutex<Option<Dealing>>>,
}

struct Dealing {
    options: Options,
    streams: Streams,
    /// The battery that reads the results of the parts, and their sum, once one has come.
    joined: Option<(Arc<Battery>, Results)>,
}

impl Dealer {
    fn with_state<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Option<Dealing>) -> Option<Result<T>> + Send + 'static,
    ) -> PyResult<T> {
        let state = Arc::clone(&self.state);
        let result = call::run(py, Some(1), move |_| {
            let mut state = state.lock().unwrap_or_else(PoisonError::into_inner);
            work(&mut state).context("the assessment is finished")?
        });
        result.inspect_err(|_| self.cancel.cancel())
    }
}

impl Dealing {
    fn take(&mut self, count: usize) -> Result<Sequence> {
        let mut terms = Sequence::new();
        for stream in self.streams.by_ref().take(count) {
            terms.append(&stream?);
        }
        Ok(terms)
    }

    fn add(&mut self, packed: &(String, Vec<u8>)) -> Result<()> {
        if let Some((battery, results)) = &mut self.joined {
            return results.append(Results::unpack(packed, battery)?);
        }
        let battery = self.options.battery(self.streams.stream_len())?;
        let results = Results::unpack(packed, &battery)?;
        self.joined = Some((battery, results));
        Ok(())
    }

    fn finish(self) -> Result<Outcome> {
        let (_, results) = self.joined.context("there is no stream")?;
        Ok(report::outcome(
            results,
            self.streams.finish()?.into(),
            self.options,
        ))
    }
}

#[pymethods]
impl Dealer {
    #[new]
    fn new(py: Python<'_>, source: Source, options: String) -> PyResult<Self> {
        call::run(py, Some(1), move |cancel| {
            let options: Options = call::parse(&options)?;
            let streams = options.open(source, &cancel)?;
            Ok(Self {
                stream_len: streams.stream_len(),
                count: streams.known_count(),
                cancel,
                state: Arc::new(
                    Some(Dealing {
                        options,
                        streams,
                        joined: None,
                    })
                    .into(),
                ),
            })
        })
    }

    /// The next `count` streams, or all that are left.
    fn take(&self, py: Python<'_>, count: usize) -> PyResult<Terms> {
        self.with_state(py, move |state| {
            Some(state.as_mut()?.take(count).map(Terms::from))
        })
    }

    /// For streams that the parts make themselves.
    fn pass_over(&self, py: Python<'_>, count: u64) -> PyResult<()> {
        self.with_state(py, move |state| {
            Some(state.as_mut()?.streams.pass_over(count))
        })
    }

    fn add(&self, py: Python<'_>, packed: (String, Vec<u8>)) -> PyResult<()> {
        self.with_state(py, move |state| Some(state.as_mut()?.add(&packed)))
    }

    fn finish(&self, py: Python<'_>) -> PyResult<Outcome> {
        self.with_state(py, |state| Some(state.take()?.finish()))
    }
}
