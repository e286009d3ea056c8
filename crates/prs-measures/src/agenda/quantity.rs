//! The values that an agenda can ask for.

use std::fmt;
use std::str::FromStr;

use crate::parts::maximum::Maximum;
use crate::witness::write_list;
use crate::{Error, FamilyMeasure, Measure};

/// A value of one sequence, or of a whole family. The measures parse from their names.
///
/// ```
/// use prs_measures::agenda::Quantity;
/// use prs_measures::{FamilyMeasure, Measure};
/// assert_eq!("Phi2".parse(), Ok(Quantity::OfFamily(FamilyMeasure::CrossCorrelation(2))));
/// assert_eq!(Quantity::UpToLag(Measure::Correlation(3), 10).to_string(), "C3(lag<=10)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Quantity {
    /// A measure of one sequence.
    Measure(Measure),
    /// C_k or Q_k, over only the lags up to this.
    UpToLag(Measure, usize),
    /// The largest window sum with these lags.
    Lags(Vec<usize>),
    /// A measure of all members together.
    OfFamily(FamilyMeasure),
}

impl Quantity {
    /// Whether it has one value for the whole family, and not one for each member.
    pub fn is_of_family(&self) -> bool {
        matches!(self, Self::OfFamily(_))
    }

    /// What it is, in a few plain words.
    pub fn description(&self) -> &'static str {
        match self {
            Self::Measure(measure) => measure.description(),
            Self::UpToLag(..) => "over small lags only",
            Self::Lags(_) => "with these lags only",
            Self::OfFamily(measure) => measure.description(),
        }
    }

    /// About the [work](Measure::work) of one value, in a family of `members` sequences of `len` terms.
    pub fn work(&self, members: usize, len: usize) -> f64 {
        match self {
            Self::Measure(measure) | Self::UpToLag(measure, _) => measure.work(len),
            Self::Lags(_) => 0.0,
            Self::OfFamily(measure) => measure.work(members, len),
        }
    }

    /// The errors that need no search to be found.
    pub(super) fn validate(&self, len: usize) -> Result<(), Error> {
        match self {
            Self::UpToLag(measure, _) if !measure.has_lags() => Err(Error::NoLags),
            Self::Measure(measure) | Self::UpToLag(measure, _) => measure.validate(len),
            Self::Lags(_) | Self::OfFamily(_) => Ok(()),
        }
    }

    /// The search behind it, if that can be split and resumed.
    pub(crate) fn maximum(&self) -> Option<Maximum> {
        match *self {
            Self::Measure(measure) => measure.definition().maximum(usize::MAX),
            Self::UpToLag(measure, max_lag) => measure.definition().maximum(max_lag),
            Self::OfFamily(FamilyMeasure::CrossCorrelation(order)) => {
                Some(Maximum::CrossCorrelation { order })
            }
            Self::Lags(_) | Self::OfFamily(_) => None,
        }
    }

    pub(super) fn blame(&self, cause: Error) -> Error {
        Error::Of {
            quantity: self.clone(),
            cause: cause.into(),
        }
    }
}

impl From<Measure> for Quantity {
    fn from(measure: Measure) -> Self {
        Self::Measure(measure)
    }
}

impl From<FamilyMeasure> for Quantity {
    fn from(measure: FamilyMeasure) -> Self {
        Self::OfFamily(measure)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Measure(measure) => measure.fmt(f),
            Self::UpToLag(measure, max_lag) => write!(f, "{measure}(lag<={max_lag})"),
            Self::Lags(lags) => {
                write_list(f, &format!("C{}(lags=", lags.len()), lags)?;
                f.write_str(")")
            }
            Self::OfFamily(measure) => measure.fmt(f),
        }
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match FamilyMeasure::named(text) {
            Some(measure) => Ok(Self::OfFamily(measure)),
            None => text
                .parse()
                .map(Self::Measure)
                .map_err(|_| Error::UnknownQuantity(text.to_owned())),
        }
    }
}
