//! The witness of any measure, under one name.

use std::fmt;

use crate::{
    Annihilator, Approximation, Finding, Fork, Mirror, PatternCount, PeriodicRecurrence,
    Recurrence, Shift, Witness,
};

/// The witness of any [`Measure`](crate::Measure).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Evidence {
    /// The witness of W, C_k and Q_k.
    Sum(Witness),
    /// The witness of N_k, and of the normality measure.
    Pattern(PatternCount),
    /// The witness of L.
    Recurrence(Recurrence),
    /// The witness of S.
    Mirror(Mirror),
    /// The witness of the expansion complexity.
    Annihilator(Annihilator),
    /// The witness of the maximum-order complexity.
    Fork(Fork),
    /// The witness of the peak sidelobe and the periodic correlation.
    Shift(Shift),
    /// The witness of the periodic linear complexity.
    PeriodicRecurrence(PeriodicRecurrence),
    /// The witness of the 2-adic complexity.
    Approximation(Approximation),
}

/// One kind of witness, as saved findings need it.
#[cfg_attr(not(feature = "serde"), expect(dead_code))]
pub(crate) trait Attains: fmt::Display {
    /// Its part in a checksum.
    fn numbers(&self) -> Vec<usize>;

    /// The fewest terms that hold all of it, unless it speaks of the whole sequence.
    fn needed_len(&self) -> usize {
        0
    }

    /// Whether it can be the witness of that value, in some sequence. The measure takes it.
    fn can_attain(&self, finding: &Finding) -> bool;
}

impl Evidence {
    pub(crate) fn inner(&self) -> &dyn Attains {
        match self {
            Self::Sum(witness) => witness,
            Self::Pattern(witness) => witness,
            Self::Recurrence(witness) => witness,
            Self::Mirror(witness) => witness,
            Self::Annihilator(witness) => witness,
            Self::Fork(witness) => witness,
            Self::Shift(witness) => witness,
            Self::PeriodicRecurrence(witness) => witness,
            Self::Approximation(witness) => witness,
        }
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner().fmt(f)
    }
}
