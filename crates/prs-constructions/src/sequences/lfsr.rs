//! Linear recurrences modulo 2. A polynomial modulo 2 is held as the bits of a number.

use num_bigint::BigUint;
use num_traits::One;
use prs_core::Sequence;
use prs_core::internal::{bit, low_mask, sequence_of, word_at};

/// The window of s(n + L) = Σ s(n + tap), where `state` is the first L terms.
pub(crate) fn window(taps: &[usize], state: &Sequence, start: &BigUint, len: usize) -> Sequence {
    // With xⁿ ≡ Σ xʲ modulo the characteristic polynomial, s(n + i) = Σ s(j + i).
    let (degree, first_terms) = (state.len(), extend(taps, state, 2 * state.len()));
    let power = power_of_x(taps, degree, start);
    let term = |index: usize| {
        (0..degree)
            .filter(|&j| power.bit(j as u64) && bit(first_terms.as_words(), j + index))
            .count()
            % 2
            == 1
    };
    extend(taps, &(0..degree).map(term).collect(), len)
}

fn power_of_x(taps: &[usize], degree: usize, exponent: &BigUint) -> BigUint {
    let modulus: BigUint = taps
        .iter()
        .chain([&degree])
        .map(|&tap| BigUint::one() << tap)
        .sum();
    (0..exponent.bits())
        .rev()
        .fold(BigUint::one(), |power, place| {
            let mut square = BigUint::ZERO;
            for index in (0..power.bits()).rev().filter(|&index| power.bit(index)) {
                square.set_bit(2 * index + u64::from(exponent.bit(place)), true);
            }
            while let Some(excess) = square.bits().checked_sub(modulus.bits()) {
                square ^= &modulus << excess;
            }
            square
        })
}

/// Squaring a polynomial modulo 2 doubles its exponents, so the recurrence also holds with all
/// distances times a power of two. That gives up to 64 terms in a step.
fn extend(taps: &[usize], state: &Sequence, len: usize) -> Sequence {
    let (degree, mut known, mut words) = (state.len(), state.len(), state.as_words().to_vec());
    words.resize(len.max(degree) / 64 + 2, 0);
    while known < len {
        let stride = 1 << (known / degree).ilog2().min(6);
        let next = taps.iter().fold(0, |sum, tap| {
            sum ^ word_at(&words, known - (degree - tap) * stride)
        }) & low_mask(stride);
        words[known / 64] |= next << (known % 64);
        words[known / 64 + 1] |= next >> 1 >> (63 - known % 64);
        known += stride;
    }
    sequence_of(words, len)
}
