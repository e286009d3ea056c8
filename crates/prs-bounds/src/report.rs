//! The checks of all theorems on one sequence.

use std::fmt;

use prs_measures::{Finding, Measure};

use crate::{Check, Theorem, Verdict};

/// The result of checking theorems against one sequence.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) findings: Vec<Finding>,
    pub(crate) checks: Vec<Check>,
    /// Those that nobody asked for, and that may take more than the budget.
    pub(crate) optional: Vec<Theorem>,
    /// The sequence, as a failure shows it. A saved report does not have it.
    #[cfg(feature = "proptest")]
    pub(crate) signs: Option<String>,
}

/// By what it says of the theorems and the measures.
impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        self.findings == other.findings
            && self.checks == other.checks
            && self.optional == other.optional
    }
}

impl Report {
    /// The measures that were searched, with their witnesses.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// What was found of `measure`, if a theorem needed it.
    pub fn finding(&self, measure: Measure) -> Option<&Finding> {
        self.findings
            .iter()
            .find(|finding| finding.measure == measure)
    }

    /// One check for each theorem, in order.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The check of `theorem`, if it was asked for.
    pub fn get(&self, theorem: Theorem) -> Option<&Check> {
        self.checks
            .iter()
            .find(|check| check.bound.theorem == theorem)
    }

    /// The checks with this verdict.
    pub fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &Check> {
        self.checks
            .iter()
            .filter(move |check| check.verdict == verdict)
    }

    /// An assertion for tests. It is content with a vacuous bound. In a property test, `require` is not.
    ///
    /// ```
    /// let sequence: prs_bounds::Sequence = (0..500u64).map(|n| n.pow(4) % 1009 < 505).collect();
    /// prs_bounds::check(&sequence)?.assert_holds();
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Panics
    /// If a theorem is violated or undecided, with its statement and both sides. Also if none
    /// holds, as when none applies: an assertion that checked nothing must not pass. Only a
    /// [sharp bound](Theorem::weil) of the default set may stay undecided, as it takes a whole search.
    #[track_caller]
    pub fn assert_holds(&self) {
        let violated = self.with_verdict(Verdict::Violated);
        let undecided = self
            .with_verdict(Verdict::Undecided)
            .filter(|check| !self.optional.contains(&check.bound.theorem));
        if let Some(check) = violated.chain(undecided).next() {
            panic!("{check}");
        }
        if self.with_verdict(Verdict::Holds).next().is_none() {
            let checks: Vec<String> = self.checks.iter().map(Check::to_string).collect();
            panic!("no theorem was checked: [{}]", checks.join("\n"));
        }
    }
}

/// A line for each measure, and then one for each theorem.
///
/// ```
/// use prs_bounds::{Checker, Sequence, Theorem};
/// let ones: Sequence = std::iter::repeat_n(true, 100).collect();
/// let text = Checker::new().theorems([Theorem::Frequency]).check(&ones)?.to_string();
/// assert!(text.starts_with("W = 100 (") && text.ends_with("verdict: holds"));
/// # Ok::<(), prs_bounds::Error>(())
/// ```
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let findings = self.findings.iter().map(Finding::to_string);
        let lines: Vec<String> = findings
            .chain(self.checks.iter().map(Check::to_string))
            .collect();
        f.write_str(&lines.join("\n"))
    }
}
