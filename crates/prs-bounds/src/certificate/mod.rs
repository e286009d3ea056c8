//! Certificates: the bounds on a construction, and what follows from them, with nothing generated.

mod premises;

use std::fmt;

use num_bigint::{BigInt, BigUint};
use prs_constructions::Construction;
use prs_measures::Measure;
use prs_nist::Test;

use self::premises::Premises;
use crate::setting::{Kind, Setting};
use crate::theorems::LeftSide;
use crate::{Bound, Error, Facts, Sizes, Theorem};

/// The bounds on statistics that follow from those on the measures, in a certificate's order.
const STATISTICS: [Theorem; 13] = [
    Theorem::Frequency,
    Theorem::One,
    Theorem::OneSharp,
    Theorem::CumulativeSums,
    Theorem::Runs,
    Theorem::NonOverlappingTemplate,
    Theorem::ApproximateEntropy,
    Theorem::Serial,
    Theorem::Two,
    Theorem::TwoSharp,
    Theorem::Rank,
    Theorem::OverlappingTemplate,
    Theorem::LinearComplexity,
];

/// What is proven of every window of one length of a construction, from its parameters alone. A bound
/// whose [status](Bound::status) is `Assumed` is proven only if a probable prime is prime.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// The length N: one period, unless a window is chosen.
    pub len: BigUint,
    /// The bounds on W, C_ℓ, L, N_k and Q_ℓ: the paper's, and then the sharper ones.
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
    /// Its statistic has a bound that is not vacuous, but that leaves the result open.
    Bounded,
    /// Nothing is known.
    Open,
}

impl Certificate {
    /// The bound from this theorem.
    pub fn get(&self, theorem: Theorem) -> Option<&Bound> {
        self.measures
            .iter()
            .chain(&self.statistics)
            .find(|bound| bound.theorem == theorem)
    }

    /// The strongest bound on `measure`, if any has a guarantee. It may be vacuous.
    ///
    /// ```
    /// use prs_bounds::{Construction, Measure, Prime, certify};
    /// let certificate = certify(&Construction::legendre("x^31 + 1".parse()?, Prime::new(100_003)?)?)?;
    /// let best = certificate.best_on(Measure::WellDistribution).unwrap();
    /// assert_eq!(best.guarantee().unwrap().to_string(), "31958");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn best_on(&self, measure: Measure) -> Option<&Bound> {
        let subject = measure.to_string();
        strongest(
            self.measures
                .iter()
                .filter(|bound| bound.subject == subject),
        )
    }

    /// The same for the statistic of `test`.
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
}

/// A line for the length, and one for each bound with the p-values that it guarantees.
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
        for bound in self.measures.iter().chain(&self.statistics) {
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

/// What [`Certificate::best_on`] gives for the `facts` of a window of `construction`, without the other
/// bounds of a certificate.
pub(crate) fn best_on(
    construction: &Construction,
    facts: &Facts,
    measure: Measure,
) -> Option<Bound> {
    let kind = Kind::of_construction(construction)?;
    let (orders, sizes) = match measure {
        Measure::Correlation(order) | Measure::Combined(order) => (vec![order], Sizes::new()),
        Measure::Normality(order) => (Vec::new(), Sizes::new().normality_order(order)),
        _ => (Vec::new(), Sizes::new()),
    };
    let facts = facts.clone().sizes(sizes);
    if let Measure::Normality(_) = measure {
        let status = facts.bound(Theorem::WeilW).ok()?.status();
        let period = construction.period().ok()?.into();
        let mut premises = Premises::new(&facts, Setting::of(&facts, kind)?, period, status);
        return strongest(premises.derive(Theorem::Normality).ok()?.iter()).cloned();
    }
    let is_about_it = |theorem: &Theorem| matches!(theorem.definition().left_side(&sizes), LeftSide::Measure(own) if own == measure);
    let theorems = [
        Theorem::about(construction, &orders),
        Theorem::weil(&orders),
    ]
    .concat();
    let evaluated = theorems
        .into_iter()
        .filter(is_about_it)
        .map(|theorem| facts.bound(theorem));
    // An order past the limit of the theorems has no bound.
    let bounds: Vec<Bound> = evaluated.filter_map(Result::ok).collect();
    strongest(bounds.iter()).cloned()
}

fn strongest<'a>(bounds: impl Iterator<Item = &'a Bound>) -> Option<&'a Bound> {
    let valued = bounds.filter(|bound| bound.guarantee().is_some());
    valued.reduce(|best, next| if next.supersedes(best) { next } else { best })
}

/// [`certify_with`] the orders ℓ = 2, 3 and 4, and the default sizes.
///
/// ```
/// use prs_bounds::{Construction, Theorem, certify};
/// let legendre = Construction::legendre("x".parse()?, "2^61 - 1".parse()?)?;
/// let w = certify(&legendre)?.get(Theorem::LegendreW).unwrap().value.clone().unwrap();
/// assert!(w.to_f64()[1] < 6.5e11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`certify_with`].
pub fn certify(construction: &Construction) -> Result<Certificate, Error> {
    certify_with(construction, &[2, 3, 4], Sizes::new())
}

/// Proves the hypotheses and evaluates the bounds for one whole period, with nothing generated. The time
/// is that of the algebra, mostly of factoring p − 1: about a second at most for each number.
///
/// ```
/// use prs_bounds::{Construction, Sizes, Theorem, certify_with};
/// let legendre = Construction::legendre("x".parse()?, "2^61 - 1".parse()?)?;
/// let certificate = certify_with(&legendre, &[7], Sizes::new().serial_len(4))?;
/// assert_eq!(certificate.get(Theorem::LegendreC(7)).unwrap().vacuous, Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NoTheorem`], an order or size outside its range, or a curve of unknown order.
pub fn certify_with(
    construction: &Construction,
    orders: &[usize],
    sizes: Sizes,
) -> Result<Certificate, Error> {
    certify_part(construction, None, orders, sizes)
}

/// [`certify_with`] for any `len` consecutive terms. For more than a period no hypothesis is met.
///
/// ```
/// use prs_bounds::{Construction, Measure, Sizes, certify_window};
/// let legendre = Construction::legendre("x".parse()?, "2^61 - 1".parse()?)?;
/// let certificate = certify_window(&legendre, 10u64.pow(12), &[2], Sizes::new())?;
/// assert_eq!(certificate.best_on(Measure::Combined(2)).unwrap().vacuous, Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`certify_with`], and [`Error::Empty`].
pub fn certify_window(
    construction: &Construction,
    len: impl Into<BigInt>,
    orders: &[usize],
    sizes: Sizes,
) -> Result<Certificate, Error> {
    certify_part(construction, Some(len.into()), orders, sizes)
}

fn certify_part(
    construction: &Construction,
    len: Option<BigInt>,
    orders: &[usize],
    sizes: Sizes,
) -> Result<Certificate, Error> {
    let kind = Kind::of_construction(construction).ok_or(Error::NoTheorem)?;
    let period = construction.period()?;
    let facts = Facts::new(len.unwrap_or(period.clone().into()))
        .sizes(sizes)
        .construction(construction);
    let evaluate = |theorems: Vec<Theorem>| {
        let bounds = theorems.into_iter().map(|theorem| facts.bound(theorem));
        bounds.collect::<Result<Vec<Bound>, Error>>()
    };
    let mut measures = evaluate(Theorem::about(construction, orders))?;
    let sharp = evaluate(Theorem::weil(orders))?;

    let setting = Setting::of(&facts, kind).ok_or(Error::NoTheorem)?;
    let of_w = &sharp[0];
    let mut premises = Premises::new(&facts, setting, period.clone().into(), of_w.status());
    measures.extend(premises.derive(Theorem::Normality)?);
    measures.extend(sharp);
    let mut statistics = Vec::new();
    for theorem in STATISTICS {
        statistics.extend(premises.derive(theorem)?);
    }
    statistics.extend(Some(facts.bound(Theorem::Fft)?).filter(Bound::is_not_refuted));
    Ok(Certificate {
        len: facts.len.magnitude().clone(),
        measures,
        statistics,
        period,
    })
}
