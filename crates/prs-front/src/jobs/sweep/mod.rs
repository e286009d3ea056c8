//! `sweep`: measures of a construction, or of each member of a family, for every prime of a range.

mod plot;
mod swept;

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow};
use prs_bounds::schema::{RowRecord, SkippedRecord};
use prs_bounds::sweep::{AtPrime, Member, Sweep};
use prs_bounds::{BigInt, Error, Measure, Part, Prime, Recipe, Search};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub use self::swept::{Store, Swept};
use crate::caller::Dialect;

pub const COMMAND: &str = "sweep";

/// What is asked.
pub struct Wanted {
    pub members: Vec<AtAnyPrime>,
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

/// One member of the family.
pub struct AtAnyPrime {
    pub recipe: Recipe,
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
        let at = |member: &AtAnyPrime, prime: &Prime| {
            let construction = member.recipe.at(prime).map_err(|error| error.to_string())?;
            Ok(Member {
                construction: construction.cpu(search.current_cpu()),
                start: member.start.clone(),
            })
        };
        let family = |prime: &Prime| {
            self.members
                .iter()
                .map(|member| at(member, prime))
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
        let name = |member: &AtAnyPrime| match &member.start {
            Some(start) => format!("{}, from n = {start}", member.recipe.title()),
            None => member.recipe.title(),
        };
        let member = |member: &AtAnyPrime| {
            let mut json = json!(member.recipe);
            json["start"] = member.start.as_ref().map(BigInt::to_string).into();
            json
        };
        Self {
            names: wanted.members.iter().map(name).collect(),
            range: format!("{extent} for each prime p from {least} to {most}{restriction}"),
            json: json!({
                "constructions": Vec::from_iter(wanted.members.iter().map(member)),
                "primes": [least, most],
                "two_primitive": wanted.two_primitive,
            }),
        }
    }
}
