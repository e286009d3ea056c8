//! One module for each function of the package. Those that an executor can run also come in parts.

pub(crate) mod claim;
mod course;
pub(crate) mod family;
pub(crate) mod measure;
pub(crate) mod nist;
pub(crate) mod refute;
pub(crate) mod sweep;
pub(crate) mod theorems;

use anyhow::{Context, Result};
use prs_bounds::prs_measures::Cancel;
use prs_bounds::{Budget, Search};
use prs_front::options;

/// From its spelling in the command.
fn budget(text: &str) -> Result<Budget> {
    options::budget(text).context("budget")
}

fn search(budget: Budget, cancel: Cancel) -> Search {
    Search::new().budget(budget).cancel(cancel)
}
