//! The field of an odd prime of a few words, on `ruint`.
//!
//! A residue a is held in Montgomery's form, as a·R mod p with R = 2^`BITS`.

use num_bigint::BigUint;
use prs_core::CpuLevel;
use ruint::Uint;

use super::{Field, jacobi};

/// An odd modulus of at most `BITS` = 64·`WORDS` bits.
pub(crate) struct Limbs<const BITS: usize, const WORDS: usize> {
    modulus: Uint<BITS, WORDS>,
    /// −1/p modulo 2⁶⁴.
    negated_inverse: u64,
    /// R² mod p. A product with it brings a residue into form.
    r_squared: Uint<BITS, WORDS>,
    cpu: CpuLevel,
}

impl<const BITS: usize, const WORDS: usize> Limbs<BITS, WORDS> {
    pub(crate) fn new(modulus: &BigUint, cpu: CpuLevel) -> Self {
        let r_squared = (BigUint::from(1u8) << (2 * BITS)) % modulus;
        let modulus = Self::narrowed(modulus);
        let inverse = modulus.inv_ring().expect("the modulus is odd");
        Self {
            modulus,
            negated_inverse: inverse.as_limbs()[0].wrapping_neg(),
            r_squared: Self::narrowed(&r_squared),
            cpu,
        }
    }

    fn narrowed(number: &BigUint) -> Uint<BITS, WORDS> {
        Uint::from_limbs_slice(&number.to_u64_digits())
    }

    fn form_of(&self, residue: &Uint<BITS, WORDS>) -> Uint<BITS, WORDS> {
        self.mul(residue, &self.r_squared)
    }

    #[inline(always)]
    fn residue_of(&self, element: &Uint<BITS, WORDS>) -> Uint<BITS, WORDS> {
        self.mul(element, &Uint::ONE)
    }
}

impl<const BITS: usize, const WORDS: usize> Field for Limbs<BITS, WORDS> {
    type Element = Uint<BITS, WORDS>;
    const CHUNK: usize = 1 << 15;

    fn modulus(&self) -> BigUint {
        jacobi::number_of(self.modulus.as_limbs())
    }

    fn element(&self, number: &BigUint) -> Self::Element {
        self.form_of(&Self::narrowed(&(number % self.modulus())))
    }

    fn one(&self) -> Self::Element {
        self.form_of(&Uint::ONE)
    }

    #[inline(always)]
    fn add(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        self.sub(left, &(self.modulus - right))
    }

    #[inline(always)]
    fn sub(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        let (difference, borrows) = left.overflowing_sub(*right);
        // A mask, since a branch would be mispredicted half of the time.
        let mask = u64::from(borrows).wrapping_neg();
        let correction = self.modulus.into_limbs().map(|word| word & mask);
        difference.wrapping_add(Uint::from_limbs(correction))
    }

    fn mul(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        left.mul_redc(*right, self.modulus, self.negated_inverse)
    }

    fn invert(&self, element: &Self::Element) -> Self::Element {
        let inverse = self.residue_of(element).inv_mod(self.modulus);
        self.form_of(&inverse.unwrap_or_default())
    }

    #[inline(always)]
    fn is_in_lower_half(&self, element: &Self::Element) -> bool {
        let less_one = self.residue_of(element).wrapping_sub(Uint::ONE);
        let (_, is_less) = less_one.overflowing_sub(self.modulus >> 1);
        is_less
    }

    /// R is a square, so the form of a residue does not matter.
    fn mark_squares(&self, elements: &[Self::Element], marks: &mut [bool]) {
        let numbers = Vec::from_iter(elements.iter().map(|element| element.into_limbs()));
        jacobi::mark_squares(&numbers, self.modulus.as_limbs(), marks, self.cpu);
    }
}
