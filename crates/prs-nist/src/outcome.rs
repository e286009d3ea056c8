//! What one test says about one sequence.

use std::fmt;

/// What one test says about one sequence.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The test ran.
    Computed(Computed),
    /// The test cannot be computed. That is neither a pass nor a failure.
    NotApplicable(Reason),
}

impl Outcome {
    /// The statistics in the test's order; none if it does not apply.
    pub fn statistics(&self) -> &[Statistic] {
        match self {
            Self::Computed(computed) => &computed.statistics,
            Self::NotApplicable(_) => &[],
        }
    }

    /// The p-values in the test's order; none if it does not apply.
    pub fn p_values(&self) -> impl ExactSizeIterator<Item = f64> {
        self.statistics().iter().map(|statistic| statistic.p_value)
    }
}

/// The results of a test that ran.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Computed {
    /// One for each p-value.
    pub statistics: Vec<Statistic>,
    /// Where the sizes are outside those that the standard recommends.
    pub advisories: Vec<Advisory>,
}

/// One p-value with what it was computed from. Each [`Test`](crate::Test) says what the fields hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Statistic {
    /// The test statistic. It is finite.
    pub value: f64,
    /// The p-value, in [0, 1].
    pub p_value: f64,
    /// The counts behind the statistic.
    pub counts: Vec<u64>,
    /// The p-value that the verdict takes: the same, unless that is a convention or rests on a
    /// constant or an approximation that can be bettered.
    pub(crate) chance: f64,
    /// What the sequence adds to the total of its [`Pool`](crate::assessment::Pool).
    pub(crate) tally: u128,
}

impl Statistic {
    pub(crate) fn new(value: f64, p_value: f64, counts: Vec<u64>) -> Self {
        let p_value = p_value.clamp(0.0, 1.0);
        Self {
            value,
            p_value,
            counts,
            chance: p_value,
            tally: 0,
        }
    }

    pub(crate) fn with_chance(self, chance: f64) -> Self {
        Self { chance, ..self }
    }

    pub(crate) fn with_tally(self, tally: impl Into<u128>) -> Self {
        let tally = tally.into();
        Self { tally, ..self }
    }
}

/// Why a test cannot be computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Reason {
    /// The sequence is too short for these parameters.
    TooShort {
        /// The least length.
        needed: usize,
    },
    /// The sequence is too long for one Fourier transform: 2²⁷ bits, or 2²⁵ if the length has a
    /// prime factor above 5.
    TooLong {
        /// The greatest length of this kind.
        limit: usize,
    },
    /// The walk returns to zero too seldom. At 10⁶ bits that happens to 38% of good sequences.
    TooFewCycles {
        /// The number of cycles J.
        found: u64,
        /// max(500, 0.005·√n).
        needed: u64,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooShort { needed } => write!(f, "needs at least {needed} bits"),
            Self::TooLong { limit } => write!(f, "takes at most {limit} bits at such a length"),
            Self::TooFewCycles { found, needed } => {
                write!(f, "needs {needed} cycles of the walk, has {found}")
            }
        }
    }
}

/// A size outside what the standard recommends. The p-value is computed all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Advisory {
    /// The limit law behind the p-value needs more bits with these parameters.
    TooLittleData {
        /// The length from which it can be trusted.
        recommended: usize,
    },
    /// The blocks or words are too short for the limit law.
    SmallBlocks,
    /// The standard recommends more bits, but the p-value is sound.
    ShortSequence {
        /// The recommended length.
        recommended: usize,
    },
    /// The standard recommends other parameters, but the p-value is sound.
    UnusualParameters {
        /// The recommendation.
        recommended: &'static str,
    },
}

impl Advisory {
    /// Whether good sequences may get too small p-values. Such p-values do not count in a
    /// [`Verdict`](crate::Verdict).
    pub fn distorts_p_value(self) -> bool {
        matches!(self, Self::TooLittleData { .. } | Self::SmallBlocks)
    }
}

impl fmt::Display for Advisory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLittleData { recommended } => write!(f, "unreliable below {recommended} bits"),
            Self::SmallBlocks => f.write_str("unreliable with such short blocks"),
            Self::ShortSequence { recommended } => {
                write!(f, "the standard recommends {recommended} bits")
            }
            Self::UnusualParameters { recommended } => {
                write!(f, "the standard recommends {recommended}")
            }
        }
    }
}
