//! `sweep`, whole or in parts. `make` gives the terms of the members that are no recipes.

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::sweep::AtPrime;
use prs_bounds::{Measure, Part};
use prs_front::caller::Dialect;
use prs_front::jobs::sweep::{Entry, Subject, Swept, Wanted};
use prs_front::report::Missing;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::course::CourseOptions;
use super::{budget, search};
use crate::call::{self, Asker};
use crate::outcome::Outcome;

#[derive(Deserialize)]
struct Options {
    course: CourseOptions,
    measures: Vec<Measure>,
    budget: String,
}

/// Each with the index of its prime or length in the whole sweep.
type Entries = Vec<(u64, Entry)>;

impl Options {
    fn wanted(&self, asker: &Asker, cancel: &Cancel) -> Result<Wanted> {
        Ok(Wanted {
            course: self.course.course(asker, cancel)?,
            measures: self.measures.clone(),
        })
    }

    fn run(&self, wanted: &Wanted, part: Part, cancel: Cancel) -> Result<Entries> {
        let search = search(budget(&self.budget)?, cancel);
        let mut entries = Vec::new();
        let mut keep = |at_prime: AtPrime| {
            entries.push((at_prime.index, Entry::of(&at_prime)));
            Ok(())
        };
        let is_finished = wanted.run(search, part, 0, Dialect::Python, &mut keep)?;
        ensure!(is_finished, "interrupted");
        Ok(entries)
    }
}

fn outcome(wanted: &Wanted, mut entries: Entries) -> Result<Outcome> {
    entries.sort_by_key(|&(index, _)| index);
    let entries = Vec::from_iter(entries.into_iter().map(|(_, entry)| entry));
    let swept = Swept::read(
        Subject::new(&wanted.course),
        entries,
        Missing::default(),
        false,
    )?;
    Ok(Outcome::new(&json!({ "skipped": swept.skipped() }), swept))
}

#[pyfunction]
pub(crate) fn sweep(
    options: String,
    make: &Bound<'_, PyAny>,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run_asking(
        make.py(),
        threads,
        None,
        Some(make),
        move |cancel, asker| {
            let options: Options = call::parse(&options)?;
            let wanted = options.wanted(&asker, &cancel)?;
            outcome(&wanted, options.run(&wanted, Part::WHOLE, cancel)?)
        },
    )
}

#[pyfunction]
pub(crate) fn sweep_part(
    options: String,
    make: &Bound<'_, PyAny>,
    number: usize,
    count: usize,
    threads: usize,
    watch: &Bound<'_, PyAny>,
) -> PyResult<String> {
    call::run_asking(
        make.py(),
        Some(threads),
        Some(watch),
        Some(make),
        move |cancel, asker| {
            let options: Options = call::parse(&options)?;
            let wanted = options.wanted(&asker, &cancel)?;
            let entries = options.run(&wanted, Part::new(number, count)?, cancel)?;
            Ok(serde_json::to_string(&entries)?)
        },
    )
}

/// `parts` has what [`sweep_part`] gave for each.
#[pyfunction]
pub(crate) fn join_sweep(
    options: String,
    make: &Bound<'_, PyAny>,
    parts: Vec<String>,
) -> PyResult<Outcome> {
    call::run_asking(make.py(), None, None, Some(make), move |cancel, asker| {
        let mut entries = Vec::new();
        for part in parts {
            entries.extend(serde_json::from_str::<Entries>(&part)?);
        }
        outcome(
            &call::parse::<Options>(&options)?.wanted(&asker, &cancel)?,
            entries,
        )
    })
}
