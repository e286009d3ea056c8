//! `sweep`: measures of a construction, or of each member of a family, at many primes or lengths.

mod plot;
mod swept;

use anyhow::Result;
use prs_bounds::schema::{RowRecord, SkippedRecord};
use prs_bounds::sweep::{AtPrime, LengthSweep, Member, Sweep};
use prs_bounds::{Measure, Part, Prime, Search};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::swept::{Store, Swept};
use super::course::{AtAnyPrime, Course};
use crate::caller::Dialect;

pub const COMMAND: &str = "sweep";

/// What is asked.
pub struct Wanted {
    pub course: Course,
    pub measures: Vec<Measure>,
}

/// What is swept, as each form of output names it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Subject {
    /// One for each member.
    names: Vec<String>,
    range: String,
    json: Value,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_over_lengths: bool,
    /// Only Python has any, and it stores no subject.
    #[serde(skip)]
    warnings: Vec<String>,
}

/// The entry of one prime or length.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Entry {
    rows: Vec<RowRecord>,
    skipped: Vec<SkippedRecord>,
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
        let measures = self.measures.clone();
        let explained = |error| self.course.explain(error, dialect);
        let mut keep_all = |batches: &mut dyn Iterator<Item = Vec<AtPrime>>| {
            for batch in batches {
                // The flag may have cut some of its searches short.
                if search.is_cancelled() {
                    return Ok(false);
                }
                batch.into_iter().try_for_each(&mut *keep)?;
            }
            Ok(true)
        };
        match &self.course {
            Course::Primes { choice, members } => {
                let sweep = Sweep::over(choice.primes(), measures).search(search.clone());
                let sweep = choice.length.clone().into_iter().fold(sweep, Sweep::length);
                let at = |member: &AtAnyPrime, prime: &Prime| {
                    Ok(Member {
                        construction: member.maker.at(prime)?.cpu(search.current_cpu()),
                        start: member.start.clone(),
                    })
                };
                let family =
                    |prime: &Prime| members.iter().map(|member| at(member, prime)).collect();
                keep_all(&mut sweep.batches(&family, part, from).map_err(explained)?)
            }
            Course::Lengths {
                lengths, members, ..
            } => {
                let sweep = LengthSweep::new(lengths.lengths(), measures).search(search.clone());
                keep_all(&mut sweep.batches(members, part, from).map_err(explained)?)
            }
        }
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
    pub fn new(course: &Course) -> Self {
        Self {
            names: course.names(),
            range: course.to_string(),
            json: course.json(),
            warnings: course.warnings(),
            is_over_lengths: matches!(course, Course::Lengths { .. }),
        }
    }
}
