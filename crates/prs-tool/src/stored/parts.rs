//! The records of several parts of the same work.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use prs_bounds::Part;
use prs_front::report::Missing;
use serde::de::DeserializeOwned;

use super::Entries;
use super::record::{self, Heading};

pub(crate) struct Parts<S> {
    /// At least one, in the order of the parts.
    pub(crate) states: Vec<(Part, S)>,
    pub(crate) entries: Entries,
    pub(crate) missing: Missing,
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
