//! The errors of this crate.

use crate::{Measure, Theorem};

/// Why a theorem could not be evaluated. A hypothesis that is not met is no error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A length below 1.
    #[error("the sequence is empty")]
    Empty,
    /// A size, order or degree outside its range.
    #[error("the {name} must be from {least} to {most}, not {value}")]
    OutOfRange {
        /// The parameter, in words.
        name: &'static str,
        /// The value that was given.
        value: usize,
        /// The least value allowed.
        least: usize,
        /// The greatest value allowed.
        most: usize,
    },
    /// A negative value for this measure, or for ψ² if there is none.
    #[error("{} must not be negative", name(*.0))]
    Negative(Option<Measure>),
    /// An interval whose lower end is above its upper end.
    #[error("the lower end of the interval is above the upper end")]
    ReversedEnclosure,
    /// A modulus or group order below 3.
    #[error("the modulus and the order of the group must be at least 3")]
    SmallModulus,
    /// A certificate for a construction that no theorem covers.
    #[error("only Legendre, inverse and elliptic-curve sequences have proven bounds")]
    NoTheorem,
    /// A least prime for a theorem that has no constant, or is not about that construction.
    #[error("{0} has no explicit bound in terms of p")]
    NoThreshold(Theorem),
    /// Text that names no [`Theorem`].
    #[error("{0:?} is not a theorem; ids look like theorem-1, normality and weil-c2")]
    UnknownTheorem(String),
    /// From a construction.
    #[error(transparent)]
    Construction(#[from] prs_constructions::Error),
    /// From a measure.
    #[error(transparent)]
    Measure(#[from] prs_measures::Error),
    /// From a NIST test.
    #[error(transparent)]
    Nist(#[from] prs_nist::Error),
    /// A value of this measure, or of ψ² if there is none, that no sequence of the length has.
    #[error("no sequence of this length has the given value of {}", name(*.0))]
    Impossible(Option<Measure>),
    /// A C_k above Q_k, or a C₁ above W, for this order k.
    #[error("C{order} cannot exceed {}", if *.order == 1 { Measure::WellDistribution } else { Measure::Combined(*.order) })]
    CorrelationAboveCombined {
        /// The order k.
        order: usize,
    },
    /// Text that names no [`ConstructionKind`](crate::ConstructionKind).
    #[error(
        "{0:?} is not a construction; they are legendre, inverse, elliptic and elliptic-quotient"
    )]
    UnknownKind(String),
    /// A range with no prime for a [sweep](crate::sweep) to take.
    #[error("the range has no prime")]
    NoPrime,
    /// The range of a sweep has no prime with 2 as a primitive root.
    #[error("the range has no prime with 2 as a primitive root")]
    NoPrimeWithPrimitiveRootTwo,
    /// A range that is wider than [`Sweep::MAX_WIDTH`](crate::sweep::Sweep::MAX_WIDTH).
    #[error(
        "the ends of the range may be at most {} apart",
        crate::sweep::Sweep::MAX_WIDTH
    )]
    WideRange,
    /// A sweep that had to skip every prime. It holds the last, with the reason.
    #[error("no {} of the range can be used; {}", if .0.len.is_some() { "length" } else { "prime" }, .0)]
    AllSkipped(Box<crate::sweep::Skipped>),
    /// From a recipe.
    #[error(transparent)]
    Recipe(#[from] prs_constructions::RecipeError),
    /// From an [`Enclosure`](crate::Enclosure).
    #[error(transparent)]
    Arithmetic(#[from] crate::ArithmeticError),
    /// From the text of a claim or a length.
    #[error(transparent)]
    Formula(#[from] crate::FormulaError),
    /// An error in one of the sequences on which a claim is tried.
    #[error("for {case}: {cause}")]
    InCase {
        /// The signs or the formula of the sequence.
        case: String,
        /// What is wrong there.
        cause: Box<Error>,
    },
    /// A residue class whose modulus is not positive.
    #[error("the modulus of a residue class must be at least 1")]
    ClassModulus,
    /// Primes of which none is in their residue class, and has 2 as a primitive root if that is asked.
    #[error("no prime of the range is in the residue class")]
    NoPrimeInClass,
    /// A sweep over no length, or over too many.
    #[error("there must be from 1 to {most} lengths")]
    NumberOfLengths {
        /// The limit.
        most: usize,
    },
    /// A length or a prime at which a search would have more than [`Claim::MAX_CASES`](crate::Claim::MAX_CASES)
    /// sequences.
    #[error("the largest size has more than the limit of 2^{} sequences", crate::Claim::MAX_CASES.ilog2())]
    TooManyCases,
    /// A [`Length`](crate::sweep::Length) in terms of p, for a sequence that has no prime.
    #[error("a length in terms of p needs a construction with a prime")]
    LengthWithoutPrime,
    /// Members that no theorem on a family is about.
    #[error(
        "the bounds on a family need members that are all Legendre or all inverse sequences, with one prime"
    )]
    NoFamily,
    /// A theorem about one sequence, in the check of a family.
    #[error(
        "{0} is about one sequence; a family has weil-phi2, weil-phi3 and so on, and family-distance"
    )]
    NotOfFamily(Theorem),
}

fn name(measure: Option<Measure>) -> String {
    measure.map_or("psi^2".to_owned(), |measure| measure.to_string())
}

pub(crate) fn check_range(
    name: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::OutOfRange {
            name,
            value,
            least,
            most,
        })
    }
}
