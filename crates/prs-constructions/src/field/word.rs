//! The field of a prime below 2⁶⁴, on `num-modular`.

use num_bigint::BigUint;
use num_modular::{Montgomery, Reducer};
use num_traits::ToPrimitive;

use super::Field;

/// An odd prime below 2⁶⁴, with residues in Montgomery form.
pub(crate) struct Word(Montgomery<u64>);

impl Word {
    pub(crate) fn new(modulus: u64) -> Self {
        Self(Reducer::new(&modulus))
    }
}

impl Field for Word {
    type Element = u64;
    const CHUNK: usize = 1 << 16;

    fn modulus(&self) -> BigUint {
        self.0.modulus().into()
    }

    fn element(&self, number: &BigUint) -> u64 {
        self.0
            .transform((number % self.0.modulus()).to_u64().unwrap_or_default())
    }

    fn one(&self) -> u64 {
        self.0.transform(1)
    }

    #[inline(always)]
    fn add(&self, left: &u64, right: &u64) -> u64 {
        self.sub(left, &(self.0.modulus() - right))
    }

    #[inline(always)]
    fn sub(&self, left: &u64, right: &u64) -> u64 {
        let (difference, borrows) = left.overflowing_sub(*right);
        difference.wrapping_add(std::hint::select_unpredictable(
            borrows,
            self.0.modulus(),
            0,
        ))
    }

    #[inline(always)]
    fn mul(&self, left: &u64, right: &u64) -> u64 {
        self.0.mul(left, right)
    }

    fn invert(&self, element: &u64) -> u64 {
        self.0.inv(*element).unwrap_or_default()
    }

    #[inline(always)]
    fn is_in_lower_half(&self, element: &u64) -> bool {
        self.0.residue(*element).wrapping_sub(1) < self.0.modulus() / 2
    }
}
