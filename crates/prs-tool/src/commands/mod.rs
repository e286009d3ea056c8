//! One module for each command.

mod certify;
mod check;
mod claim;
mod find;
mod generate;
mod measure;
mod merge;
mod nist;
mod paper;
mod refute;
mod sweep;

use anyhow::{Result, ensure};
use clap::CommandFactory;
use prs_front::report::ONLY_FOR_NIST;

use crate::args::{Cli, Command, Common, Form};
use crate::sink::Sink;

pub(crate) enum Finish {
    Passed,
    /// The overall verdict failed, a theorem or a claim was violated, or the input was refuted.
    Failed,
    /// A signal left the results partial, whatever they say.
    Interrupted,
}

impl Finish {
    fn failed_if(is_failure: bool) -> Self {
        if is_failure {
            Self::Failed
        } else {
            Self::Passed
        }
    }
}

pub(crate) fn run(command: &Command, common: &Common) -> Result<Finish> {
    ensure!(
        common.output != Form::Sts || matches!(command, Command::Nist(_) | Command::Merge { .. }),
        ONLY_FOR_NIST
    );
    let mut sink = Sink::open(common.out.as_deref())?;
    match command {
        Command::Check(args) => check::run(args, common, sink),
        Command::Nist(args) => nist::run(args, common, sink),
        Command::Refute(args) => refute::run(args, common, sink),
        Command::Measure(args) => measure::run(args, common, sink),
        Command::Generate(args) => generate::run(args, common, sink),
        Command::Certify(args) => certify::run(args, common, sink),
        Command::Sweep(args) => sweep::run(args, common, sink),
        Command::Claim(args) => claim::run(args, common, sink),
        Command::Merge { parts, strict } => merge::run(parts, *strict, common, sink),
        Command::Paper => paper::run(common, sink),
        Command::Find(wanted) => find::run(wanted, common, sink),
        Command::Completions { shell } => {
            clap_complete::generate(*shell, &mut Cli::command(), "prs", &mut sink);
            sink.commit().map(|()| Finish::Passed)
        }
    }
}
