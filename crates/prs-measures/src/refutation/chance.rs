//! The random choices of a search. They are seeded by the task, so that a search can be repeated.

/// SplitMix64, by Steele, Lea and Flood.
pub(super) struct Chance(u64);

impl Chance {
    pub(super) fn new(seeds: &[usize]) -> Self {
        let mixed = |state: u64, &seed: &usize| Self(state ^ seed as u64).next();
        Self(seeds.iter().fold(0, mixed))
    }

    /// A number below `bound`, which is at least 1.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next()) * bound as u128) >> 64) as usize
    }

    /// Each one of `ones` is kept with this `chance`.
    pub(super) fn some_of(&mut self, ones: u64, chance: f64) -> u64 {
        // Each place draws a number in [0, 1) digit by digit, until that differs from the chance.
        let mut digits = (chance * 2_f64.powi(64)) as u64;
        let mut open = ones;
        let mut below = 0;
        while open != 0 && digits != 0 {
            let differing = open & self.next();
            if digits.leading_ones() > 0 {
                below |= differing;
            }
            open ^= differing;
            digits <<= 1;
        }
        below
    }

    pub(super) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut mixed = self.0;
        for (shift, factor) in [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)] {
            mixed = (mixed ^ mixed >> shift).wrapping_mul(factor);
        }
        mixed ^ mixed >> 31
    }
}
