//! A pattern, repeated from n = 0, as in Example 7.1 of the paper.

use std::fmt;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use prs_core::internal::{sequence_of, word_at};
use prs_core::{Sequence, View};

use super::{Blueprint, Formula};
use crate::generate::batches::{Arithmetic, Window};
use crate::recipe::parameter::{Parameter, Shape, Value};
use crate::{Construction, Definition, Error, Recipe};

impl Construction {
    /// `pattern`, repeated from n = 0. 64 terms cost a few operations.
    ///
    /// ```
    /// use prs_constructions::{Construction, Sequence};
    /// let periodic = Construction::periodic(&"+--".parse::<Sequence>()?)?;
    /// assert_eq!(periodic.window(1, 7)?.to_string(), "--+--+-");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::EmptyPattern`].
    pub fn periodic<'a>(pattern: impl Into<View<'a>>) -> Result<Self, Error> {
        let pattern = pattern.into().to_sequence();
        if pattern.is_empty() {
            return Err(Error::EmptyPattern);
        }
        Ok(Self::of(Definition::Periodic { pattern }))
    }
}

const PATTERN: Parameter = Parameter::new("pattern", Shape::Terms(|_| 0));

pub(crate) const BLUEPRINT: Blueprint = Blueprint {
    kind: "periodic",
    title: "periodic sequence of {pattern}",
    parameters: &[PATTERN],
    needed: 1,
    build: |given| {
        Ok(Construction::periodic(
            &given.terms(PATTERN)?.unwrap_or_default(),
        )?)
    },
};

pub(crate) struct Periodic<'a> {
    pub(crate) pattern: &'a Sequence,
}

impl Formula for Periodic<'_> {
    fn recipe(&self) -> Recipe {
        Recipe::of(&BLUEPRINT, [Value::Terms(self.pattern.clone())])
    }

    fn first_index(&self) -> u64 {
        0
    }

    fn period(&self) -> Result<BigUint, Error> {
        Ok(self.pattern.len().into())
    }

    fn terms(&self, Window { start, len, .. }: Window<'_>, _: Arithmetic) -> Sequence {
        let period = self.pattern.len();
        // With 64 more terms, a whole word can be read from any place of the pattern.
        let mut unrolled = self.pattern.clone();
        unrolled.extend(self.pattern.iter().cycle().take(64));
        let first = (start % period).to_usize().unwrap_or_default();
        let word = |done: usize| word_at(unrolled.as_words(), (first + done) % period);
        sequence_of((0..len).step_by(64).map(word).collect(), len)
    }
}

impl fmt::Display for Periodic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "periodic sequence of {}", self.pattern)
    }
}
