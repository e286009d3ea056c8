//! The jobs on a family: `refute_across`, `certify_family` and `check_family`.

use prs_bounds::prs_measures::FamilyWitness;
use prs_bounds::{BigInt, Budget, Prime, Theorem};
use prs_front::jobs::across::Streams;
use prs_front::jobs::family::{self, CertifiedFamily, CheckedFamily};
use pyo3::prelude::*;
use serde_json::json;

use super::search;
use super::theorems::standings;
use crate::call;
use crate::outcome::Outcome;
use crate::source::Source;

/// With `witnesses`, it evaluates those in place of a search.
#[pyfunction]
pub(crate) fn refute_across(
    py: Python<'_>,
    sources: Vec<Source>,
    alpha: f64,
    budget: String,
    witnesses: Option<String>,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let budget = super::budget(&budget)?;
        let (origins, request) = Source::together(sources, &cancel)?;
        let across = match witnesses {
            None => {
                Streams::read(origins, &request, budget)?.search(alpha, search(budget, cancel))?
            }
            Some(witnesses) => {
                let witnesses: Vec<FamilyWitness> = call::parse(&witnesses)?;
                Streams::read(origins, &request, Budget::UNLIMITED)?.check(alpha, &witnesses)?
            }
        };
        let brief =
            json!({ "refuted": across.result.is_refuted(), "verdict": across.result.ruling() });
        Ok(Outcome::new(&brief, across))
    })
}

fn certified(certificate: prs_bounds::FamilyCertificate) -> Outcome {
    let brief = json!({ "standings": standings(certificate.bounds.iter()) });
    Outcome::new(&brief, CertifiedFamily(certificate))
}

#[pyfunction]
pub(crate) fn certify_family(
    py: Python<'_>,
    sources: Vec<Source>,
    length: BigInt,
    orders: Vec<usize>,
) -> PyResult<Outcome> {
    call::run(py, None, move |_| {
        let members = family::members(sources.iter().map(|source| &source.origin))?;
        Ok(certified(prs_bounds::certify_family(
            &members,
            Some(length),
            &orders,
        )?))
    })
}

#[pyfunction]
pub(crate) fn certify_all_irreducible(
    py: Python<'_>,
    kind: String,
    prime: BigInt,
    degree: usize,
    length: Option<BigInt>,
    orders: Vec<usize>,
) -> PyResult<Outcome> {
    call::run(py, None, move |_| {
        let prime = Prime::new(prime)?;
        let certificate =
            prs_bounds::certify_all_irreducible(kind.parse()?, &prime, degree, length, &orders)?;
        Ok(certified(certificate))
    })
}

#[pyfunction]
pub(crate) fn check_family(
    py: Python<'_>,
    sources: Vec<Source>,
    theorems: String,
    budget: String,
    threads: Option<usize>,
) -> PyResult<Outcome> {
    call::run(py, threads, move |cancel| {
        let theorems: Option<Vec<Theorem>> = call::parse(&theorems)?;
        let (origins, request) = Source::together(sources, &cancel)?;
        let checked = CheckedFamily::run(
            origins,
            &request,
            theorems,
            search(super::budget(&budget)?, cancel),
        )?;
        let brief = json!({ "standings": standings(checked.bounds()) });
        Ok(Outcome::new(&brief, checked))
    })
}
