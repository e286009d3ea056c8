//! The results of each source, joined from the files of parts.

use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use prs_bounds::Part;
use prs_bounds::prs_core::parts::PartError;
use prs_bounds::prs_nist::Battery;
use prs_front::report::Missing;

use super::saved::{self, Finished, Outcome, State, outcome_key};
use super::{EachStream, Run, Stop, Tester};
use crate::args::Common;
use crate::stored::Parts;

pub(super) struct Merged {
    parts: Parts<State>,
    /// That of the last source, which the next may need again.
    battery: Option<Arc<Battery>>,
}

impl Merged {
    pub(super) fn new(mut parts: Parts<State>, common: &Common) -> Result<Self> {
        parts.note_unfinished(State::is_finished);
        let merged = Self {
            parts,
            battery: None,
        };
        saved::check_form(merged.has_streams(), common.output)?;
        Ok(merged)
    }
}

impl Tester for Merged {
    fn names(&self) -> Vec<String> {
        self.parts.first().names.clone()
    }

    fn has_streams(&self) -> bool {
        self.parts.states.iter().all(|(_, state)| state.has_streams)
    }

    fn missing(&self) -> Missing {
        self.parts.missing.clone()
    }

    /// A part counts for a source only if it has read that to its end.
    fn test(&mut self, source: usize, each: Option<&mut EachStream<'_>>) -> Result<Result<Run>> {
        let Parts {
            entries, missing, ..
        } = &mut self.parts;
        let key = outcome_key(source);
        let mut counted: Vec<Part> = Vec::new();
        let mut shares: Vec<Finished> = Vec::new();
        for place in entries.places(key..=key) {
            match entries.read(place)? {
                Outcome::Tested(finished) => shares.push(*finished),
                Outcome::Fault(message) => return Ok(Err(anyhow!(message))),
            }
            counted.push(place.part);
        }
        let agree = |pair: &[Finished]| !pair[0].is_pipe || pair[0].end == pair[1].end;
        ensure!(shares.windows(2).all(agree), PartError::DifferentInputs);

        shares.retain(|share| share.tally.first_stream().is_some());
        shares.sort_by_key(|share| share.tally.first_stream());
        let Some((earliest, others)) = shares.split_first() else {
            return Ok(Err(anyhow!("no stream has a result, since {missing}")));
        };
        let mut tested = earliest.tested(&mut self.battery)?;
        for other in others {
            tested
                .tally
                .merge(&other.tested(&mut self.battery)?.tally)?;
        }
        let wanted = earliest.input.streams;
        let lacks_streams = tested.assessment().streams() < wanted;
        let adds_up =
            tested.assessment().streams() == wanted || lacks_streams && !missing.is_empty();
        ensure!(adds_up, PartError::Damaged);

        if let Some(each) = each {
            let is_counted = |part: Part| counted.binary_search(&part).is_ok();
            saved::replay(entries, source, is_counted, &tested.battery, each)?;
        }
        Ok(Ok(Run {
            input: earliest.input.clone(),
            walk: earliest.walk.clone(),
            tested,
            wanted: Some(wanted),
            stop: (!missing.is_empty()).then(|| Stop::Missing(missing.clone())),
        }))
    }
}
