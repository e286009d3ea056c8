//! Sequences drawn from a generator of `rand_core`.

use rand_core::Rng;

use crate::Sequence;

impl Sequence {
    /// `len` terms from ⌈len/64⌉ calls of `next_u64`, lowest bit first.
    ///
    /// A packed file is read with the *highest* bit of each byte first, unless
    /// [`BitOrder::LsbFirst`](crate::BitOrder::LsbFirst) or `--bit-order lsb` is given. Only with that
    /// does a file of the same words, in little-endian bytes, give the same terms and results.
    ///
    /// ```
    /// use prs_core::{BitOrder, Sequence};
    /// use rand_chacha::ChaCha8Rng;
    /// use rand_chacha::rand_core::{Rng, SeedableRng};
    /// let sequence = Sequence::random(&mut ChaCha8Rng::seed_from_u64(1), 64);
    /// let bytes = ChaCha8Rng::seed_from_u64(1).next_u64().to_le_bytes();
    /// assert_eq!(sequence, Sequence::from_bytes(&bytes, BitOrder::LsbFirst));
    /// assert_ne!(sequence, Sequence::from_bytes(&bytes, BitOrder::MsbFirst));
    /// ```
    pub fn random<R: Rng + ?Sized>(rng: &mut R, len: usize) -> Self {
        Self::cut((0..len.div_ceil(64)).map(|_| rng.next_u64()).collect(), len)
    }

    /// Replaces every term, as [`random`](Self::random) would draw them.
    pub fn fill<R: Rng + ?Sized>(&mut self, rng: &mut R) {
        *self = Self::random(rng, std::mem::take(self).len());
    }
}
