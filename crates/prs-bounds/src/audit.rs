//! The main job: measures, NIST tests, theorems and a short search for a refutation, for one sequence.

use std::time::Duration;

use prs_core::View;
use prs_measures::{Allowance, AnyWitness, Evidence, Refutation, Refuter};
use prs_nist::{Battery, Parameters, Tally};

use crate::{Budget, Checker, Error, Finding, Report, Search, Theorem, Verdict};

/// The search for a refutation has this part of the budget, and at most a second. It has about a
/// microsecond of work for each term, so that a short audit stays quick.
const REFUTING_PARTS: u32 = 4;
const MOST_REFUTING_TIME: Duration = Duration::from_secs(1);
const REFUTING_WORK_PER_TERM: u64 = 1 << 20;
const LEAST_REFUTING_WORK: u64 = 1 << 35;
const MOST_REFUTING_WORK: u64 = 1 << 41;

/// All that `prs check` does: the NIST tests, the theorems of a [`Checker`] with their measures, and a short
/// search for a refutation.
///
/// The checker's budget serves the last two.
///
/// ```
/// use prs_bounds::{Audit, Checker, Construction, Prime};
/// let legendre = Construction::legendre("x^3 + x + 1".parse()?, Prime::new(10_007)?)?;
/// let audit = Audit::new(Checker::new().construction(&legendre));
/// let audited = audit.run(&legendre.sequence()?)?;
/// audited.theorems.assert_holds();
/// assert!(!audited.is_failure() && !audited.refutation.is_refuted());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Audit {
    checker: Checker,
    parameters: Parameters,
    allowance: Allowance,
}

/// The phases of an [`Audit`], in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// The NIST tests, which have no budget.
    Testing,
    /// The measures and the theorems.
    Searching,
    /// The search for a refutation.
    Refuting,
}

/// The result of an [`Audit`].
#[derive(Debug)]
#[non_exhaustive]
#[must_use]
pub struct Audited {
    /// The NIST tests that were run.
    pub battery: Battery,
    /// The statistics and p-values of the NIST tests.
    pub tests: prs_nist::Report,
    /// The NIST tests as an assessment, which has their verdict.
    pub tally: Tally,
    /// The measures and the theorems.
    pub theorems: Report,
    /// The search begins with the witnesses of those measures.
    pub refutation: Refutation,
}

impl Audit {
    /// An audit of the theorems of `checker`, with the default parameters of the NIST tests.
    pub fn new(checker: Checker) -> Self {
        Self {
            checker,
            ..Self::default()
        }
    }

    /// The parameters of the NIST tests. Those of the theorems are the checker's [sizes](Checker::sizes).
    pub fn parameters(self, parameters: Parameters) -> Self {
        Self { parameters, ..self }
    }

    /// Sets the [allowance](Refuter::allowance) of the search for a refutation.
    pub fn allowance(self, allowance: Allowance) -> Self {
        Self { allowance, ..self }
    }

    /// Audits a sequence, in the time of the NIST tests and of the budget.
    ///
    /// # Errors
    /// Those of [`Battery::new`] and [`Checker::check`].
    pub fn run<'a>(&self, sequence: impl Into<View<'a>>) -> Result<Audited, Error> {
        self.run_watched(sequence.into(), &mut |_, search| search)
    }

    /// Runs the audit for a display of progress. As each phase begins, `begin` is given its search with its
    /// share of the budget, and may add a listener or a flag to it.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_watched(
        &self,
        sequence: View<'_>,
        begin: &mut dyn FnMut(Phase, Search) -> Search,
    ) -> Result<Audited, Error> {
        let whole = &self.checker.search;
        let mut begin = |phase: Phase, budget: Budget| begin(phase, whole.clone().budget(budget));
        let [for_theorems, for_refuting] = divide(whole.current_budget(), sequence.len());

        let _ = begin(Phase::Testing, Budget::UNLIMITED);
        let battery = Battery::new(sequence.len(), &self.parameters)?;
        let tests = battery.run(sequence)?;
        let mut tally = Tally::new(&battery);
        tally.add(0, &tests)?;

        let search = begin(Phase::Searching, for_theorems);
        let theorems = self.checker.clone().search(search).check(sequence)?;

        let refutation = Refuter::new()
            .search(begin(Phase::Refuting, for_refuting))
            .suspects(theorems.findings().iter().filter_map(suspect))
            .allowance(self.allowance)
            .refute(sequence)?;
        Ok(Audited {
            battery,
            tests,
            tally,
            theorems,
            refutation,
        })
    }
}

/// The budgets of the theorems and of the refutation. The theorems keep all of a budget of work, as
/// their results depend on it.
fn divide(whole: Budget, len: usize) -> [Budget; 2] {
    let work = (REFUTING_WORK_PER_TERM * len as u64).clamp(LEAST_REFUTING_WORK, MOST_REFUTING_WORK);
    let mut for_refuting = whole.share(REFUTING_PARTS);
    for_refuting.work = Some(for_refuting.work.map_or(work, |share| share.min(work)));
    for_refuting.time = for_refuting.time.map(|time| time.min(MOST_REFUTING_TIME));
    let for_theorems = whole.after(for_refuting.time.unwrap_or_default());
    [for_theorems, for_refuting]
}

fn suspect(finding: &Finding) -> Option<AnyWitness> {
    match finding.witness.as_ref()? {
        Evidence::Sum(sum) => Some(sum.clone().into()),
        Evidence::Recurrence(recurrence) => Some(recurrence.to_witness().into()),
        _ => None,
    }
}

impl Audited {
    /// The theorems that the sequence violates.
    pub fn violated(&self) -> impl Iterator<Item = Theorem> {
        let violated = self.theorems.with_verdict(Verdict::Violated);
        violated.map(|check| check.bound.theorem)
    }

    /// Whether the NIST tests reject the sequence, or it violates a theorem.
    pub fn is_failure(&self) -> bool {
        self.tally.assessment.verdict().is_failure() || self.violated().next().is_some()
    }

    /// Whether the audit [fails](Self::is_failure), or the sequence is refuted.
    pub fn is_strict_failure(&self) -> bool {
        self.is_failure() || self.refutation.is_refuted()
    }
}
