//! `measure` and `measure_family`, whole or in parts.

use std::cell::RefCell;
use std::sync::Arc;

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{Budget, Part, Sequence};
use prs_front::caller::Dialect;
use prs_front::jobs::measure::{self as job, Measured, Subject, Task, Wanted, quantity};
use prs_front::report::Missing;
use prs_front::source::{Account, Cut, FamilySize, Streams};
use prs_front::views::measures::Reading;
use prs_front::views::walk;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::{budget, search};
use crate::call;
use crate::outcome::Outcome;
use crate::source::Source;
use crate::terms::{Terms, all_of};

#[derive(Deserialize)]
struct Options {
    /// None are the usual ones.
    measures: Vec<String>,
    max_lag: Option<usize>,
    budget: String,
    is_family: bool,
}

impl Options {
    fn plan(&self, members: &[Sequence], part: Part) -> Result<Vec<Task>> {
        let measures = self.measures.iter().map(|name| quantity(name));
        let wanted = Wanted {
            measures: measures.collect::<Result<_>>()?,
            max_lag: self.max_lag,
            lags: Vec::new(),
            profile: false,
        };
        ensure!(
            self.is_family
                || !wanted
                    .measures
                    .iter()
                    .any(|name| matches!(name, job::Quantity::OfFamily(_))),
            "a measure of a family needs measure_family()"
        );
        job::plan(&wanted, members, part, Dialect::Python)
    }

    fn run(
        &self,
        members: &[Sequence],
        part: Part,
        budget: Budget,
        cancel: Cancel,
    ) -> Result<Vec<Task>> {
        let planned = self.plan(members, part)?;
        let tasks = RefCell::new(planned.clone());
        let note = |index: usize, task: Task| tasks.borrow_mut()[index] = task;
        job::work(planned, members, part, &search(budget, cancel), &note)?;
        Ok(tasks.into_inner())
    }
}

/// The sequences that are measured, once they are read.
#[pyclass(frozen, module = "pseudorandomness._native")]
#[derive(Clone)]
pub(crate) struct Members {
    sequences: Arc<[Sequence]>,
    inputs: Vec<Account>,
}

impl Members {
    fn read(sources: Vec<Source>, cancel: &Cancel) -> Result<Self> {
        let (origins, request) = Source::together(sources, cancel)?;
        FamilySize::at_least(&origins, &request, None).ensure_terms_fit()?;
        let mut sequences = Vec::new();
        let mut inputs = Vec::new();
        let mut size = FamilySize::default();
        for origin in origins {
            let (sequence, input) = Streams::whole(origin, &request, Cut::Search)?;
            size.add(1, sequence.len() as u64);
            size.ensure_terms_fit()?;
            sequences.push(sequence);
            inputs.push(input.into());
        }
        Ok(Self {
            sequences: sequences.into(),
            inputs,
        })
    }

    /// From the tasks of all parts.
    fn outcome(self, parts: &[Vec<Task>]) -> Result<Outcome> {
        let of_parts = Vec::from_iter(parts.iter().map(Vec::as_slice));
        let readings = job::join(&of_parts, parts.len(), self.sequences.len())?;
        let brief = |reading: &Reading| {
            json!({
                "measure": reading.name,
                "member": reading.member,
                "lower": reading.proven.lower,
                "upper": reading.proven.upper,
            })
        };
        let brief = json!({ "measures": Vec::from_iter(readings.iter().map(brief)) });
        let warnings = Account::all_warnings(&self.inputs);
        // The typical ranges and the walk take longer than a short search.
        Ok(Outcome::deferred(&brief, warnings, move || {
            let subject = Subject {
                inputs: self.inputs.clone(),
                input_of_member: (0..self.inputs.len()).collect(),
                walk: walk::outline(&self.sequences[0]),
                shows_profile: false,
            };
            Ok(Arc::new(Measured::new(
                subject,
                readings.clone(),
                Missing::default(),
            )))
        }))
    }
}

#[pymethods]
impl Members {
    /// It refuses options that no part could work with.
    #[new]
    fn new(py: Python<'_>, sources: Vec<Source>, options: String) -> PyResult<Self> {
        call::run(py, None, move |cancel| {
            let options: Options = call::parse(&options)?;
            budget(&options.budget)?;
            let members = Self::read(sources, &cancel)?;
            options.plan(&members.sequences, Part::WHOLE)?;
            Ok(members)
        })
    }

    fn terms(&self) -> Vec<Terms> {
        self.sequences.iter().cloned().map(Terms::from).collect()
    }

    /// `parts` has what [`measure_part`] gave for each.
    fn join(&self, py: Python<'_>, parts: Vec<String>) -> PyResult<Outcome> {
        let members = self.clone();
        call::run(py, None, move |_| {
            let parts = parts.iter().map(|part| serde_json::from_str(part));
            members.outcome(&parts.collect::<Result<Vec<_>, _>>()?)
        })
    }
}

#[pyfunction]
pub(crate) fn measure(
    py: Python<'_>,
    sources: Vec<Source>,
    options: String,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let options: Options = call::parse(&options)?;
        let budget = budget(&options.budget)?;
        let members = Members::read(sources, &cancel)?;
        let tasks = options.run(&members.sequences, Part::WHOLE, budget, cancel)?;
        members.outcome(&[tasks])
    })
}

/// The parts share a budget of work. One of time is shared by the `rounds` parts of each worker.
#[pyfunction]
pub(crate) fn measure_part(
    members: Vec<PyRef<'_, Terms>>,
    options: String,
    number: usize,
    count: usize,
    rounds: u32,
    threads: usize,
    watch: &Bound<'_, PyAny>,
) -> PyResult<String> {
    let members = Vec::from_iter(members.iter().map(|terms| terms.0.clone()));
    call::run_watched(watch.py(), Some(threads), Some(watch), move |cancel| {
        let options: Options = call::parse(&options)?;
        let part = Part::new(number, count)?;
        let whole = budget(&options.budget)?;
        let mut share = whole.share(count.try_into()?);
        share.time = whole.share(rounds).time;
        let sequences = members
            .into_iter()
            .map(|terms| all_of(&terms, &cancel).map(Arc::unwrap_or_clone));
        let sequences = sequences.collect::<Result<Vec<Sequence>>>()?;
        Ok(serde_json::to_string(
            &options.run(&sequences, part, share, cancel)?,
        )?)
    })
}
