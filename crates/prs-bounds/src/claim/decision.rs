//! The answer to a claim for one sequence.

use std::fmt;

use prs_measures::decimal::brief;

use crate::signs::spelled;
use crate::{BigRational, Enclosure, Finding, Measure, Relation, Sequence, Verdict};

/// A [`Claim`](crate::Claim), decided for one sequence.
///
/// It prints the statement, both sides, the signs and the witnesses:
///
/// ```
/// use prs_bounds::{Claim, Sequence};
/// let decision = "Q2 <= C2 + 1".parse::<Claim>()?.check(&"---+---+-+-----".parse::<Sequence>()?)?;
/// let text = decision.to_string();
/// let lines = Vec::from_iter(text.lines());
/// assert_eq!(lines[..2], ["Q2 <= C2 + 1 is violated: the sides are 7 and 6", "  N = 15: ---+---+-+-----"]);
/// assert!(lines[2].starts_with("  Q2 = 7 (start="));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Decision {
    /// The text of the claim.
    pub claim: String,
    /// The direction of the inequality.
    pub relation: Relation,
    /// The left side. `None` if the claim is not applicable, or the side is not known to be defined.
    pub lhs: Option<Enclosure>,
    /// The right side, likewise.
    pub rhs: Option<Enclosure>,
    /// The distance between the sides; negative if they stand the wrong way round.
    pub slack: Option<Enclosure>,
    /// The answer. It is not applicable if the sequence is too short for a name of the claim.
    pub verdict: Verdict,
    /// Why it is undecided or not applicable.
    pub remark: Option<String>,
    /// Whether the [ranges](Measure::range) of the measures prove it for every sequence of this length.
    pub vacuous: bool,
    /// The measures that it names, in their order, with their witnesses.
    pub findings: Vec<Finding>,
    /// The values of the names in the claim that are no measures.
    pub parameters: Vec<Parameter>,
    /// The length N.
    pub len: usize,
    /// The terms, or the first 1000 of them.
    pub head: Sequence,
}

/// The value of N, p, k, X₁ or X₂ in a [`Decision`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name, as the claim writes it.
    pub name: String,
    /// The exact value.
    pub value: BigRational,
    /// The M of X₁ or X₂.
    pub block_len: Option<usize>,
}

impl Decision {
    /// What was found of `measure`, if the claim names it.
    pub fn finding(&self, measure: Measure) -> Option<&Finding> {
        self.findings
            .iter()
            .find(|finding| finding.measure == measure)
    }

    /// An assertion for tests.
    ///
    /// # Panics
    /// Unless the claim holds, with all that the decision prints.
    #[track_caller]
    pub fn assert_holds(&self) {
        assert!(self.verdict == Verdict::Holds, "{self}");
    }

    /// The claim, the verdict and its grounds, on one line.
    fn summary(&self) -> String {
        let verdict = match self.verdict {
            Verdict::Holds if self.vacuous => "holds, as for every sequence of this length",
            Verdict::Holds => "holds",
            Verdict::Violated => "is violated",
            Verdict::Undecided | Verdict::NoConstant => "is undecided",
            Verdict::NotApplicable => "is not applicable",
        };
        let sides = self.lhs.as_ref().zip(self.rhs.as_ref());
        let sides = sides
            .map(|(lhs, rhs)| format!("the sides are {} and {}", lhs.briefly(), rhs.briefly()));
        let grounds = Vec::from_iter(sides.into_iter().chain(self.remark.clone()));
        format!("{} {verdict}: {}", self.claim, grounds.join("; "))
    }
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n  {}", self.summary(), spelled(&self.head, self.len))?;
        for parameter in self
            .parameters
            .iter()
            .filter(|parameter| parameter.name != "N")
        {
            write!(f, "\n  {parameter}")?;
        }
        self.findings
            .iter()
            .try_for_each(|finding| write!(f, "\n  {finding}"))
    }
}

/// Prints as `p = 11`, or as `X1 = 2.4 (M = 20)`.
impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.name, brief(&self.value))?;
        match self.block_len {
            Some(block_len) => write!(f, " (M = {block_len})"),
            None => Ok(()),
        }
    }
}
