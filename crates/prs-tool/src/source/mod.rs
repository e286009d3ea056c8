//! From the arguments to the sources that they name.

pub(crate) mod construction;
pub(crate) mod course;
mod files;
mod fingerprint;
mod joined;
mod results;
mod saved;
mod variables;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use prs_bounds::sweep::Length;
use prs_front::source::{Cut, Origin, Request, StreamChoice, Streams, is_standard_input};

pub(crate) use self::files::many_files;
pub(crate) use self::fingerprint::Identified;
pub(crate) use self::joined::Joined;
pub(crate) use self::saved::Saved;
pub(crate) use self::variables::MAX_MEMBERS;
use crate::args::{Common, SourceArgs};
use crate::identity::Identity;
use crate::interrupt;
use crate::report::notes::tell;

/// Which terms of each of `origins` the arguments ask for.
pub(crate) fn request(origins: &[Origin], args: &SourceArgs, common: &Common) -> Result<Request> {
    // That of a construction may have variables, and is a part of its origin.
    let of_file = args.start.as_deref().filter(|_| !args.files.is_empty());
    let start = of_file.map(construction::index).transpose()?;
    ensure!(
        start.as_ref().is_none_or(|start| *start >= 1.into()),
        "--start counts the bits of a file from 1"
    );
    let request = Request {
        start,
        length: args.length.as_ref().and_then(Length::fixed),
        negate: args.negate,
        reading: args.reading.options(common.cpu()),
        omission: None,
        caller: interrupt::caller(),
    };
    request.sharing_median(origins)
}

pub(crate) fn streams(
    origin: Origin,
    request: &Request,
    cut: Cut,
    choice: Option<StreamChoice>,
) -> Result<Streams> {
    let streams = Streams::open(origin, request, cut, choice)?;
    if streams.is_cut_unasked() {
        let len = streams.stream_len();
        tell(
            "note",
            &format!("no --length: cutting the input into streams of {len} bits"),
        );
    }
    Ok(streams)
}

/// Every file or construction that the arguments name: at least one.
pub(crate) fn origins(args: &SourceArgs, common: &Common) -> Result<Vec<Origin>> {
    let formulas = check_choice(args, common)?;
    let mut paths = args.files.clone();
    if paths.len() > 1 {
        paths = files::without_results(paths, None);
        ensure!(!paths.is_empty(), files::ONLY_RESULTS);
        files::repeats(&paths, "each is a member of the family");
    }
    refuse_lost_input(&paths, common)?;
    let files = paths.into_iter().map(Origin::File);
    Ok(files.chain(formulas).collect())
}

/// Refuses arguments that name no source, or two kinds of them, and gives the constructions.
fn check_choice(args: &SourceArgs, common: &Common) -> Result<Vec<Origin>> {
    let constructions =
        construction::build(&args.construction, args.start.as_deref(), common.cpu())?;
    match (args.files.is_empty(), constructions.is_empty()) {
        (true, true) => {
            bail!(
                "no source: give a file, - for standard input, or a construction such as --legendre"
            )
        }
        (false, false) => bail!("give a file or a construction, not both"),
        _ => {}
    }
    ensure!(
        args.files
            .iter()
            .filter(|path| is_standard_input(path))
            .count()
            < 2,
        "- is given twice"
    );
    let formulas = constructions.into_iter().map(Box::new);
    Ok(formulas.map(Origin::Formula).collect())
}

pub(crate) fn refuse_lost_input(files: &[PathBuf], common: &Common) -> Result<()> {
    let out = common.out.as_deref();
    if let Some(out) = out.filter(|&out| out != Path::new("-") && out.is_file()) {
        let out = Identity::of_path(out);
        let is_input = files.iter().any(|path| identity_of_input(path) == out);
        ensure!(!is_input, "--out names an input, which would be lost");
    }
    Ok(())
}

fn identity_of_input(path: &Path) -> Option<Identity> {
    if is_standard_input(path) {
        Identity::of_stream(std::io::stdin())
    } else {
        Identity::of_path(path)
    }
}

/// The one file or construction that the arguments name, and the terms that they ask for.
pub(crate) fn only(args: &SourceArgs, common: &Common) -> Result<(Origin, Request)> {
    ensure!(
        args.files.len() < 2,
        "this command takes one file, not {}",
        args.files.len()
    );
    let origin = construction::only(origins(args, common)?)?;
    Ok((origin, request(&[], args, common)?))
}
