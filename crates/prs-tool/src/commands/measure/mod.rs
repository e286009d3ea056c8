//! `prs measure`: measures of one sequence, or of each member of a family and of the family.

mod goal;
mod measured;
mod tasks;

use anyhow::{Result, ensure};
use prs_bounds::Sequence;
use prs_bounds::prs_core::internal::Fingerprinter;
use prs_bounds::prs_core::io::MAX_TERMS;
use serde::{Deserialize, Serialize};

use self::measured::Measured;
use self::tasks::Task;
use super::Finish;
use crate::args::{Common, MeasureArgs, StreamChoice};
use crate::progress::Bar;
use crate::report::document::Walk;
use crate::report::{self, text};
use crate::sink::Sink;
use crate::source::{self, Account, Cut, MAX_MEMBERS, Streams};
use crate::stored::{Journal, Parts};
use crate::views::walk;

pub(super) const COMMAND: &str = "measure";

/// What a part or a checkpoint holds. It has no entries.
#[derive(Serialize, Deserialize)]
pub(super) struct State {
    subject: Subject,
    tasks: Vec<Task>,
}

/// What is measured.
#[derive(Clone, Serialize, Deserialize)]
struct Subject {
    inputs: Vec<Account>,
    /// For each member, the index of its input.
    input_of_member: Vec<usize>,
    walk: Walk,
    shows_profile: bool,
}

pub(super) fn run(args: &MeasureArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let (subject, members) = read(args, common)?;
    let mut input = Fingerprinter::default();
    for member in members.iter().filter(|_| args.split.is_recorded()) {
        input.add_terms(member.view());
    }
    let fresh = State {
        subject: subject.clone(),
        tasks: tasks::plan(args, &members)?,
    };
    let journal = Journal::open(COMMAND, &args.split, common, input.fingerprint(), fresh)?;
    // The same terms may have come from a file of another name.
    journal.look(|record| record.state.subject = subject);
    journal.keep(|| tasks::work(&journal, &members, args.split.budget(args.budget), common))?;

    let Some(part) = args.split.part else {
        return merge(journal.into_whole(), common, sink);
    };
    journal.look(|record| {
        text::tell_warnings(&Account::all_warnings(&record.state.subject.inputs));
        if record.state.tasks.iter().any(Task::is_open) {
            text::tell(
                "note",
                &format!("part {part} is unfinished, so it proves only intervals"),
            );
        }
    });
    journal.write_part(sink).map(|()| Finish::Passed)
}

pub(super) fn merge(parts: Parts<State>, common: &Common, sink: Sink) -> Result<Finish> {
    let measured = Measured {
        readings: tasks::join(&parts)?,
        subject: parts.first().subject.clone(),
        missing: parts.missing,
    };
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
    let mut terms = 0;
    for origin in source::origins(&args.source, common)? {
        let mut streams = Streams::open(origin, &args.source, common, Cut::Search, args.streams)?;
        let check_room = |count: u64, terms: u64| {
            ensure!(
                count <= MAX_MEMBERS as u64 && terms <= MAX_TERMS,
                "a family is limited to {MAX_MEMBERS} members and {MAX_TERMS} terms in all"
            );
            Ok(())
        };
        let count = streams.known_count().unwrap_or(0);
        check_room(count, count.saturating_mul(streams.stream_len() as u64))?;
        for member in &mut streams {
            let member = member?;
            terms += member.len() as u64;
            members.push(member);
            input_of_member.push(inputs.len());
            check_room(members.len() as u64, terms)?;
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
