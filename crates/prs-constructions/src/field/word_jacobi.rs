//! Many Jacobi symbols of one word at once, one in each vector lane.
//!
//! Whole numbers fit a lane and can be compared, so this takes half the steps of [`jacobi`](super::jacobi).

use fearless_simd::Simd;
use fearless_simd::prelude::*;
use prs_core::{CpuLevel, with_cpu};

/// The vectors of Jacobi symbols that go side by side. One alone would wait for its own results.
const VECTORS: usize = 4;

/// As many of the widest vectors have this many lanes.
const LANES: usize = VECTORS * 8;

const STEPS_BETWEEN_LOOKS: usize = 8;

/// Marks the `numbers` that are squares modulo an odd `prime`, 0 among them.
pub(super) fn mark_squares(numbers: &[u64], prime: u64, marks: &mut [bool], cpu: CpuLevel) {
    for (numbers, marks) in numbers.chunks(LANES).zip(marks.chunks_mut(LANES)) {
        let mut lanes = [0; LANES];
        lanes[..numbers.len()].copy_from_slice(numbers);
        let flips = with_cpu!(cpu, simd => sign_flips(simd, &lanes, prime));
        for ((mark, &number), flips) in marks.iter_mut().zip(numbers).zip(flips) {
            *mark = number == 0 || flips & 2 == 0;
        }
    }
}

/// Bit 1 is set in the lanes whose Jacobi symbol is −1, by the binary method. In scalar terms, for
/// (above/below):
///
/// ```text
/// until above = 0:
///     if above is odd:
///         if above < below: swap them, and flip the sign if both are 3 modulo 4
///         above −= below
///     above /= 2, and flip the sign if below is 3 or 5 modulo 8
/// ```
///
/// Each step at least halves their product. A lane that is done has below = 1, and changes no more.
#[inline(always)]
fn sign_flips<S: Simd>(simd: S, numbers: &[u64; LANES], prime: u64) -> [u64; LANES] {
    let width = S::u64s::LEN;
    let zero = S::u64s::splat(simd, 0);
    let mut all_flips = [0; LANES];
    for (numbers, all_flips) in numbers
        .chunks(VECTORS * width)
        .zip(all_flips.chunks_mut(VECTORS * width))
    {
        let mut above = [zero; VECTORS];
        for (above, numbers) in above.iter_mut().zip(numbers.chunks(width)) {
            *above = S::u64s::from_slice(simd, numbers);
        }
        let mut below = [S::u64s::splat(simd, prime); VECTORS];
        let mut flips = [zero; VECTORS];
        // The XOR of `below` at every halving.
        let mut at_halvings = [zero; VECTORS];
        loop {
            for _ in 0..STEPS_BETWEEN_LOOKS {
                for vector in 0..VECTORS {
                    // It is 0 where `above` is even.
                    let subtrahend = below[vector] & (zero - (above[vector] & 1));
                    let swaps = above[vector].simd_lt(subtrahend);
                    let flipped = flips[vector] ^ (above[vector] & below[vector]);
                    let difference = above[vector] - subtrahend;
                    flips[vector] = swaps.select(flipped, flips[vector]);
                    below[vector] = swaps.select(above[vector], below[vector]);
                    above[vector] = swaps.select(zero - difference, difference) >> 1;
                    at_halvings[vector] ^= below[vector];
                }
            }
            let mut left = zero;
            for above in above {
                left |= above;
            }
            if left.simd_eq(0).all_true() {
                break;
            }
        }
        for (vector, place) in all_flips.chunks_mut(width).enumerate() {
            // An odd number is 3 or 5 modulo 8 if its bits 1 and 2 differ.
            (flips[vector] ^ at_halvings[vector] ^ (at_halvings[vector] >> 1)).store_slice(place);
        }
    }
    all_flips
}
