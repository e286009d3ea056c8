//! A sweep over the lengths of one construction.

use prs_core::internal::Fingerprinter;
use prs_core::parts::{Part, Share};

use super::Table;
use super::batch::{AtPrime, Gauge};
use super::course::{Course, Lengths, Member};
use crate::{BigInt, Construction, Error, Measure, Search};

/// Which measures to compute of the first N terms of one construction, for which N.
///
/// ```
/// use prs_bounds::sweep::LengthSweep;
/// use prs_bounds::{Construction, Measure};
///
/// let sweep = LengthSweep::new([64, 256, 1024], [Measure::WellDistribution]);
/// let table = sweep.run(&Construction::thue_morse())?;
/// let values = Vec::from_iter(table.rows.iter().map(|row| (row.len, row.finding.to_u64())));
/// assert_eq!(values, [(64, Some(18)), (256, Some(54)), (1024, Some(162))]);
/// # Ok::<(), prs_bounds::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct LengthSweep {
    lengths: Lengths,
    start: Option<BigInt>,
    gauge: Gauge,
}

impl LengthSweep {
    /// A sweep over up to 10⁶ lengths, which are taken in rising order, with no limit on the searches.
    pub fn new(
        lengths: impl IntoIterator<Item = usize>,
        measures: impl IntoIterator<Item = Measure>,
    ) -> Self {
        Self {
            lengths: Lengths::new(lengths),
            start: None,
            gauge: Gauge::new(measures),
        }
    }

    /// Begins at this index in place of the [first](Construction::first_index).
    pub fn start(self, start: impl Into<BigInt>) -> Self {
        Self {
            start: Some(start.into()),
            ..self
        }
    }

    /// The settings of the searches. Each length has the whole budget.
    pub fn search(mut self, search: Search) -> Self {
        self.gauge.search = search;
        self
    }

    /// Computes the measures at each length, on all threads. A length that is too short for one of
    /// them is [skipped](Table::skipped).
    ///
    /// # Errors
    /// No length or too many, a length past [the limit](super::Sweep::MAX_LEN), a measure that none of
    /// them allows, or [`Error::AllSkipped`].
    pub fn run(&self, construction: &Construction) -> Result<Table, Error> {
        self.gauge
            .whole_table(&self.course(&[self.member(construction)]))
    }

    /// Does one part of [`run`](Self::run), as [`Sweep::run_part`](super::Sweep::run_part) does.
    ///
    /// # Errors
    /// As [`run`](Self::run), but a part may skip all its lengths.
    pub fn run_part(&self, construction: &Construction, part: Part) -> Result<Share<Table>, Error> {
        let mut of_lengths = Fingerprinter::default();
        of_lengths.add_list(&self.lengths.0);
        // Saved shares hold these words.
        let mut work = format!(
            "{} for the lengths {}",
            self.gauge.names(),
            of_lengths.fingerprint()
        );
        work.extend(self.start.as_ref().map(|start| format!(", from {start}")));
        self.gauge
            .share(&self.course(&[self.member(construction)]), part, work)
    }

    /// The results of the lengths of `part` from the index `from` on, a few at a time.
    #[doc(hidden)]
    pub fn batches<'a>(
        &'a self,
        members: &'a [Member],
        part: Part,
        from: u64,
    ) -> Result<impl Iterator<Item = Vec<AtPrime>> + 'a, Error> {
        self.gauge.batches(&self.course(members), part, from)
    }

    fn member(&self, construction: &Construction) -> Member {
        Member {
            construction: construction.clone(),
            start: self.start.clone(),
        }
    }

    fn course<'a>(&'a self, members: &'a [Member]) -> Course<'a> {
        let lengths = &self.lengths;
        Course::Lengths { lengths, members }
    }
}
