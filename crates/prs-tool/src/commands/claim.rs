//! `prs claim`: an inequality of the user's, on one sequence or in a search for a counterexample.

use anyhow::{Context, Result, ensure};
use prs_bounds::sweep::Length;
use prs_bounds::{Error, Verdict};
use prs_front::caller::Dialect;
use prs_front::jobs::claim::{self, Claimed, Scope};
use prs_front::options::TestOptions;
use prs_front::source::{Cut, Origin, Streams};

use super::Finish;
use crate::args::{ClaimArgs, Common};
use crate::progress::Bar;
use crate::sink::Sink;
use crate::source::{self, construction, course};
use crate::{interrupt, report};

pub(super) fn run(args: &ClaimArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let options = TestOptions {
        block_frequency_length: args.block_frequency_length,
        longest_run_length: args.longest_run_length,
        ..TestOptions::default()
    };
    let claim = claim::parse(&args.claim)?.sizes(options.sizes());
    let scope = scope(args, common)?;
    let search = common.search(args.budget.unwrap_or(scope.default_budget()));
    let (bar, claim) = if let Scope::One(..) = scope {
        let (bar, search) = Bar::searching(search);
        (bar, claim.search(search))
    } else {
        Bar::surveying(claim.search(search.cancel(interrupt::be_gentle())))
    };
    let survey = scope.survey(claim, Dialect::Command);
    drop(bar);
    let claimed = Claimed::new(&scope, survey?)?;
    report::write(&claimed, common, sink)?;
    Ok(Finish::failed_if(claimed.verdict() == Verdict::Violated))
}

fn scope(args: &ClaimArgs, common: &Common) -> Result<Scope> {
    let given = &args.source;
    let start = given.start.as_deref();
    let length = given.length.as_ref();
    if let Some(lengths) = &args.all_sequences {
        return Ok(Scope::AllSequences(lengths.clone()));
    }
    if let Some(degree) = args.all_legendre {
        return Ok(Scope::AllLegendre {
            degree,
            choice: course::prime_choice(&args.course, length)
                .context("--all-legendre needs --primes")?,
            start: start.map(construction::index).transpose()?,
        });
    }
    if args.course.primes.is_some() || args.course.lengths.is_some() {
        ensure!(
            given.files.is_empty() && !given.negate,
            "--primes and --lengths take a construction, and no file or --negate"
        );
        return Ok(Scope::Along(course::build(
            &args.course,
            &given.construction,
            start,
            length,
            common.cpu(),
        )?));
    }
    let (origin, mut request) = source::only(given, common)?;
    request.length = length
        .map(|length| length_of(length, &origin))
        .transpose()?;
    let _bar = Bar::new("reading", None);
    let (sequence, input) = Streams::whole(origin, &request, Cut::Search)?;
    Ok(Scope::One(sequence, input.into()))
}

fn length_of(length: &Length, origin: &Origin) -> Result<usize> {
    let len = match origin {
        Origin::Formula(member) => length.of(&member.construction),
        _ => length.fixed().ok_or(Error::LengthWithoutPrime),
    };
    let len = len.context("--length")?;
    ensure!(len > 0, "--length {length} is below 1");
    Ok(len)
}
