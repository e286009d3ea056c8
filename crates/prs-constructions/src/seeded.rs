//! Random numbers from a seed, for the searches for parameters.

use num_bigint::BigUint;

/// SplitMix64. It is written out so that a seed draws the same in every release.
pub(crate) struct Seeded(pub(crate) u64);

impl Seeded {
    fn next_word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    /// A spare word makes the bias of the remainder negligible.
    pub(crate) fn below(&mut self, end: &BigUint) -> BigUint {
        (0..=end.bits().div_ceil(64))
            .fold(BigUint::ZERO, |number, _| (number << 64) + self.next_word())
            % end
    }
}
