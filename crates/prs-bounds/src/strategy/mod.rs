//! [`proptest`] strategies for sequences and constructions.
//!
//! [`meeting`] draws what a theorem is about, at sizes where its bound is not vacuous.
//! [`Report::require`](crate::Report::require) and [`Decision::require`](crate::Decision::require) count only
//! the cases that put a theorem or a claim to the test, and with [`demanding`] a test fails if those are few.
//!
//! ```
//! use prs_bounds::proptest::prelude::*;
//! use prs_bounds::{Checker, Theorem, strategy};
//!
//! let theorem = Theorem::LegendreW;
//! proptest!(strategy::demanding(8), |(construction in strategy::meeting(theorem))| {
//!     let checker = Checker::new().construction(&construction).theorems([theorem]);
//!     checker.check(&construction.sequence()?)?.require(theorem)?;
//! });
//! ```
//!
//! Otherwise each construction has the first prime from a number in `moduli` on, and a drawn monic
//! squarefree polynomial f with a degree in `degrees`. Degrees are kept from 1 to 1000.

mod families;
mod meeting;
mod require;

use std::ops::{Range, RangeInclusive};

use proptest::prelude::{BoxedStrategy, Strategy, any};
use proptest::prop_oneof;
use prs_constructions::{Construction, Curve, CurveFunction, Error, Polynomial, Prime};
pub use prs_core::strategy::{
    biased, demanding, mixed, nearly_periodic, periodic, planted, seeded, uniform,
};

pub use self::families::{family, family_meeting};
pub use self::meeting::meeting;

/// The least prime that every construction takes.
const LEAST_PRIME: u64 = 5;

fn prime_from(least: u64) -> Option<Prime> {
    (u128::from(least.max(LEAST_PRIME))..).find_map(|number| Prime::new(number).ok())
}

/// Primes from 5 on, for a construction of one's own.
pub fn prime(moduli: Range<u64>) -> BoxedStrategy<Prime> {
    moduli
        .prop_filter_map("no prime follows", prime_from)
        .boxed()
}

type Build = fn(Polynomial, Prime, u64) -> Result<Construction, Error>;

fn drawn(
    moduli: Range<u64>,
    degrees: RangeInclusive<usize>,
    build: Build,
) -> BoxedStrategy<Construction> {
    let construct = move |(least, degree, seed): (u64, usize, u64)| {
        let prime = prime_from(least)?;
        build(
            Polynomial::draw_squarefree(&prime, degree.clamp(1, Polynomial::MAX_DEGREE), seed)
                .ok()?,
            prime,
            seed,
        )
        .ok()
    };
    (moduli, degrees, any::<u64>())
        .prop_filter_map("the parameters give no construction", construct)
        .boxed()
}

/// Legendre sequences of a drawn squarefree polynomial.
pub fn legendre(moduli: Range<u64>, degrees: RangeInclusive<usize>) -> BoxedStrategy<Construction> {
    drawn(moduli, degrees, |polynomial, prime, _| {
        Construction::legendre(polynomial, prime)
    })
}

/// Inverse sequences of a drawn squarefree polynomial.
pub fn inverse(moduli: Range<u64>, degrees: RangeInclusive<usize>) -> BoxedStrategy<Construction> {
    drawn(moduli, degrees, |polynomial, prime, _| {
        Construction::inverse(polynomial, prime)
    })
}

/// Sequences of f(x) or f(x) + y on a curve of prime order.
pub fn elliptic(moduli: Range<u64>, degrees: RangeInclusive<usize>) -> BoxedStrategy<Construction> {
    drawn(moduli, degrees, |polynomial, prime, seed| {
        let (curve, point) = Curve::find_prime_order(&prime, seed)?;
        Construction::elliptic(
            CurveFunction::new(&polynomial, &Polynomial::new([seed % 2])?),
            curve,
            point,
        )
    })
}

/// Legendre, inverse and elliptic sequences.
pub fn construction(
    moduli: Range<u64>,
    degrees: RangeInclusive<usize>,
) -> BoxedStrategy<Construction> {
    let [first, second, third] =
        [legendre, inverse, elliptic].map(|kind| kind(moduli.clone(), degrees.clone()));
    prop_oneof![first, second, third].boxed()
}
