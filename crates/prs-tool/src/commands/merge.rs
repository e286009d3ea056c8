//! `prs merge`: the report of the command that was split, from the files of its parts.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use super::{Finish, ONLY_FOR_NIST, measure, nist, sweep};
use crate::args::{Common, Form};
use crate::sink::Sink;
use crate::source::refuse_lost_input;
use crate::stored::Parts;

pub(super) fn run(
    paths: &[PathBuf],
    is_strict: bool,
    common: &Common,
    sink: Sink,
) -> Result<Finish> {
    refuse_lost_input(paths, common)?;
    let (command, parts) = Parts::read(paths)?;
    ensure!(
        common.output != Form::Sts || command == nist::COMMAND,
        ONLY_FOR_NIST
    );
    ensure!(
        !is_strict || command == nist::COMMAND,
        "--strict is only for the parts of prs nist"
    );
    match command.as_str() {
        measure::COMMAND => measure::merge(parts.parse()?, common, sink),
        nist::COMMAND => nist::merge(parts.parse()?, is_strict, common, sink),
        sweep::COMMAND => sweep::merge(parts.parse()?, common, sink),
        other => bail!("the parts are of prs {other}, which this prs cannot merge"),
    }
}
