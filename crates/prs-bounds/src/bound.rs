//! The right side of a theorem, and its check against a left side.

use std::fmt;

use num_rational::BigRational;

use prs_nist::Test;

use crate::enclosure::approximate;
use crate::{Enclosure, Hypothesis, Relation, Status, Theorem};

/// The right side of a theorem, and what it is worth.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// The theorem.
    pub theorem: Theorem,
    /// The inequality with its sizes, for people to read.
    pub statement: String,
    /// What is bounded, such as `X1` or `C2`.
    pub subject: String,
    /// The conditions.
    pub hypotheses: Vec<Hypothesis>,
    /// The direction.
    pub relation: Relation,
    /// The bound. `None` if a hypothesis is not met, or the theorem gives no constant.
    pub value: Option<Enclosure>,
    /// For a theorem with ≪, the right side without its unknown constant. That is no bound.
    pub growth: Option<Enclosure>,
    /// Whether every sequence of this length meets the bound. `None` if that is not known.
    pub vacuous: Option<bool>,
    /// The NIST test whose statistic is bounded.
    pub test: Option<Test>,
    /// No sequence that meets the bound has a smaller p-value in that test, with these sizes and the
    /// [exact constants](prs_nist::Mode::Exact). For those of NIST's program it may be false.
    pub least_p_value: Option<f64>,
    /// The greatest p-value that a sequence which meets the bound can have in its test.
    pub greatest_p_value: Option<f64>,
}

impl Bound {
    /// The hypothesis that is furthest from being met, if any is short of that.
    pub fn weakest_hypothesis(&self) -> Option<&Hypothesis> {
        self.hypotheses
            .iter()
            .filter(|hypothesis| hypothesis.status != Status::Met)
            .min_by_key(|hypothesis| hypothesis.status.strength())
    }

    /// The status of all hypotheses together.
    pub fn status(&self) -> Status {
        self.weakest_hypothesis()
            .map_or(Status::Met, |hypothesis| hypothesis.status)
    }

    /// What is sure of the left side: the upper end of an upper bound, the lower end of a lower one.
    pub fn guarantee(&self) -> Option<&BigRational> {
        let value = self.value.as_ref().filter(|_| self.status().is_granted())?;
        Some(match self.relation {
            Relation::AtMost | Relation::Below => &value.upper,
            Relation::AtLeast | Relation::Above => &value.lower,
        })
    }

    /// Whether the bound alone makes the NIST test pass at level `alpha`, which is 0.01 as a rule.
    /// Nothing is forced at a level outside (0, 1).
    ///
    /// ```
    /// use prs_bounds::{Facts, Measure, Theorem};
    /// let with_w = |w: u32| Facts::new(10_000).measure(Measure::WellDistribution, w).bound(Theorem::Frequency);
    /// assert!(with_w(257)?.forces_pass(0.01) && !with_w(258)?.forces_pass(0.01));
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    pub fn forces_pass(&self, alpha: f64) -> bool {
        self.speaks_at(alpha) && self.least_p_value.is_some_and(|p_value| p_value >= alpha)
    }

    /// Whether the bound alone makes the NIST test fail at level `alpha`.
    ///
    /// ```
    /// use prs_bounds::{Facts, Theorem};
    /// let fft = |p: u32| Facts::new(p).modulus(p, 1).bound(Theorem::Fft);
    /// assert!(fft(167)?.forces_fail(0.01) && !fft(163)?.forces_fail(0.01));
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    pub fn forces_fail(&self, alpha: f64) -> bool {
        self.speaks_at(alpha) && self.greatest_p_value.is_some_and(|p_value| p_value < alpha)
    }

    /// Whether it is granted, and `alpha` is a level.
    pub(crate) fn speaks_at(&self, alpha: f64) -> bool {
        self.status().is_granted() && 0.0 < alpha && alpha < 1.0
    }

    /// Whether it guarantees more of the same left side, in the same direction, than `other` does.
    ///
    /// ```
    /// use prs_bounds::{Facts, Theorem};
    /// let facts = Facts::new(100_003).modulus(100_003, 1);
    /// assert!(facts.bound(Theorem::WeilW)?.supersedes(&facts.bound(Theorem::LegendreW)?));
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn supersedes(&self, other: &Self) -> bool {
        let is_stronger = |own: &BigRational| {
            other.guarantee().is_none_or(|others| match self.relation {
                Relation::AtMost | Relation::Below => own < others,
                Relation::AtLeast | Relation::Above => own > others,
            })
        };
        self.subject == other.subject
            && self.test == other.test
            && self.relation.is_upper_bound() == other.relation.is_upper_bound()
            && self.guarantee().is_some_and(is_stronger)
    }

    /// Checks a value of the left side against the bound.
    ///
    /// ```
    /// use prs_bounds::{Facts, Measure, Theorem, Verdict};
    /// let bound = Facts::new(1_000_000).measure(Measure::WellDistribution, 100).bound(Theorem::One)?;
    /// assert_eq!(bound.check(200).verdict, Verdict::Holds);
    /// assert_eq!(bound.check(201).verdict, Verdict::Violated);
    /// # Ok::<(), prs_bounds::Error>(())
    /// ```
    pub fn check(&self, lhs: impl Into<Enclosure>) -> Check {
        self.clone().against(Some(lhs.into()))
    }

    pub(crate) fn against(self, lhs: Option<Enclosure>) -> Check {
        let sides = lhs.as_ref().zip(self.value.as_ref());
        let holds = sides.and_then(|(lhs, value)| self.relation.decide(lhs, value));
        let verdict = match self.status() {
            Status::NotMet => Verdict::NotApplicable,
            Status::Unknown(_) => Verdict::Undecided,
            Status::Met | Status::Assumed if self.growth.is_some() => Verdict::NoConstant,
            Status::Met | Status::Assumed => Verdict::of(holds),
        };
        let slack = sides.map(|(lhs, value)| self.relation.slack(lhs, value));
        let ratio = lhs
            .as_ref()
            .zip(self.growth.as_ref())
            .map(|(lhs, growth)| approximate(&(&lhs.lower / &growth.upper)));
        Check {
            bound: self,
            lhs,
            slack,
            ratio,
            verdict,
        }
    }
}

/// One line for people to read.
impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.theorem, self.statement)?;
        if let Some(value) = &self.value {
            write!(f, "; the bound is {}", value.briefly())?;
        }
        if self.vacuous == Some(true) {
            f.write_str(", which is vacuous")?;
        }
        match self.weakest_hypothesis() {
            Some(hypothesis) => write!(f, "; {}: {}", hypothesis.status, hypothesis.statement),
            None => Ok(()),
        }
    }
}

/// A theorem, checked against a value of its left side.
///
/// ```
/// use prs_bounds::{Facts, Measure, Theorem};
/// let bound = Facts::new(1_000_000).measure(Measure::WellDistribution, 100).bound(Theorem::One)?;
/// assert_eq!(
///     bound.check(150).to_string(),
///     "theorem-1: X1 <= 2*10^4 W^2/N, M = 10001; the bound is 200; X1 is 150; verdict: holds"
/// );
/// # Ok::<(), prs_bounds::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// The statement, its hypotheses and its right side.
    pub bound: Bound,
    /// The left side. It is not computed if a hypothesis is not met, or if the budget ended first.
    pub lhs: Option<Enclosure>,
    /// The distance between the sides; negative if the theorem is violated.
    pub slack: Option<Enclosure>,
    /// For a theorem with no constant, the lower end of the left side over [`Bound::growth`].
    pub ratio: Option<f64>,
    /// The answer.
    pub verdict: Verdict,
}

/// One line for people to read.
impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.bound)?;
        if let Some(lhs) = &self.lhs {
            write!(f, "; {} is {}", self.bound.subject, lhs.briefly())?;
        }
        write!(f, "; verdict: {}", self.verdict)
    }
}

/// The answer of a [`Check`], or on a [`Claim`](crate::Claim). It prints in lower case with hyphens, as in `not-applicable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The inequality is proven for this sequence.
    Holds,
    /// The statement is refuted. For a true theorem and computed values that means a bug.
    Violated,
    /// The budget left the sides too uncertain, or a hypothesis is unknown.
    Undecided,
    /// A hypothesis is not met; [`Bound::weakest_hypothesis`] names it.
    NotApplicable,
    /// The hypotheses are met, but the theorem states no constant; see [`Check::ratio`].
    NoConstant,
}

impl Verdict {
    /// From what [`Relation::decide`] says.
    pub(crate) fn of(holds: Option<bool>) -> Self {
        match holds {
            Some(true) => Self::Holds,
            Some(false) => Self::Violated,
            None => Self::Undecided,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Violated => "violated",
            Self::Undecided => "undecided",
            Self::NotApplicable => "not-applicable",
            Self::NoConstant => "no-constant",
        })
    }
}
