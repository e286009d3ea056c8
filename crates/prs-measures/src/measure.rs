use std::fmt;
use std::str::FromStr;

use crate::error::check_order;
use crate::{Error, MAX_PATTERN_LEN};

/// The name of a measure of one sequence. It prints and parses as in the paper.
///
/// ```
/// use prs_measures::Measure;
/// let measure: Measure = "C5".parse()?;
/// assert_eq!(measure, Measure::Correlation(5));
/// assert!(measure.work(1_000_000) > 1e27);
/// # Ok::<(), prs_measures::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// `W`: [`well_distribution`](crate::well_distribution).
    WellDistribution,
    /// `Ck`: [`correlation`](crate::correlation) of order k.
    Correlation(usize),
    /// `Qk`: the [`combined`](crate::combined) measure of order k.
    Combined(usize),
    /// `Nk`: [`normality`](crate::normality) of order k.
    Normality(usize),
    /// `L`: [`linear_complexity`](crate::linear_complexity).
    LinearComplexity,
    /// `S`: [`symmetry`](crate::symmetry).
    Symmetry,
    /// `E`: [`expansion_complexity`](crate::expansion_complexity).
    ExpansionComplexity,
}

impl Measure {
    /// Says whether the measure is defined for `len` terms.
    ///
    /// # Errors
    /// The error that computing it would give.
    pub fn validate(self, len: usize) -> Result<(), Error> {
        match self {
            Self::Normality(order) if order > MAX_PATTERN_LEN && order <= len => {
                Err(Error::PatternTooLong(order))
            }
            Self::Correlation(order) | Self::Combined(order) | Self::Normality(order) => {
                check_order(order, len)
            }
            Self::Symmetry => check_order(2, len),
            _ => check_order(1, len),
        }
    }

    /// An estimate of the work for `len` random terms, in the units of a [`Budget`](crate::Budget).
    ///
    /// Structured sequences mostly take less. The estimate is finite: it stops at 10³⁰⁰.
    pub fn work(self, len: usize) -> f64 {
        let n = len as f64;
        let sums = |order: usize| binomial(len, order).max(n);
        let work = match self {
            Self::WellDistribution | Self::Combined(1) => n * n.sqrt() / 1.5,
            Self::Correlation(order) => sums(order),
            Self::Combined(order) => {
                sums(order) * (n / (32.0 * order as f64).max(1.0)).sqrt().max(1.0)
            }
            Self::Normality(_) => 1000.0 * n,
            Self::LinearComplexity => crate::linear::work(len),
            Self::Symmetry => n * n / 2.0,
            Self::ExpansionComplexity => n * n * n.sqrt(),
        };
        work.min(HUGE)
    }
}

const HUGE: f64 = 1e300;

/// C(n, k), or `HUGE` if it is larger.
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    if k > n {
        return 0.0;
    }
    let mut value = 1.0;
    for taken in 0..k.min(n - k) {
        value *= (n - taken) as f64 / (taken + 1) as f64;
        if value >= HUGE {
            return HUGE;
        }
    }
    value
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WellDistribution => f.pad("W"),
            Self::Correlation(order) => f.pad(&format!("C{order}")),
            Self::Combined(order) => f.pad(&format!("Q{order}")),
            Self::Normality(order) => f.pad(&format!("N{order}")),
            Self::LinearComplexity => f.pad("L"),
            Self::Symmetry => f.pad("S"),
            Self::ExpansionComplexity => f.pad("E"),
        }
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_ascii_uppercase();
        let (letter, rest) = name.split_at_checked(1).unwrap_or_default();
        match (letter, rest, rest.strip_prefix('_').unwrap_or(rest).parse()) {
            ("W", "", _) => Ok(Self::WellDistribution),
            ("L", "", _) => Ok(Self::LinearComplexity),
            ("S", "", _) => Ok(Self::Symmetry),
            ("E", "", _) => Ok(Self::ExpansionComplexity),
            ("C", _, Ok(order)) => Ok(Self::Correlation(order)),
            ("Q", _, Ok(order)) => Ok(Self::Combined(order)),
            ("N", _, Ok(order)) => Ok(Self::Normality(order)),
            _ => Err(Error::UnknownMeasure(text.to_owned())),
        }
    }
}
