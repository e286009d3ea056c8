//! Several files, named one by one or by their directory.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use prs_front::source::is_standard_input;

use super::{origins, refuse_lost_input};
use crate::args::{Common, SourceArgs};
use crate::identity::Identity;

/// The files that the arguments name, unless they are one file or a construction.
/// A `checkpoint` in one of the directories is not among them.
pub(crate) fn many_files(
    args: &SourceArgs,
    checkpoint: Option<&Path>,
    common: &Common,
) -> Result<Option<Vec<PathBuf>>> {
    let is_directory = |path: &PathBuf| !is_standard_input(path) && path.is_dir();
    if args.files.len() < 2 && !args.files.iter().any(is_directory) {
        return Ok(None);
    }
    origins(args, common)?;
    // The shell has made the file that the results go to, and it may be in the directory.
    let results = Identity::of_stream(std::io::stdout());
    let own = Vec::from_iter(
        results
            .into_iter()
            .chain(checkpoint.and_then(Identity::of_path)),
    );
    let mut files = Vec::new();
    for path in &args.files {
        if is_directory(path) {
            let mut inside = files_inside(path);
            inside.retain(|file| Identity::of_path(file).is_none_or(|file| !own.contains(&file)));
            ensure!(
                !inside.is_empty(),
                "the directory {} has no files",
                path.display()
            );
            files.append(&mut inside);
        } else {
            files.push(path.clone());
        }
    }
    refuse_lost_input(&files, common)?;
    Ok(Some(files))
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
