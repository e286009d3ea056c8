//! Several files, read one after another as one sequence.

use anyhow::Result;
use prs_bounds::Sequence;
use prs_bounds::prs_core::Numbering;
use prs_bounds::prs_measures::Allowance;
use prs_front::source::{Growing, Input, Origin, Request, Supply};

pub(crate) struct Joined<'a> {
    files: &'a [Origin],
    request: &'a Request,
    /// The files that have been opened.
    opened: usize,
    current: Option<Growing>,
    used: u64,
}

impl<'a> Joined<'a> {
    pub(crate) fn new(files: &'a [Origin], request: &'a Request) -> Self {
        Self {
            files,
            request,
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
            let is_wanted = terms.len() < most && !self.request.caller.cancel.is_cancelled();
            let Some(file) = self.files.get(self.opened).filter(|_| is_wanted) else {
                self.used += terms.len() as u64;
                return Ok(terms);
            };
            self.current = Some(Growing::open(file.clone(), self.request, None)?);
            self.opened += 1;
        }
    }

    fn is_too_slow(&self) -> bool {
        false
    }

    fn allowance(&self) -> Allowance {
        let median = self.request.reading.shared_median();
        median.map_or(Allowance::NONE, Allowance::of_median)
    }

    fn finish(self) -> Result<Input> {
        let negate = self.request.negate;
        Ok(Input::joined(
            self.files.len(),
            negate,
            self.used,
            self.allowance(),
            (self.current.as_ref()).map_or(Numbering::AS_READ, Growing::numbering),
        ))
    }
}
