//! `refute`, and the evaluation of a witness.

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::refutation::{AnyWitness, Hearing};
use prs_front::jobs::refute::{Question, Run};
use prs_front::source::{Cut, Growing};
use pyo3::prelude::*;
use serde_json::{Value, json};

use super::search;
use crate::call;
use crate::outcome::Outcome;
use crate::source::Source;

fn brief(run: &Run) -> Value {
    json!({ "refuted": run.proof().is_some(), "verdict": run.ruling() })
}

#[pyfunction]
pub(crate) fn refute(
    py: Python<'_>,
    source: Source,
    alpha: f64,
    tolerance: Option<f64>,
    is_thorough: bool,
    budget: String,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let budget = super::budget(&budget)?;
        let request = source.request(&cancel)?;
        let supply = Growing::open(source.origin, &request, budget.patience())?;
        let question = Question {
            alpha,
            tolerance,
            is_thorough,
        };
        let run = Run::search(supply, question, search(budget, cancel))?;
        Ok(Outcome::new(&brief(&run), run))
    })
}

/// Evaluates witnesses in place of a search.
#[pyfunction]
pub(crate) fn retry(
    py: Python<'_>,
    source: Source,
    alpha: f64,
    witnesses: String,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let witnesses: Vec<AnyWitness> = call::parse(&witnesses)?;
        let request = source.request(&cancel)?;
        let run = Run::check(
            Growing::open(source.origin, &request, None)?,
            alpha,
            &witnesses,
        )?;
        run.ensure_all_checked()?;
        Ok(Outcome::new(&brief(&run), run))
    })
}

/// The sum of a witness.
#[pyfunction]
pub(crate) fn evaluate(py: Python<'_>, source: Source, witness: String) -> PyResult<f64> {
    call::run(py, None, move |cancel| -> Result<f64> {
        let witness: AnyWitness = call::parse(&witness)?;
        let needed = witness.needed_len();
        ensure!(needed > 0, "the witness has no terms");
        let (sequence, _) = source.with_length(needed).whole(Cut::Write, &cancel)?;
        Ok(witness.testify(&sequence)?.sum())
    })
}
