//! The results of many sequences, summed so that the order of the sequences does not matter.

mod caveat;
mod evidence;
mod pool;
mod row;
#[cfg(feature = "serde")]
pub(crate) mod state;
mod sts;
mod verdict;

use std::fmt;
use std::sync::Arc;

pub use self::caveat::Caveat;
pub(crate) use self::pool::Pool;
pub use self::row::Row;
pub use self::verdict::Verdict;
use crate::battery::Design;
use crate::{Advisory, Battery, Error, Report, ShownPValue, Test};

/// The histogram, uniformity and proportion of each p-value over many sequences, and one verdict.
///
/// Its size does not depend on the number of sequences, and each method takes time in proportion
/// to the number of rows.
#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    pub(crate) design: Arc<Design>,
    streams: u64,
    rows: Vec<Row>,
    /// Those of each test, in order.
    advisories: Vec<Vec<Advisory>>,
}

impl Assessment {
    /// The assessment of no sequences yet.
    pub fn new(battery: &Battery) -> Self {
        let mut rows = Vec::new();
        for (test, plan) in battery.plans() {
            let row = |index: usize| Row::new(test, index, plan, Arc::clone(&battery.design));
            rows.extend((0..battery.p_value_count(test)).map(row));
        }
        Self {
            design: Arc::clone(&battery.design),
            streams: 0,
            rows,
            advisories: battery
                .plans()
                .map(|(_, plan)| plan.advisories.clone())
                .collect(),
        }
    }

    /// Takes in one more sequence.
    ///
    /// ```
    /// use prs_nist::{Assessment, Battery, Parameters, Sequence};
    /// let battery = Battery::new(8, &Parameters::new())?;
    /// let mut assessment = Assessment::new(&battery);
    /// assessment.add(&battery.run(&"01101001".parse::<Sequence>()?)?)?;
    /// assert_eq!(assessment.rows()[0].tested(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn add(&mut self, report: &Report) -> Result<(), Error> {
        self.design.check_same(&report.design)?;
        let by_test = self.rows.chunk_by_mut(Row::is_of_same_test);
        for (rows, (_, outcome)) in by_test.zip(report.outcomes()) {
            for (row, statistic) in rows.iter_mut().zip(outcome.statistics()) {
                row.add(statistic);
            }
        }
        self.streams += 1;
        Ok(())
    }

    /// Takes in all sequences of `other`. The result equals the assessment of the whole exactly.
    ///
    /// ```
    /// use prs_nist::{Assessment, Battery, Parameters, Sequence};
    /// let battery = Battery::new(8, &Parameters::new())?;
    /// let mut part = Assessment::new(&battery);
    /// part.add(&battery.run(&"01101001".parse::<Sequence>()?)?)?;
    /// let mut whole = Assessment::new(&battery);
    /// whole.merge(&part)?;
    /// assert_eq!(whole, part);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DifferentBatteries`].
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.design.check_same(&other.design)?;
        for (row, other) in self.rows.iter_mut().zip(&other.rows) {
            row.merge(other);
        }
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

    /// The one answer over all rows, at the battery's significance level. [`Verdict`] has the rule.
    ///
    /// ```
    /// use prs_nist::{Battery, Error, Parameters, Sequence};
    /// // 70 ones in 128 bits are common, but not in each of 1000 keys.
    /// let key: Sequence = (0..128).map(|n| n * 70 % 128 < 70).collect();
    /// let keys = std::iter::repeat_n(Ok::<_, Error>(key), 1000);
    /// let assessment = Battery::new(128, &Parameters::new())?.assess(keys, |_| Ok(()))?;
    /// assert!(assessment.verdict().is_failure());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn verdict(&self) -> Verdict {
        Verdict::of(&self.rows, self.streams, &self.design)
    }

    /// The p-value and the worst test that `report` would have by itself.
    pub(crate) fn of_one(&self, report: &Report) -> Option<(f64, Test)> {
        let by_test = self.rows.chunk_by(Row::is_of_same_test);
        let pairs = by_test.zip(report.outcomes());
        let results = pairs.flat_map(|(rows, (_, outcome))| rows.iter().zip(outcome.statistics()));
        verdict::of_one(results, self.design.len)
    }

    /// The rows of each test, with its advisories.
    pub(crate) fn by_test(&self) -> impl Iterator<Item = (&[Row], &[Advisory])> {
        let advisories = self.advisories.iter().map(Vec::as_slice);
        self.rows.chunk_by(Row::is_of_same_test).zip(advisories)
    }
}

/// A line for each test, which shows the worst of its rows, and then the verdict.
///
/// ```
/// use prs_nist::{Battery, Parameters, Sequence, Test};
/// let ones: Sequence = std::iter::repeat_n(true, 2000).collect();
/// let battery = Battery::new(100, &Parameters::new().tests([Test::Frequency]))?;
/// assert_eq!(
///     battery.assess_all(ones.blocks(100)?)?.to_string(),
///     "Frequency: 0 of 20 streams pass, uniformity 5.1e-34\n\
///      fail at level 0.01: the overall p-value is <1e-300"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl fmt::Display for Assessment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rows, advisories) in self.by_test() {
            write!(f, "{}: ", rows[0].test())?;
            let passed = rows.iter().map(Row::passed).min().unwrap_or(0);
            match rows[0].tested() {
                0 => write!(f, "applies to no stream")?,
                tested => write!(f, "{passed} of {tested} streams pass")?,
            }
            if let Some(uniformity) = rows.iter().filter_map(Row::uniformity).reduce(f64::min) {
                write!(f, ", uniformity {}", ShownPValue(uniformity))?;
            }
            if rows.len() > 1 && rows[0].tested() > 0 {
                write!(f, " (the worst of {} rows)", rows.len())?;
            }
            for advisory in advisories {
                write!(f, "; {advisory}")?;
            }
            writeln!(f)?;
        }
        self.verdict().fmt(f)
    }
}
