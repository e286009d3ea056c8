//! `measure` and `measure_family`, whole or in parts.

use std::sync::Arc;

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::agenda::{Agenda, Quantity, Reading, Tasks};
use prs_bounds::prs_measures::schema::Exact;
use prs_bounds::prs_measures::{Cancel, Error};
use prs_bounds::{Part, Sequence, Share};
use prs_front::caller::Dialect;
use prs_front::jobs::measure::{Measured, Subject, Wanted, with_remedy};
use prs_front::report::Missing;
use prs_front::source::{Account, Cut, FamilySize, Streams};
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
    fn agenda(&self) -> Result<Agenda> {
        let measures = self.measures.iter().map(|name| name.parse());
        let measures = measures.collect::<Result<Vec<Quantity>, _>>()?;
        ensure!(
            self.is_family || !measures.iter().any(Quantity::is_of_family),
            "a measure of a family needs measure_family()"
        );
        let wanted = Wanted {
            measures,
            max_lag: self.max_lag,
            lags: Vec::new(),
            profile: false,
        };
        Ok(wanted.agenda())
    }
}

fn explain(error: Error) -> anyhow::Error {
    with_remedy(error, Dialect::Python)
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

    fn outcome(self, readings: Vec<Reading>) -> Outcome {
        let brief = |reading: &Reading| {
            json!({
                "measure": reading.quantity.to_string(),
                "member": reading.member.filter(|_| self.sequences.len() > 1),
                "lower": Exact(reading.lower.clone()),
                "upper": Exact(reading.upper.clone()),
            })
        };
        let brief = json!({ "measures": Vec::from_iter(readings.iter().map(brief)) });
        let warnings = Account::all_warnings(&self.inputs);
        // The typical ranges and the walk take longer than a short search.
        Outcome::deferred(&brief, warnings, move || {
            let subject = Subject {
                inputs: self.inputs.clone(),
                input_of_member: (0..self.inputs.len()).collect(),
                walk: walk::outline(&self.sequences[0]),
                shows_profile: false,
            };
            Ok(Arc::new(Measured::new(
                subject,
                &readings,
                Missing::default(),
            )))
        })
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
            let views = Vec::from_iter(members.sequences.iter().map(Sequence::view));
            options
                .agenda()?
                .plan(&views, Part::WHOLE)
                .map_err(explain)?;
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
            let shares = parts.collect::<Result<Vec<Share<Tasks>>, _>>()?;
            Ok(members.outcome(Share::merge(shares)?.result))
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
        let readings = options
            .agenda()?
            .run(&*members.sequences, &search(budget, cancel));
        Ok(members.outcome(readings.map_err(explain)?))
    })
}

/// The parts share a budget of work. One of time is shared by the `rounds` parts of each worker.
#[pyfunction]
pub(crate) fn measure_part(
    members: Vec<PyRef<'_, Terms>>,
    options: String,
    number: usize,
    count: usize,
    rounds: usize,
    threads: usize,
    watch: &Bound<'_, PyAny>,
) -> PyResult<String> {
    let members = Vec::from_iter(members.iter().map(|terms| terms.0.clone()));
    call::run_watched(watch.py(), Some(threads), Some(watch), move |cancel| {
        let options: Options = call::parse(&options)?;
        let part = Part::new(number, count)?;
        let budget = budget(&options.budget)?.share_in_turns(count, rounds);
        let sequences = members
            .into_iter()
            .map(|terms| all_of(&terms, &cancel).map(Arc::unwrap_or_clone));
        let sequences = sequences.collect::<Result<Vec<Sequence>>>()?;
        let share = options
            .agenda()?
            .run_part(&sequences, &search(budget, cancel), part);
        Ok(serde_json::to_string(&share.map_err(explain)?)?)
    })
}
