//! Polynomials over F₂ as words, lowest coefficient first.

mod karatsuba;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod kernel;

pub(crate) use karatsuba::{add_product, multiply, significant};

/// The longest operand of a [`Schoolbook`] product.
const BASE_WORDS: usize = 64;

/// Adds the product of the last two slices to the first, which is as long as both together.
type Schoolbook = fn(&mut [u64], &[u64], &[u64]);
