//! One median for several inputs.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use prs_bounds::prs_core::io::{MedianPool, ReadError};

use super::heeding::Heeding;
use super::{Origin, Request, is_standard_input};

impl Request {
    /// If it asks for a median, the same with that of all `origins`. One that cannot be read is left
    /// out, and its fault is reported when its turn comes.
    pub fn sharing_median(mut self, origins: &[Origin]) -> Result<Self> {
        if origins.len() < 2 || !self.reading.lacks_median() {
            return Ok(self);
        }
        let mut pool = MedianPool::new();
        for origin in origins {
            self.add_to(&mut pool, origin)?;
            ensure!(!self.caller.cancel.is_cancelled(), "interrupted");
        }
        match pool.median() {
            Err(ReadError::Empty) => {}
            median => self.reading = self.reading.median(median.context("all inputs together")?),
        }
        Ok(self)
    }

    fn add_to(&self, pool: &mut MedianPool, origin: &Origin) -> Result<()> {
        let cancel = &self.caller.cancel;
        let is_pipe = |path: &Path| {
            is_standard_input(path) || path.exists() && !path.is_file() && !path.is_dir()
        };
        let only_once = || {
            anyhow!(
                "one median serves all inputs, and {} cannot be read twice for it; save it to a \
                 file, or give the threshold as a number",
                origin.name()
            )
        };
        let added = match origin {
            Origin::Tap(_) => return Err(only_once()),
            Origin::File(path) if is_pipe(path) => return Err(only_once()),
            Origin::File(path) => {
                let file = File::open(path).map_err(ReadError::from);
                file.and_then(|file| pool.add(Heeding::new(file, cancel), self.reading))
            }
            Origin::Content(content) => pool.add(Heeding::new(&content[..], cancel), self.reading),
            Origin::Formula(_) | Origin::Held(_) => Ok(()),
        };
        match added {
            Err(of_all @ ReadError::Options(_)) => Err(of_all.into()),
            Ok(()) | Err(_) => Ok(()),
        }
    }
}
