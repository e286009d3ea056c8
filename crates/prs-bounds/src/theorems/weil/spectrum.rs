//! B for each construction: a bound on every Fourier sum of u(n) = e(n + d₁)⋯e(n + d_ℓ), over one period.
//!
//! | construction | B | and for the sum at frequency 0 |
//! |---|---|---|
//! | Legendre | kℓ·(√p + 1) | 2·⌊(kℓ − 1)/2⌋·√p + 2kℓ + 1 |
//! | elliptic | sℓ·(√p + 1) | s′ℓ·√p + 2sℓ |
//! | inverse | 2kℓ·√p·Λ^ℓ + kℓ | B |
//!
//! s counts the zeros and poles of f and the point at infinity, and s′ those of odd order.
//! Λ = (2/π)·(log p + 2). All come from Weil's bound, as `docs/sharp-bounds.md` shows.

use num_bigint::BigInt;

use crate::setting::{Kind, Setting};
use crate::theorems::theorem_a::admissible_order;
use crate::{Enclosure, Hypothesis, Status};

/// B in words, for ℓ factors.
pub(super) fn formula(kind: Kind) -> &'static str {
    match kind {
        Kind::Legendre => "k l (sqrt(p)+1)",
        Kind::Elliptic => "s l (sqrt(p)+1)",
        Kind::Inverse => "2 k l sqrt(p) A^l + k l",
    }
}

impl Setting<'_> {
    /// What B asks of f for every order, beyond the basics.
    pub(crate) fn spectrum_conditions(&self) -> Vec<Hypothesis> {
        let mut conditions = self.assumed_kind();
        conditions.extend((self.kind == Kind::Legendre).then(|| self.squarefree()));
        conditions
    }

    /// What it asks of the order. If an order meets that, so do all lower ones.
    pub(crate) fn order_condition(&self, order: usize) -> Option<Hypothesis> {
        match self.kind {
            _ if order == 1 => None,
            Kind::Legendre | Kind::Elliptic => Some(admissible_order(self, order)),
            Kind::Inverse => {
                let is_met = BigInt::from(self.degree) + order <= self.p;
                Some(Hypothesis::new(
                    format!("k + l <= p, for l = {order}"),
                    is_met,
                ))
            }
        }
    }

    pub(crate) fn order_status(&self, order: usize) -> Status {
        self.order_condition(order)
            .map_or(Status::Met, |condition| condition.status)
    }

    /// B for `order` factors.
    pub(crate) fn spectrum(&self, order: usize) -> Enclosure {
        let root = Enclosure::root_of(&self.p);
        match self.kind {
            Kind::Legendre | Kind::Elliptic => self.spectrum_of_each_factor() * order,
            Kind::Inverse => {
                let lambda = Enclosure::two_over_pi() * (Enclosure::log_of(&self.p) + 2);
                let roots = Enclosure::from(self.degree) * order;
                &roots * 2 * root * lambda.coarse().power(order) + roots
            }
        }
    }

    /// B over ℓ, for a Legendre or elliptic-curve sequence.
    pub(super) fn spectrum_of_each_factor(&self) -> Enclosure {
        (Enclosure::root_of(&self.p) + 1) * self.places()
    }

    /// A bound on the sum of u over one whole period.
    pub(crate) fn complete_sum(&self, order: usize) -> BigInt {
        let root = Enclosure::root_of(&self.p);
        let places = self.places() * order;
        // At each place the term is +1 by convention, which moves the sum by at most 2.
        let conventions = &places * 2u8;
        let bound = match self.kind {
            Kind::Legendre => {
                let genus = (&places - 1u8) / 2u8;
                root * (genus * 2u8) + conventions + 1
            }
            Kind::Elliptic => root * (self.odd_places() * order) + conventions,
            Kind::Inverse => self.spectrum(order),
        };
        bound.upper.to_integer()
    }

    /// At least s: for a polynomial its roots.
    pub(super) fn places(&self) -> BigInt {
        match self.kind {
            Kind::Legendre | Kind::Inverse => self.degree.into(),
            Kind::Elliptic => self.affine_places() + 1u8,
        }
    }

    /// At least s′.
    fn odd_places(&self) -> BigInt {
        self.affine_places() + self.order_at_infinity % 2
    }

    /// With their orders, a function on a curve has k zeros and k poles.
    fn affine_places(&self) -> BigInt {
        BigInt::from(self.degree) * 2u8 - self.order_at_infinity
    }
}
