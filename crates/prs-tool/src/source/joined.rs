//! Several files, read one after another as one sequence.

use std::path::PathBuf;

use anyhow::Result;
use prs_bounds::Sequence;
use prs_front::source::{Growing, Input, Origin, Supply};

use crate::args::{Common, SourceArgs};

pub(crate) struct Joined<'a> {
    paths: &'a [PathBuf],
    args: &'a SourceArgs,
    common: &'a Common,
    /// The files that have been opened.
    opened: usize,
    current: Option<Growing>,
    used: u64,
}

impl<'a> Joined<'a> {
    pub(crate) fn new(paths: &'a [PathBuf], args: &'a SourceArgs, common: &'a Common) -> Self {
        Self {
            paths,
            args,
            common,
            opened: 0,
            current: None,
            used: 0,
        }
    }
}

impl Supply for Joined<'_> {
    fn read(&mut self, most: usize) -> Result<Sequence> {
        let mut terms = Sequence::new();
        loop {
            if let Some(file) = &mut self.current {
                terms.append(&file.read(most - terms.len())?);
            }
            let Some(path) = self.paths.get(self.opened).filter(|_| terms.len() < most) else {
                self.used += terms.len() as u64;
                return Ok(terms);
            };
            let origin = Origin::File(path.clone());
            self.current = Some(Growing::open(
                origin,
                &super::request(self.args, self.common)?,
                None,
            )?);
            self.opened += 1;
        }
    }

    fn is_too_slow(&self) -> bool {
        false
    }

    fn finish(self) -> Result<Input> {
        Ok(Input::joined(self.paths.len(), self.args.negate, self.used))
    }
}
