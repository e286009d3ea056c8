//! The assertions of a property test, which pass only if something was put to the test.

use proptest::test_runner::TestCaseError;

use crate::{Check, Decision, Report, Theorem, Verdict};

/// What proptest is told of a verdict. It counts rejections by their reasons, so `reason` has no numbers of the case.
fn outcome(
    verdict: Verdict,
    is_vacuous: bool,
    subject: &str,
    in_full: &dyn Fn() -> String,
) -> Result<(), TestCaseError> {
    let rejected = |reason: &str| Err(TestCaseError::reject(format!("{subject} {reason}")));
    match verdict {
        Verdict::Violated => Err(TestCaseError::fail(in_full())),
        Verdict::NotApplicable => rejected("is not applicable"),
        Verdict::NoConstant => rejected("states no constant"),
        Verdict::Holds | Verdict::Undecided if is_vacuous => rejected("is vacuous"),
        Verdict::Undecided => Err(TestCaseError::fail(in_full())),
        Verdict::Holds => Ok(()),
    }
}

impl Check {
    /// Fails a property test unless the check holds, and rejects a case that says nothing, as
    /// [`Report::require`] does.
    ///
    /// # Errors
    /// As there.
    pub fn require(&self) -> Result<(), TestCaseError> {
        self.require_of(None)
    }

    fn require_of(&self, signs: Option<&String>) -> Result<(), TestCaseError> {
        let in_full = || match signs {
            Some(signs) => format!("{self}\n  {signs}"),
            None => self.to_string(),
        };
        let is_vacuous = self.bound.vacuous == Some(true);
        outcome(
            self.verdict,
            is_vacuous,
            &self.bound.theorem.to_string(),
            &in_full,
        )
    }
}

impl Report {
    /// Requires in a property test that `theorem` holds, with a bound that says something.
    ///
    /// ```
    /// use prs_bounds::proptest::prelude::*;
    /// use prs_bounds::{Theorem, check_construction, strategy};
    ///
    /// proptest!(strategy::demanding(8), |(construction in strategy::meeting(Theorem::WeilC(2)))| {
    ///     check_construction(&construction)?.require(Theorem::WeilC(2))?;
    /// });
    /// ```
    ///
    /// # Errors
    /// A *rejection* if a hypothesis is not met, the bound is vacuous or has no constant, or the theorem is
    /// not in the report. The case then does not count, and proptest fails a test with too many of them:
    /// see [`demanding`](super::demanding).
    ///
    /// A *failure* if the theorem is violated or undecided, with its statement, both sides and the signs.
    pub fn require(&self, theorem: Theorem) -> Result<(), TestCaseError> {
        let unchecked = || {
            TestCaseError::reject(format!(
                "{theorem} is about another construction, or has to be asked for with Checker::theorems"
            ))
        };
        self.get(theorem)
            .ok_or_else(unchecked)?
            .require_of(self.signs.as_ref())
    }
}

impl Decision {
    /// Fails a property test unless the claim holds, and rejects a case that says nothing, as
    /// [`Report::require`] does.
    ///
    /// ```
    /// use prs_bounds::proptest::prelude::*;
    /// use prs_bounds::{Claim, strategy};
    ///
    /// let claim: Claim = "W^2 <= N + 2*(N - 1)*C2".parse()?;
    /// proptest!(strategy::demanding(64), |(sequence in strategy::mixed(1..300))| {
    ///     claim.check(&sequence)?.require()?;
    /// });
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    ///
    /// # Errors
    /// A rejection if it is [vacuous](Self::vacuous) or not applicable, and a failure if it is violated
    /// or undecided.
    pub fn require(&self) -> Result<(), TestCaseError> {
        outcome(self.verdict, self.vacuous, &self.claim, &|| {
            self.to_string()
        })
    }
}
