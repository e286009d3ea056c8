//! The records of several parts of the same work.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use prs_bounds::Part;
use serde::de::DeserializeOwned;

use super::Entries;
use super::record::{self, Heading};

/// A sentence names at most this many runs of parts. JSON has all.
const MOST_NAMED: usize = 40;

pub(crate) struct Parts<S> {
    /// At least one, in the order of the parts.
    pub(crate) states: Vec<(Part, S)>,
    pub(crate) entries: Entries,
    pub(crate) missing: Missing,
}

/// The parts whose work is not all there.
#[derive(Clone, Default)]
pub(crate) struct Missing {
    pub(crate) absent: Vec<Part>,
    pub(crate) unfinished: Vec<Part>,
}

impl Parts<String> {
    /// The command of these files, and their states as text.
    pub(crate) fn read(paths: &[PathBuf]) -> Result<(String, Self)> {
        let mut entries = Entries::new();
        let mut first: Option<Heading> = None;
        let mut states = Vec::new();
        for path in paths {
            let (heading, state) =
                record::read(path, &mut entries).with_context(|| path.display().to_string())?;
            if let Some(difference) = first.as_ref().and_then(|first| first.difference(&heading)) {
                bail!(
                    "{} and {} have {difference}",
                    paths[0].display(),
                    path.display()
                );
            }
            states.push((heading.part, state));
            first.get_or_insert(heading);
        }
        let absent = Part::missing(states.iter().map(|&(part, _)| part))?;
        states.sort_by_key(|&(part, _)| part);
        entries.sort();
        let missing = Missing {
            absent,
            unfinished: Vec::new(),
        };
        Ok((
            first.context("there are no parts")?.command,
            Self {
                states,
                entries,
                missing,
            },
        ))
    }

    pub(crate) fn parse<S: DeserializeOwned>(self) -> Result<Parts<S>> {
        let parse = |(part, text): (Part, String)| {
            Ok((
                part,
                record::parse_state(&text).with_context(|| format!("part {part}"))?,
            ))
        };
        Ok(Parts {
            states: self.states.into_iter().map(parse).collect::<Result<_>>()?,
            entries: self.entries,
            missing: self.missing,
        })
    }
}

impl<S> Parts<S> {
    pub(crate) fn first(&self) -> &S {
        &self.states[0].1
    }

    /// Counts the parts that have work left among the missing.
    pub(crate) fn note_unfinished(&mut self, is_finished: impl Fn(&S) -> bool) {
        let unfinished = self.states.iter().filter(|(_, state)| !is_finished(state));
        self.missing.unfinished = unfinished.map(|&(part, _)| part).collect();
    }
}

impl Missing {
    pub(crate) fn is_empty(&self) -> bool {
        self.absent.is_empty() && self.unfinished.is_empty()
    }

    /// The member `missing_parts`.
    pub(crate) fn all(&self) -> Vec<Part> {
        let mut all = [&self.absent[..], &self.unfinished].concat();
        all.sort();
        all
    }
}

/// As in `parts 2/8, 4/8 to 6/8 are missing, and part 7/8 is unfinished`.
impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clauses = [
            clause(&self.absent, "missing"),
            clause(&self.unfinished, "unfinished"),
        ];
        f.write_str(&Vec::from_iter(clauses.into_iter().flatten()).join(", and "))
    }
}

fn clause(parts: &[Part], state: &str) -> Option<String> {
    /// A shorter run is spelled out.
    const LEAST_RUN: usize = 8;
    let name = |run: &[Part]| match run {
        [first, .., last] if run.len() >= LEAST_RUN => format!("{first} to {last}"),
        _ => Vec::from_iter(run.iter().map(Part::to_string)).join(", "),
    };
    let mut runs = parts.chunk_by(|left, right| left.number() + 1 == right.number());
    let names = Vec::from_iter(runs.by_ref().take(MOST_NAMED).map(name)).join(", ");
    match (parts.len(), runs.flatten().count()) {
        (0, _) => None,
        (1, _) => Some(format!("part {names} is {state}")),
        (_, 0) => Some(format!("parts {names} are {state}")),
        (_, more) => Some(format!("parts {names} and {more} more are {state}")),
    }
}
