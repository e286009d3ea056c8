//! What a part or a checkpoint of `prs nist` holds.
//!
//! The key of an entry is the number of its source and that of its stream. The last entry of a source
//! is its [`Outcome`].

use std::sync::Arc;

use anyhow::{Error, Result, ensure};
use prs_bounds::Part;
use prs_bounds::prs_nist::schema::{StreamRecord, TallyRecord};
use prs_bounds::prs_nist::{Battery, Report, Tally};
use prs_front::report::document::Walk;
use prs_front::source::{Account, Origin, Request};
use prs_front::views::battery::Tested;
use serde::{Deserialize, Serialize};

use super::dealer::Mark;
use super::{COMMAND, EachStream};
use crate::args::{Common, Form, NistArgs};
use crate::report::notes::tell;
use crate::source::Identified;
use crate::stored::{Entries, Journal, Key};

/// Unless CSV or JSON is asked for, a run keeps the results of single streams only up to this many.
/// Each takes about 20 kB.
const MOST_KEPT_STREAMS: u64 = 10_000;

#[derive(Serialize, Deserialize)]
pub(in crate::commands) struct State {
    pub(super) names: Vec<String>,
    pub(super) is_many: bool,
    /// Whether every stream has an entry.
    pub(super) has_streams: bool,
    kept_streams: u64,
    /// The number of sources that have their outcome.
    finished: usize,
    /// Of the source after those.
    progress: Option<Progress>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Progress {
    pub(super) mark: Mark,
    #[serde(flatten)]
    pub(super) tally: Tally,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Outcome {
    Tested(Box<Finished>),
    /// In one of several files.
    Fault(String),
}

/// A source that was read to its end.
#[derive(Serialize, Deserialize)]
pub(super) struct Finished {
    pub(super) input: Account,
    pub(super) walk: Walk,
    pub(super) end: Mark,
    /// All parts read all of a pipe, and so have the same digest.
    pub(super) is_pipe: bool,
    #[serde(flatten)]
    pub(super) tally: TallyRecord,
}

pub(super) struct Saving {
    pub(super) journal: Journal<State>,
    /// For each source, whether the fingerprint of the input covers all of it.
    pub(super) is_covered: Vec<bool>,
    wants_streams: bool,
}

pub(super) fn outcome_key(source: usize) -> Key {
    (source as u64, u64::MAX)
}

/// Shows `each` the streams of `source` that have an entry, and that `is_wanted` by their part.
pub(super) fn replay(
    entries: &mut Entries,
    source: usize,
    is_wanted: impl Fn(Part) -> bool,
    battery: &Battery,
    each: &mut EachStream<'_>,
) -> Result<()> {
    let places = entries.places((source as u64, 0)..outcome_key(source));
    let mut wanted = places.into_iter().filter(|place| is_wanted(place.part));
    wanted.try_for_each(|place| each(battery, entries.read(place)?))
}

/// CSV has nothing but the results of single streams, and JSON can do without them.
pub(super) fn check_form(has_streams: bool, form: Form) -> Result<()> {
    if has_streams {
        return Ok(());
    }
    let lack = format!(
        "the results of single streams were not kept; past {MOST_KEPT_STREAMS} streams, that takes \
         --output csv or json from the first run on"
    );
    ensure!(form != Form::Csv, lack);
    if form == Form::Json {
        tell("note", &lack);
    }
    Ok(())
}

impl State {
    pub(super) fn is_finished(&self) -> bool {
        self.finished == self.names.len()
    }
}

impl Finished {
    /// `battery` is planned again unless it is that of these results.
    pub(super) fn tested(&self, battery: &mut Option<Arc<Battery>>) -> Result<Tested> {
        let state = &self.tally.assessment;
        let own = match battery.take().filter(|battery| state.is_of(battery)) {
            Some(own) => own,
            None => state.battery().map_err(Error::msg)?.into(),
        };
        Ok(Tested {
            tally: self.tally.restore(&own).map_err(Error::msg)?,
            battery: Arc::clone(battery.insert(own)),
        })
    }
}

impl Saving {
    pub(super) fn open(
        origins: &[Origin],
        request: &Request,
        is_many: bool,
        args: &NistArgs,
        common: &Common,
    ) -> Result<Self> {
        let is_input = |path| args.source.files.contains(path);
        ensure!(
            !args.split.checkpoint.as_ref().is_some_and(is_input),
            "--checkpoint names an input"
        );
        let Identified {
            fingerprint,
            is_covered,
        } = Identified::new(origins, request.reading.shared_median());
        let fresh = State {
            names: origins.iter().map(Origin::name).collect(),
            is_many,
            has_streams: true,
            kept_streams: 0,
            finished: 0,
            progress: None,
        };
        let journal = Journal::open(COMMAND, &args.split, common, fingerprint, fresh)?;
        let saving = Self {
            journal,
            is_covered,
            wants_streams: matches!(common.output, Form::Csv | Form::Json),
        };
        check_form(saving.has_streams(), common.output)?;
        Ok(saving)
    }

    pub(super) fn has_streams(&self) -> bool {
        self.journal.look(|record| record.state.has_streams)
    }

    pub(super) fn outcome(&self, source: usize) -> Result<Option<Outcome>> {
        let key = outcome_key(source);
        self.journal.look(|record| {
            let place = record.entries.places(key..=key).pop();
            place.map(|place| record.entries.read(place)).transpose()
        })
    }

    /// Of the first source that has no outcome.
    pub(super) fn progress(&self) -> Option<Progress> {
        self.journal.look(|record| record.state.progress.clone())
    }

    /// Takes in the stream just before `mark`, after which at least `more` follow.
    pub(super) fn add(
        &self,
        source: usize,
        mark: Mark,
        more: u64,
        battery: &Battery,
        report: &Report,
    ) -> Result<()> {
        let stream = mark.next - 1;
        self.journal.update(|record| {
            let fits = record.state.kept_streams.saturating_add(more) < MOST_KEPT_STREAMS;
            record.state.has_streams &= self.wants_streams || fits;
            if record.state.has_streams {
                record.push((source as u64, stream), &StreamRecord::new(stream, report))?;
                record.state.kept_streams += 1;
            }
            let progress = record.state.progress.get_or_insert_with(|| Progress {
                mark,
                tally: Tally::new(battery),
            });
            progress.mark = mark;
            Ok(progress.tally.add(stream, report)?)
        })
    }

    pub(super) fn finish(&self, source: usize, outcome: &Outcome) -> Result<()> {
        self.journal.update(|record| {
            record.push(outcome_key(source), outcome)?;
            record.state.finished = source + 1;
            record.state.progress = None;
            Ok(())
        })
    }
}
