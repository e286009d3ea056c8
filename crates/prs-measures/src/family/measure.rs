//! The names of the measures of a family.

use std::fmt;

use super::code_correlation;
use crate::Measure;

/// The name of a measure of a [`Family`](crate::Family).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum FamilyMeasure {
    /// `Phik`: the [cross-correlation](crate::Family::cross_correlation) of order k.
    CrossCorrelation(usize),
    /// `family-complexity`: the [family complexity](crate::Family::complexity).
    Complexity,
    /// `distance`: the [least Hamming distance](crate::Family::distance_minimum) of two members.
    Distance,
    /// `avalanche`: the least distance over N.
    Avalanche,
    /// `collisions`: the number of pairs of equal members.
    Collisions,
    /// `even-correlation`: the greatest [periodic correlation](crate::Family::even_correlation) of two members.
    EvenCorrelation,
    /// `odd-correlation`: the same with [a change of sign](crate::Family::odd_correlation).
    OddCorrelation,
}

impl FamilyMeasure {
    prs_core::definitions! {
        fn variants(order);
        fn definition -> (String, &'static str) {
            CrossCorrelation(order) => (format!("Phi{order}"), "cross-correlation"),
            Complexity => ("family-complexity".into(), "positions with every pattern"),
            Distance => ("distance".into(), "least Hamming distance"),
            Avalanche => ("avalanche".into(), "least distance over N"),
            Collisions => ("collisions".into(), "pairs of equal members"),
            EvenCorrelation => ("even-correlation".into(), "periodic, of any two members"),
            OddCorrelation => ("odd-correlation".into(), "the same with a change of sign"),
        }
    }

    /// Case does not matter, and `Φ_2` is `Phi2`.
    pub(crate) fn named(text: &str) -> Option<Self> {
        let name = text.trim().to_lowercase().replace('φ', "phi");
        let digits = name.strip_prefix("phi_").or(name.strip_prefix("phi"));
        match digits.and_then(|digits| digits.parse().ok()) {
            Some(order) => Some(Self::CrossCorrelation(order)),
            None => Self::variants(0)
                .into_iter()
                .find(|measure| measure.to_string() == name),
        }
    }

    /// The name in a few plain words.
    pub fn description(self) -> &'static str {
        let (_, description) = self.definition();
        description
    }

    /// An estimate, by which searches share a budget.
    pub(crate) fn work(self, members: usize, len: usize) -> f64 {
        match self {
            Self::CrossCorrelation(order) => {
                Measure::Correlation(order).work(members.saturating_mul(len))
            }
            Self::Complexity => Measure::Correlation(2).work(len),
            Self::Distance | Self::Avalanche | Self::Collisions => 0.0,
            Self::EvenCorrelation | Self::OddCorrelation => code_correlation::work(members, len),
        }
    }

    /// A bound on its value for all families of this size.
    pub(crate) fn greatest(self, members: usize, len: usize) -> usize {
        match self {
            Self::CrossCorrelation(order) => {
                // Some member gives this many of the factors, each at another shift.
                let shifts = order.div_ceil(members.max(1));
                len.saturating_sub(shifts.saturating_sub(1))
            }
            Self::Complexity | Self::Distance | Self::EvenCorrelation | Self::OddCorrelation => len,
            Self::Avalanche => 1,
            Self::Collisions => members.saturating_mul(members.saturating_sub(1)) / 2,
        }
    }
}

impl fmt::Display for FamilyMeasure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, _) = self.definition();
        f.pad(&name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reads_back_from_its_name_and_from_serde() {
        for measure in FamilyMeasure::variants(3) {
            assert_eq!(FamilyMeasure::named(&measure.to_string()), Some(measure));
            let stored = serde_json::to_value(measure).unwrap();
            assert_eq!(serde_json::from_value(stored).ok(), Some(measure));
        }
    }
}
