//! Keeps a second run away from a checkpoint.
//!
//! Each save replaces the checkpoint by a new file, so the lock is on a hidden file beside it. The
//! system takes the lock back when its process ends, however that ends.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::identity::Identity;
use crate::report::notes::tell;

pub(super) struct Lock {
    path: PathBuf,
    _locked: File,
}

impl Lock {
    /// `checkpoint` is no symbolic link.
    pub(super) fn beside(checkpoint: &Path) -> Result<Self> {
        let mut name = OsString::from(".");
        name.push(checkpoint.file_name().context("it names no file")?);
        name.push(".lock");
        let path = checkpoint.with_file_name(name);
        loop {
            let file = File::options().append(true).create(true).open(&path);
            let file = file.with_context(|| format!("cannot write {}", path.display()))?;
            match file.try_lock() {
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    bail!("another run is using it; wait for that run, or name another file")
                }
                Err(TryLockError::Error(error)) => {
                    let cause = format!("cannot lock {}: {error}", path.display());
                    tell(
                        "warning",
                        &format!("{cause}; a second run would not be refused"),
                    );
                }
            }
            // The run before may have removed the file since it was opened.
            let locked = Identity::of_stream(&file);
            if locked.is_none() || locked == Identity::of_path(&path) {
                return Ok(Self {
                    path,
                    _locked: file,
                });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // If it stays, it is empty and blocks nothing.
        let _ = fs::remove_file(&self.path);
    }
}
