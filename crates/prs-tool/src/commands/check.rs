//! `prs check`: measures, NIST tests, theorems and a short search for a refutation, for one sequence.

use anyhow::Result;
use prs_bounds::{Phase, Search};
use prs_front::jobs::check::{self, Wanted};
use prs_front::jobs::family::CheckedFamily;
use prs_front::source::{Cut, Streams};

use super::Finish;
use crate::args::{CheckArgs, Common};
use crate::progress::Bar;
use crate::sink::Sink;
use crate::{report, source};

pub(super) fn run(args: &CheckArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let theorems = (!args.theorems.is_empty()).then(|| args.theorems.clone());
    if args.source.construction.is_family() {
        let origins = source::origins(&args.source, common)?;
        if origins.len() > 1 {
            let request = source::request(&[], &args.source, common)?;
            let (bar, search) = Bar::searching(common.search(args.budget));
            let checked = CheckedFamily::run(origins, &request, theorems, search);
            drop(bar);
            let checked = checked.map_err(source::construction::or_one_member)?;
            report::write(&checked, common, sink)?;
            return Ok(Finish::failed_if(checked.is_failure()));
        }
    }
    let (origin, request) = source::only(&args.source, common)?;
    let (sequence, input) = {
        let _bar = Bar::new("reading", None);
        Streams::whole(origin, &request, Cut::Search)?
    };
    let options = args.battery.options(args.normality_order);
    let wanted = Wanted {
        parameters: options.parameters().cpu(common.cpu()),
        sizes: options.sizes(),
        theorems,
        search: common.search(args.budget),
        is_strict: args.strict,
        needs_verdict: args.strict,
    };
    let mut shown = None;
    let mut begin = |phase: Phase, search: Search| {
        // The last bar has to go before the next comes.
        shown.take();
        let (bar, search) = match phase {
            Phase::Testing => (Bar::new("testing", None), search),
            Phase::Searching => Bar::searching(search),
            Phase::Refuting => Bar::refuting(search),
        };
        shown = Some(bar);
        search
    };
    let checked = check::run(&sequence, input, wanted, &mut begin);
    drop(shown);
    let checked = checked?;
    report::write(&checked, common, sink)?;
    Ok(Finish::failed_if(checked.is_failure))
}
