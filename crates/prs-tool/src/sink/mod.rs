//! Where results go. They are held back until complete, so an error leaves nothing half-written.

mod destination;

use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::{NamedTempFile, SpooledTempFile};

use self::destination::Destination;

/// More than this waits in a nameless temporary file.
const MEMORY_BYTES: usize = 8 << 20;

pub(crate) struct Sink {
    held: BufWriter<Spool>,
    destination: Destination,
    /// What an error calls the destination.
    name: String,
}

/// The results so far. Its errors say where they are kept.
struct Spool {
    file: SpooledTempFile,
    /// `None` is the system's directory for temporary files.
    directory: Option<PathBuf>,
}

pub(crate) fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

impl Sink {
    /// Fails at once if `path` cannot be written, before any long work.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|&path| path != Path::new("-"));
        let name = path.map_or("the results".to_owned(), |path| path.display().to_string());
        let destination = path.map_or(Ok(Destination::StandardOutput), Destination::of);
        let destination = destination.with_context(|| format!("cannot write {name}"))?;
        let directory = destination.own_directory().map(Path::to_owned);
        let file = match &directory {
            Some(directory) => tempfile::spooled_tempfile_in(MEMORY_BYTES, directory),
            None => tempfile::spooled_tempfile(MEMORY_BYTES),
        };
        let held = BufWriter::new(Spool { file, directory });
        Ok(Self {
            held,
            destination,
            name,
        })
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        matches!(self.destination, Destination::StandardOutput)
    }

    /// The file behind all links, if a new one can take its place.
    pub(crate) fn replaced_file(&self) -> Option<&Path> {
        self.destination.replaced_file()
    }

    /// Hands over all that was written. A reader that has gone away is no error. If a file does not
    /// take the results, they are kept in a temporary one.
    pub(crate) fn commit(self) -> Result<()> {
        let mut results = into_results(self.held)?;
        let error = match self.destination.deliver(&mut results) {
            Err(error) if !is_closed_pipe(&error) => error,
            Ok(()) | Err(_) => return Ok(()),
        };
        let kept = self.destination.is_file().then(|| rescue(&mut results));
        match kept {
            Some(Ok(kept)) => bail!(
                "cannot write {}: {error}; the results are in {}",
                self.name,
                kept.display()
            ),
            Some(Err(_)) | None => Err(error).context(format!("cannot write {}", self.name)),
        }
    }

    /// The same, such that a kill at any moment leaves either the old content or the new.
    pub(crate) fn commit_in_one_step(self) -> Result<()> {
        let mut results = into_results(self.held)?;
        let delivered = self.destination.deliver_in_one_step(&mut results);
        delivered.with_context(|| format!("cannot write {}", self.name))
    }
}

fn into_results(held: BufWriter<Spool>) -> io::Result<SpooledTempFile> {
    let spool = held.into_inner().map_err(io::IntoInnerError::into_error)?;
    Ok(spool.file)
}

/// Copies the results to a file that stays, in the system's directory for temporary files.
fn rescue(results: &mut SpooledTempFile) -> io::Result<PathBuf> {
    let mut file = NamedTempFile::with_prefix("prs-results-")?;
    results.rewind()?;
    io::copy(results, &mut file)?;
    Ok(file.into_temp_path().keep()?)
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.held.flush()
    }
}

impl Spool {
    fn explain(&self, error: io::Error) -> io::Error {
        let message = match &self.directory {
            Some(directory) => format!(
                "cannot hold the results in {}: {error}",
                directory.display()
            ),
            None => format!(
                "cannot hold the results in the temporary directory {}: {error}; \
                 set TMPDIR to one that has room, or use --out FILE",
                std::env::temp_dir().display()
            ),
        };
        io::Error::new(error.kind(), message)
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| self.explain(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(|error| self.explain(error))
    }
}
