//! The Rudin–Shapiro sequence, of Example 7.2 in the paper.
//!
//! eₙ = (−1) to the number of adjacent pairs of ones in the binary digits of n, from n = 0.

use std::fmt;

use num_bigint::BigUint;
use prs_core::Sequence;

use super::{Blueprint, Formula};
use crate::generate::batches::{Arithmetic, Window};
use crate::generate::digital::Block;
use crate::{Construction, Definition, Error, Recipe};

impl Construction {
    /// eₙ = (−1) to the number of adjacent pairs of ones in the binary digits of n.
    /// 64 terms cost a few operations.
    ///
    /// ```
    /// let sequence = prs_constructions::Construction::rudin_shapiro().window(0, 8)?;
    /// assert_eq!(sequence.to_string(), "+++-++-+");
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn rudin_shapiro() -> Self {
        Self::of(Definition::RudinShapiro)
    }
}

pub(crate) const BLUEPRINT: Blueprint = Blueprint {
    kind: "rudin-shapiro",
    title: "Rudin-Shapiro sequence",
    parameters: &[],
    needed: 0,
    build: |_| Ok(Construction::rudin_shapiro()),
};

pub(crate) struct RudinShapiro;

impl Formula for RudinShapiro {
    fn recipe(&self) -> Recipe {
        Recipe::of(&BLUEPRINT, [])
    }

    fn first_index(&self) -> u64 {
        0
    }

    fn period(&self) -> Result<BigUint, Error> {
        Err(Error::Endless)
    }

    fn terms(&self, Window { start, len, .. }: Window<'_>, _: Arithmetic) -> Sequence {
        Block::TwoOnes.terms(start, len)
    }
}

impl fmt::Display for RudinShapiro {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(BLUEPRINT.title)
    }
}

/// The plain twin: whether eₙ is +1.
#[inline]
pub fn plain(n: &BigUint) -> bool {
    (n & (n >> 1u8)).count_ones().is_multiple_of(2)
}
