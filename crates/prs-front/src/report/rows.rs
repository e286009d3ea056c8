//! Reports as rows of typed cells, which CSV spells out and Python converts.

use anyhow::Result;
use prs_bounds::prs_measures::decimal::Rounding;
use prs_bounds::{BigInt, BigRational};

pub trait Rows {
    fn push(&mut self, cells: Vec<Cell>) -> Result<()>;
}

#[derive(Clone)]
pub enum Cell {
    Empty,
    Text(String),
    /// Text that a user has chosen, such as the name of a file.
    UserText(String),
    Flag(bool),
    Whole(BigInt),
    Real(f64),
    /// With the way in which it goes where it cannot be given in full.
    Exact(BigRational, Rounding),
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn whole(number: impl Into<BigInt>) -> Self {
        Self::Whole(number.into())
    }

    pub fn exact(value: &BigRational, rounding: Rounding) -> Self {
        Self::Exact(value.clone(), rounding)
    }

    /// What `cell` makes of the value, if there is one.
    pub fn optional<T>(value: Option<T>, cell: impl FnOnce(T) -> Self) -> Self {
        value.map_or(Self::Empty, cell)
    }
}

impl Rows for Vec<Vec<Cell>> {
    fn push(&mut self, cells: Vec<Cell>) -> Result<()> {
        Vec::push(self, cells);
        Ok(())
    }
}
