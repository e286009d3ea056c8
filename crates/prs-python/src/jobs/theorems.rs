//! `check` and `certify`.

use anyhow::bail;
use prs_bounds::prs_measures::schema::Exact;
use prs_bounds::{BigInt, Bound as Statement, Construction, Theorem};
use prs_front::caller::Dialect;
use prs_front::jobs;
use prs_front::options::TestOptions;
use prs_front::source::{Cut, Terms as Inner};
use pyo3::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{budget, search};
use crate::call;
use crate::outcome::Outcome;
use crate::source::Source;
use crate::terms::Terms;

#[derive(Deserialize)]
struct CheckOptions {
    theorems: Option<Vec<Theorem>>,
    budget: String,
    tests: TestOptions,
}

#[derive(Deserialize)]
struct CertifyOptions {
    is_any_start: bool,
    orders: Vec<usize>,
    alpha: f64,
    tests: TestOptions,
}

/// What the JSON of each bound leaves to its reader.
pub(super) fn standings<'a>(bounds: impl Iterator<Item = &'a Statement>) -> Value {
    let standing = |bound: &Statement| {
        json!({
            "status": bound.status().to_string(),
            "guarantee": bound.guarantee().cloned().map(Exact),
        })
    };
    bounds.map(standing).collect()
}

#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    source: Source,
    options: String,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let options: CheckOptions = call::parse(&options)?;
        let wanted = jobs::check::Wanted {
            parameters: options.tests.parameters(),
            sizes: options.tests.sizes(),
            theorems: options.theorems,
            search: search(budget(&options.budget)?, cancel.clone()),
            is_strict: true,
            needs_verdict: false,
        };
        let (sequence, input) = source.whole(Cut::Search, &cancel)?;
        let checked = jobs::check::run(&sequence, input, wanted, &mut |_, search| search)?;
        let brief = json!({ "standings": standings(checked.bounds()) });
        Ok(Outcome::new(&brief, checked))
    })
}

#[pyfunction]
pub(crate) fn certify(
    py: Python<'_>,
    terms: &Terms,
    length: BigInt,
    options: String,
) -> PyResult<Outcome> {
    let terms = terms.0.clone();
    call::run(py, None, move |_| {
        let Inner::Window {
            construction,
            start,
            ..
        } = terms
        else {
            bail!("certify() needs a construction, such as legendre(...); check() takes any terms");
        };
        let CertifyOptions {
            is_any_start,
            orders,
            alpha,
            tests,
        } = call::parse(&options)?;
        let wanted = jobs::certify::Wanted {
            len: Some(length),
            start: (!is_any_start).then_some(start),
            orders,
            sizes: tests.sizes(),
            alpha,
        };
        let certified =
            jobs::certify::run(Construction::clone(&construction), wanted, Dialect::Python)?;
        let best = Vec::from_iter(
            certified
                .best_on_measures()
                .into_iter()
                .map(|bound| bound.theorem),
        );
        let brief = json!({ "standings": standings(certified.bounds()), "best": best });
        Ok(Outcome::new(&brief, certified))
    })
}
