//! [`proptest`] strategies for sequences and constructions.
//!
//! ```
//! use proptest::prelude::*;
//! use prs_bounds::{check_construction, strategy};
//!
//! proptest!(strategy::seeded(8), |(construction in strategy::construction(5..500, 1..=4))| {
//!     check_construction(&construction)?.assert_holds();
//! });
//! ```
//!
//! Each construction has the first prime from a number in `moduli` on, and a drawn monic
//! squarefree polynomial f with a degree in `degrees`. Degrees are kept from 1 to 1000.

use std::ops::{Range, RangeInclusive};

use proptest::prelude::{BoxedStrategy, Strategy, any};
use proptest::prop_oneof;
use prs_constructions::{Construction, Curve, CurveFunction, Error, Polynomial, Prime};
pub use prs_core::strategy::{biased, mixed, nearly_periodic, periodic, seeded, uniform};

/// The least prime that every construction takes.
const LEAST_PRIME: u64 = 5;

type Build = fn(Polynomial, Prime, u64) -> Result<Construction, Error>;

fn drawn(
    moduli: Range<u64>,
    degrees: RangeInclusive<usize>,
    build: Build,
) -> BoxedStrategy<Construction> {
    let construct = move |(least, degree, seed): (u64, usize, u64)| {
        let prime =
            (u128::from(least.max(LEAST_PRIME))..).find_map(|number| Prime::new(number).ok())?;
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

/// Legendre sequences of f.
pub fn legendre(moduli: Range<u64>, degrees: RangeInclusive<usize>) -> BoxedStrategy<Construction> {
    drawn(moduli, degrees, |polynomial, prime, _| {
        Construction::legendre(polynomial, prime)
    })
}

/// Inverse sequences of f.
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

/// Any of the three.
pub fn construction(
    moduli: Range<u64>,
    degrees: RangeInclusive<usize>,
) -> BoxedStrategy<Construction> {
    let [first, second, third] =
        [legendre, inverse, elliptic].map(|kind| kind(moduli.clone(), degrees.clone()));
    prop_oneof![first, second, third].boxed()
}
