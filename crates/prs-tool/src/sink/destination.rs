//! What `--out` names, and how to write to it. The outcome is that of the shell's `>`, except that
//! an open descriptor keeps what it has.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf, is_separator};

use anyhow::{Result, bail, ensure};
use tempfile::NamedTempFile;

use crate::identity::Identity;
use crate::interrupt;

/// Linux follows no longer chain.
const MAX_LINKS: usize = 40;

pub(super) enum Destination {
    StandardOutput,
    StandardError,
    /// Another open descriptor, as in /dev/fd/3.
    Descriptor(PathBuf),
    /// A device or a named pipe.
    Special(PathBuf),
    /// A regular file, made or replaced in one step.
    Replaced(PathBuf),
    /// A regular file that a new one cannot stand in for: it has other names, or an owner that we
    /// cannot give, or its directory is closed.
    Overwritten(PathBuf),
}

impl Destination {
    pub(super) fn of(path: &Path) -> Result<Self> {
        let names_directory = path.to_string_lossy().ends_with(is_separator);
        ensure!(!path.is_dir() && !names_directory, "it is a directory");
        if let Some(identity) = Identity::of_path(path) {
            if Identity::of_stream(io::stdout()).as_ref() == Some(&identity) {
                return Ok(Self::StandardOutput);
            }
            if Identity::of_stream(io::stderr()).as_ref() == Some(&identity) {
                return Ok(Self::StandardError);
            }
        }
        if path.exists() && !path.is_file() {
            return Ok(Self::Special(path.to_owned()));
        }
        // Links are followed one by one, so that a link stays one, also if it leads nowhere yet.
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            if is_descriptor(&path) {
                let link = path.symlink_metadata();
                let is_writable = link.is_ok_and(|link| !link.permissions().readonly());
                ensure!(is_writable, "it is not open for writing");
                return Ok(Self::Descriptor(path));
            }
            match path.read_link() {
                Ok(target) => path = directory(&path).join(target),
                Err(_) => return Self::of_regular(path),
            }
        }
        bail!("it is a loop of symbolic links")
    }

    fn of_regular(path: PathBuf) -> Result<Self> {
        ensure!(directory(&path).is_dir(), "its directory does not exist");
        let existing = match path.metadata() {
            Ok(existing) => existing,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                draft_beside(&path)?;
                return Ok(Self::Replaced(path));
            }
            Err(error) => return Err(error.into()),
        };
        // The system would let root write to it, but its owner has asked that nobody does.
        ensure!(!existing.permissions().readonly(), "it is read-only");
        File::options().write(true).open(&path)?;
        if has_other_names(&existing) || draft_beside(&path).is_err() {
            return Ok(Self::Overwritten(path));
        }
        Ok(Self::Replaced(path))
    }

    /// A directory that is known to take new files, and is meant to have room for the results.
    pub(super) fn own_directory(&self) -> Option<&Path> {
        self.replaced_file().map(directory)
    }

    pub(super) fn replaced_file(&self) -> Option<&Path> {
        if let Self::Replaced(path) = self {
            Some(path)
        } else {
            None
        }
    }

    pub(super) fn is_file(&self) -> bool {
        matches!(self, Self::Replaced(_) | Self::Overwritten(_))
    }

    pub(super) fn deliver_in_one_step(&self, results: &mut (impl Read + Seek)) -> io::Result<()> {
        let path = self.replaced_file();
        let path = path.ok_or_else(|| io::Error::other("it is no longer a file of its own"))?;
        results.rewind()?;
        interrupt::deferred(|| replace(path, results))
    }

    pub(super) fn deliver(&self, results: &mut (impl Read + Seek)) -> io::Result<()> {
        results.rewind()?;
        match self {
            Self::StandardOutput => copy(results, &mut io::stdout().lock()),
            Self::StandardError => copy(results, &mut io::stderr().lock()),
            Self::Descriptor(path) => copy(results, &mut File::options().append(true).open(path)?),
            Self::Special(path) => copy(results, &mut File::create(path)?),
            // Only the attempt shows that a file cannot be renamed over, as one that is mounted.
            Self::Replaced(path) => interrupt::deferred(|| match replace(path, results) {
                Err(_) if path.is_file() => overwrite(path, results),
                replaced => replaced,
            }),
            Self::Overwritten(path) => interrupt::deferred(|| overwrite(path, results)),
        }
    }
}

fn copy(results: &mut impl Read, target: &mut dyn Write) -> io::Result<()> {
    io::copy(results, target)?;
    target.flush()
}

fn replace(path: &Path, results: &mut impl Read) -> io::Result<()> {
    let mut draft = draft_beside(path)?;
    copy(results, &mut draft)?;
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|error| error.error)
}

/// What goes past the old end is written first, so that a full disk leaves the old content whole.
fn overwrite(path: &Path, results: &mut (impl Read + Seek)) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let new_len = results.seek(SeekFrom::End(0))?;
    let old_len = file.seek(SeekFrom::End(0))?;
    results.seek(SeekFrom::Start(old_len.min(new_len)))?;
    if let Err(error) = copy(results, &mut file) {
        file.set_len(old_len)?;
        return Err(error);
    }
    results.rewind()?;
    file.rewind()?;
    copy(&mut results.take(old_len), &mut file)?;
    file.set_len(new_len)?;
    file.sync_all()
}

fn directory(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// Whether it is in /dev/fd, or in the `fd` directory of a process or thread under /proc.
fn is_descriptor(path: &Path) -> bool {
    directory(path).canonicalize().is_ok_and(|directory| {
        directory == Path::new("/dev/fd")
            || directory.starts_with("/proc") && directory.ends_with("fd")
    })
}

/// A new file with the owner and permissions of the one that it will replace, or else the usual ones.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let draft = tempfile::Builder::new().make_in(directory(path), |name| File::create_new(name))?;
    if let Ok(replaced) = fs::metadata(path) {
        take_owner(draft.as_file(), &replaced)?;
        draft.as_file().set_permissions(replaced.permissions())?;
    }
    Ok(draft)
}

#[cfg(unix)]
fn take_owner(file: &File, of: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, Some(of.uid()), Some(of.gid()))
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    /// A mount takes privileges, so here the draft fails: its path is too long for the system.
    #[test]
    fn a_file_that_cannot_be_replaced_is_overwritten_unless_that_must_take_one_step() {
        const LONGEST_PATH: usize = 4095;
        let root = tempfile::tempdir().unwrap();
        let mut directory = root.path().to_owned();
        while let room @ 5.. = LONGEST_PATH - directory.as_os_str().len() {
            directory.push("d".repeat((room - 3).min(200)));
        }
        fs::create_dir_all(&directory).unwrap();
        let path = directory.join("f");
        fs::write(&path, "the old results").unwrap();

        let destination = Destination::Replaced(path.clone());
        let mut results = io::Cursor::new("new");
        assert!(destination.deliver_in_one_step(&mut results).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "the old results");
        destination.deliver(&mut results).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    }
}
