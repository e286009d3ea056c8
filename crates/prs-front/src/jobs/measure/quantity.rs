//! The names of the measures of one sequence and of a family.

use std::fmt;

use anyhow::{Result, anyhow};
use prs_bounds::Measure;
use serde::{Deserialize, Serialize};

/// The name of any measure.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    OfOne(Measure),
    OfFamily(FamilyMeasure),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FamilyMeasure {
    CrossCorrelation(usize),
    Complexity,
    Distance,
    Avalanche,
    Collisions,
}

impl fmt::Display for FamilyMeasure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CrossCorrelation(order) => write!(f, "Phi{order}"),
            Self::Complexity => f.write_str("family-complexity"),
            Self::Distance => f.write_str("distance"),
            Self::Avalanche => f.write_str("avalanche"),
            Self::Collisions => f.write_str("collisions"),
        }
    }
}

pub fn quantity(text: &str) -> Result<Quantity> {
    use FamilyMeasure::{Avalanche, Collisions, Complexity, CrossCorrelation, Distance};
    let name = text
        .trim()
        .to_lowercase()
        .replace('φ', "phi")
        .replace("phi_", "phi");
    let order = name
        .strip_prefix("phi")
        .and_then(|order| order.parse().ok());
    let mut without_order = [Complexity, Distance, Avalanche, Collisions].into_iter();
    let named = without_order.find(|measure| measure.to_string() == name);
    if let Some(measure) = order.map(CrossCorrelation).or(named) {
        return Ok(Quantity::OfFamily(measure));
    }
    text.parse().map(Quantity::OfOne).map_err(|error| {
        anyhow!(
            "{error}, or for a family Phik, family-complexity, distance, avalanche or collisions"
        )
    })
}
