//! The outcomes of a battery on one sequence.

use std::fmt;
use std::sync::Arc;

use crate::battery::Design;
use crate::{Outcome, ShownPValue, Statistic, Test};

/// The outcomes of a [`Battery`](crate::Battery) on one sequence.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub(crate) design: Arc<Design>,
    pub(crate) outcomes: Vec<(Test, Outcome)>,
}

impl Report {
    /// Each test with its outcome, in order.
    pub fn outcomes(&self) -> &[(Test, Outcome)] {
        &self.outcomes
    }

    /// The outcome of `test`, if it is in the battery.
    pub fn get(&self, test: Test) -> Option<&Outcome> {
        let found = self.outcomes.iter().find(|(own, _)| *own == test);
        found.map(|(_, outcome)| outcome)
    }

    /// The ones of the sequence, if Frequency has counted them.
    pub(crate) fn ones(&self) -> Option<u64> {
        let statistic = self.get(Test::Frequency)?.statistics().first()?;
        statistic.tally.try_into().ok()
    }

    /// The statistics of NonOverlappingTemplate, for the next run to overwrite. Allocating their
    /// counts anew would take a quarter of the time of a short stream.
    pub(crate) fn into_spare(self) -> Vec<Statistic> {
        let of_templates = |(test, outcome): (Test, Outcome)| match (test, outcome) {
            (Test::NonOverlappingTemplate, Outcome::Computed(computed)) => {
                Some(computed.statistics)
            }
            _ => None,
        };
        self.outcomes
            .into_iter()
            .find_map(of_templates)
            .unwrap_or_default()
    }

    pub(crate) fn into_outcomes(self) -> impl Iterator<Item = Outcome> {
        self.outcomes.into_iter().map(|(_, outcome)| outcome)
    }
}

/// A line for each test with its least p-value. The verdict is that of an
/// [`Assessment`](crate::Assessment), since good data often fails a single test.
///
/// ```
/// use prs_nist::{Battery, Parameters, Sequence, Test};
/// let battery = Battery::new(10, &Parameters::new().tests([Test::Frequency, Test::Rank]))?;
/// let report = battery.run(&"1011010101".parse::<Sequence>()?)?;
/// assert_eq!(
///     report.to_string(),
///     "Frequency: p = 0.527089, pass; unreliable below 100 bits\n\
///      Rank: not applicable, needs at least 1024 bits"
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (line, (test, outcome)) in self.outcomes.iter().enumerate() {
            if line > 0 {
                writeln!(f)?;
            }
            write!(f, "{test}: ")?;
            let computed = match outcome {
                Outcome::Computed(computed) => computed,
                Outcome::NotApplicable(reason) => {
                    write!(f, "not applicable, {reason}")?;
                    continue;
                }
            };
            let least = ShownPValue(outcome.p_values().fold(1.0, f64::min));
            let fails = |&p_value: &f64| !self.design.passes(p_value);
            match (
                outcome.p_values().filter(fails).count(),
                computed.statistics.len(),
            ) {
                (0, 1) => write!(f, "p = {least}, pass")?,
                (_, 1) => write!(f, "p = {least}, fail")?,
                (failed, all) => write!(f, "least p = {least}, {failed} of {all} fail")?,
            }
            for advisory in &computed.advisories {
                write!(f, "; {advisory}")?;
            }
        }
        Ok(())
    }
}
