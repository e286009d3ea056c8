//! Searches for a curve and a point to start from.

use num_bigint::BigUint;
use num_modular::ModularSymbols;
use num_traits::{One, Zero};

use super::{Curve, Point};
use crate::field::with_field;
use crate::ring::Ring;
use crate::seeded::Seeded;
use crate::{Answer, Doubt, Error, Prime};

const MAX_DRAWS: usize = 20_000;

impl Curve {
    /// A curve of prime order T, and a point that generates it. If one turns up in 20000 draws, as
    /// it does for all but tiny p, it has 2 as a primitive root modulo T too.
    ///
    /// A seed gives the same in every release. Time about p^¼·log p: seconds near 2⁶⁴.
    ///
    /// ```
    /// use prs_constructions::{Answer, Curve, Prime};
    /// let (curve, point) = Curve::find_prime_order(&Prime::new(100_003)?, 1)?;
    /// assert_eq!(curve.is_generator_of_prime_order(&point), Answer::Yes);
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    ///
    /// # Errors
    /// A prime below 5 or above 2⁶⁴.
    pub fn find_prime_order(prime: &Prime, seed: u64) -> Result<(Self, Point), Error> {
        prime.at_least(5)?;
        if prime.value().bits() > 64 {
            return Err(Error::Unknown(Doubt::OrderNotKnown));
        }
        let mut seeded = Seeded(seed);
        let mut found = None;
        for _ in 0..MAX_DRAWS {
            let Ok(curve) = Self::new(
                prime.clone(),
                seeded.below(prime.value()),
                seeded.below(prime.value()),
            ) else {
                continue;
            };
            // A root of the cubic is a point of order 2, and far cheaper to find than the order.
            if with_field!(prime, field => Ring(field).root_count(&curve.cubic(field))) > 0 {
                continue;
            }
            let Some(order) = curve.prime_order() else {
                continue;
            };
            found = Some(curve);
            if order.has_primitive_root_two() == Answer::Yes {
                break;
            }
        }
        found
            .and_then(|curve| curve.first_point().map(|point| (curve, point)))
            .ok_or(Error::NotFound)
    }

    /// The point with the least x and then the least y; `None` if there is only the one at infinity.
    /// It costs a few modular powers.
    ///
    /// ```
    /// use prs_constructions::{Curve, Point, Prime};
    /// assert_eq!(Curve::new(Prime::new(101)?, 1, 1)?.first_point(), Some(Point::new(0, 1)));
    /// # Ok::<(), prs_constructions::Error>(())
    /// ```
    pub fn first_point(&self) -> Option<Point> {
        let modulus = self.prime().value();
        let mut xs = (0u64..).map(BigUint::from).take_while(|x| x < modulus);
        xs.find_map(|x| {
            square_root(&self.cubic_at(&x), modulus).map(|y| Point::new(x, (modulus - &y).min(y)))
        })
    }
}

/// Cipolla's method: with t² − n no square and ω² = t² − n, the root is (t + ω)^((p + 1)/2).
fn square_root(square: &BigUint, modulus: &BigUint) -> Option<BigUint> {
    let is_non_square = |number: &BigUint| number.checked_jacobi(modulus) == Some(-1);
    if square.is_zero() || is_non_square(square) {
        return square.is_zero().then(BigUint::zero);
    }
    let mut shifts = (0u32..)
        .map(BigUint::from)
        .map(|t| ((&t * &t + modulus - square) % modulus, t));
    let (omega_squared, t) = shifts.find(|(omega_squared, _)| is_non_square(omega_squared))?;
    let times = |[a, b]: &[BigUint; 2], [c, d]: &[BigUint; 2]| {
        [
            (a * c + b * d * &omega_squared) % modulus,
            (a * d + b * c) % modulus,
        ]
    };
    let base = [t, BigUint::one()];
    let exponent = (modulus + 1u8) / 2u8;
    let [root, _] =
        (0..exponent.bits())
            .rev()
            .fold([BigUint::one(), BigUint::zero()], |power, place| {
                if exponent.bit(place) {
                    times(&times(&power, &power), &base)
                } else {
                    times(&power, &power)
                }
            });
    Some(root)
}
