//! The result of a search: exact, or an interval in a type of its own.

use std::fmt;

/// The exact value of a measure, with a witness that attains it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Measured<W, V = usize> {
    /// The value.
    pub value: V,
    /// What attains it.
    pub witness: W,
}

/// Proven bounds on a measure: `lower` ≤ value ≤ `upper`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Interval<W> {
    /// The value is at least this.
    pub lower: usize,
    /// The value is at most this.
    pub upper: usize,
    /// What attains `lower`, for the measures that are maxima.
    pub witness: W,
}

/// What a search with a budget found. `P` is the witness of a partial result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Outcome<W, P = W> {
    /// The true value.
    Exact(Measured<W>),
    /// The budget ran out or the search was cancelled.
    CutShort(Interval<P>),
}

/// Prints as `12 (start=3 step=1 terms=14)`.
impl<W: fmt::Display, V: fmt::Display> fmt::Display for Measured<W, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.value, self.witness)
    }
}

/// Prints as `from 12 to 29`.
impl<W> fmt::Display for Interval<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "from {} to {}", self.lower, self.upper)
    }
}

impl<W: fmt::Display, P> fmt::Display for Outcome<W, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(measured) => measured.fmt(f),
            Self::CutShort(interval) => interval.fmt(f),
        }
    }
}

impl<W, P> Outcome<W, P> {
    /// The exact value and its witness, if the search finished.
    pub fn exact(self) -> Option<Measured<W>> {
        match self {
            Self::Exact(measured) => Some(measured),
            Self::CutShort(_) => None,
        }
    }

    /// Whether the search finished.
    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Exact(_))
    }

    /// A proven lower bound: the value itself if it is exact.
    pub fn lower(&self) -> usize {
        match self {
            Self::Exact(measured) => measured.value,
            Self::CutShort(interval) => interval.lower,
        }
    }

    /// A proven upper bound: the value itself if it is exact.
    pub fn upper(&self) -> usize {
        match self {
            Self::Exact(measured) => measured.value,
            Self::CutShort(interval) => interval.upper,
        }
    }

    /// The result of a search that nothing could stop.
    pub(crate) fn finished(self) -> Measured<W> {
        self.exact()
            .expect("a search without a budget or a cancel flag runs to its end")
    }
}

impl<W> Outcome<W> {
    /// The witness of [`lower`](Self::lower).
    pub fn witness(&self) -> &W {
        match self {
            Self::Exact(Measured { witness, .. }) | Self::CutShort(Interval { witness, .. }) => {
                witness
            }
        }
    }
}

impl<W> From<Interval<W>> for Outcome<W> {
    fn from(interval: Interval<W>) -> Self {
        if interval.lower == interval.upper {
            Self::Exact(Measured {
                value: interval.lower,
                witness: interval.witness,
            })
        } else {
            Self::CutShort(interval)
        }
    }
}

impl<W> Interval<W> {
    pub(crate) fn map<T>(self, convert: impl FnOnce(W) -> T) -> Interval<T> {
        Interval {
            lower: self.lower,
            upper: self.upper,
            witness: convert(self.witness),
        }
    }
}
