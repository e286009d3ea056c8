//! A function on a curve in lowest terms: (u(x) + v(x)·y)/w(x), where u, v and w have no common factor.
//!
//! Write g = u + vy, and ḡ = u − vy for its conjugate. Their product, the norm, is a polynomial in x.
//! In lowest terms, g vanishes at no more than one of the two points above a root of w, or simply if
//! those are one point. There its order is that of the norm.

use crate::field::Field;
use crate::ring::{Coefficients, Ring};

/// u(x) + v(x)·y.
pub(crate) struct Regular<F: Field> {
    pub(crate) u: Coefficients<F>,
    pub(crate) v: Coefficients<F>,
}

pub(crate) struct Quotient<'a, F: Field> {
    ring: Ring<'a, F>,
    /// y² on the curve.
    cubic: Coefficients<F>,
    numerator: Regular<F>,
    /// w.
    denominator: Coefficients<F>,
}

impl<F: Field> Regular<F> {
    pub(crate) fn is_zero(&self) -> bool {
        self.u.is_empty() && self.v.is_empty()
    }

    fn map(&self, change: impl Fn(&Coefficients<F>) -> Coefficients<F>) -> Self {
        Self {
            u: change(&self.u),
            v: change(&self.v),
        }
    }

    fn conjugate(&self, ring: &Ring<'_, F>) -> Self {
        Self {
            u: self.u.clone(),
            v: ring.sub(&[], &self.v),
        }
    }

    fn times(&self, other: &Self, ring: &Ring<'_, F>, cubic: &[F::Element]) -> Self {
        let of_y_squared = ring.mul(&ring.mul(&self.v, &other.v), cubic);
        Self {
            u: ring.add(&ring.mul(&self.u, &other.u), &of_y_squared),
            v: ring.add(&ring.mul(&self.u, &other.v), &ring.mul(&self.v, &other.u)),
        }
    }

    fn norm(&self, ring: &Ring<'_, F>, cubic: &[F::Element]) -> Coefficients<F> {
        self.times(&self.conjugate(ring), ring, cubic).u
    }

    /// x has a pole of order 2 at infinity, and y one of order 3. `None` for zero.
    fn pole_at_infinity(&self) -> Option<usize> {
        let of_u = self.u.len().checked_sub(1).map(|degree| 2 * degree);
        let of_v = self.v.len().checked_sub(1).map(|degree| 2 * degree + 3);
        of_u.max(of_v)
    }
}

impl<'a, F: Field> Quotient<'a, F> {
    /// `None` if the denominator is zero.
    pub(crate) fn new(
        field: &'a F,
        cubic: Coefficients<F>,
        numerator: Regular<F>,
        denominator: Regular<F>,
    ) -> Option<Self> {
        let ring = Ring(field);
        if denominator.is_zero() {
            return None;
        }
        let (numerator, denominator) = if denominator.v.is_empty() {
            (numerator, denominator.u)
        } else {
            (
                numerator.times(&denominator.conjugate(&ring), &ring, &cubic),
                denominator.norm(&ring, &cubic),
            )
        };
        let common = ring.gcd(
            numerator.v.clone(),
            ring.gcd(numerator.u.clone(), denominator.clone()),
        );
        Some(Self {
            numerator: numerator.map(|part| ring.div(part.clone(), &common)),
            denominator: ring.div(denominator, &common),
            ring,
            cubic,
        })
    }

    /// The order of its pole at infinity, or minus that of its zero. `None` for the function 0.
    pub(crate) fn pole_at_infinity(&self) -> Option<isize> {
        let of_denominator = 2 * (self.denominator.len() - 1);
        Some(self.numerator.pole_at_infinity()? as isize - of_denominator as isize)
    }

    /// The number of its poles, with their orders. `None` for the function 0.
    pub(crate) fn degree(&self) -> Option<usize> {
        let at_infinity = self.pole_at_infinity()?.max(0) as usize;
        let zeros_of_denominator = 2 * (self.denominator.len() - 1);
        let cancelled = self
            .cancelling_factor()
            .map_or(0, |factor| factor.len() - 1);
        Some(at_infinity + zeros_of_denominator - cancelled)
    }

    /// The common divisor of w and the norm, whose roots lie below the common zeros of g and w. `None`
    /// if there are none.
    fn cancelling_factor(&self) -> Option<Coefficients<F>> {
        if self.denominator.len() == 1 {
            return None;
        }
        let norm = self.numerator.norm(&self.ring, &self.cubic);
        Some(self.ring.gcd(norm, self.denominator.clone())).filter(|factor| factor.len() > 1)
    }

    /// g·w, which is the function times a square, and has no pole but at infinity.
    pub(crate) fn cleared(&self) -> Regular<F> {
        self.numerator
            .map(|part| self.ring.mul(part, &self.denominator))
    }

    /// Another such function, for the common zeros of g and w. With norm/w = n/d in lowest terms the
    /// function is n/(d·ḡ), and this is n·d·ḡ. Both vanish just at the true zeros and poles.
    pub(crate) fn cleared_otherwise(&self) -> Option<Regular<F>> {
        let ring = &self.ring;
        let common = self.cancelling_factor()?;
        let n = ring.div(self.numerator.norm(ring, &self.cubic), &common);
        let d = ring.div(self.denominator.clone(), &common);
        let both = ring.mul(&n, &d);
        Some(
            self.numerator
                .conjugate(ring)
                .map(|part| ring.mul(part, &both)),
        )
    }

    /// Over the algebraic closure. Let u + vy be the cleared function. A square has a norm n². With
    /// s = u + n, (s + vy)² = 2s·(u + vy), so it is enough to ask whether s is a square, and that is so
    /// if s or s·y² is a square polynomial.
    pub(crate) fn is_square(&self) -> bool {
        let ring = &self.ring;
        let cleared = self.cleared();
        let Some(leading) = cleared.u.last() else {
            return cleared.v.is_empty();
        };
        // A norm of even degree has the leading term of u².
        let Some(root) = ring.monic_square_root(&cleared.norm(ring, &self.cubic)) else {
            return false;
        };
        let s = ring.add(&cleared.u, &ring.mul(std::slice::from_ref(leading), &root));
        ring.monic_square_root(&s)
            .or_else(|| ring.monic_square_root(&ring.mul(&s, &self.cubic)))
            .is_some()
    }
}
