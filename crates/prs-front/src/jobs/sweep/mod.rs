//! `sweep`: measures of a construction, or of each member of a family, for every prime of a range.

mod plot;
mod swept;

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow};
use prs_bounds::schema::{RowRecord, SkippedRecord};
use prs_bounds::sweep::{AtPrime, Member, Sweep};
use prs_bounds::{BigInt, Error, Measure, Part, Prime, Search};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub use self::swept::{Store, Swept};
use crate::caller::Dialect;
use crate::source::Modular;
use crate::views::construction;

pub const COMMAND: &str = "sweep";

/// What is asked.
pub struct Wanted {
    /// One for each member.
    pub recipes: Vec<Recipe>,
    pub primes: RangeInclusive<BigInt>,
    /// Whether it keeps to the primes with 2 as a primitive root.
    pub two_primitive: bool,
    pub measures: Vec<Measure>,
    /// `None` is one period.
    pub length: Option<usize>,
}

/// What is swept, as each form of output names it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subject {
    /// One for each member.
    names: Vec<String>,
    range: String,
    json: Value,
}

/// The entry of one prime.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Entry {
    rows: Vec<RowRecord>,
    skipped: Vec<SkippedRecord>,
}

/// One member, for any prime.
pub struct Recipe {
    pub modular: Modular,
    pub start: Option<BigInt>,
}

impl Wanted {
    /// Hands `keep` the results of the primes of `part`, from the index `from` on. It tells whether
    /// it came to the end, which it does unless the search is cancelled.
    pub fn run(
        &self,
        search: Search,
        part: Part,
        from: u64,
        dialect: Dialect,
        keep: &mut dyn FnMut(AtPrime) -> Result<()>,
    ) -> Result<bool> {
        let mut sweep =
            Sweep::new(self.primes.clone(), self.measures.clone()).search(search.clone());
        sweep = self.length.into_iter().fold(sweep, Sweep::sequence_len);
        if self.two_primitive {
            sweep = sweep.with_primitive_root_two();
        }
        let member = |recipe: &Recipe, prime: &Prime| {
            let construction = recipe
                .modular
                .at(prime.clone(), None)
                .map_err(|error| error.to_string())?;
            Ok(Member {
                construction: construction.cpu(search.current_cpu()),
                start: recipe.start.clone(),
            })
        };
        let family = |prime: &Prime| {
            self.recipes
                .iter()
                .map(|recipe| member(recipe, prime))
                .collect()
        };
        let batches = sweep.batches(&family, part, from);
        for batch in batches.map_err(|error| with_remedy(error, dialect))? {
            // The flag may have cut some of its searches short.
            if search.is_cancelled() {
                return Ok(false);
            }
            batch.into_iter().try_for_each(&mut *keep)?;
        }
        Ok(true)
    }
}

fn with_remedy(error: Error, dialect: Dialect) -> anyhow::Error {
    match error {
        Error::OutOfRange {
            name: "length",
            most,
            ..
        } => {
            anyhow!(
                "a sequence is limited to {most} terms; take a part of each with {}",
                dialect.option("length")
            )
        }
        other => other.into(),
    }
}

impl Entry {
    pub fn of(at_prime: &AtPrime) -> Self {
        let mut entry = Self::default();
        for (member, result) in at_prime.members.iter().enumerate() {
            let member = (at_prime.members.len() > 1).then_some(member);
            match result {
                Ok(rows) => entry
                    .rows
                    .extend(rows.iter().map(|row| RowRecord::new(row, member))),
                Err(skipped) => entry.skipped.push(SkippedRecord::new(skipped, member)),
            }
        }
        entry
    }
}

impl Subject {
    pub fn new(wanted: &Wanted) -> Self {
        let [least, most] = [wanted.primes.start(), wanted.primes.end()].map(BigInt::to_string);
        let restriction = if wanted.two_primitive {
            " with 2 primitive"
        } else {
            ""
        };
        let extent = wanted
            .length
            .map_or("one period".to_owned(), |len| format!("{len} terms"));
        let name = |recipe: &Recipe| match &recipe.start {
            Some(start) => format!("{}, from n = {start}", recipe.modular),
            None => recipe.modular.to_string(),
        };
        let member = |recipe: &Recipe| {
            let mut json = construction::modular_json(&recipe.modular);
            json["start"] = recipe.start.as_ref().map(BigInt::to_string).into();
            json
        };
        Self {
            names: wanted.recipes.iter().map(name).collect(),
            range: format!("{extent} for each prime p from {least} to {most}{restriction}"),
            json: json!({
                "constructions": Vec::from_iter(wanted.recipes.iter().map(member)),
                "primes": [least, most],
                "two_primitive": wanted.two_primitive,
            }),
        }
    }
}
