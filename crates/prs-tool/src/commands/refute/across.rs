//! `prs refute --across`: one search between all the streams.

use anyhow::{Result, ensure};
use prs_bounds::Budget;
use prs_front::jobs::across::Streams;
use prs_front::source::Origin;

use super::{Finish, Task, finish, request};
use crate::args::{Common, RefuteArgs};
use crate::progress::Bar;
use crate::sink::Sink;
use crate::{report, source};

pub(super) fn run(task: &Task, args: &RefuteArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let origins = match source::many_files(&args.source, None, common)? {
        Some(paths) => paths.into_iter().map(Origin::File).collect(),
        None => source::origins(&args.source, common)?,
    };
    ensure!(
        origins.len() > 1,
        "a search or a witness across streams needs at least two: give several files, a directory or a family"
    );
    let request = request(&origins, args, common)?;
    let read = |budget: Budget| {
        let _bar = Bar::new("reading", None);
        Streams::read(origins, &request, budget)
    };
    let across = match task {
        Task::Search => {
            let streams = read(args.budget)?;
            let (_bar, search) = Bar::refuting(common.search(args.budget));
            streams.search(args.alpha, search)?
        }
        Task::Check(saved) => {
            let witnesses = saved.across()?;
            read(Budget::UNLIMITED)?.check(args.alpha, &witnesses)?
        }
    };
    report::write(&across, common, sink)?;
    Ok(finish(across.result.ruling(), args))
}
