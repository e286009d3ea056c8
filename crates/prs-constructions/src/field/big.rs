//! The field of any prime, on `num-bigint`.

use num_bigint::BigUint;
use prs_core::CpuLevel;

use super::{Field, jacobi};

/// Any prime.
pub(crate) struct Big {
    modulus: BigUint,
    cpu: CpuLevel,
}

impl Big {
    pub(crate) fn new(modulus: BigUint, cpu: CpuLevel) -> Self {
        Self { modulus, cpu }
    }
}

impl Field for Big {
    type Element = BigUint;
    const CHUNK: usize = 1 << 14;

    fn modulus(&self) -> BigUint {
        self.modulus.clone()
    }

    fn element(&self, number: &BigUint) -> BigUint {
        number % &self.modulus
    }

    fn one(&self) -> BigUint {
        1u8.into()
    }

    fn add(&self, left: &BigUint, right: &BigUint) -> BigUint {
        let sum = left + right;
        if sum >= self.modulus {
            sum - &self.modulus
        } else {
            sum
        }
    }

    fn add_to(&self, target: &mut BigUint, other: &BigUint) {
        *target += other;
        if *target >= self.modulus {
            *target -= &self.modulus;
        }
    }

    fn sub(&self, left: &BigUint, right: &BigUint) -> BigUint {
        if left >= right {
            left - right
        } else {
            left + &self.modulus - right
        }
    }

    fn mul(&self, left: &BigUint, right: &BigUint) -> BigUint {
        left * right % &self.modulus
    }

    fn invert(&self, element: &BigUint) -> BigUint {
        element.modinv(&self.modulus).unwrap_or_default()
    }

    fn is_in_lower_half(&self, element: &BigUint) -> bool {
        !self.is_zero(element) && element << 1 < self.modulus
    }

    fn mark_squares(&self, elements: &[BigUint], marks: &mut [bool]) {
        let numbers = Vec::from_iter(elements.iter().map(BigUint::to_u64_digits));
        jacobi::mark_squares(&numbers, &self.modulus.to_u64_digits(), marks, self.cpu);
    }
}
