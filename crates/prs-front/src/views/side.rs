//! One side of an inequality, with the end of it that the verdict rests on.

use num_traits::Signed;
use prs_bounds::prs_measures::decimal::{Rounding, short};
use prs_bounds::{BigRational, Enclosure, Relation, Verdict};

use crate::report::rows::Cell;

pub const OR_MORE: &str = "or more";
pub const OR_LESS: &str = "or less";

#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub enclosure: &'a Enclosure,
    pub is_upper: bool,
}

impl<'a> Side<'a> {
    /// Of the left side, the right side and the slack. What `holds` does so at the worst ends; anything
    /// else shows the ends that are best for the claim.
    pub fn all(
        [lhs, rhs, slack]: [&'a Option<Enclosure>; 3],
        relation: Relation,
        verdict: Verdict,
    ) -> [Option<Self>; 3] {
        let holds = verdict == Verdict::Holds;
        let lhs_is_upper = holds != matches!(relation, Relation::AtLeast | Relation::Above);
        [(lhs, lhs_is_upper), (rhs, !lhs_is_upper), (slack, !holds)].map(|(enclosure, is_upper)| {
            enclosure.as_ref().map(|enclosure| Self {
                enclosure,
                is_upper,
            })
        })
    }

    pub fn end(self) -> &'a BigRational {
        if self.is_upper {
            self.enclosure.upper()
        } else {
            self.enclosure.lower()
        }
    }

    /// One number if the ends agree to the digits shown, and otherwise the end, marked as one.
    pub fn text(self) -> String {
        let lower = self.enclosure.lower();
        let upper = self.enclosure.upper();
        match (
            (upper - lower) * BigRational::from_integer(1_000_000.into()) <= upper.abs(),
            self.is_upper,
        ) {
            (true, _) => short(self.end(), Rounding::Nearest),
            (false, true) => format!("{} {OR_LESS}", short(upper, Rounding::Up)),
            (false, false) => format!("{} {OR_MORE}", short(lower, Rounding::Down)),
        }
    }
}

pub fn cell(side: Option<Side<'_>>) -> Cell {
    Cell::optional(side, |side| Cell::exact(side.end(), Rounding::Nearest))
}

/// Both ends, rounded outwards.
pub fn end_cells(side: Option<Side<'_>>) -> [Cell; 2] {
    [
        Cell::optional(side, |side| {
            Cell::exact(side.enclosure.lower(), Rounding::Down)
        }),
        Cell::optional(side, |side| {
            Cell::exact(side.enclosure.upper(), Rounding::Up)
        }),
    ]
}
