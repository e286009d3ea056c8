//! The constructions, one file each.
//!
//! A file holds all that is particular to its sequence: the constructor, the period, the terms, the
//! name and the plain twin. A [`Construction`] sees only its [`Formula`], and a [`Recipe`] only its
//! [`Blueprint`].

pub(crate) mod elliptic;
pub(crate) mod inverse;
pub(crate) mod legendre;
pub(crate) mod lfsr;
pub(crate) mod own;
pub(crate) mod periodic;
pub(crate) mod rudin_shapiro;
pub(crate) mod thue_morse;

use std::fmt;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use prs_core::Sequence;

use crate::generate::batches::{Arithmetic, Window};
use crate::recipe::Arguments;
use crate::recipe::parameter::Parameter;
use crate::{Construction, Error, Prime, Recipe, RecipeError};

pub(crate) const BLUEPRINTS: &[&Blueprint] = &[
    &legendre::BLUEPRINT,
    &inverse::BLUEPRINT,
    &elliptic::BLUEPRINT,
    &thue_morse::BLUEPRINT,
    &rudin_shapiro::BLUEPRINT,
    &periodic::BLUEPRINT,
    &lfsr::BLUEPRINT,
    &own::BLUEPRINT,
];

/// One construction without its parameters.
pub(crate) struct Blueprint {
    /// Its name in recipes, and its flag in the command.
    pub(crate) kind: &'static str,
    /// What reports call it, with the names of parameters in braces.
    pub(crate) title: &'static str,
    /// In the order of its stored form.
    pub(crate) parameters: &'static [Parameter],
    /// How many of them must be given. They come first.
    pub(crate) needed: usize,
    pub(crate) build: fn(Arguments<'_>) -> Result<Construction, RecipeError>,
}

/// One construction with its parameters. It prints as its name.
pub(crate) trait Formula: fmt::Display {
    /// With the parameters that its terms depend on.
    fn recipe(&self) -> Recipe;

    /// Where the sequence begins by custom.
    fn first_index(&self) -> u64;

    /// [`Error::Endless`] if the definition gives none.
    fn period(&self) -> Result<BigUint, Error>;

    /// The period, unless there is none or it may take long to find.
    fn evident_period(&self) -> Option<BigUint> {
        self.period().ok()
    }

    /// The prime that it is taken modulo.
    fn modulus(&self) -> Option<Prime> {
        None
    }

    /// The k of the theorems about it.
    fn degree(&self) -> Option<usize> {
        None
    }

    /// How each bit follows from those before it, where the name leaves that in doubt.
    fn recurrence(&self) -> Option<String> {
        None
    }

    /// The n that have a term, unless all do.
    fn indices(&self) -> Option<RangeInclusive<BigUint>> {
        None
    }

    fn terms(&self, window: Window<'_>, arithmetic: Arithmetic) -> Sequence;
}
