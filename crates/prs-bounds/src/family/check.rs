//! Checks the theorems on a family against its terms.

use std::fmt;
use std::sync::Arc;

use prs_constructions::Construction;
use prs_core::{Sequence, View};
use prs_measures::agenda::{Agenda, Quantity, Reading};
use prs_measures::{Family, FamilyMeasure};

use super::kinship::Kinship;
use crate::theorems::LeftSide;
use crate::{Check, Checker, Enclosure, Error, Report, Sizes, Theorem};

/// The theorems on a family that are checked unless others are chosen. Φ₃ is mostly out of reach.
const USUAL: [Theorem; 2] = [Theorem::WeilPhi(2), Theorem::FamilyDistance];

/// The result of checking theorems against a family.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FamilyReport {
    /// The measures that were searched, with their witnesses.
    pub measures: Vec<Reading>,
    /// One check for each theorem. With the feature `serde`, this is the part that can be stored.
    pub theorems: Report,
}

impl FamilyReport {
    /// The check of `theorem`, if it was asked for.
    pub fn get(&self, theorem: Theorem) -> Option<&Check> {
        self.theorems.get(theorem)
    }

    /// Fails a test unless the theorems hold.
    ///
    /// # Panics
    /// As [`Report::assert_holds`] does.
    #[track_caller]
    pub fn assert_holds(&self) {
        self.theorems.assert_holds();
    }
}

/// Checks `weil-phi2` and `family-distance` on one whole period of each of `members`.
///
/// ```
/// use prs_bounds::{Construction, Prime, Theorem, check_family};
/// let member = |i: u32| Ok(Construction::legendre(format!("x^2 + {i}").parse()?, Prime::new(1009)?)?);
/// let members = (1..=8).map(member).collect::<Result<Vec<_>, Box<dyn std::error::Error>>>()?;
/// let report = check_family(&members)?;
/// report.assert_holds();
/// assert!(report.get(Theorem::FamilyDistance).is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of [`Construction::sequence`] and [`Checker::check_family`].
pub fn check_family(members: &[Construction]) -> Result<FamilyReport, Error> {
    // Before anything is generated.
    Kinship::of(members)?;
    let periods = members.iter().map(Construction::sequence);
    let periods = periods.collect::<Result<Vec<Sequence>, _>>()?;
    Checker::new().check_family(members, &periods)
}

impl Checker {
    /// Checks theorems on a family, where each of `windows` is from the one of `members` in its place. The
    /// [theorems](Self::theorems) are those of [`check_family`] unless others are chosen.
    ///
    /// # Errors
    /// [`Error::NoFamily`], also if the numbers of members and windows differ. [`Error::NotOfFamily`], and
    /// those of [`Family::new`].
    pub fn check_family<'a>(
        &self,
        members: &[Construction],
        windows: impl IntoIterator<Item = impl Into<View<'a>>>,
    ) -> Result<FamilyReport, Error> {
        let kinship = Arc::new(Kinship::of(members)?);
        let family = Family::new(windows)?;
        if family.members().len() != members.len() {
            return Err(Error::NoFamily);
        }
        let facts = kinship.facts(family.member_len());
        let mut posed = Vec::new();
        for &theorem in self.theorems.as_deref().unwrap_or(&USUAL) {
            let measure = theorem
                .family_measure()
                .ok_or(Error::NotOfFamily(theorem))?;
            posed.push((measure, facts.bound(theorem)?));
        }

        let applicable = posed.iter().filter(|(_, bound)| bound.is_not_refuted());
        let wanted: Vec<Quantity> = applicable.map(|&(measure, _)| measure.into()).collect();
        let measures = match wanted.as_slice() {
            [] => Vec::new(),
            _ => Agenda::new(wanted).run(family.members(), &self.search)?,
        };
        let value_of = |measure: FamilyMeasure| {
            let found = measures
                .iter()
                .find(|found| found.quantity == measure.into())?;
            Some(Enclosure::from(found.lower.clone()).up_to(found.upper.clone()))
        };
        let checks = posed
            .into_iter()
            .map(|(measure, bound)| bound.against(value_of(measure)));
        let theorems = Report {
            findings: Vec::new(),
            checks: checks.collect(),
            optional: Vec::new(),
            #[cfg(feature = "proptest")]
            signs: None,
        };
        Ok(FamilyReport { measures, theorems })
    }
}

impl Theorem {
    /// The measure that it bounds, if it is about a family.
    pub fn family_measure(self) -> Option<FamilyMeasure> {
        match self.definition().left_side(&Sizes::new()) {
            LeftSide::OfFamily(measure) => Some(measure),
            LeftSide::Measure(_) | LeftSide::Formula(_) | LeftSide::Statistic(_) => None,
        }
    }
}

/// A line for each theorem.
impl fmt::Display for FamilyReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.theorems.fmt(f)
    }
}
