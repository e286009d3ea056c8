//! The native module of the Python package `pseudorandomness`: conversions, and nothing else.
//!
//! The package checks the types of its arguments, and hands options over as JSON. Results go back in
//! the command's JSON schema. `_native.pyi` declares all that is here.

#![forbid(unsafe_code)]

#[cfg(any(feature = "python", test))]
mod crew;

#[cfg(feature = "python")]
mod call;
#[cfg(feature = "python")]
mod jobs;
#[cfg(feature = "python")]
mod outcome;
#[cfg(feature = "python")]
mod recipe;
#[cfg(feature = "python")]
mod source;
#[cfg(feature = "python")]
mod tap;
#[cfg(feature = "python")]
mod terms;

#[cfg(feature = "python")]
#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::{
        jobs::claim::{claim, claim_part, join_claim},
        jobs::family::{certify_all_irreducible, certify_family, check_family, refute_across},
        jobs::measure::{Members, measure, measure_part},
        jobs::nist::{Dealer, nist, nist_part},
        jobs::refute::{evaluate, refute, retry},
        jobs::sweep::{join_sweep, sweep, sweep_part},
        jobs::theorems::{certify, check},
        outcome::Outcome,
        recipe::{construct, paper_family, parameters},
        source::{Source, proposal, read},
        terms::Terms,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
