//! The errors of this crate.

use num_bigint::{BigInt, BigUint};
use prs_core::io::MAX_TERMS;

use crate::{Doubt, ParseError, Polynomial, Prime};

/// Why a construction could not be made or generated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that is no number or polynomial.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// A modulus that is not prime.
    #[error("{number} is not prime{}", factor.map(|factor| format!(": it is composite, divisible by {factor}")).unwrap_or_default())]
    NotPrime {
        /// The modulus.
        number: BigInt,
        /// The least prime factor of the number, if that is small.
        factor: Option<u64>,
    },
    /// A modulus or an order past [`Prime::MAX_BITS`], or an index past twice that.
    #[error("the number has {bits} bits, and the limit is {limit}")]
    TooManyBits {
        /// The size of the number.
        bits: u64,
        /// The limit.
        limit: u64,
    },
    /// A prime that is too small for the construction.
    #[error("this construction needs a prime of at least {least}")]
    SmallPrime {
        /// 3, or 5 for a curve.
        least: u8,
    },
    /// A degree outside 1 to [`Polynomial::MAX_DEGREE`].
    #[error("the degree must be from 1 to {most}, not {0}", most = Polynomial::MAX_DEGREE)]
    Degree(usize),
    /// A curve with 4A³ + 27B² ≡ 0.
    #[error("the curve is singular: 4A^3 + 27B^2 is 0 modulo p")]
    SingularCurve,
    /// A point that does not satisfy the equation of the curve.
    #[error("the point is not on the curve")]
    PointOffCurve,
    /// A supplied order that is refuted.
    #[error("{0} is not the number of points of the curve")]
    WrongOrder(BigInt),
    /// A search or a length that needs an answer that is not known.
    #[error("{0}")]
    Unknown(Doubt),
    /// A search for a prime or a curve that gave up.
    #[error("the search found nothing within its limit")]
    NotFound,
    /// A periodic sequence with an empty pattern, or a list with no terms.
    #[error("the pattern is empty")]
    EmptyPattern,
    /// An LFSR whose state does not fill it.
    #[error("the register has degree {degree}, but its state has {found} terms")]
    StateLength {
        /// The degree of the polynomial modulo 2.
        degree: usize,
        /// The terms given.
        found: usize,
    },
    /// An index below 0.
    #[error("the index must not be negative")]
    NegativeIndex,
    /// A request for all of a sequence that has no end.
    #[error("this sequence has no length of its own")]
    Endless,
    /// More terms than [`MAX_TERMS`] at once.
    #[error("{0} terms are more than the limit of {MAX_TERMS} for one sequence")]
    TooLong(BigUint),
    /// Text that names no [`PaperFamily`](crate::PaperFamily).
    #[error("{0:?} is not a family of the paper; they are legendre, inverse and elliptic")]
    UnknownFamily(String),
    /// A window for which the system grants no memory.
    #[error("out of memory: {len} terms do not fit")]
    OutOfMemory {
        /// The length of the window.
        len: usize,
    },
    /// A function whose denominator is zero at every point of the curve.
    #[error("the denominator of the function is zero on the whole curve")]
    ZeroDenominator,
    /// A window whose [`Cancel`](crate::Cancel) was raised.
    #[error("the generation was cancelled")]
    Cancelled,
    /// A construction of one's own whose name is blank.
    #[error("a construction needs a name")]
    Nameless,
    /// A window that leaves the [indices](crate::Rule::indices) of a construction of one's own.
    #[error("the construction has terms only for n from {first} to {last}")]
    OutsideIndices {
        /// The first n with a term.
        first: BigUint,
        /// The last.
        last: BigUint,
    },
    /// A supplied order that is refuted both for the curve and for the point.
    #[error("{0} is not the number of points of the curve, nor the order of the point")]
    WrongPointOrder(BigInt),
    /// A feedback polynomial without its term 1, which stands for the new bit.
    #[error("a feedback polynomial needs the term 1, as in x^7 + x^6 + 1")]
    NoConstantTerm,
    /// A number whose powers are not all non-zero residues.
    #[error("{root} is not a primitive root modulo {prime}")]
    NotPrimitive {
        /// The number.
        root: BigInt,
        /// The modulus.
        prime: BigUint,
    },
    /// A prime that is too large for the construction.
    #[error("this construction needs a prime below 2^{bits}")]
    LargePrime {
        /// The limit.
        bits: u64,
    },
    /// A prime that has no six classes of sixth powers.
    #[error("Hall's sequence needs a prime that is 1 modulo 6, and {0} is not")]
    NotOneModuloSix(BigUint),
    /// The two primes of a two-prime sequence are equal.
    #[error("the two primes must be different")]
    EqualPrimes,
    /// The first n at which a polynomial is negative, where its binary digits are needed.
    #[error("the polynomial is negative at n = {0}, and has no binary digits there")]
    NegativeValue(BigUint),
    /// An n at which a polynomial is too large for the construction.
    #[error("the polynomial passes the limit of {bits} bits at n = {index}")]
    LargeValue {
        /// The index n of the term.
        index: BigUint,
        /// The limit.
        bits: u64,
    },
}

pub(crate) fn check_bits(number: &BigInt, multiple: u64) -> Result<(), Error> {
    let bits = number.bits();
    let limit = multiple * Prime::MAX_BITS;
    if bits > limit {
        Err(Error::TooManyBits { bits, limit })
    } else {
        Ok(())
    }
}
