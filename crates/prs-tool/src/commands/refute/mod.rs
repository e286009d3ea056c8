//! `prs refute`: a search for a proof that the input is not random, or the check of a saved one.

mod across;
mod many;

use std::path::Path;

use anyhow::{Result, ensure};
use prs_bounds::prs_measures::refutation::{Hearing, Ruling};
use prs_front::jobs::refute::{self, Question, Run};
use prs_front::source::{Growing, Origin, Request, Supply};
use serde_json::Value;

use super::Finish;
use crate::args::{Common, RefuteArgs};
use crate::identity::Identity;
use crate::progress::Bar;
use crate::report::notes::tell;
use crate::report::{self};
use crate::sink::Sink;
use crate::source::{self, Saved};

/// What is done with each input.
enum Task {
    Search,
    Check(Saved),
}

pub(super) fn run(args: &RefuteArgs, common: &Common, sink: Sink) -> Result<Finish> {
    // A bad tolerance is no fault of any file.
    question(args.alpha, args).refuter().map(drop)?;
    let task = match &args.witness {
        None => Task::Search,
        Some(path) => {
            let saved = read_saved(path, common)?;
            note_other_omission(&saved.input, args);
            Task::Check(saved)
        }
    };
    if args.across || matches!(&task, Task::Check(saved) if saved.has_layouts()) {
        return across::run(&task, args, common, sink);
    }
    if let Some(paths) = source::many_files(&args.source, None, common)? {
        return many::run(&paths, &task, args, common, sink);
    }
    let (origin, _) = source::only(&args.source, common)?;
    let source = task.open(origin, &request(&[], args, common)?, args)?;
    let run = task.run(source, args.alpha, args, common)?;
    run.ensure_all_checked()?;
    if let Task::Check(saved) = &task {
        note_other_reading(&saved.input, &run.input.json());
    }
    report::write(&run, common, sink)?;
    Ok(finish(run.ruling(), args))
}

fn question(alpha: f64, args: &RefuteArgs) -> Question {
    Question {
        alpha,
        tolerance: args.tolerance,
        is_thorough: args.thorough,
    }
}

fn finish(ruling: Ruling, args: &RefuteArgs) -> Finish {
    Finish::failed_if(ruling.is_failure() || args.strict && ruling.is_strict_failure())
}

fn request(origins: &[Origin], args: &RefuteArgs, common: &Common) -> Result<Request> {
    Ok(Request {
        omission: args.without_bits,
        ..source::request(origins, &args.source, common)?
    })
}

fn read_saved(path: &Path, common: &Common) -> Result<Saved> {
    let saved = Saved::read(path)?;
    let is_overwritten = common
        .out
        .as_deref()
        .is_some_and(|out| Identity::of_path(out) == Identity::of_path(path));
    ensure!(
        !is_overwritten,
        "--out names the file of --witness, which would be lost"
    );
    refute::needed_len(&saved.witnesses)?;
    Ok(saved)
}

impl Task {
    fn open(&self, origin: Origin, request: &Request, args: &RefuteArgs) -> Result<Growing> {
        let patience = match self {
            Self::Search => args.budget.patience(),
            Self::Check(_) => None,
        };
        Growing::open(origin, request, patience)
    }

    fn run(
        &self,
        source: impl Supply,
        alpha: f64,
        args: &RefuteArgs,
        common: &Common,
    ) -> Result<Run> {
        match self {
            Self::Search => {
                let (_bar, search) = Bar::refuting(common.search(args.budget));
                Run::search(source, question(alpha, args), search)
            }
            Self::Check(saved) => {
                let _bar = Bar::new("checking", None);
                Run::check(source, alpha, &saved.witnesses)
            }
        }
    }
}

/// `then` is null for a bare witness.
fn note_other_omission(then: &Value, args: &RefuteArgs) {
    let before = then["without_bits"].as_str();
    let now = args.without_bits.map(|omission| omission.to_string());
    if !then.is_null() && before != now.as_deref() {
        let option = before.map_or("no --without-bits".to_owned(), |bits| {
            format!("--without-bits {bits}")
        });
        tell("note", &format!("the witness was found with {option}"));
    }
}

/// A witness names positions, which these options move.
fn note_other_reading(then: &Value, now: &Value) {
    for (option, pointer) in [("--start", "/start"), ("--bit-order", "/file/bit_order")] {
        let setting = |input: &Value| Some(input.pointer(pointer)?.as_str()?.to_owned());
        if let (Some(then), Some(now)) = (setting(then), setting(now))
            && then != now
        {
            tell(
                "note",
                &format!("the witness was found with {option} {then}, and this input has {now}"),
            );
        }
    }
}
