//! Certificates: the bounds on a construction, and what follows from them, with nothing generated.

mod premises;
mod proving;

use std::fmt;

use num_bigint::BigUint;
use prs_measures::Measure;
use prs_nist::Test;

pub(crate) use self::proving::best_on;
pub use self::proving::{certify, certify_from, certify_window, certify_with};
use crate::{Bound, Theorem};

/// What is proven of every window of one length of a construction, from its parameters alone.
///
/// A bound that holds only from some starts has that among its hypotheses. One whose [status](Bound::status)
/// is `Assumed` is proven only if a probable prime is prime.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// The length N: one period, unless a window is chosen.
    pub len: BigUint,
    /// The bounds on W, C_ℓ, L, N_k and Q_ℓ: the paper's, the sharper ones, and those for a linear f.
    pub measures: Vec<Bound>,
    /// What follows for the NIST statistics, each from the best bounds at hand.
    pub statistics: Vec<Bound>,
    /// p, or the order T of the point.
    pub period: BigUint,
}

/// What a [`Certificate`] says of one NIST test, with the sizes of its statement and exact constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outlook {
    /// Each of its p-values is at least the level.
    Passes,
    /// A p-value is below the level.
    Fails,
    /// The test's statistic has a bound that is not vacuous, but that leaves the result open.
    Bounded,
    /// Nothing is known, or [nothing can be](Certificate::obstacle).
    Open,
}

impl Certificate {
    /// Every bound, in the order of the rows of `prs certify`. Later releases add to the end.
    pub fn bounds(&self) -> impl Iterator<Item = &Bound> + Clone {
        let is_linear = |bound: &&Bound| Theorem::LINEAR_LEGENDRE.contains(&bound.theorem);
        let of_any_degree = self.measures.iter().filter(move |bound| !is_linear(bound));
        of_any_degree
            .chain(&self.statistics)
            .chain(self.measures.iter().filter(is_linear))
    }

    /// The bound from this theorem.
    pub fn get(&self, theorem: Theorem) -> Option<&Bound> {
        self.bounds().find(|bound| bound.theorem == theorem)
    }

    /// The strongest bound on `measure`, if any has a guarantee. It may be vacuous. It is a lower bound
    /// on L, and an upper bound on any other measure.
    ///
    /// ```
    /// use prs_bounds::{Construction, Measure, Prime, certify};
    /// let certificate = certify(&Construction::legendre("x^31 + 1".parse()?, Prime::new(100_003)?)?)?;
    /// let best = certificate.best_on(Measure::WellDistribution).unwrap();
    /// assert_eq!(best.guarantee().unwrap().to_string(), "31958");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn best_on(&self, measure: Measure) -> Option<&Bound> {
        strongest(self.bounds_on(measure))
    }

    /// The strongest lower bound on `measure`. W has one only over a period of a linear f.
    ///
    /// ```
    /// use prs_bounds::{Construction, Measure, certify};
    /// let certificate = certify(&Construction::legendre("x".parse()?, "100003".parse()?)?)?;
    /// assert_eq!(certificate.best_below(Measure::WellDistribution).unwrap().value, Some(183.into()));
    /// assert_eq!(certificate.best_on(Measure::WellDistribution).unwrap().value, Some(896.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn best_below(&self, measure: Measure) -> Option<&Bound> {
        strongest(
            self.bounds_on(measure)
                .filter(|bound| !bound.relation.is_upper_bound()),
        )
    }

    fn bounds_on(&self, measure: Measure) -> impl Iterator<Item = &Bound> {
        let subject = measure.to_string();
        self.measures
            .iter()
            .filter(move |bound| bound.subject == subject)
    }

    /// The strongest bound on the statistic of `test`.
    pub fn best_for(&self, test: Test) -> Option<&Bound> {
        strongest(
            self.statistics
                .iter()
                .filter(|bound| bound.test == Some(test)),
        )
    }

    /// What that bound says of `test` at the level `alpha`. Outside (0, 1) that is `Open`.
    ///
    /// ```
    /// use prs_bounds::{Construction, Outlook, Test, certify};
    /// let certificate = certify(&Construction::legendre("x".parse()?, "2^127 - 1".parse()?)?)?;
    /// assert_eq!(certificate.outlook(Test::Runs, 0.01), Outlook::Passes);
    /// assert_eq!(certificate.outlook(Test::Fft, 0.01), Outlook::Fails);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn outlook(&self, test: Test, alpha: f64) -> Outlook {
        match self.best_for(test).filter(|bound| bound.speaks_at(alpha)) {
            Some(bound) if bound.forces_pass(alpha) => Outlook::Passes,
            Some(bound) if bound.forces_fail(alpha) => Outlook::Fails,
            Some(bound) if bound.vacuous == Some(false) => Outlook::Bounded,
            Some(_) | None => Outlook::Open,
        }
    }

    /// Why no bound on the measures can force a pass of `test`, where that is known. The module
    /// [`rewriting`](crate::rewriting) shows it for the excursion tests.
    ///
    /// ```
    /// use prs_bounds::{Certificate, Test};
    /// assert!(Certificate::obstacle(Test::RandomExcursions).unwrap().starts_with("no useful bound exists"));
    /// assert_eq!(Certificate::obstacle(Test::Runs), None);
    /// ```
    pub fn obstacle(test: Test) -> Option<&'static str> {
        match test {
            Test::Universal => {
                Some("the bound never forces a pass, as no sequence has a C2 that is small enough")
            }
            Test::RandomExcursions | Test::RandomExcursionsVariant => Some(
                "no useful bound exists, as rewriting about 15 sqrt(N) first terms makes any sequence \
                 fail, and moves W, Ck and Qk by at most twice that",
            ),
            _ => None,
        }
    }
}

/// A line for the length, one for each bound with the p-values that it guarantees, and one for each
/// [obstacle](Certificate::obstacle).
///
/// ```
/// use prs_bounds::{Construction, certify};
/// let text = certify(&Construction::legendre("x".parse()?, "100003".parse()?)?)?.to_string();
/// assert!(text.starts_with("N = 100003, of the period 100003\ntheorem-a-w: W "));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "N = {}, of the period {}", self.len, self.period)?;
        for bound in self.bounds() {
            write!(f, "\n{bound}")?;
            let test = bound.test.filter(|_| bound.status().is_granted());
            match (test, bound.least_p_value, bound.greatest_p_value) {
                (Some(test), Some(least), Some(most)) => {
                    write!(f, "; {test} has {least:?} <= p <= {most:?}")?;
                }
                (Some(test), Some(least), None) if least > 0.0 => {
                    write!(f, "; {test} has p >= {least:?}")?;
                }
                _ => {}
            }
        }
        for &test in Test::ALL {
            if let Some(obstacle) = Self::obstacle(test) {
                write!(f, "\n{test}: {obstacle}")?;
            }
        }
        Ok(())
    }
}

/// It prints as `passes`, `fails`, `statistic bounded` or `open`.
impl fmt::Display for Outlook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Passes => "passes",
            Self::Fails => "fails",
            Self::Bounded => "statistic bounded",
            Self::Open => "open",
        })
    }
}

/// In the direction of the first that has a guarantee.
fn strongest<'a>(bounds: impl Iterator<Item = &'a Bound>) -> Option<&'a Bound> {
    let valued = bounds.filter(|bound| bound.guarantee().is_some());
    valued.reduce(|best, next| if next.supersedes(best) { next } else { best })
}
