//! Sequences drawn from a generator of `rand_core`.

use rand_core::Rng;

use crate::Sequence;

impl Sequence {
    /// `len` terms from ⌈len/64⌉ calls of `next_u64`, lowest bit first.
    ///
    /// ```
    /// use prs_core::Sequence;
    /// use rand_chacha::{ChaCha8Rng, rand_core::SeedableRng};
    /// let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(1), 10_000);
    /// assert!(sequence.sum().abs() < 500);
    /// ```
    pub fn random<R: Rng + ?Sized>(rng: &mut R, len: usize) -> Self {
        Self::cut((0..len.div_ceil(64)).map(|_| rng.next_u64()).collect(), len)
    }

    /// Replaces every term, as [`random`](Self::random) would draw them.
    pub fn fill<R: Rng + ?Sized>(&mut self, rng: &mut R) {
        *self = Self::random(rng, std::mem::take(self).len());
    }
}
