//! From the arguments to sequences, with an account of how they were got.

mod account;
pub(crate) mod construction;
mod feed;
mod file;
mod files;
mod fingerprint;
mod growing;
mod input;
mod joined;
mod pipe;
mod saved;
mod streams;
mod variables;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use prs_bounds::sweep::Member;

pub(crate) use self::account::Account;
pub(crate) use self::file::CutOff;
pub(crate) use self::files::{many_files, name_of};
pub(crate) use self::fingerprint::Identified;
pub(crate) use self::growing::{Growing, Supply};
pub(crate) use self::input::Input;
pub(crate) use self::joined::Joined;
pub(crate) use self::saved::Saved;
pub(crate) use self::streams::{Cut, Streams};
pub(crate) use self::variables::{Bindings, MAX_MEMBERS};
use crate::args::{Common, SourceArgs};
use crate::identity::Identity;

#[derive(Clone)]
pub(crate) enum Origin {
    /// `-` is standard input.
    File(PathBuf),
    Formula(Box<Member>),
}

impl Origin {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::File(path) => name_of(path),
            Self::Formula(member) => member.construction.to_string(),
        }
    }
}

/// Every file or construction that the arguments name: at least one.
pub(crate) fn origins(args: &SourceArgs, common: &Common) -> Result<Vec<Origin>> {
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
            .filter(|path| file::is_standard_input(path))
            .count()
            < 2,
        "- is given twice"
    );
    refuse_lost_input(&args.files, common)?;
    let formulas = constructions.into_iter().map(Box::new).map(Origin::Formula);
    Ok(args
        .files
        .iter()
        .cloned()
        .map(Origin::File)
        .chain(formulas)
        .collect())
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
    if file::is_standard_input(path) {
        Identity::of_stream(std::io::stdin())
    } else {
        Identity::of_path(path)
    }
}

pub(crate) fn only_origin(args: &SourceArgs, common: &Common) -> Result<Origin> {
    ensure!(
        args.files.len() < 2,
        "this command takes one file, not {}",
        args.files.len()
    );
    construction::only(origins(args, common)?)
}
