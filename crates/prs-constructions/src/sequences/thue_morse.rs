//! The Thue–Morse sequence, of Example 7.2 in the paper.
//!
//! eₙ = (−1) to the number of ones in the binary digits of n, from n = 0.

use std::fmt;

use num_bigint::BigUint;
use prs_core::Sequence;

use super::{Blueprint, Formula};
use crate::generate::batches::{Arithmetic, Window};
use crate::generate::digital::Block;
use crate::{Construction, Definition, Error, Recipe};

impl Construction {
    /// eₙ = (−1) to the number of ones in the binary digits of n.
    /// 64 terms cost a few operations.
    ///
    /// ```
    /// let sequence = prs_constructions::Construction::thue_morse().window(0, 8)?;
    /// assert_eq!(sequence.to_string(), "+--+-++-");
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn thue_morse() -> Self {
        Self::of(Definition::ThueMorse)
    }
}

pub(crate) const BLUEPRINT: Blueprint = Blueprint {
    kind: "thue-morse",
    title: "Thue-Morse sequence",
    parameters: &[],
    needed: 0,
    build: |_| Ok(Construction::thue_morse()),
};

pub(crate) struct ThueMorse;

impl Formula for ThueMorse {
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
        Block::One.terms(start, len)
    }
}

impl fmt::Display for ThueMorse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(BLUEPRINT.title)
    }
}

/// The plain twin: whether eₙ is +1.
#[inline]
pub fn plain(n: &BigUint) -> bool {
    n.count_ones().is_multiple_of(2)
}
