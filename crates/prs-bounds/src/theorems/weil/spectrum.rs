//! B, the bound on every Fourier sum of u(n) = e(n + d₁)⋯e(n + d_ℓ) over one period.
//!
//! The [table](super) has B for each construction. All come from Weil's bound for character sums.
//!
//! # Proof
//!
//! If B ≥ P the claim is trivial, so the proofs may assume otherwise.
//!
//! **The product of the shifts of f is no square.** It is enough that it has a *place*, that is, a zero or
//! a pole, of odd order. Let A be the zeros and poles of odd order of f within one orbit under the shifts,
//! read as a set in ℤ/P. It has at most 2k < P members. The product of the shifts of f has a place of odd
//! order unless A(z)·D(z) = 0 in F₂\[z\]/(z^P − 1), where D is the set of lags. Each condition of Theorem A
//! rules that out.
//!
//! 1. For ℓ ≤ 2, A would be empty or invariant under a shift, and so all of ℤ/P.
//! 2. If 2 is a primitive root, (z^P − 1)/(z − 1) is irreducible and would divide A or D. But neither is
//!    all of ℤ/P.
//! 3. If (4k)^ℓ < P, Dirichlet's theorem gives a multiplier that brings all lags within less than P/4k
//!    of 0. The multiples of A leave a gap of at least P/2k, so the first sum after that gap comes just
//!    once.
//!
//! **Legendre.** So Π f(x + dᵢ) is no constant times a square. It has at most kℓ roots, Weil's bound is
//! kℓ·√p, and each root adds 1.
//!
//! **Elliptic.** s counts the zeros and poles of f over the algebraic closure, and the point at infinity,
//! where the term is +1 by convention. If f has a zero or pole of order n there, s ≤ 2k + 1 − n. That is
//! k + 1 for u(x) + v(x)·y, and up to 2k + 1 for a quotient. The difference is real: y/x on y² = x³ + 29x +
//! 950 mod 1009 has k = 3 and a Fourier sum of 146.36 > 4·(√p + 1). A function that is no square and has
//! only even orders would give a rational point of order 2, and T is odd. So the product has m ≥ 1 places
//! of odd order, and in genus 1 Weil's bound is m·√p, also with a character of the group. The convention
//! moves the sum by 1 at each of those places, and by at most 2 ≤ √p + 1 at each other one.
//!
//! **Inverse.** The odd function that is +1 below p/2 and −1 above has no constant Fourier term. Its other
//! coefficients have the absolute sum (2/p)·Σ_{odd h<p} cot(πh/2p) ≤ Λ. The at most kℓ zeros of the f(x +
//! dᵢ) cost 1 each. Elsewhere, expanding each factor leaves exponential sums of R(x) = Σ hᵢ/f(x + dᵢ) + ax,
//! with no hᵢ zero. If R has a finite pole, each is at most 2kℓ·√p (Weil, in the form of Moreno and
//! Moreno), as the orders are at most k < p. A zero at which the pole cancels costs 1 and saves 2√p.
//!
//! R has such a pole. Take a root of f of the greatest multiplicity. The leading coefficients of 1/f at its
//! translates form a polynomial C(z) of at most k terms, and those of R form C(z)·Σ hᵢ·z^(−dᵢ) modulo z^p −
//! 1 = (z − 1)^p. By Vandermonde's determinant a polynomial of t terms vanishes at 1 to an order below t.
//! So the product vanishes to an order of at most k + ℓ − 2 < p, and is not 0.
//!
//! # Whole periods
//!
//! Over exactly one period, from any start, a sum of products of ℓ shifted terms that wraps around is a
//! complete character sum, and has a far smaller bound D_ℓ.
//!
//! | construction | D_ℓ | because |
//! |---|---|---|
//! | Legendre | 2·⌊(kℓ − 1)/2⌋·√p + 2kℓ + 1 | the curve y² = Π f(x + dᵢ) has at most that genus; a root costs 2, and infinity 1 |
//! | elliptic | s′ℓ·√p + 2sℓ | as above; s′ = 2k − 2·⌊n/2⌋ bounds the places of odd order |
//! | inverse | B | it is the Fourier sum at 0 |
//!
//! The sum of Frequency is such a sum, and that of Runs lacks one term of one. By [Parseval's
//! identity](crate::theorems::serial), N·ψ²_m ≤ Σ C(m, r)·D_r², with C(m − 1, r − 1) for ∇ψ² and C(m − 2, r
//! − 2) for ∇²ψ². ApproximateEntropy follows from ψ². For a shorter window, D_r is the bound on C_r plus m
//! − 1.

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
