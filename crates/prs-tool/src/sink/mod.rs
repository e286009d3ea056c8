//! Where results go. They are held back until complete, so an error leaves nothing half-written.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::{NamedTempFile, SpooledTempFile};

use crate::interrupt;

/// More than this waits in a nameless temporary file.
const MEMORY_BYTES: usize = 8 << 20;

pub(crate) struct Sink {
    held: BufWriter<SpooledTempFile>,
    destination: Destination,
}

enum Destination {
    StandardOutput,
    /// A regular file, replaced in one step.
    File(PathBuf),
    /// A device or a named pipe.
    Special(PathBuf),
}

pub(crate) fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

impl Sink {
    /// Fails at once if `path` cannot be written, before any long work.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let destination =
            match path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout")) {
                None => Destination::StandardOutput,
                Some(path) => Destination::of(path).with_context(|| cannot_write(path))?,
            };
        let held = match &destination {
            Destination::File(path) => tempfile::spooled_tempfile_in(MEMORY_BYTES, directory(path)),
            _ => tempfile::spooled_tempfile(MEMORY_BYTES),
        };
        Ok(Self {
            held: BufWriter::new(held),
            destination,
        })
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        matches!(self.destination, Destination::StandardOutput)
    }

    /// Hands over all that was written. A reader that has gone away is no error.
    pub(crate) fn commit(self) -> Result<()> {
        let mut held = self
            .held
            .into_inner()
            .map_err(io::IntoInnerError::into_error)?;
        held.rewind()?;
        let mut copy_to = |target: &mut dyn Write| match io::copy(&mut held, target)
            .and_then(|_| target.flush())
        {
            Err(error) if is_closed_pipe(&error) => Ok(()),
            result => result,
        };
        match &self.destination {
            Destination::StandardOutput => {
                copy_to(&mut io::stdout().lock()).context("cannot write the results")
            }
            Destination::Special(path) => File::create(path)
                .and_then(|mut file| copy_to(&mut file))
                .with_context(|| cannot_write(path)),
            Destination::File(path) => interrupt::deferred(|| {
                let mut draft = draft_beside(path)?;
                copy_to(&mut draft)?;
                draft.as_file().sync_all()?;
                draft.persist(path).map(drop).map_err(|error| error.error)
            })
            .with_context(|| cannot_write(path)),
        }
    }
}

impl Destination {
    fn of(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), "it is a directory");
        if path.exists() && !path.is_file() {
            return Ok(Self::Special(path.to_owned()));
        }
        // Through a link, so that the link stays one.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        ensure!(directory(&path).is_dir(), "its directory does not exist");
        draft_beside(&path)?;
        Ok(Self::File(path))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn directory(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// A new file with the permissions of the one that it will replace, or else the usual ones.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let draft = tempfile::Builder::new().make_in(directory(path), |name| File::create_new(name))?;
    if let Ok(replaced) = fs::metadata(path) {
        draft.as_file().set_permissions(replaced.permissions())?;
    }
    Ok(draft)
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.held.flush()
    }
}
