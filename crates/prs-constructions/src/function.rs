//! Functions on an elliptic curve, and whether one is a square.

use std::fmt;
use std::str::FromStr;

use crate::field::{Field, with_field};
use crate::ring::{Coefficients, Ring};
use crate::text::{Terms, parse};
use crate::{Answer, Curve, ParseError, Polynomial};

/// A polynomial in x and y, which on a curve is a function u(x) + v(x)·y. It parses as a
/// [`Polynomial`] does.
///
/// ```
/// use prs_constructions::{Answer, Curve, CurveFunction, Prime};
/// let curve = Curve::new(Prime::new(100_003)?, -3, 74_439)?;
/// let f: CurveFunction = "x^31 + x + y".parse()?;
/// assert_eq!((f.degree(&curve), f.is_non_square(&curve)), (Some(62), Answer::Yes));
/// assert_eq!("x^3 - 3x + 74439".parse::<CurveFunction>()?.is_non_square(&curve), Answer::No);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CurveFunction {
    terms: Terms,
}

impl CurveFunction {
    /// u(x) + v(x)·y.
    pub fn new(u: &Polynomial, v: &Polynomial) -> Self {
        Self {
            terms: Terms(u.terms(0).0.into_iter().chain(v.terms(1).0).collect()),
        }
    }

    /// The degree in the function field, max(2·deg u, 2·deg v + 3); `None` if it is zero there.
    /// Time k² at most.
    ///
    /// ```
    /// use prs_constructions::{Curve, CurveFunction, Prime};
    /// let curve = Curve::new(Prime::new(101)?, 1, 1)?;
    /// assert_eq!("x*y".parse::<CurveFunction>()?.degree(&curve), Some(5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn degree(&self, curve: &Curve) -> Option<usize> {
        let [u, v] = with_field!(curve.prime(), field => {
            self.parts(field, curve).map(|part| part.len().checked_sub(1))
        });
        // In u(x) + y·v(x), x has a pole of order 2 and y one of order 3.
        let of_u = u.map(|degree| 2 * degree);
        let of_v = v.map(|degree| 2 * degree + 3);
        of_u.max(of_v)
    }

    /// Whether it is no square of a function on the curve, even over the algebraic closure. Time k².
    ///
    /// ```
    /// use prs_constructions::{Answer, Curve, CurveFunction, Prime};
    /// let curve = Curve::new(Prime::new(101)?, 1, 1)?;
    /// assert_eq!("x".parse::<CurveFunction>()?.is_non_square(&curve), Answer::Yes);
    /// assert_eq!("(x + y)^2".parse::<CurveFunction>()?.is_non_square(&curve), Answer::No);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_non_square(&self, curve: &Curve) -> Answer {
        (!with_field!(curve.prime(), field => self.is_square(field, curve))).into()
    }

    /// u and v, with y² replaced by the curve's cubic.
    pub(crate) fn parts<F: Field>(&self, field: &F, curve: &Curve) -> [Coefficients<F>; 2] {
        let ring = Ring(field);
        let highest = self
            .terms
            .0
            .keys()
            .next_back()
            .map_or(0, |powers| powers[0]);
        let cubic = curve.cubic(field);
        let mut parts = [Vec::new(), Vec::new()];
        for power in (0..=highest).rev() {
            let coefficient =
                ring.polynomial(&Polynomial::beside_y(&self.terms, power).residues(curve.prime()));
            parts[power % 2] = ring.add(&ring.mul(&cubic, &parts[power % 2]), &coefficient);
        }
        parts
    }

    /// A square has a norm u² − v²y² = n². With w = u + n, (w + vy)² = 2w·(u + vy), so it is
    /// enough to ask whether w is a square, and that is so if w or w·y² is a square polynomial.
    fn is_square<F: Field>(&self, field: &F, curve: &Curve) -> bool {
        let ring = Ring(field);
        let cubic = curve.cubic(field);
        let [u, v] = self.parts(field, curve);
        let Some(leading) = u.last() else {
            return v.is_empty();
        };
        let norm = ring.sub(&ring.mul(&u, &u), &ring.mul(&ring.mul(&v, &v), &cubic));
        // A norm of even degree has the leading term of u².
        let Some(root) = ring.monic_square_root(&norm) else {
            return false;
        };
        let w = ring.add(&u, &ring.mul(std::slice::from_ref(leading), &root));
        ring.monic_square_root(&w)
            .or_else(|| ring.monic_square_root(&ring.mul(&w, &cubic)))
            .is_some()
    }
}

impl From<Polynomial> for CurveFunction {
    fn from(u: Polynomial) -> Self {
        Self { terms: u.terms(0) }
    }
}

impl FromStr for CurveFunction {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Ok(Self {
            terms: parse(text, "xy")?,
        })
    }
}

impl fmt::Display for CurveFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.fmt(f)
    }
}
