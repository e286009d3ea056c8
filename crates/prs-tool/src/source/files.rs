//! Several files, named one by one or by their directory.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use prs_front::source::{is_standard_input, name_of};

use super::results::holds_results;
use super::{check_choice, identity_of_input, refuse_lost_input};
use crate::args::{Common, SourceArgs};
use crate::identity::Identity;
use crate::report::notes::tell;

/// The files that the arguments name, each once, unless they are one file or a construction.
pub(crate) fn many_files(
    args: &SourceArgs,
    checkpoint: Option<&Path>,
    common: &Common,
) -> Result<Option<Vec<PathBuf>>> {
    let is_directory = |path: &PathBuf| !is_standard_input(path) && path.is_dir();
    if args.files.len() < 2 && !args.files.iter().any(is_directory) {
        return Ok(None);
    }
    check_choice(args, common)?;
    let mut files = Vec::new();
    for path in &args.files {
        if is_directory(path) {
            let inside = without_results(files_inside(path), checkpoint);
            ensure!(
                !inside.is_empty(),
                "the directory {} has no files",
                path.display()
            );
            files.extend(inside);
        } else {
            files.extend(without_results(vec![path.clone()], checkpoint));
        }
    }
    ensure!(!files.is_empty(), ONLY_RESULTS);
    let is_repeated = repeats(&files, "it is taken once");
    let firsts = files
        .into_iter()
        .zip(is_repeated)
        .filter(|(_, is_repeated)| !is_repeated);
    let files: Vec<PathBuf> = firsts.map(|(path, _)| path).collect();
    refuse_lost_input(&files, common)?;
    Ok(Some(files))
}

pub(super) const ONLY_RESULTS: &str = "all these files hold results of prs, and none holds bits";

/// Leaves out what earlier runs have written, and the empty files that this one is about to fill.
pub(super) fn without_results(mut files: Vec<PathBuf>, checkpoint: Option<&Path>) -> Vec<PathBuf> {
    let own = [
        Identity::of_stream(std::io::stdout()),
        Identity::of_stream(std::io::stderr()),
        checkpoint.and_then(Identity::of_path),
    ];
    files.retain(|path| {
        let identity = Identity::of_path(path).filter(|_| path.is_file());
        if identity.is_some() && own.contains(&identity) {
            return false;
        }
        let is_result = !is_standard_input(path) && holds_results(path);
        if is_result {
            let name = name_of(path);
            tell(
                "note",
                &format!("{name} holds results of prs, and is no input"),
            );
        }
        !is_result
    });
    files
}

/// For each path, whether it is a regular file that an earlier one names too. Each such gets a note,
/// which ends in `consequence`.
pub(super) fn repeats(files: &[PathBuf], consequence: &str) -> Vec<bool> {
    let mut seen: HashMap<Identity, &Path> = HashMap::new();
    let mut is_repeated = Vec::new();
    for path in files {
        let earlier = identity_of_input(path).and_then(|identity| match seen.entry(identity) {
            Entry::Occupied(earlier) => Some(*earlier.get()),
            Entry::Vacant(place) => {
                place.insert(path);
                None
            }
        });
        // A device gives other bytes each time.
        let earlier = earlier.filter(|earlier| earlier.is_file() || path.is_file());
        if let Some(earlier) = earlier {
            let names = format!("{} and {}", name_of(earlier), name_of(path));
            tell("note", &format!("{names} are the same file; {consequence}"));
        }
        is_repeated.push(earlier.is_some());
    }
    is_repeated
}

/// The files below `directory` in the order of their names, without hidden ones, pipes and devices.
/// What cannot be listed or followed stays in the list, so that it is reported when it is opened.
fn files_inside(directory: &Path) -> Vec<PathBuf> {
    let listed = fs::read_dir(directory).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let Ok(mut entries) = listed else {
        return vec![directory.to_owned()];
    };
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries {
        let path = entry.path();
        // A link to a directory is not followed, as it may lead in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            files.append(&mut files_inside(&path));
        } else if path.is_file() || path.is_dir() || !path.exists() {
            files.push(path);
        }
    }
    files
}
