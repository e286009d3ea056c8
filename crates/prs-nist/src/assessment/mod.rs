//! The results of many sequences, summed so that the order of the sequences does not matter.

mod row;
mod verdict;

use std::sync::Arc;

pub use self::row::Row;
pub use self::verdict::Verdict;
use crate::battery::Design;
use crate::{Battery, Error, Report};

/// The histogram, uniformity and proportion of each p-value over many sequences, and one verdict.
///
/// Its size does not depend on the number of sequences. The crate's front page has an example.
#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    design: Arc<Design>,
    streams: u64,
    rows: Vec<Row>,
}

impl Assessment {
    /// The assessment of no sequences yet.
    pub fn new(battery: &Battery) -> Self {
        let rows = battery.tests().iter().flat_map(|&test| {
            let counts = !battery
                .advisories(test)
                .iter()
                .any(|advisory| advisory.distorts_p_value());
            (0..battery.p_value_count(test))
                .map(move |index| Row::new(test, index, counts, Arc::clone(&battery.design)))
        });
        Self {
            design: Arc::clone(&battery.design),
            streams: 0,
            rows: rows.collect(),
        }
    }

    /// Takes in one more sequence.
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn add(&mut self, report: &Report) -> Result<(), Error> {
        self.design.check_same(&report.design)?;
        for (rows, (_, outcome)) in self
            .rows
            .chunk_by_mut(|left, right| left.test() == right.test())
            .zip(report.outcomes())
        {
            rows.iter_mut()
                .zip(outcome.statistics())
                .for_each(|(row, statistic)| row.add(statistic));
        }
        self.streams += 1;
        Ok(())
    }

    /// Takes in all sequences of `other`. The result equals the assessment of the whole exactly.
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.design.check_same(&other.design)?;
        self.rows
            .iter_mut()
            .zip(&other.rows)
            .for_each(|(row, other)| row.merge(other));
        self.streams += other.streams;
        Ok(())
    }

    /// The number of sequences.
    pub fn streams(&self) -> u64 {
        self.streams
    }

    /// One row for each p-value of the battery, in order.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The one answer over all rows, at the battery's significance level.
    pub fn verdict(&self) -> Verdict {
        Verdict::of(&self.rows, self.design.parameters.alpha)
    }
}
