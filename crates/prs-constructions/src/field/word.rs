//! The field of a prime below 2⁶⁴, on `num-modular`.

use num_bigint::BigUint;
use num_modular::{Montgomery, Reducer};
use num_traits::ToPrimitive;
use prs_core::CpuLevel;

use super::{Field, word_jacobi};

/// An odd prime below 2⁶⁴, with residues in Montgomery form.
pub(crate) struct Word {
    reducer: Montgomery<u64>,
    cpu: CpuLevel,
}

impl Word {
    pub(crate) fn new(modulus: u64, cpu: CpuLevel) -> Self {
        let reducer = Reducer::new(&modulus);
        Self { reducer, cpu }
    }
}

impl Field for Word {
    type Element = u64;
    const CHUNK: usize = 1 << 16;

    fn modulus(&self) -> BigUint {
        self.reducer.modulus().into()
    }

    fn element(&self, number: &BigUint) -> u64 {
        self.reducer.transform(
            (number % self.reducer.modulus())
                .to_u64()
                .unwrap_or_default(),
        )
    }

    fn one(&self) -> u64 {
        self.reducer.transform(1)
    }

    #[inline(always)]
    fn add(&self, left: &u64, right: &u64) -> u64 {
        self.sub(left, &(self.reducer.modulus() - right))
    }

    #[inline(always)]
    fn sub(&self, left: &u64, right: &u64) -> u64 {
        let (difference, borrows) = left.overflowing_sub(*right);
        difference.wrapping_add(std::hint::select_unpredictable(
            borrows,
            self.reducer.modulus(),
            0,
        ))
    }

    #[inline(always)]
    fn mul(&self, left: &u64, right: &u64) -> u64 {
        self.reducer.mul(left, right)
    }

    fn invert(&self, element: &u64) -> u64 {
        self.reducer.inv(*element).unwrap_or_default()
    }

    #[inline(always)]
    fn is_in_lower_half(&self, element: &u64) -> bool {
        self.reducer.residue(*element).wrapping_sub(1) < self.reducer.modulus() / 2
    }

    /// 2⁶⁴ is a square, so the form of a residue does not matter.
    fn mark_squares(&self, elements: &[u64], marks: &mut [bool]) {
        word_jacobi::mark_squares(elements, self.reducer.modulus(), marks, self.cpu);
    }
}
