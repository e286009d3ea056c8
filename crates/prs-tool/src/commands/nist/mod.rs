//! `prs nist`: the battery on a source, whose streams are read, tested and written as they come.

mod collected;
mod dealer;
mod live;
mod long;
mod many;
mod merged;
mod one;
mod saved;

use anyhow::Result;
use prs_bounds::prs_nist::Battery;
use prs_bounds::prs_nist::schema::StreamRecord;
pub(super) use prs_front::jobs::nist::COMMAND;
use prs_front::report::Missing;
use prs_front::report::document::Walk;
use prs_front::source::{Account, Origin};
use prs_front::views::battery::Tested;

use self::live::Live;
use self::merged::Merged;
use self::saved::{Saving, State};
use super::Finish;
use crate::args::{Common, NistArgs};
use crate::progress::Bar;
use crate::report::notes;
use crate::sink::Sink;
use crate::stored::Parts;
use crate::{interrupt, source};

/// The results of one source.
struct Run {
    input: Account,
    walk: Walk,
    tested: Tested,
    /// The streams that were asked for, if their number is known and fewer were tested.
    wanted: Option<u64>,
    /// Why fewer were tested.
    stop: Option<Stop>,
}

enum Stop {
    Signal,
    CutOff(anyhow::Error),
    Missing(Missing),
}

/// It sees the results of each stream of a source, in order.
type EachStream<'a> = dyn FnMut(&Battery, StreamRecord) -> Result<()> + 'a;

/// Where results come from: the tests, or the files of parts.
trait Tester {
    /// Those of the sources.
    fn names(&self) -> Vec<String>;

    /// Whether the results of single streams are at hand.
    fn has_streams(&self) -> bool;

    fn missing(&self) -> Missing;

    /// The inner error is a fault of that source alone, after which others can be tested.
    fn test(&mut self, source: usize, each: Option<&mut EachStream<'_>>) -> Result<Result<Run>>;
}

pub(super) fn run(args: &NistArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let files = source::many_files(&args.source, args.split.checkpoint.as_deref(), common)?;
    let is_directory = files.is_some();
    let origins = match files {
        Some(paths) => paths.into_iter().map(Origin::File).collect(),
        None => source::origins(&args.source, common)?,
    };
    let is_many = is_directory || origins.len() > 1;
    let request = source::request(&origins, &args.source, common)?;
    let open = || Saving::open(&origins, &request, is_many, args, common);
    let saving = args.split.is_recorded().then(open);
    let saving = saving.transpose()?;
    let mut live = Live::new(origins, request, is_many, saving.as_ref(), args, common)?;
    let Some(Saving { journal, .. }) = &saving else {
        return report(&mut live, is_many, args.strict, common, sink);
    };
    if args.split.part.is_none() {
        return journal.keep(|| report(&mut live, is_many, args.strict, common, sink));
    }
    journal.keep(|| do_part(&mut live, is_many))?;
    journal
        .write_part(sink, State::is_finished)
        .map(|()| Finish::Passed)
}

pub(super) fn merge(
    parts: Parts<State>,
    is_strict: bool,
    common: &Common,
    sink: Sink,
) -> Result<Finish> {
    let is_many = parts.first().is_many;
    report(
        &mut Merged::new(parts, common)?,
        is_many,
        is_strict,
        common,
        sink,
    )
}

fn report(
    tester: &mut dyn Tester,
    is_many: bool,
    is_strict: bool,
    common: &Common,
    sink: Sink,
) -> Result<Finish> {
    if is_many {
        many::report(tester, is_strict, common, sink)
    } else {
        one::report(tester, is_strict, common, sink)
    }
}

/// Fills the journal. One of several files may have a fault, which the merged report then names.
fn do_part(live: &mut Live<'_>, is_many: bool) -> Result<()> {
    let sources = live.names().len();
    let bar = is_many.then(|| Bar::new("testing", Some(sources as u64)));
    for source in 0..sources {
        let result = live.test(source, None);
        if interrupt::has_happened() {
            break;
        }
        match result? {
            Ok(Run {
                stop: Some(Stop::CutOff(error)),
                ..
            })
            | Err(error)
                if !is_many =>
            {
                return Err(error);
            }
            Ok(run) => notes::tell_warnings(&run.input.warnings),
            Err(error) => notes::tell("warning", &format!("{error:#}")),
        }
        bar.iter().for_each(|bar| bar.advance(1, "files"));
    }
    Ok(())
}
