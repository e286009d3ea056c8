//! What a search for a counterexample has found.

use std::fmt;

use prs_core::internal::sort_by;

use super::Decision;
use crate::{BigUint, Verdict};

/// A [`Claim`](crate::Claim), tried on the sequences of one size after another. A size is a length or a prime.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Survey {
    /// The text of the claim.
    pub claim: String,
    /// One for each size, rising. They end at the first that is violated, or where the budget ended.
    pub rows: Vec<Row>,
}

/// The sequences of one size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The length or the prime.
    pub size: BigUint,
    /// The verdict, which is `holds` only if the claim holds for all sequences of the size.
    pub verdict: Verdict,
    /// The sequence with the least slack, and of those the first. So it is a counterexample if any is.
    pub tightest: Option<Case>,
    /// The number of sequences that were tried.
    pub cases: u64,
    /// How many of them violate the claim.
    pub counterexamples: u64,
    /// Whether all were tried, as they are unless the budget ends or the search is cancelled.
    pub is_complete: bool,
    /// Why it is undecided or not applicable.
    pub remark: Option<String>,
}

/// One sequence of a [`Survey`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The name of the case: its signs among all sequences, its f among all Legendre sequences, and else its
    /// construction.
    pub example: String,
    /// Both sides, and the witnesses.
    pub decision: Decision,
}

impl Row {
    /// With the verdict of its tightest case, as far as that can speak for all.
    pub(crate) fn of(
        size: BigUint,
        tightest: Case,
        cases: u64,
        counterexamples: u64,
        is_complete: bool,
    ) -> Self {
        let decision = &tightest.decision;
        let judged = if is_complete || decision.verdict == Verdict::Violated {
            Self {
                verdict: decision.verdict,
                remark: decision.remark.clone(),
                ..Self::not_reached(size)
            }
        } else {
            Self::not_reached(size)
        };
        Self {
            tightest: Some(tightest),
            cases,
            counterexamples,
            is_complete,
            ..judged
        }
    }

    /// For a size that has one sequence.
    pub(super) fn of_one(size: BigUint, example: String, decision: Decision) -> Self {
        let counterexamples = u64::from(decision.verdict == Verdict::Violated);
        Self::of(size, Case { example, decision }, 1, counterexamples, true)
    }

    pub(crate) fn not_reached(size: BigUint) -> Self {
        Self {
            size,
            verdict: Verdict::Undecided,
            tightest: None,
            cases: 0,
            counterexamples: 0,
            is_complete: false,
            remark: Some("the search was cut short here".to_owned()),
        }
    }

    pub(crate) fn not_applicable(size: BigUint, reason: impl ToString) -> Self {
        Self {
            verdict: Verdict::NotApplicable,
            is_complete: true,
            remark: Some(reason.to_string()),
            ..Self::not_reached(size)
        }
    }

    /// Whether no greater size is tried.
    pub(super) fn is_last(&self) -> bool {
        self.verdict == Verdict::Violated || !self.is_complete
    }
}

impl Survey {
    /// From rows that were found side by side. Past the end of the budget, only a counterexample is kept.
    pub(super) fn of(claim: String, mut rows: Vec<Row>) -> Self {
        sort_by(&mut rows, |left, right| left.size.cmp(&right.size));
        let violated = rows.iter().position(|row| row.verdict == Verdict::Violated);
        rows.truncate(violated.map_or(usize::MAX, |place| place + 1));
        let mut has_ended = false;
        rows.retain(|row| {
            let is_kept = !has_ended || row.verdict == Verdict::Violated;
            has_ended |= row.is_last();
            is_kept
        });
        Self { claim, rows }
    }

    /// A survey of one sequence, which goes by the name `example`. Its size is its length.
    pub fn of_one(example: impl Into<String>, decision: Decision) -> Self {
        let claim = decision.claim.clone();
        let size = decision.len.into();
        Self::of(claim, vec![Row::of_one(size, example.into(), decision)])
    }

    /// The whole survey, from those of all parts. `None` if there are none.
    #[doc(hidden)]
    pub fn join(parts: Vec<Self>) -> Option<Self> {
        let claim = parts.first()?.claim.clone();
        Some(Self::of(
            claim,
            parts.into_iter().flat_map(|part| part.rows).collect(),
        ))
    }

    /// Violated if any size is, or else undecided if any is. It holds if it does for all sizes to which it
    /// applies, and there is one.
    pub fn verdict(&self) -> Verdict {
        let in_order = [Verdict::Violated, Verdict::Undecided, Verdict::Holds];
        let found = in_order
            .into_iter()
            .find(|&verdict| self.first_with(verdict).is_some());
        found.unwrap_or(Verdict::NotApplicable)
    }

    /// The row of the least size with this verdict.
    pub fn first_with(&self, verdict: Verdict) -> Option<&Row> {
        self.rows.iter().find(|row| row.verdict == verdict)
    }

    /// The counterexample, if one was found. No smaller size has one, unless a row before it is undecided.
    pub fn counterexample(&self) -> Option<&Case> {
        self.first_with(Verdict::Violated)?.tightest.as_ref()
    }

    /// An assertion for tests.
    ///
    /// # Panics
    /// Unless the [verdict](Self::verdict) is that it holds, with the case or the size that is to blame.
    #[track_caller]
    pub fn assert_holds(&self) {
        let verdict = self.verdict();
        if verdict == Verdict::Holds {
            return;
        }
        let blamed = self.first_with(verdict);
        let line = blamed.map(Row::to_string).unwrap_or_default();
        match blamed.and_then(|row| row.tightest.as_ref()) {
            Some(case) => panic!("{line}\n{}", case.decision),
            None => panic!("{} is not shown to hold; {line}", self.claim),
        }
    }
}

/// One line for people to read.
impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "size {}: {}", self.size, self.verdict)?;
        if let Some(Case { example, decision }) = &self.tightest {
            if let Some((lhs, rhs)) = decision.lhs.as_ref().zip(decision.rhs.as_ref()) {
                write!(f, ", {} against {}", lhs.briefly(), rhs.briefly())?;
            }
            write!(f, " for {example}")?;
        }
        match &self.remark {
            Some(remark) => write!(f, "; {remark}"),
            None => Ok(()),
        }
    }
}

/// The claim with its verdict, and then a line for each size.
impl fmt::Display for Survey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.claim, self.verdict())?;
        self.rows.iter().try_for_each(|row| write!(f, "\n{row}"))
    }
}
