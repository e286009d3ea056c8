//! `prs sweep`: measures of a construction, or of each member of a family, at many primes or lengths.

use std::cell::RefCell;

use anyhow::{Result, bail};
use num_traits::ToPrimitive;
use prs_bounds::BigInt;
use prs_bounds::prs_core::internal::Fingerprint;
use prs_bounds::sweep::AtPrime;
use prs_front::caller::Dialect;
pub(super) use prs_front::jobs::sweep::COMMAND;
use prs_front::jobs::sweep::{Entry, Store, Subject, Swept, Wanted};
use serde::{Deserialize, Serialize};

use super::Finish;
use crate::args::{Common, SweepArgs};
use crate::progress::Bar;
use crate::sink::Sink;
use crate::source::course;
use crate::stored::{Entries, Journal, Parts};
use crate::{interrupt, report};

/// What a part or a checkpoint holds beside its entries.
#[derive(Serialize, Deserialize)]
pub(super) struct State {
    subject: Subject,
    /// The index of the first prime or length that may have no entry.
    next: u64,
    is_finished: bool,
}

impl State {
    fn is_finished(&self) -> bool {
        self.is_finished
    }
}

/// The key of an entry is the index of its prime or length.
struct Stored(RefCell<Entries>);

impl Store for Stored {
    fn visit(&self, each: &mut dyn FnMut(Entry) -> Result<()>) -> Result<()> {
        let mut entries = self.0.borrow_mut();
        let mut places = entries.places(..).into_iter();
        places.try_for_each(|place| each(entries.read(place)?))
    }
}

pub(super) fn run(args: &SweepArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let start = args.start.as_deref();
    let wanted = Wanted {
        course: course::build(
            &args.course,
            &args.construction,
            start,
            args.length.as_ref(),
            common.cpu(),
        )?,
        measures: args.measures.clone(),
    };
    let fresh = State {
        subject: Subject::new(&wanted.course),
        next: 0,
        is_finished: false,
    };
    // The options say all about the input.
    let journal = Journal::open(
        COMMAND,
        &args.split,
        common,
        Fingerprint::of_text(""),
        fresh,
    )?;
    journal.keep(|| work(&journal, &wanted, args, common))?;
    if args.split.part.is_some() {
        return journal
            .write_part(sink, State::is_finished)
            .map(|()| Finish::Passed);
    }
    merge(journal.into_whole(), common, sink)
}

pub(super) fn merge(mut parts: Parts<State>, common: &Common, sink: Sink) -> Result<Finish> {
    parts.note_unfinished(State::is_finished);
    let subject = parts.first().subject.clone();
    let entries = Stored(parts.entries.into());
    let swept = Swept::read(subject, entries, parts.missing, interrupt::has_happened())?;
    report::write(&swept, common, sink)?;
    match swept.missing() {
        _ if interrupt::has_happened() => Ok(Finish::Interrupted),
        Some(missing) => bail!("{missing}"),
        None => Ok(Finish::Passed),
    }
}

fn work(
    journal: &Journal<State>,
    wanted: &Wanted,
    args: &SweepArgs,
    common: &Common,
) -> Result<()> {
    let (from, is_finished) = journal.look(|record| (record.state.next, record.state.is_finished));
    if is_finished {
        return Ok(());
    }
    let search = common
        .search(args.split.budget(args.budget))
        .cancel(interrupt::be_gentle());
    let (least, most) = wanted.course.ends().into_inner();
    let place = |number: &BigInt| (number - &least).to_u64().unwrap_or(0);
    let bar = Bar::new("sweeping", Some(place(&most)));
    let mut keep = |at_prime: AtPrime| {
        bar.move_to(
            place(&at_prime.size.clone().into()),
            format!("at {}", at_prime.size),
        );
        let entry = Entry::of(&at_prime);
        journal.update(|record| {
            record.push((at_prime.index, 0), &entry)?;
            record.state.next = at_prime.index + 1;
            Ok(())
        })
    };
    if wanted.run(search, journal.part(), from, Dialect::Command, &mut keep)? {
        journal.update(|record| record.state.is_finished = true);
    }
    Ok(())
}
