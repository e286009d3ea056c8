//! The names of the measures. Each stands for one file of [`measures`].

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::measures::{self, Definition};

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
    pub(crate) fn definition(self) -> Box<dyn Definition> {
        match self {
            Self::WellDistribution => Box::new(measures::well_distribution::WellDistribution),
            Self::Correlation(order) => Box::new(measures::correlation::Correlation(order)),
            Self::Combined(order) => Box::new(measures::combined::Combined(order)),
            Self::Normality(order) => Box::new(measures::normality::Normality(order)),
            Self::LinearComplexity => Box::new(measures::linear_complexity::LinearComplexity),
            Self::Symmetry => Box::new(measures::symmetry::Symmetry),
            Self::ExpansionComplexity => {
                Box::new(measures::expansion_complexity::ExpansionComplexity)
            }
        }
    }

    /// Every measure, with this order for those that have one.
    fn all(order: usize) -> impl Iterator<Item = Self> {
        let all = [
            Self::WellDistribution,
            Self::Correlation(order),
            Self::Combined(order),
            Self::Normality(order),
            Self::LinearComplexity,
            Self::Symmetry,
            Self::ExpansionComplexity,
        ];
        all.into_iter()
    }

    /// The name in a few plain words, such as `well-distribution`.
    pub fn description(self) -> &'static str {
        self.definition().description()
    }

    /// Says whether the measure is defined for `len` terms, in constant time.
    ///
    /// ```
    /// use prs_measures::Measure;
    /// assert!(Measure::Correlation(3).validate(3).is_ok() && Measure::Correlation(3).validate(2).is_err());
    /// ```
    ///
    /// # Errors
    /// The error that computing it would give.
    pub fn validate(self, len: usize) -> Result<(), Error> {
        self.definition().validate(len)
    }

    /// An estimate of the work for `len` random terms, in the units of a [`Budget`](crate::Budget).
    ///
    /// Structured sequences mostly take less. The estimate is finite: it stops at 10³⁰⁰.
    ///
    /// ```
    /// // C₂ has one product for each pair of positions.
    /// assert_eq!(prs_measures::Measure::Correlation(2).work(1000), 499_500.0);
    /// ```
    pub fn work(self, len: usize) -> f64 {
        self.definition().work(len).min(HUGE)
    }
}

/// Estimates stop here, so that sums of them stay finite.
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
        let definition = self.definition();
        let order = definition.order().map(|order| order.to_string());
        f.pad(&format!(
            "{}{}",
            definition.symbol(),
            order.unwrap_or_default()
        ))
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_ascii_uppercase();
        let (letter, rest) = name.split_at_checked(1).unwrap_or_default();
        let order: Option<usize> = rest.strip_prefix('_').unwrap_or(rest).parse().ok();
        let is_named = |measure: &Self| {
            let definition = measure.definition();
            let has_right_order = match definition.order() {
                Some(_) => order.is_some(),
                None => rest.is_empty(),
            };
            letter.starts_with(definition.symbol()) && has_right_order
        };
        let found = Self::all(order.unwrap_or(0)).find(is_named);
        found.ok_or_else(|| Error::UnknownMeasure(text.to_owned()))
    }
}
