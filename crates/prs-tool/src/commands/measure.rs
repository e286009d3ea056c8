//! `prs measure`: measures of one sequence, or of each member of a family and of the family.

use anyhow::{Result, ensure};
use prs_bounds::prs_core::internal::Fingerprinter;
use prs_bounds::prs_core::parts::Merge;
use prs_bounds::prs_measures::agenda::Tasks;
use prs_bounds::{Part, Sequence};
use prs_front::caller::Dialect;
pub(super) use prs_front::jobs::measure::COMMAND;
use prs_front::jobs::measure::{Measured, Subject, Wanted, with_remedy};
use prs_front::source::{Account, Cut, FamilySize, StreamChoice};
use prs_front::views::walk;
use serde::{Deserialize, Serialize};

use super::Finish;
use crate::args::{Common, MeasureArgs};
use crate::progress::Bar;
use crate::report::{self, notes};
use crate::sink::Sink;
use crate::source::{self, MAX_MEMBERS};
use crate::stored::{Journal, Parts};

/// What a part or a checkpoint holds. It has no entries.
#[derive(Serialize, Deserialize)]
pub(super) struct State {
    subject: Subject,
    tasks: Tasks,
}

impl State {
    fn is_finished(&self) -> bool {
        self.tasks.is_finished()
    }
}

pub(super) fn run(args: &MeasureArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let (subject, members) = read(args, common)?;
    let members = Vec::from_iter(members.iter().map(Sequence::view));
    let mut input = Fingerprinter::default();
    for &member in members.iter().filter(|_| args.split.is_recorded()) {
        input.add_terms(member);
    }
    let wanted = Wanted {
        measures: args.measures.clone(),
        max_lag: args.max_lag,
        lags: args.lags.clone(),
        profile: args.profile,
    };
    let part = args.split.part.unwrap_or(Part::WHOLE);
    let explain = |error| with_remedy(error, Dialect::Command);
    let fresh = State {
        subject: subject.clone(),
        tasks: wanted.agenda().plan(&members, part).map_err(explain)?,
    };
    let journal = Journal::open(COMMAND, &args.split, common, input.fingerprint(), fresh)?;
    // The same terms may have come from a file of another name.
    journal.look(|record| record.state.subject = subject);
    journal.keep(|| {
        let tasks = journal.look(|record| record.state.tasks.clone());
        let (_bar, search) = Bar::searching(common.search(args.split.budget(args.budget)));
        let follow =
            |change: &dyn Fn(&mut Tasks)| journal.update(|record| change(&mut record.state.tasks));
        tasks
            .advance(&members, part, &search, &follow)
            .map_err(explain)
    })?;
    let Some(part) = args.split.part else {
        return merge(journal.into_whole(), common, sink);
    };
    journal.look(|record| {
        notes::tell_warnings(&Account::all_warnings(&record.state.subject.inputs));
        if !record.state.is_finished() {
            notes::tell(
                "note",
                &format!("part {part} is unfinished, so it proves only intervals"),
            );
        }
    });
    journal
        .write_part(sink, State::is_finished)
        .map(|()| Finish::Passed)
}

pub(super) fn merge(parts: Parts<State>, common: &Common, sink: Sink) -> Result<Finish> {
    let subject = parts.first().subject.clone();
    let tasks = parts
        .states
        .into_iter()
        .map(|(_, state)| state.tasks)
        .collect();
    let readings = Tasks::join(tasks, parts.missing.absent.is_empty())?;
    let measured = Measured::new(subject, &readings, parts.missing);
    report::write(&measured, common, sink).map(|()| Finish::Passed)
}

fn read(args: &MeasureArgs, common: &Common) -> Result<(Subject, Vec<Sequence>)> {
    ensure!(
        args.source.length.is_some() || !matches!(args.streams, Some(StreamChoice::Count(_))),
        "--streams needs --length, the number of terms of each member"
    );
    let mut inputs = Vec::new();
    let mut input_of_member = Vec::new();
    let mut members = Vec::<Sequence>::new();
    let _bar = Bar::new("reading", None);
    let origins = source::origins(&args.source, common)?;
    let request = source::request(&origins, &args.source, common)?;
    ensure_room(FamilySize::at_least(&origins, &request, args.streams))?;
    let mut size = FamilySize::default();
    for origin in origins {
        let mut streams = source::streams(origin, &request, Cut::Search, args.streams)?;
        for member in &mut streams {
            let member = member?;
            size.add(1, member.len() as u64);
            ensure_room(size)?;
            members.push(member);
            input_of_member.push(inputs.len());
        }
        inputs.push(streams.finish()?.into());
    }
    let subject = Subject {
        inputs,
        input_of_member,
        walk: walk::outline(&members[0]),
        shows_profile: args.profile,
    };
    Ok((subject, members))
}

fn ensure_room(size: FamilySize) -> Result<()> {
    ensure!(
        size.members <= MAX_MEMBERS as u64,
        "a family is limited to {MAX_MEMBERS} members"
    );
    size.ensure_terms_fit()
}
