//! The field of any prime, on `num-bigint`.

use num_bigint::BigUint;

use super::{Field, jacobi};

/// Any prime.
pub(crate) struct Big(pub(crate) BigUint);

impl Field for Big {
    type Element = BigUint;
    const CHUNK: usize = 1 << 14;

    fn modulus(&self) -> BigUint {
        self.0.clone()
    }

    fn element(&self, number: &BigUint) -> BigUint {
        number % &self.0
    }

    fn one(&self) -> BigUint {
        1u8.into()
    }

    fn add(&self, left: &BigUint, right: &BigUint) -> BigUint {
        let sum = left + right;
        if sum >= self.0 { sum - &self.0 } else { sum }
    }

    fn add_to(&self, target: &mut BigUint, other: &BigUint) {
        *target += other;
        if *target >= self.0 {
            *target -= &self.0;
        }
    }

    fn sub(&self, left: &BigUint, right: &BigUint) -> BigUint {
        if left >= right {
            left - right
        } else {
            left + &self.0 - right
        }
    }

    fn mul(&self, left: &BigUint, right: &BigUint) -> BigUint {
        left * right % &self.0
    }

    fn invert(&self, element: &BigUint) -> BigUint {
        element.modinv(&self.0).unwrap_or_default()
    }

    fn is_in_lower_half(&self, element: &BigUint) -> bool {
        !self.is_zero(element) && element << 1 < self.0
    }

    fn mark_squares(&self, elements: &[BigUint], marks: &mut [bool]) {
        marks
            .iter_mut()
            .zip(elements)
            .for_each(|(mark, element)| *mark = !jacobi::is_minus_one(element, &self.0));
    }
}
