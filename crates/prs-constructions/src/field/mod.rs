//! Arithmetic modulo a prime, in four sizes behind one trait.

mod big;
mod jacobi;
mod limbs;
pub(crate) mod slices;
mod small;
mod word;
mod word_jacobi;

use std::hash::Hash;

use num_bigint::BigUint;

pub(crate) use self::big::Big;
pub(crate) use self::limbs::Limbs;
pub(crate) use self::small::Small;
pub(crate) use self::word::Word;

/// The primes below this are [`Small`].
pub(crate) const SMALL_END: u64 = 1 << 31;

/// Runs `$body` with `$field` bound to a [`Field`] for a `&BigUint`, or for a [`Prime`](crate::Prime)
/// on the best CPU level. Each field compiles the body again, so only the loops over many terms add
/// the [`Limbs`].
macro_rules! with_field {
    ($modulus:expr, $cpu:expr, $field:ident => $body:expr) => {
        match u64::try_from($modulus) {
            Ok(modulus @ 3..$crate::field::SMALL_END) => {
                let $field = &$crate::field::Small::new(modulus as u32, $cpu);
                $body
            }
            Ok(modulus @ 3..) => {
                let $field = &$crate::field::Word::new(modulus, $cpu);
                $body
            }
            _ => {
                let $field = &$crate::field::Big::new($modulus.clone(), $cpu);
                $body
            }
        }
    };
    ($prime:expr, $field:ident => $body:expr) => {
        with_field!($prime.value(), prs_core::CpuLevel::detect(), $field => $body)
    };
}
pub(crate) use with_field;

/// All but the inverses and the squares also work for an odd modulus that is no prime.
pub(crate) trait Field: Sync + Sized {
    /// One form for each residue. The default is 0.
    type Element: Clone + Default + Eq + Hash + Send + Sync;

    /// The terms that one thread generates in one go.
    const CHUNK: usize;

    fn modulus(&self) -> BigUint;
    fn element(&self, number: &BigUint) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn add(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;
    fn sub(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;
    fn mul(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;

    /// A sum in place, which spares large numbers an allocation.
    #[inline(always)]
    fn add_to(&self, target: &mut Self::Element, other: &Self::Element) {
        *target = self.add(target, other);
    }

    #[inline(always)]
    fn sum_of_products(&self, pairs: [(&Self::Element, &Self::Element); 4]) -> Self::Element {
        let [first, second, third, fourth] = pairs.map(|(left, right)| self.mul(left, right));
        self.add(&self.add(&first, &second), &self.add(&third, &fourth))
    }

    /// The inverse, and 0 for 0.
    fn invert(&self, element: &Self::Element) -> Self::Element;

    /// Whether the least residue is from 1 to p/2.
    fn is_in_lower_half(&self, element: &Self::Element) -> bool;

    /// Marks the squares, 0 among them.
    fn mark_squares(&self, elements: &[Self::Element], marks: &mut [bool]);

    /// Prepares for `count` calls' worth of elements in [`mark_squares`](Self::mark_squares).
    fn expect_symbols(&self, _count: usize) {}

    /// Runs a loop over slices, compiled for vector instructions where they help.
    #[inline(always)]
    fn vectorized(&self, work: impl FnOnce()) {
        work();
    }

    fn small(&self, number: usize) -> Self::Element {
        self.element(&number.into())
    }

    #[inline(always)]
    fn is_zero(&self, element: &Self::Element) -> bool {
        *element == Self::Element::default()
    }

    /// Whether the least residue is from 0 to p/2.
    #[inline(always)]
    fn is_below_half(&self, element: &Self::Element) -> bool {
        self.is_zero(element) | self.is_in_lower_half(element)
    }

    fn is_square(&self, element: &Self::Element) -> bool {
        let mut mark = [false];
        self.mark_squares(std::slice::from_ref(element), &mut mark);
        mark[0]
    }
}
