//! Why a recipe gives no construction.

use crate::Error;
use crate::sequences::{BLUEPRINTS, own};

/// Why a [`Recipe`](crate::Recipe) could not be read, or gives no construction.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RecipeError {
    /// Text that names no construction.
    #[error("{0:?} is not a construction; they are {kinds}", kinds = kinds())]
    UnknownKind(String),
    /// A parameter that the construction does not have.
    #[error("{kind} has no parameter {name:?}")]
    UnknownParameter {
        /// The construction.
        kind: &'static str,
        /// What was given.
        name: String,
    },
    /// A parameter that stands twice in a text or a stored recipe.
    #[error("the {0} is given twice")]
    Doubled(String),
    /// A parameter that is needed, and has no value.
    #[error("the construction needs a {0}")]
    Missing(&'static str),
    /// A parameter of two numbers whose value has no comma.
    #[error("the {0} takes two numbers with a comma between them")]
    NotAPair(&'static str),
    /// A value that does not parse, as when a letter in it has not been replaced.
    #[error("cannot parse the {parameter}: {cause}")]
    Unreadable {
        /// The name of the parameter.
        parameter: &'static str,
        /// The value, or the number in it.
        text: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A modulus that is no prime, or too large.
    #[error(transparent)]
    Modulus(Error),
    /// Values that the constructor refuses.
    #[error(transparent)]
    Construction(#[from] Error),
    /// The recipe of a construction of one's own.
    #[error("a construction of one's own cannot be built from its name")]
    Own,
    /// The number of primes of a two-prime sequence, which is not 2.
    #[error("two primes are needed, as P,Q or as Q beside a prime P, but there are {0}")]
    NumberOfPrimes(usize),
}

fn kinds() -> String {
    let kinds = BLUEPRINTS.iter().map(|blueprint| blueprint.kind);
    Vec::from_iter(kinds.filter(|&kind| kind != own::BLUEPRINT.kind)).join(", ")
}
