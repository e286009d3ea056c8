//! The sequences that the cases run on.

use prs_core::Sequence;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

pub(super) fn random(len: usize) -> Sequence {
    seeded(1, len)
}

pub(super) fn seeded(seed: u64, len: usize) -> Sequence {
    Sequence::random(&mut ChaCha8Rng::seed_from_u64(seed), len)
}

pub(super) fn thue_morse(len: usize) -> Sequence {
    (0..len).map(|n| n.count_ones() % 2 == 0).collect()
}

pub(super) fn periodic(len: usize) -> Sequence {
    (0..len).map(|n| n % 4 == 0 || n % 4 == 3).collect()
}

pub(super) fn legendre(prime: usize) -> Sequence {
    let mut is_square = vec![false; prime];
    (0..prime as u64).for_each(|root| is_square[(root * root % prime as u64) as usize] = true);
    is_square.into_iter().collect()
}

/// The sequence of x⁸⁹ + x³⁸ + 1.
pub(super) fn lfsr(len: usize) -> Sequence {
    let mut bits = random(89).to_bools();
    (0..len - 89).for_each(|n| bits.push(bits[n] ^ bits[n + 38]));
    bits.into_iter().collect()
}

/// A whole period of x²⁰ + x³ + 1. Very many of its lags tie in C₂.
pub(super) fn lfsr_period() -> Sequence {
    let mut bits = random(20).to_bools();
    (0..(1 << 20) - 21).for_each(|n| bits.push(bits[n] ^ bits[n + 3]));
    bits.into_iter().collect()
}

/// Random terms first, then those with structure.
pub(super) fn kinds(len: usize) -> [(&'static str, Sequence); 6] {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    [
        ("random", random(len)),
        ("constant", (0..len).map(|_| true).collect()),
        ("periodic", periodic(len)),
        ("Thue-Morse", thue_morse(len)),
        (
            "Rudin-Shapiro",
            (0..len)
                .map(|n| (n & n >> 1).count_ones() % 2 == 0)
                .collect(),
        ),
        (
            "60% ones",
            (0..len).map(|_| rng.next_u32() % 5 < 3).collect(),
        ),
    ]
}
