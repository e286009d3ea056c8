//! `sweep`, whole or in parts.

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::sweep::AtPrime;
use prs_bounds::{Measure, Part, Recipe};
use prs_front::caller::Dialect;
use prs_front::jobs::sweep::{AtAnyPrime, Entry, Subject, Swept, Wanted};
use prs_front::options::{explain_recipe, named_integer};
use prs_front::report::Missing;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::{budget, search};
use crate::call;
use crate::outcome::Outcome;

#[derive(Deserialize)]
struct Options {
    /// One for each member.
    formulas: Vec<Recipe>,
    primes: [String; 2],
    two_primitive: bool,
    measures: Vec<Measure>,
    start: Option<String>,
    length: Option<usize>,
    budget: String,
}

/// Each with the index of its prime in the whole sweep.
type Entries = Vec<(u64, Entry)>;

impl Options {
    fn wanted(&self) -> Result<Wanted> {
        let start = self
            .start
            .as_ref()
            .map(|start| named_integer("the start", start))
            .transpose()?;
        let member = |recipe: &Recipe| {
            recipe
                .validate()
                .map_err(|error| explain_recipe(error, recipe, Dialect::Python))?;
            Ok(AtAnyPrime {
                recipe: recipe.clone(),
                start: start.clone(),
            })
        };
        let [least, most] = &self.primes;
        Ok(Wanted {
            members: self.formulas.iter().map(member).collect::<Result<_>>()?,
            primes: named_integer("the least prime", least)?
                ..=named_integer("the greatest prime", most)?,
            two_primitive: self.two_primitive,
            measures: self.measures.clone(),
            length: self.length,
        })
    }

    fn run(&self, part: Part, cancel: Cancel) -> Result<Entries> {
        let search = search(budget(&self.budget)?, cancel);
        let mut entries = Vec::new();
        let mut keep = |at_prime: AtPrime| {
            entries.push((at_prime.index, Entry::of(&at_prime)));
            Ok(())
        };
        let is_finished = self
            .wanted()?
            .run(search, part, 0, Dialect::Python, &mut keep)?;
        ensure!(is_finished, "interrupted");
        Ok(entries)
    }

    fn outcome(&self, mut entries: Entries) -> Result<Outcome> {
        entries.sort_by_key(|&(index, _)| index);
        let entries = Vec::from_iter(entries.into_iter().map(|(_, entry)| entry));
        let swept = Swept::read(
            Subject::new(&self.wanted()?),
            entries,
            Missing::default(),
            false,
        )?;
        Ok(Outcome::new(&json!({ "skipped": swept.skipped() }), swept))
    }
}

#[pyfunction]
pub(crate) fn sweep(py: Python<'_>, options: String, threads: Option<usize>) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let options: Options = call::parse(&options)?;
        options.outcome(options.run(Part::WHOLE, cancel)?)
    })
}

#[pyfunction]
pub(crate) fn sweep_part(
    options: String,
    number: usize,
    count: usize,
    threads: usize,
    watch: &Bound<'_, PyAny>,
) -> PyResult<String> {
    call::run_watched(watch.py(), Some(threads), Some(watch), move |cancel| {
        let entries = call::parse::<Options>(&options)?.run(Part::new(number, count)?, cancel)?;
        Ok(serde_json::to_string(&entries)?)
    })
}

/// `parts` has what [`sweep_part`] gave for each.
#[pyfunction]
pub(crate) fn join_sweep(py: Python<'_>, options: String, parts: Vec<String>) -> PyResult<Outcome> {
    call::run(py, None, move |_| {
        let mut entries = Vec::new();
        for part in parts {
            entries.extend(serde_json::from_str::<Entries>(&part)?);
        }
        call::parse::<Options>(&options)?.outcome(entries)
    })
}
