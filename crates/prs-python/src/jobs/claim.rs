//! `claim`: on one source, or in a search, whole or in parts. `make` is as in a sweep.

use anyhow::{Context, Result};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{Budget, Claim, Part, Survey};
use prs_front::caller::Dialect;
use prs_front::jobs::claim::{Claimed, Scope, parse};
use prs_front::options::TestOptions;
use prs_front::source::Cut;
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::course::{CourseOptions, ends};
use super::{budget, search};
use crate::call::{self, Asker};
use crate::outcome::Outcome;
use crate::source::Source;

#[derive(Deserialize)]
struct Options {
    claim: String,
    /// `None` is the default.
    budget: Option<String>,
    sizes: TestOptions,
    all_sequences: Option<[String; 2]>,
    all_legendre: Option<usize>,
    course: Option<CourseOptions>,
}

impl Options {
    fn claim(&self) -> Result<Claim> {
        Ok(parse(&self.claim)?.sizes(self.sizes.sizes()))
    }

    fn budget(&self, scope: &Scope) -> Result<Budget> {
        self.budget
            .as_deref()
            .map_or(Ok(scope.default_budget()), budget)
    }

    /// That of a search.
    fn scope(&self, asker: &Asker, cancel: &Cancel) -> Result<Scope> {
        if let Some(lengths) = &self.all_sequences {
            return Ok(Scope::AllSequences(ends("length", lengths)?));
        }
        let course = self.course.as_ref().context("a claim needs a source")?;
        Ok(match self.all_legendre {
            Some(degree) => Scope::AllLegendre {
                degree,
                choice: course.prime_choice()?,
                start: course.start()?,
            },
            None => Scope::Along(course.course(asker, cancel)?),
        })
    }
}

fn outcome(scope: &Scope, survey: Survey) -> Result<Outcome> {
    let claimed = Claimed::new(scope, survey)?;
    Ok(Outcome::new(
        &json!({ "verdict": claimed.verdict().to_string() }),
        claimed,
    ))
}

#[pyfunction]
pub(crate) fn claim(
    options: String,
    source: Option<Source>,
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
            let claim = options.claim()?;
            let scope = match source {
                Some(source) => {
                    let (sequence, input) = source.whole(Cut::Search, &cancel)?;
                    Scope::One(sequence, input.into())
                }
                None => options.scope(&asker, &cancel)?,
            };
            let claim = claim.search(search(options.budget(&scope)?, cancel));
            outcome(&scope, scope.survey(claim, Dialect::Python)?)
        },
    )
}

/// The parts share a budget of work. One of time is shared by the `rounds` parts of each worker.
#[pyfunction]
pub(crate) fn claim_part(
    options: String,
    make: &Bound<'_, PyAny>,
    number: usize,
    count: usize,
    rounds: usize,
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
            let scope = options.scope(&asker, &cancel)?;
            let share = options.budget(&scope)?.share_in_turns(count, rounds);
            let claim = options
                .claim()?
                .search(search(share, cancel))
                .part(Part::new(number, count)?);
            Ok(serde_json::to_string(
                &scope.survey(claim, Dialect::Python)?,
            )?)
        },
    )
}

/// `parts` has what [`claim_part`] gave for each.
#[pyfunction]
pub(crate) fn join_claim(
    options: String,
    make: &Bound<'_, PyAny>,
    parts: Vec<String>,
) -> PyResult<Outcome> {
    call::run_asking(make.py(), None, None, Some(make), move |cancel, asker| {
        let surveys = parts
            .iter()
            .map(|part| serde_json::from_str(part))
            .collect::<Result<_, _>>()?;
        let scope = call::parse::<Options>(&options)?.scope(&asker, &cancel)?;
        outcome(&scope, Survey::join(surveys).context("there are no parts")?)
    })
}
