//! Functions on an elliptic curve, and whether one is a square.

use std::fmt;
use std::str::FromStr;

use crate::field::{Field, with_field};
use crate::quotient::{Quotient, Regular};
use crate::ring::Ring;
use crate::text::{Fraction, Terms, parse_fraction};
use crate::{Answer, Curve, ParseError, Polynomial};

/// A rational function of x and y.
///
/// It parses as a [`Polynomial`] does, with `/` too, as in `y/x` and `(y + 1)/(x^2 + 3)`. On a curve, common
/// zeros of the numerator and the denominator cancel.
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
    fraction: Fraction,
}

impl CurveFunction {
    /// u(x) + v(x)·y.
    pub fn new(u: &Polynomial, v: &Polynomial) -> Self {
        Self {
            fraction: Terms::of(u.terms(0).0.into_iter().chain(v.terms(1).0)).into(),
        }
    }

    /// The degree in the function field: the number of poles with their orders, which for u(x) + v(x)·y
    /// is max(2·deg u, 2·deg v + 3). `None` if it is zero there, or its denominator is. Time k².
    ///
    /// ```
    /// use prs_constructions::{Curve, CurveFunction, Prime};
    /// let curve = Curve::new(Prime::new(101)?, 1, 1)?;
    /// assert_eq!("x*y".parse::<CurveFunction>()?.degree(&curve), Some(5));
    /// assert_eq!("y/x".parse::<CurveFunction>()?.degree(&curve), Some(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn degree(&self, curve: &Curve) -> Option<usize> {
        with_field!(curve.prime(), field => self.on(field, curve)?.degree())
    }

    /// The order of its pole at infinity, or minus that of its zero there. It equals the degree just if
    /// there is no other pole. `None` and time as for [`degree`](Self::degree).
    ///
    /// ```
    /// use prs_constructions::{Curve, CurveFunction, Prime};
    /// let curve = Curve::new(Prime::new(101)?, 1, 1)?;
    /// assert_eq!("x/y".parse::<CurveFunction>()?.pole_at_infinity(&curve), Some(-1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(hidden)]
    pub fn pole_at_infinity(&self, curve: &Curve) -> Option<isize> {
        with_field!(curve.prime(), field => self.on(field, curve)?.pole_at_infinity())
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
        with_field!(curve.prime(), field => self.on(field, curve).is_some_and(|function| !function.is_square())).into()
    }

    /// `None` if its denominator is zero on the curve.
    pub(crate) fn on<'a, F: Field>(&self, field: &'a F, curve: &Curve) -> Option<Quotient<'a, F>> {
        let one = || Regular {
            u: vec![field.one()],
            v: Vec::new(),
        };
        let numerator = regular(&self.fraction.numerator, field, curve);
        let denominator = self
            .fraction
            .denominator
            .as_ref()
            .map_or_else(one, |terms| regular(terms, field, curve));
        Quotient::new(field, curve.cubic(field), numerator, denominator)
    }

    /// Whether its denominator is not zero on the curve.
    pub(crate) fn is_defined_on(&self, curve: &Curve) -> bool {
        let is_nonzero = |terms: &Terms| with_field!(curve.prime(), field => !regular(terms, field, curve).is_zero());
        self.fraction.denominator.as_ref().is_none_or(is_nonzero)
    }
}

/// With y² replaced by the curve's cubic.
fn regular<F: Field>(terms: &Terms, field: &F, curve: &Curve) -> Regular<F> {
    let ring = Ring(field);
    let highest = terms.0.keys().next_back().map_or(0, |powers| powers[0]);
    let cubic = curve.cubic(field);
    let mut parts = [Vec::new(), Vec::new()];
    for power in (0..=highest).rev() {
        let coefficient =
            ring.polynomial(&Polynomial::beside_y(terms, power).residues(curve.prime()));
        parts[power % 2] = ring.add(&ring.mul(&cubic, &parts[power % 2]), &coefficient);
    }
    let [u, v] = parts;
    Regular { u, v }
}

impl From<Polynomial> for CurveFunction {
    fn from(u: Polynomial) -> Self {
        Self {
            fraction: u.terms(0).into(),
        }
    }
}

impl FromStr for CurveFunction {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Ok(Self {
            fraction: parse_fraction(text)?,
        })
    }
}

impl fmt::Display for CurveFunction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fraction.fmt(f)
    }
}
